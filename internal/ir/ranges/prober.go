package ranges

import (
	"context"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Prober answers small questions about a problem by propagation.
type Prober struct{ in *inference }

// NewProber returns a prober for the problem as it is now.
func NewProber(ctx context.Context, p *ir.Problem) Prober {
	in := newInference(ctx, p)
	in.watchAll()
	return Prober{in}
}

// Hull returns bounds that hold in every solution. One past ir.Limit is missing.
func (p Prober) Hull(x int) ir.Interval {
	in := p.in
	if in.hulls[x].Open() && !in.failed {
		in.work = baseWork
		in.boundByCases(x)
	}
	return in.hulls[x]
}

// AlwaysOneOf reports whether it can show that every solution passes one of the tests.
func (p Prober) AlwaysOneOf(tests []*ir.Expr) bool {
	in := p.in
	if in.failed {
		return true
	}
	in.work = baseWork
	return in.probe(0, func() { in.require(or(tests...), no) }).Empty()
}
