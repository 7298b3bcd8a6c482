package ranges

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Suffices reports whether the problem has a solution within the assumed ranges if it has any.
//
// That is known where the unbounded variables occur only in linear comparisons, however those are
// combined. A solution decides the bounded variables and each comparison, which leaves a system
// of inequalities. That has an integer solution within n(b+1)Δ of zero, for n variables, constants
// up to b and subdeterminants up to Δ (Schrijver, Theory of Linear and Integer Programming, 17.1).
// Differences add nothing to Δ, and each other row multiplies it by at most the sum of its
// coefficients (Seshia and Bryant, LICS 2004).
func (s *Survey) Suffices() bool {
	m := &measure{hulls: s.hulls, determinant: 1}
	var open int64
	for x, hull := range s.hulls {
		if !hull.Open() {
			continue
		}
		open++
		if len(s.problem.Vars[x].Domain) > 1 {
			return false
		}
		for _, end := range [...]int64{hull.Lo, hull.Hi} {
			if !isInfinite(end) {
				m.note(shape{rest: ir.Point(end)})
			}
		}
	}
	for _, c := range s.problem.Constraints {
		if m.touchesOpen(c.Body) {
			m.body(c.Body)
		}
	}
	for _, o := range s.problem.Objectives {
		m.shape(o.Expr) // it must stay defined
	}
	const strictness = 1 // what x < c adds to the constant
	reach := ir.Around0(ir.Product(ir.Product(open, m.constant+strictness+1), m.determinant))
	return !reach.Open() && !slices.ContainsFunc(s.Passable, func(end End) bool {
		box := s.problem.Hull(end.Var)
		return !s.hulls[end.Var].Open() || end.Upper && box.Hi < reach.Hi || !end.Upper && box.Lo > reach.Lo
	})
}

// shape bounds the linear forms that an expression may equal: the sums of their positive and of
// their negative coefficients on unbounded variables, and their other terms.
type shape struct {
	rising, falling int64
	rest            ir.Interval
}

func (a shape) bounded() bool { return a.rising == 0 && a.falling == 0 }

func allBounded(list []shape) bool {
	return !slices.ContainsFunc(list, func(a shape) bool { return !a.bounded() })
}

func (a shape) negated() shape { return shape{a.falling, a.rising, a.rest.Negated()} }

func (a shape) plus(b shape) shape {
	return shape{sum(a.rising, b.rising), sum(a.falling, b.falling), a.rest.Plus(b.rest)}
}

func (a shape) minus(b shape) shape { return a.plus(b.negated()) }

func (a shape) either(b shape) shape {
	return shape{max(a.rising, b.rising), max(a.falling, b.falling), a.rest.Join(b.rest)}
}

func (a shape) times(factor ir.Interval) shape {
	scaled := func(a shape, by int64) shape {
		return shape{ir.Product(a.rising, max(by, 0)), ir.Product(a.falling, max(by, 0)), ir.Nothing()}
	}
	product := scaled(a, factor.Hi).either(scaled(a.negated(), -factor.Lo))
	product.rest = a.rest.Times(factor)
	return product
}

// measure goes through the rows that a solution may leave.
type measure struct {
	hulls
	constant, determinant int64 // the latter is infinite if something is not linear
}

// note takes a row that compares a form with 0.
func (m *measure) note(row shape) {
	m.constant = max(m.constant, row.rest.Magnitude())
	if row.rising > 1 || row.falling > 1 {
		m.determinant = ir.Product(m.determinant, sum(row.rising, row.falling))
	}
}

// order takes the rows that say how a list is sorted, and returns the shape of any member.
func (m *measure) order(list ...shape) shape {
	member := shape{rest: ir.Nothing()}
	for _, a := range list {
		member = member.either(a)
	}
	switch {
	case member.bounded():
	case len(list) == 2:
		m.note(list[0].minus(list[1]))
	default:
		for range list[1:] {
			m.note(member.minus(member))
		}
	}
	return member
}

func (m *measure) body(body ir.Body) {
	switch c := body.(type) {
	case ir.All:
		for _, part := range c {
			m.body(part)
		}
	case *ir.Conditional:
		m.body(c.If)
		m.body(c.Then)
	case *ir.Expr:
		m.order(m.shape(c), shape{})
	case *constraint.AllDifferent[*ir.Expr]:
		if !m.order(m.shapes(c.List)...).bounded() && len(c.Except) > 0 {
			m.determinant = ir.Infinity
		}
	case *constraint.Disjunctive[*ir.Expr]:
		m.body(c.Plain())
	case *constraint.NoOverlap[*ir.Expr]:
		for axis := 0; len(c.Boxes) > 0 && axis < len(c.Boxes[0].Origin); axis++ {
			var sides []shape
			for _, b := range c.Boxes {
				sides = append(sides, m.ends(b.Origin[axis], b.Length[axis])...)
			}
			m.order(sides...)
		}
	case *constraint.Cumulative[*ir.Expr]:
		var times []shape
		for _, t := range c.Tasks {
			times = append(times, m.ends(t.Start, t.Length)...)
		}
		m.order(times...)
		m.requireBounded(ir.Operands(c)[2*len(c.Tasks):]...)
	default:
		m.requireBounded(ir.Operands(body)...)
	}
}

// ends returns the start and the end of an interval, whose order among others is all that a resource minds.
func (m *measure) ends(start, length *ir.Expr) []shape {
	from := m.shape(start)
	return []shape{from, from.plus(m.shape(length))}
}

func (m *measure) requireBounded(list ...*ir.Expr) {
	if !allBounded(m.shapes(list)) {
		m.determinant = ir.Infinity
	}
}

func (m *measure) shapes(list []*ir.Expr) []shape { return collect.Map(list, m.shape) }

func (m *measure) shape(e *ir.Expr) shape {
	args := m.shapes(e.Args)
	switch {
	case e.Op == ir.OpVar && m.hulls[e.Value].Open():
		return shape{rising: 1}
	case allBounded(args):
	case e.Op == ir.OpNeg:
		return args[0].negated()
	case e.Op == ir.OpSub:
		return args[0].minus(args[1])
	case e.Op == ir.OpAdd:
		var total shape
		for _, a := range args {
			total = total.plus(a)
		}
		return total
	case e.Op == ir.OpMul && len(args) == 2 && args[0].bounded():
		return args[1].times(args[0].rest)
	case e.Op == ir.OpMul && len(args) == 2 && args[1].bounded():
		return args[0].times(args[1].rest)
	case e.Op == ir.OpMin, e.Op == ir.OpMax:
		return m.order(args...)
	case e.Op == ir.OpAbs, e.Op == ir.OpDist:
		args = append(args, shape{})
		m.order(args[0], args[1])
		return args[0].minus(args[1]).times(ir.Around0(1))
	case (e.Op == ir.OpIf || e.Op == ir.OpElement) && args[0].bounded():
		entry := args[1]
		for _, a := range args[2:] {
			entry = entry.either(a)
		}
		return entry
	case e.Op == ir.OpEq, e.Op == ir.OpNe, e.Op == ir.OpLt, e.Op == ir.OpLe:
		m.order(args...)
	default:
		m.determinant = ir.Infinity
	}
	return shape{rest: m.bounds(e)}
}
