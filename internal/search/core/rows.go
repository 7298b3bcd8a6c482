package core

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
)

// rows enforces bounds consistency on linear inequalities over a fixed set of
// variables. Unlike those of a network, they can be added and replaced at the
// root. A change of a bound costs O(1) for each row that it is in. It belongs
// to one engine.
type rows struct {
	vars        []engine.Var
	tagOf       map[engine.Var]int32
	seen        engine.Cell    // by tag: the least and the greatest value that the slacks know of
	occurrences [][]occurrence // by tag
	list        []row
	pending     []int32
}

type row struct {
	arithmetic.Row
	tags      []int32
	isPending bool
}

type occurrence struct {
	row  int32
	coef int64
}

func newRows(vars []engine.Var) *rows {
	r := &rows{vars: vars, tagOf: make(map[engine.Var]int32, len(vars)), occurrences: make([][]occurrence, len(vars))}
	for tag, x := range vars {
		r.tagOf[x] = int32(tag)
	}
	return r
}

func (r *rows) Subscribe(s *engine.Subscriber) {
	r.seen = s.Cells(2 * len(r.vars))
	for tag, x := range r.vars {
		s.Notify(engine.BoundsMoved, x, tag)
	}
	s.Cost(2)
}

func (r *rows) Instance(e *engine.Store) engine.Propagator {
	for tag, x := range r.vars {
		e.Put(r.seen+engine.Cell(2*tag), e.Min(x))
		e.Put(r.seen+engine.Cell(2*tag+1), e.Max(x))
	}
	return r
}

// add returns the number of a new, empty row.
func (r *rows) add(e *engine.Store) int32 {
	r.list = append(r.list, row{Row: arithmetic.Row{Slack: e.NewCells(2)}})
	return int32(len(r.list) - 1)
}

// set replaces a row, at a fixpoint at the root. It takes effect when it is next filtered.
func (r *rows) set(e *engine.Store, number int32, terms []flat.Term, limit int64) {
	c := &r.list[number]
	for _, tag := range c.tags {
		r.occurrences[tag] = slices.DeleteFunc(r.occurrences[tag], func(o occurrence) bool { return o.row == number })
	}
	cell, slack := c.Slack, limit
	c.Row = arithmetic.NewRow(engine.True(), terms, limit, func(x engine.Var) ir.Interval { return ir.Interval{Lo: e.Min(x), Hi: e.Max(x)} })
	c.Slack, c.tags = cell, c.tags[:0]
	for _, t := range terms {
		tag := r.tagOf[t.Var]
		cheapest := r.seen + engine.Cell(2*tag)
		if t.Coef < 0 {
			cheapest++
		}
		slack -= t.Coef * e.Get(cheapest)
		c.tags = append(c.tags, tag)
		r.occurrences[tag] = append(r.occurrences[tag], occurrence{number, t.Coef})
	}
	e.Put(cell, slack)
	e.Charge(16 * len(terms))
	r.markPending(number)
}

func (r *rows) markPending(number int32) {
	if !r.list[number].isPending {
		r.list[number].isPending = true
		r.pending = append(r.pending, number)
	}
}

func (r *rows) Notify(e *engine.Store, tag int32) bool {
	x, seen := r.vars[tag], r.seen+engine.Cell(2*tag)
	rise, fall := e.Min(x)-e.Get(seen), e.Get(seen+1)-e.Max(x)
	e.Put(seen, e.Min(x))
	e.Put(seen+1, e.Max(x))
	for _, o := range r.occurrences[tag] {
		loss := o.coef * rise
		if o.coef < 0 {
			loss = -o.coef * fall
		}
		if loss == 0 {
			continue
		}
		cell := r.list[o.row].Slack
		e.Put(cell, e.Get(cell)-loss)
		if e.Get(cell) < e.Get(cell+1) {
			r.markPending(o.row)
			e.Schedule()
		}
	}
	e.Charge(len(r.occurrences[tag]))
	return true
}

// Propagate filters one row, so that the slacks hear of its changes before the next.
func (r *rows) Propagate(e *engine.Store) bool {
	if len(r.pending) == 0 {
		return true
	}
	number := r.pending[len(r.pending)-1]
	r.pending, r.list[number].isPending = r.pending[:len(r.pending)-1], false
	if len(r.pending) > 0 {
		e.Schedule()
	}
	return r.list[number].Filter(e, number)
}

func (r *rows) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	r.list[max(payload, ^payload)].Explain(past, lit, payload)
}

func weight(t flat.Term) int64 { return max(t.Coef, -t.Coef) }

// within says that a term's variable is at most steps worse than bound.
func within(t flat.Term, bound, steps int64) engine.Lit {
	if t.Coef > 0 {
		return engine.LE(t.Var, bound+steps)
	}
	return engine.GE(t.Var, bound-steps)
}
