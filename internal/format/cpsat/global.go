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

// beyond reports whether a value of a table or an automaton is past ir.Limit, and can be
// left out because no item within the bounds takes it.
func (r *reader) beyond(value int64, bounds ir.Interval) bool {
	past := value < -ir.Limit || value > ir.Limit
	if past && bounds.Has(value) {
		r.unsupported(tooLarge)
	}
	return past
}

func (c *tableProto) body(r *reader) ir.Body {
	list, bounds := r.list(c.listProto)
	if len(list) == 0 && len(c.values) == 0 {
		return always()
	}
	if len(list) == 0 || len(c.values)%len(list) != 0 {
		r.invalid("its %d values are not whole tuples of %d", len(c.values), len(list))
	}
	cells := c.values[:0]
	for row := range slices.Chunk(c.values, len(list)) {
		if !slices.ContainsFunc(row, func(value int64) bool { return r.beyond(value, bounds) }) {
			cells = append(cells, row...)
		}
	}
	return &constraint.Table[*ir.Expr]{List: list, Tuples: &ir.Tuples{Arity: len(list), Cells: cells}, Conflicts: c.negated}
}

func (c *automatonProto) body(r *reader) ir.Body {
	r.sameLength("tails", len(c.tails), "heads", len(c.heads))
	r.sameLength("tails", len(c.tails), "labels", len(c.labels))
	list, bounds := r.list(c.listProto)
	numbers, known := map[int64]int{}, map[[2]int64]bool{}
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
		if !r.beyond(label, bounds) {
			a.Transitions = append(a.Transitions, ir.Transition{From: state(c.tails[i]), To: state(c.heads[i]), Value: label})
		}
	}
	a.States = len(numbers)
	return &constraint.Regular[*ir.Expr]{List: list, Automaton: a}
}
