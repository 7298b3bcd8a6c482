package core

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy core.
func Kind() strategy.Kind {
	return strategy.Kind{
		Name: "core", About: "core-guided search, which raises the bound of a weighted sum", Complete: true,
		Keys: []strategy.Key{
			strategy.Switch("stratify", true, "assume the heavy terms first"),
			strategy.Switch("minimise", true, "drop the literals that a core does not need"),
			strategy.Switch("exhaust", true, "raise the bound of each core as far as a short search can"),
			strategy.Switch("harden", true, "hold the rewritten objective below the best cost"),
		},
		New: strategy.Over(compile.ForLearning, start),
	}
}

func start(env *strategy.Env, p *compile.Program, s strategy.Settings) strategy.Strategy {
	sum := p.Structure.Cost().Floor
	found := len(sum.Terms) > 0 && p.Flat.Magnitude(sum) <= flat.Small
	if env.Optional && (!found || len(sum.Terms) < suitableTerms) {
		return idle{}
	}
	if found {
		return newSearch(env, p, sum, options{s.On("stratify"), s.On("minimise"), s.On("exhaust"), s.On("harden")})
	}
	e := env.NewEngine(p)
	return learn.New(env, p, e, learn.NewActivity(p, e, restartUnit, nil))
}

type options struct{ stratify, minimise, exhaust, harden bool }

type idle struct{}

func (idle) Run(int64) strategy.Status { return strategy.Idle }
