package branch

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// The names of the keys that a brancher reads.
const (
	KeyLastConflict  = "lc"
	KeyConflictOrder = "cos"
	KeyTies          = "ties"
	KeyValue         = "value"
	KeyRestart       = "restart"
	KeyCutoff        = "cutoff"
	KeyGrowth        = "growth"
	KeyForget        = "forget"
	KeySave          = "save"
	KeyExact         = "exact"
	KeyPrimary       = "primary"
	KeyFAC           = "fac"
	KeyFocus         = "focus" // not among Keys: only the FAC solver offers it
)

// Keys returns the settings that a brancher reads. Their defaults are the usual ones,
// but for those given, which become a choice if they were none.
func Keys(defaults strategy.Settings) []strategy.Key {
	keys := []strategy.Key{
		{Name: KeyLastConflict, About: "how many last-conflict variables come first", Default: "2", Max: 1 << 20},
		strategy.Switch(KeyConflictOrder, false, "conflict ordering: the variable that failed last comes first"),
		{Name: KeyTies, About: "take the best variable, or either of the two best", Default: "first", Choices: []string{"first", "random"}},
		{Name: KeyValue, About: "the value to try first", Default: "min", Choices: valueNames()[:valueOwn:valueOwn]},
		{Name: KeyRestart, About: "the restart schedule", Default: "geometric", Choices: []string{"geometric", "luby", "none"}},
		{Name: KeyCutoff, About: "conflicts in the first run of a plain geometric schedule; 0 is the usual schedule", Default: "0", Max: 1 << 30},
		{Name: KeyGrowth, About: "per cent by which that cutoff grows", Default: "10", Max: 1000},
		{Name: KeyForget, About: "clear the scores every so many runs; 0 never does", Default: "30", Max: 1 << 30},
		strategy.Switch(KeySave, true, "prefer the values of the best solution"),
		strategy.Switch(KeyExact, false, "try the values of a wide domain one by one, and never halve it instead"),
		strategy.Switch(KeyPrimary, false, "branch first on the variables that define the others"),
		strategy.Switch(KeyFAC, true, "open some runs with the FAC variables that others found"),
	}
	for i := range keys {
		k := &keys[i]
		value, differs := defaults[k.Name]
		if !differs {
			continue
		}
		k.Default = value
		if k.Choices != nil && !slices.Contains(k.Choices, value) {
			k.Choices = append(k.Choices, value)
		}
	}
	return keys
}
