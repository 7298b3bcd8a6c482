package compile

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/flatten"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// Plan is what both flavours of a problem start from: its flat model, presolved.
type Plan struct {
	Problem *ir.Problem
	Model   *flat.Model
	Report  presolve.Report
	keep    presolve.Keep
}

// Prepare flattens and presolves a validated problem. It returns nil once stop is set.
func Prepare(p *ir.Problem, keep presolve.Keep, stop *atomic.Bool) *Plan {
	m := flatten.Flatten(p, keep != presolve.AsWritten, stop)
	if m == nil {
		return nil
	}
	report := presolve.Run(m, keep, branchedOn(p, m), stop)
	if stop.Load() {
		return nil
	}
	return &Plan{Problem: p, Model: m, Report: report, keep: keep}
}

// Separate returns the independent components of a validated problem, as presolve.Separate does.
func Separate(p *ir.Problem, stop *atomic.Bool) *presolve.Separation {
	m := flatten.Flatten(p, true, stop)
	if m == nil {
		return nil
	}
	return presolve.Separate(m, branchedOn(p, m), stop)
}

// Alone presolves a model that stands for no problem, and compiles it for learning. It keeps an
// optimal solution, and returns nil once stop is set.
func Alone(m *flat.Model, stop *atomic.Bool) *Program {
	plan := &Plan{Problem: &ir.Problem{}, Model: m, Report: presolve.RunPart(m, stop), keep: presolve.AnOptimum}
	if stop.Load() {
		return nil
	}
	return plan.Compile(ForLearning, stop)
}

// Lift returns the structure that local search reads: that of a validated problem, flattened
// and lifted. It returns nil once stop is set.
func Lift(p *ir.Problem, stop *atomic.Bool) *structure.Structure {
	m := flatten.Flatten(p, true, stop)
	if m == nil {
		return nil
	}
	presolve.Lift(m, stop)
	if stop.Load() {
		return nil
	}
	return structure.Of(m)
}

// branchedOn returns the variables that the modeller's search names.
func branchedOn(p *ir.Problem, m *flat.Model) []flat.Var {
	named := slices.Clone(p.Decisions)
	for _, phase := range p.Search {
		named = append(named, phase.Vars...)
	}
	return collect.Map(named, func(i int) flat.Var { return m.Vars[i] })
}
