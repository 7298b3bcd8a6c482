package cpsat

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (c *allDifferentProto) body(r *reader) ir.Body {
	return &constraint.AllDifferent[*ir.Expr]{List: r.exprs(c.exprs)}
}

func (c *inverseProto) body(r *reader) ir.Body {
	r.sameLength("variables in f_direct", len(c.direct), "in f_inverse", len(c.inverse))
	return &constraint.Channel[*ir.Expr]{X: r.variables(c.direct), Y: r.variables(c.inverse)}
}

// reachable reports whether the item of a list can take a value of a table or an automaton.
// It is true of any within ir.Limit, so that the constraint stays as it was written.
func (r *reader) reachable(l listProto, item int, value int64) bool {
	if value >= -ir.Limit && value <= ir.Limit {
		return true
	}
	if len(l.vars) > 0 && r.hulls[l.vars[item]].Has(value) || len(l.exprs) > 0 && r.linear(&l.exprs[item]).bounds.Has(value) {
		r.unsupported(tooLarge)
	}
	return false
}

func (c *tableProto) body(r *reader) ir.Body {
	list := r.list(c.listProto)
	if len(list) == 0 && len(c.values) == 0 {
		return always()
	}
	if len(list) == 0 || len(c.values)%len(list) != 0 {
		r.invalid("its %d values are not whole tuples of %d", len(c.values), len(list))
	}
	cells := c.values[:0]
	for row := range slices.Chunk(c.values, len(list)) {
		kept := true
		for i, value := range row {
			kept = kept && r.reachable(c.listProto, i, value)
		}
		if kept {
			cells = append(cells, row...)
		}
	}
	return &constraint.Table[*ir.Expr]{List: list, Tuples: &ir.Tuples{Arity: len(list), Cells: cells}, Conflicts: c.negated}
}

func (c *automatonProto) body(r *reader) ir.Body {
	r.sameLength("tails", len(c.tails), "heads", len(c.heads))
	r.sameLength("tails", len(c.tails), "labels", len(c.labels))
	list, numbers, known := r.list(c.listProto), map[int64]int{}, map[[2]int64]bool{}
	state := func(name int64) int32 { return int32(collect.Number(numbers, name)) }
	a := &ir.Automaton{Start: state(c.start), Finals: collect.Map(c.finals, state)}
	for i, label := range c.labels {
		if label <= -math.MaxInt64 || label == math.MaxInt64 {
			r.invalid("the label %d is too large", label)
		}
		key := [2]int64{c.tails[i], label}
		if known[key] {
			r.invalid("it has two transitions from state %d with the label %d", c.tails[i], label)
		}
		known[key] = true
		kept := false
		for item := 0; item < len(list) && !kept; item++ {
			kept = r.reachable(c.listProto, item, label)
		}
		if kept {
			a.Transitions = append(a.Transitions, ir.Transition{From: state(c.tails[i]), To: state(c.heads[i]), Value: label})
		}
	}
	a.States = len(numbers)
	return &constraint.Regular[*ir.Expr]{List: list, Automaton: a}
}
