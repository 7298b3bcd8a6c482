package compile

import (
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// DropItems frees the flat model's items, for a huge problem. It then has no parts.
func (p *Program) DropItems() {
	p.plan.Model.DropItems()
	p.Flat.DropItems()
	p.plan, p.Structure = nil, structure.Of(p.Flat)
}

// HasParts reports whether Part may be called.
func (p *Program) HasParts() bool { return p.plan != nil }

// Part returns the problem within the domains of one of the program's engines and the
// literals, which hold in that, presolved anew. The part keeps a best solution of those.
// It returns nil once stop is set.
func (p *Program) Part(e *engine.Engine, given []engine.Lit, stop *atomic.Bool) *Plan {
	m := p.plan.Model.Clone()
	for x := range p.Common {
		m.Domains[x] = DomainIn(e, x, m.Domains[x])
	}
	for _, l := range given {
		m.Domains[l.Var] = m.Domains[l.Var].Intersect(flat.Accepted(l))
	}
	m.Canonical = flat.True() // the engine has decided the old switch
	report := presolve.RunPart(m, stop)
	if stop.Load() {
		return nil
	}
	return &Plan{Problem: p.Problem, Model: m, Report: report, keep: presolve.AnOptimum}
}
