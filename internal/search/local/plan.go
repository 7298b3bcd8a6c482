package local

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// requirement is a part of a constraint that has a weight of its own.
type requirement struct {
	body   ir.Body
	origin int // the problem's constraint
}

// virtual is a value that a global constraint computes, such as the load of a
// bin. Expressions name it as a variable, numbered after the problem's.
type virtual struct {
	inputs []*ir.Expr
	build  func(b *builder, needs *guards) nodeID
}

// plan is a problem cut into requirements, with the variables that they define.
type plan struct {
	problem      *ir.Problem
	domains      []ir.Domain
	requirements []requirement
	virtuals     []virtual
	definitions  []definition // by variable
	decided      []bool
	functional   map[*ir.Tuples]*tabulated
}

func newPlan(p *ir.Problem, domains []ir.Domain, decided []bool, stopped func() bool) *plan {
	pl := &plan{problem: p, domains: domains, decided: decided, functional: map[*ir.Tuples]*tabulated{}}
	for i := 0; i < len(p.Constraints) && !stopped(); i++ {
		pl.require(pl.lower(p.Constraints[i].Body), i)
	}
	pl.define(stopped)
	return pl
}

func (pl *plan) require(body ir.Body, origin int) {
	if parts, ok := body.(ir.All); ok {
		for _, part := range parts {
			pl.require(part, origin)
		}
	} else if e, ok := body.(*ir.Expr); ok && e.Op == ir.OpAnd {
		for _, part := range e.Args {
			pl.require(part, origin)
		}
	} else {
		pl.requirements = append(pl.requirements, requirement{body, origin})
	}
}

func (pl *plan) newVirtual(v virtual) *ir.Expr {
	pl.virtuals = append(pl.virtuals, v)
	return ir.Var(len(pl.domains) + len(pl.virtuals) - 1)
}

// lower restates the globals that compute values as tests on virtual variables.
func (pl *plan) lower(body ir.Body) ir.Body {
	switch c := body.(type) {
	case ir.All:
		parts := make(ir.All, len(c))
		for i, part := range c {
			parts[i] = pl.lower(part)
		}
		return parts
	case *ir.Conditional:
		return &ir.Conditional{If: c.If, Then: pl.lower(c.Then)}
	case *ir.Expr:
		if c.Op == ir.OpNe && len(c.Args) > 2 {
			return &constraint.AllDifferent[*ir.Expr]{List: c.Args}
		}
	case constraint.Composite:
		return pl.lower(constraint.Parts(c))
	case constraint.Counted:
		var parts ir.All
		for _, test := range append(constraint.Defined(body), c.OverCounts(pl.loads)...) {
			parts = append(parts, pl.lower(test))
		}
		return parts
	case *constraint.Table[*ir.Expr]:
		return pl.tableFunction(c)
	}
	return body
}

func equal(a, b *ir.Expr) *ir.Expr { return ir.Apply(ir.OpEq, a, b) }
