package race

import (
	"github.com/regatta-solver/regatta/internal/race/mix"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// autoKind describes the default mix. Its keys switch off parts of it.
func autoKind() strategy.Kind {
	return strategy.Kind{Name: mix.Auto, About: "the default: time is shared among many strategies by their progress", Keys: []strategy.Key{
		strategy.Switch("learning", true, "include the strategies that learn clauses"),
		strategy.Switch("mac", true, "include the variable orderings that do not"),
		strategy.Switch("lns", true, "include neighbourhood search"),
		strategy.Switch("local", true, "include sls, fac, routes, shop and project"),
		strategy.Switch("lp", true, "include the linear relaxation"),
		strategy.Switch("adapt", true, "give more time to the strategies that make progress"),
	}}
}

// within reports whether the settings of auto keep one of its strategies.
func (e entry) within(parts strategy.Settings) bool {
	learns := e.Settings.On("learn")
	switch e.Kind.Name {
	case "probe", "knapsack":
		return true
	case "patterns":
		return parts.On("lp")
	case "sls", "fac", "routes", "shop", "project":
		return parts.On("local")
	case "lns":
		return parts.On("lns") && (!learns || parts.On("learning"))
	case "lp", "lp-tree", "lp-lns", "lp-learn", "lp-dive":
		return parts.On("lp") && parts.On("learning")
	case "learn", "bound", "core", "components":
		learns = true
	}
	if learns {
		return parts.On("learning")
	}
	return parts.On("mac")
}
