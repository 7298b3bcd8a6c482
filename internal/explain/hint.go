package explain

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// BrokenBy returns what a hint visibly breaks: first the domains that lack its
// values, with the kind "domain", and then constraints. For a whole hint that is
// every violated constraint. For a partial one, it is those that fail whatever the
// other variables take, as far as bounds and repeated values show.
//
// The problem must be valid.
func BrokenBy(p *ir.Problem, hint []ir.Assignment) []Member {
	if len(hint) == 0 {
		return nil
	}
	h := &partial{problem: p, values: make([]int64, len(p.Vars)), given: make([]bool, len(p.Vars))}
	var broken []Member
	for _, a := range hint {
		x := &p.Vars[a.Var]
		if x.Domain.Contains(a.Value) {
			h.values[a.Var], h.given[a.Var] = a.Value, true
			continue
		}
		if x.Admits(a.Value) { // past an assumed end, where nothing rules out overflow
			continue
		}
		text := fmt.Sprintf("%s, not %d", render(p, ir.In(ir.Var(a.Var), x.Domain)), a.Value)
		broken = append(broken, Member{Index: -1, Name: x.Name, Kind: "domain", Text: text})
	}
	for i := range p.Constraints {
		if c := &p.Constraints[i]; h.breaks(c.Body) {
			broken = append(broken, Member{Index: i, Name: c.Name, Kind: c.Kind, Line: c.Line, Text: render(p, c.Body)})
		}
	}
	return broken
}

// partial is an assignment of some variables.
type partial struct {
	problem *ir.Problem
	values  []int64
	given   []bool
}

func (h *partial) open(e *ir.Expr) bool {
	return e.Op == ir.OpVar && !h.given[e.Value] || slices.ContainsFunc(e.Args, h.open)
}

func (h *partial) breaks(body ir.Body) bool {
	switch c := body.(type) {
	case ir.All:
		return slices.ContainsFunc(c, h.breaks)
	case *ir.Expr:
		return h.bounds(c) == ir.Interval{}
	case *ir.Conditional:
		return !h.open(c.If) && c.If.Holds(h.values) && h.breaks(c.Then)
	case *constraint.AllDifferent[*ir.Expr]:
		known := constraint.AllDifferent[*ir.Expr]{List: slices.DeleteFunc(slices.Clone(c.List), h.open), Except: c.Except}
		return !known.Holds(h.values)
	}
	return !slices.ContainsFunc(ir.Operands(body), h.open) && !body.Holds(h.values)
}

// bounds holds every defined value that e can still take. A test with an open
// variable is never surely true, since an operand might be undefined.
func (h *partial) bounds(e *ir.Expr) ir.Interval {
	if !h.open(e) {
		value, _ := e.Eval(h.values)
		return ir.Interval{Lo: value, Hi: value}
	}
	if e.Op == ir.OpVar && h.problem.Vars[e.Value].IsOpen() {
		return ir.Interval{Lo: -ir.Limit, Hi: ir.Limit}
	}
	if e.Op == ir.OpVar {
		return h.problem.Hull(int(e.Value))
	}
	args := make([]ir.Interval, len(e.Args))
	for i, a := range e.Args {
		args[i] = h.bounds(a)
	}
	if surelyFalse(e, args) {
		return ir.Interval{}
	}
	result, safe := e.Op.Bounds(args)
	if !safe {
		return ir.Interval{Lo: -ir.Limit, Hi: ir.Limit}
	}
	return result
}

func surelyFalse(e *ir.Expr, args []ir.Interval) bool {
	zero := ir.Interval{}
	switch e.Op {
	case ir.OpLe:
		return args[0].Lo > args[1].Hi
	case ir.OpLt:
		return args[0].Lo >= args[1].Hi
	case ir.OpEq:
		return slices.ContainsFunc(args, func(a ir.Interval) bool { return a.Lo > args[0].Hi || a.Hi < args[0].Lo })
	case ir.OpIn:
		return len(e.Set.Intersect(ir.Domain{args[0]})) == 0
	case ir.OpAnd:
		return slices.Contains(args, zero)
	case ir.OpOr:
		return !slices.ContainsFunc(args, func(a ir.Interval) bool { return a != zero })
	}
	return false
}
