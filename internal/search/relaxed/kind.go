// Package relaxed has the searches that use the linear relaxation.
//
// They are phases of one strategy, which share an engine, its learned clauses, the
// cuts and the pseudo-costs: cutting at the root, prices on the resources of a schedule,
// a best-first tree, clause learning with restarts, dives, and neighbourhoods of the
// relaxed solution. Each kind is a choice among those.
package relaxed

import "github.com/regatta-solver/regatta/internal/search/strategy"

// options is which phases run, and how.
type options struct {
	cuts, tree, learn, dive, neighbourhoods bool
	rules                                   []rule // that learning takes in turn
	distort                                 func(float64) float64
}

// Kinds returns the strategies that use the relaxation.
func Kinds() []strategy.Kind {
	branch := strategy.Key{
		Name: "branch", About: "how learning branches", Default: "rotate",
		Choices: []string{"rotate", "pseudo", "reduced", "activity"},
	}
	return []strategy.Kind{
		kind("lp", "the linear relaxation with cuts, searched in the four ways below by turns",
			options{tree: true, learn: true, dive: true, neighbourhoods: true}, branch),
		kind("lp-tree", "a best-first tree over the relaxation, to raise the proven bound", options{tree: true}),
		kind("lp-learn", "clause learning with the relaxation as a propagator", options{learn: true}, branch),
		kind("lp-dive", "rounds the relaxed solution one column at a time", options{dive: true}),
		kind("lp-lns", "searches near the relaxed solution and the best one (RENS, RINS)", options{neighbourhoods: true}),
	}
}

func kind(name, about string, phases options, keys ...strategy.Key) strategy.Kind {
	keys = append(keys, strategy.Switch("cuts", true, "tighten the relaxation with cutting planes"))
	return strategy.Kind{
		Name: name, About: about, Keys: keys, Complete: phases.tree || phases.learn,
		New: func(env *strategy.Env, s strategy.Settings) strategy.Strategy {
			o := phases
			o.cuts, o.rules = s.On("cuts"), rulesNamed(s["branch"])
			return start(env, o)
		},
	}
}

func rulesNamed(name string) []rule {
	return map[string][]rule{
		"rotate":   {byPseudoCost, byActivity, byReducedCost, byActivity},
		"pseudo":   {byPseudoCost},
		"reduced":  {byReducedCost},
		"activity": {byActivity},
	}[name]
}
