package branch

import "github.com/regatta-solver/regatta/internal/search/strategy"

// Keys returns the settings that a brancher reads, with their usual defaults.
func Keys() []strategy.Key {
	return []strategy.Key{
		{Name: "lc", About: "how many last-conflict variables come first", Default: "2", Max: 1 << 20},
		strategy.Switch("cos", false, "conflict ordering: the variable that failed last comes first"),
		{Name: "ties", About: "take the best variable, or either of the two best", Default: "first", Choices: []string{"first", "random"}},
		{Name: "value", About: "the value to try first", Default: "min", Choices: valueNames()[:valueOwn:valueOwn]},
		{Name: "restart", About: "the restart schedule", Default: "geometric", Choices: []string{"geometric", "luby", "none"}},
		{Name: "cutoff", About: "conflicts in the first run of a plain geometric schedule; 0 is the usual schedule", Default: "0", Max: 1 << 30},
		{Name: "growth", About: "per cent by which that cutoff grows", Default: "10", Max: 1000},
		{Name: "forget", About: "clear the scores every so many runs; 0 never does", Default: "30", Max: 1 << 30},
		strategy.Switch("save", true, "prefer the values of the best solution"),
		strategy.Switch("exact", false, "try the values of a wide domain one by one, and never halve it instead"),
		strategy.Switch("primary", false, "branch first on the variables that define the others"),
		strategy.Switch("fac", true, "open some runs with the FAC variables that others found"),
	}
}
