package learn

import (
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kinds returns the strategies that branch on conflict activity.
func Kinds() []strategy.Kind {
	keys := []strategy.Key{
		{Name: "branch", About: "what gathers activity", Default: "literals", Choices: []string{"literals", "variables"}},
		{Name: "luby", About: "conflicts in the shortest run", Default: "100", Max: 1 << 30},
		strategy.Switch("save", true, "prefer the best solution's values to the last ones tried"),
		strategy.Switch("shuffle", false, "start from a random order of variables"),
	}
	modes := strategy.Switch("modes", true, "alternate with focused runs, which restart early and keep their own values")
	policies := strategy.Switch("manners", true, "give some runs to the cost's best values, and to the model's own search")
	return []strategy.Kind{{
		Name: "learn", About: "clause learning, with activity-based branching", Keys: append(keys, modes, policies), Complete: true, Enumerates: true,
		New: func(env *strategy.Env, s strategy.Settings) strategy.Strategy { return start(env, s, false) },
	}, {
		Name: "bound", About: "clause learning that assumes a low cost, to raise the proven bound", Keys: keys, Complete: true,
		New: func(env *strategy.Env, s strategy.Settings) strategy.Strategy { return start(env, s, true) },
	}, {
		Name: "probe", About: "removes the values and bounds that fail at once, for the others", New: strategy.Over(compile.ForLearning, newProber),
	}}
}

func start(env *strategy.Env, s strategy.Settings, fromBelow bool) strategy.Strategy {
	p := env.Program(compile.ForLearning)
	if p == nil {
		return nil
	}
	e := env.NewEngine(p)
	var shuffle *rand.Rand
	if s.On("shuffle") {
		shuffle = env.Rand
	}
	a := NewActivity(p, e, int64(max(s.Int("luby"), 1)), shuffle)
	a.Literals, a.Guided = s["branch"] == "literals", s.On("save") && env.Enumeration == nil
	if a.Guided {
		a.depth.random = env.Rand
	}
	a.modes.alternate = s.On("modes") && env.Enumeration == nil
	if env.Enumeration != nil {
		return New(env, p, e, a)
	}
	search := newSearch(env, p, e, a)
	search.costStep.fromBelow = fromBelow
	if a.modes.alternate {
		search.cold = coldRestarts{interval: firstColdRestart, last: env.Stats.Conflicts}
	}
	if s.On("manners") {
		search.addPolicies()
	}
	return search
}
