package fac

import (
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Strategy is what portfolio.WithStrategies takes.
type Strategy = strategy.Spec

// Option is a setting of [New]. A later one replaces an earlier one of its kind.
type Option strategy.Setting

const (
	keyVariables = "facvars"
	keyHybrid    = "hybrid"
	keyWeights   = "weights"
	keyShare     = "share"
	keyRelaxed   = "relaxed"
	keyProgress  = "progress"
)

// New returns the strategy "fac".
func New(options ...Option) Strategy {
	return strategy.With(strategy.Specify(strategy.Kind{
		Name:  "fac",
		About: "local search, a hybrid and MAC by turns, opening on FAC variables",
		Keys: []strategy.Key{
			strategy.Switch(keyVariables, true, "look for FAC variables, and open MAC with them"),
			strategy.Switch(keyHybrid, true, "run the hybrid phase between local search and MAC"),
			strategy.Switch(keyWeights, true, "start MAC from the weights of local search"),
			strategy.Switch(keyShare, true, "exchange FAC variables with the other strategies"),
			strategy.Switch(keyRelaxed, false, "without FAC variables, take those in the most falsified constraints"),
			{Name: branch.KeyLastConflict, About: "how many last-conflict variables come first in MAC", Default: "0", Max: 1 << 20},
			{Name: branch.KeyFocus, About: "FAC variables come first until MAC's first conflict, or for its whole run", Default: "conflict", Choices: []string{"conflict", "run"}},
			{Name: keyProgress, About: "SLSprogress starts at 8 × maxConf, or at a fixed number", Default: "conflicts", Choices: []string{"conflicts", "fixed"}},
		},
		Complete:   true,
		Enumerates: true,
		New:        start,
	}), options...)
}

// Variables looks for FAC variables, and opens MAC with them. It is on by default.
func Variables(on bool) Option { return strategy.Set(keyVariables, on) }

// Hybrid runs the hybrid phase between local search and MAC. It is on by default.
func Hybrid(on bool) Option { return strategy.Set(keyHybrid, on) }

// Weights starts MAC from the weights of local search. It is on by default.
func Weights(on bool) Option { return strategy.Set(keyWeights, on) }

// ShareFAC exchanges FAC variables with the other strategies. It is on by default.
func ShareFAC(on bool) Option { return strategy.Set(keyShare, on) }

// Relaxed opens MAC, while there is no FAC variable, with those in the most falsified constraints.
func Relaxed(on bool) Option { return strategy.Set(keyRelaxed, on) }

// LastConflict has up to k variables of the latest conflicts come first in MAC.
func LastConflict(k int) Option { return strategy.Set(branch.KeyLastConflict, k) }

// FocusWholeRun keeps FAC variables first for all of a MAC phase, not only until its first conflict.
func FocusWholeRun() Option { return strategy.Set(branch.KeyFocus, "run") }

// FixedProgress starts the paper's SLSprogress at a fixed number, not at 8 × maxConf.
func FixedProgress() Option { return strategy.Set(keyProgress, "fixed") }
