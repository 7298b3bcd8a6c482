package explain

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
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
	h := &partial{within: ranges.Stated(p), values: make([]int64, len(p.Vars)), given: make([]bool, len(p.Vars))}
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
	within []ir.Interval // by variable, if it is not given
	values []int64
	given  []bool
}

func (h *partial) open(e *ir.Expr) bool {
	return e.Op == ir.OpVar && !h.given[e.Value] || slices.ContainsFunc(e.Args, h.open)
}

func (h *partial) breaks(body ir.Body) bool {
	switch c := body.(type) {
	case ir.All:
		return slices.ContainsFunc(c, h.breaks)
	case *ir.Expr:
		if h.open(c) {
			return ranges.Refutes(h.folded(c), h.within)
		}
	case *ir.Conditional:
		return !h.open(c.If) && c.If.Holds(h.values) && h.breaks(c.Then)
	case *constraint.AllDifferent[*ir.Expr]:
		known := constraint.AllDifferent[*ir.Expr]{List: slices.DeleteFunc(slices.Clone(c.List), h.open), Except: c.Except}
		return !known.Holds(h.values)
	}
	return !slices.ContainsFunc(ir.Operands(body), h.open) && !body.Holds(h.values)
}

// folded returns e with its value in place of each part that has one.
func (h *partial) folded(e *ir.Expr) *ir.Expr {
	if !h.open(e) {
		if value, defined := e.Eval(h.values); defined {
			return ir.Const(value)
		}
	}
	return e.Mapped(h.folded)
}
