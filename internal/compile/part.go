package compile

import (
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// listedValues is the largest domain whose holes a part takes over.
const listedValues = 1024

// DropItems frees the flat model's items, for a huge problem. It then has no parts.
func (p *Program) DropItems() {
	p.plan.Model.DropItems()
	p.Flat.DropItems()
	p.plan = nil
}

// HasParts reports whether Part may be called.
func (p *Program) HasParts() bool { return p.plan != nil }

// Part returns the problem within the domains of one of the program's engines and the
// literals, which hold in that, presolved anew. The part keeps a best solution of those.
// It returns nil once stop is set.
func (p *Program) Part(e *engine.Engine, given []engine.Lit, stop *atomic.Bool) *Plan {
	m := p.plan.Model.Clone()
	for x := range p.Common {
		m.Domains[x] = domainIn(e, x, m.Domains[x])
	}
	for _, l := range given {
		m.Domains[l.Var] = m.Domains[l.Var].Intersect(flat.Accepted(l))
	}
	m.Canonical = flat.True() // the engine has decided the old switch
	report := presolve.Run(m, presolve.AnOptimum, nil, stop)
	if stop.Load() {
		return nil
	}
	return &Plan{Problem: p.Problem, Model: m, Report: report, keep: presolve.AnOptimum}
}

// domainIn returns the values that x has left of its initial ones, or more if they are many.
func domainIn(e *engine.Engine, x engine.Var, initial ir.Domain) ir.Domain {
	lo, hi := e.Min(x), e.Max(x)
	switch {
	case e.Size(x) == initial.Size() && lo == initial.Min() && hi == initial.Max():
		return initial
	case e.Size(x) > hi-lo || e.Size(x) > listedValues || !e.Network().Narrow(x):
		return initial.Intersect(ir.Range(lo, hi))
	}
	values := make([]int64, 0, e.Size(x))
	for v := lo; v <= hi; v = e.Next(x, v) {
		values = append(values, v)
	}
	return ir.DomainOf(values...)
}
