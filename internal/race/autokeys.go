package race

import "github.com/regatta-solver/regatta/internal/search/strategy"

// autoKeys switch off parts of the default mix.
func autoKeys() []strategy.Key {
	return []strategy.Key{
		strategy.Switch("learning", true, "include the strategies that learn clauses"),
		strategy.Switch("mac", true, "include the variable orderings that do not"),
		strategy.Switch("lns", true, "include neighbourhood search"),
		strategy.Switch("local", true, "include sls, fac, routes, shop and project"),
		strategy.Switch("lp", true, "include the linear relaxation"),
		strategy.Switch("adapt", true, "give more time to the strategies that make progress"),
	}
}

// within reports whether the settings of auto keep one of its strategies.
func (e entry) within(parts strategy.Settings) bool {
	learns := e.settings.On("learn")
	switch e.kind.Name {
	case "probe", "knapsack":
		return true
	case "sls", "fac", "routes", "shop", "project":
		return parts.On("local")
	case "lns":
		return parts.On("lns") && (!learns || parts.On("learning"))
	case "lp", "lp-tree", "lp-lns", "lp-learn", "lp-dive":
		return parts.On("lp") && parts.On("learning")
	case "learn", "bound", "core":
		learns = true
	}
	if learns {
		return parts.On("learning")
	}
	return parts.On("mac")
}
