package ranges

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// End is an assumed end of a variable's domain.
type End struct {
	Var   int
	Upper bool
}

// Survey is what inference tells of the solutions outside a problem's assumed ranges.
type Survey struct {
	// Refuted says that there is no solution, inside or outside.
	Refuted bool
	// Passable lists the assumed ends that a solution might pass. If there is
	// none, every solution is inside.
	Passable []End

	problem *ir.Problem
	hulls   hulls
	implied []flat.Row
}

// NewSurvey surveys a problem. Once ctx is done it proves less, but nothing wrong.
func NewSurvey(ctx context.Context, p *ir.Problem) *Survey {
	in := derive(ctx, p)
	s := &Survey{Refuted: in.failed, problem: p, hulls: in.hulls, implied: in.implied}
	if s.Refuted {
		return s
	}
	for _, end := range Ends(p) {
		outside := ir.AtMost(p.Hull(end.Var).Lo - 1)
		if end.Upper {
			outside = ir.AtLeast(p.Hull(end.Var).Hi + 1)
		}
		excluded := in.hulls[end.Var].Meet(outside).Empty() || in.mayGoOn() && in.excludes(end.Var, outside)
		if !excluded {
			s.Passable = append(s.Passable, end)
		}
	}
	return s
}

// Ends lists the assumed ends of a problem.
func Ends(p *ir.Problem) []End {
	var ends []End
	for x := range p.Vars {
		if p.Vars[x].OpenBelow {
			ends = append(ends, End{Var: x})
		}
		if p.Vars[x].OpenAbove {
			ends = append(ends, End{Var: x, Upper: true})
		}
	}
	return ends
}

// Bound returns a value that the objective of no solution is better than, if one is known.
func (s *Survey) Bound(o ir.Objective) (bound int64, known bool) {
	b := s.hulls.bounds(o.Expr)
	if o.Maximize {
		return b.Hi, b.Hi != ir.Infinity
	}
	return b.Lo, b.Lo != -ir.Infinity
}

// Closed returns the problem with its assumed ranges taken for real ones.
func Closed(p *ir.Problem) *ir.Problem {
	if !p.IsOpen() {
		return p
	}
	closed := *p
	closed.Vars = slices.Clone(p.Vars)
	for x := range closed.Vars {
		closed.Vars[x].OpenBelow, closed.Vars[x].OpenAbove = false, false
	}
	return &closed
}

// Outside returns the test that a variable is past one of the problem's assumed ends.
func Outside(p *ir.Problem) *ir.Expr {
	outside := ir.Apply(ir.OpOr)
	for _, end := range Ends(p) {
		outside.Args = append(outside.Args, end.compare(p, ir.OpLt))
	}
	return outside
}

// compare returns the test that the variable is past the end, for OpLt, or at or past it, for OpLe.
func (end End) compare(p *ir.Problem, op ir.Op) *ir.Expr {
	if end.Upper {
		return ir.Apply(op, ir.Const(p.Hull(end.Var).Hi), ir.Var(end.Var))
	}
	return ir.Apply(op, ir.Var(end.Var), ir.Const(p.Hull(end.Var).Lo))
}
