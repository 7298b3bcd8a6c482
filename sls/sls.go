// Package sls is stochastic local search: Walksat with Novelty and constraint
// weights. It finds solutions and FAC variables, and proves nothing.
package sls

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Strategy is what portfolio.WithStrategies takes.
type Strategy = strategy.Spec

// Option is a setting of [New].
type Option strategy.Setting

const keyShare = "share"

// ShareFAC looks for FAC variables, and tells the other strategies. It is on by default.
func ShareFAC(on bool) Option { return strategy.Set(keyShare, on) }

// New returns the strategy "sls".
func New(options ...Option) Strategy {
	return strategy.With(strategy.Specify(strategy.Kind{
		Name:  "sls",
		About: "local search: Walksat with Novelty and constraint weights",
		Keys:  []strategy.Key{strategy.Switch(keyShare, true, "look for FAC variables, and tell the other strategies")},
		New:   strategy.Over(compile.ForMAC, start),
	}), options...)
}

func start(env *strategy.Env, p *compile.Program, s strategy.Settings) strategy.Strategy {
	return local.Walking(env, p, local.Aided, s.On(keyShare))
}
