package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// trial propagates bounds, and can take that back. Of the globals it reads only elements whose index is known.
type trial struct {
	*flat.Model
	uses   edit.Uses
	bounds []ir.Interval
	trail  []step
	budget int // the work that is left in all
	// patience is the work that is left for trials that change nothing.
	patience int
	// waiting has the long rows that must be looked at, once the other items are done.
	waiting []flat.Item
}

// step is the bounds that a variable had before a change.
type step struct {
	x   flat.Var
	was ir.Interval
}

// newTrial returns nil for a model that is too large to probe.
func newTrial(p *edit.Editor) *trial {
	if p.PassWork > largestProbed {
		return nil
	}
	return &trial{
		Model: p.Model, uses: p.FindUses(p.Model), bounds: collect.Map(p.Domains, ir.Domain.Hull),
		budget: probingWork, patience: p.Allowance(idlePasses, idleWork),
	}
}

// try runs a trial, and reports whether there is work left for another.
func (t *trial) try(p *edit.Editor, run func()) bool {
	budget, changes := t.budget, p.Changes
	p.Poll()
	run()
	if p.Changes == changes {
		t.patience -= budget - t.budget
	}
	return t.budget > 0 && t.patience > 0 && !p.Infeasible
}

// assume reports false if the literal leads to a contradiction.
func (t *trial) assume(l flat.Lit) bool {
	ok, floor := t.set(l), t.budget-trialWork
	t.waiting = t.waiting[:0]
	for next := 0; ok && t.budget > floor; {
		switch {
		case next < len(t.trail):
			ok = t.wake(t.trail[next].x)
			next++
		case len(t.waiting) > 0:
			ok = t.propagate(t.waiting[0])
			t.waiting = t.waiting[1:]
		default:
			return true
		}
	}
	return ok
}

func (t *trial) wake(x flat.Var) bool {
	for _, in := range t.uses.Of(x) {
		if in.Kind == flat.InRow && len(t.Rows[in.Index].Terms) >= longRow {
			t.postpone(in)
		} else if !t.propagate(in) {
			return false
		}
	}
	return true
}

func (t *trial) postpone(row flat.Item) {
	t.budget -= 1 + len(t.waiting)/longRow
	if !slices.Contains(t.waiting, row) {
		t.waiting = append(t.waiting, row)
	}
}

func (t *trial) undo() {
	for _, s := range slices.Backward(t.trail) {
		t.bounds[s.x] = s.was
	}
	t.trail = t.trail[:0]
}

func (t *trial) holds(l flat.Lit) bool {
	b := t.bounds[l.Var]
	if l.Op == flat.OpNE {
		return l.Value < b.Lo || l.Value > b.Hi
	}
	return l.Accepts(b.Lo) && l.Accepts(b.Hi)
}

func (t *trial) set(l flat.Lit) bool {
	was := t.bounds[l.Var]
	b := was
	switch {
	case l.Op == flat.OpGE:
		b.Lo = max(b.Lo, l.Value)
	case l.Op == flat.OpLE:
		b.Hi = min(b.Hi, l.Value)
	case l.Op == flat.OpEQ:
		b = ir.Interval{Lo: max(b.Lo, l.Value), Hi: min(b.Hi, l.Value)}
	case l.Value == b.Lo:
		b.Lo++
	case l.Value == b.Hi:
		b.Hi--
	}
	if d := t.Domains[l.Var]; len(d) > 1 && b != was && b.Lo <= b.Hi {
		b = b.Meet(d.Hull()) // a rule may have narrowed the domain meanwhile
		if !b.Empty() {
			b = ir.Interval{Lo: d.Ceiling(b.Lo), Hi: d.Floor(b.Hi)}
		}
	}
	if b != was && b.Lo <= b.Hi {
		t.trail, t.bounds[l.Var] = append(t.trail, step{l.Var, was}), b
	}
	return b.Lo <= b.Hi
}

func (t *trial) propagate(in flat.Item) bool {
	t.budget--
	switch in.Kind {
	case flat.InRow:
		r := &t.Rows[in.Index]
		if r.Relation == flat.Differs {
			return t.activity(r.Terms) != (ir.Interval{Lo: r.Constant, Hi: r.Constant}) || t.set(r.When.Not())
		}
		return t.holds(r.When.Not()) || t.atMost(r, 1) && (r.Relation == flat.AtMost || t.atMost(r, -1))
	case flat.InClause:
		return t.clause(t.Clauses[in.Index].Lits...)
	case flat.InAtMostOne:
		return t.atMostOne(t.AtMostOnes[in.Index].Lits)
	case flat.InIndicator:
		ind := &t.Indicators[in.Index]
		return t.clause(flat.LE(ind.Var, 0), ind.Lit) && t.clause(flat.GE(ind.Var, 1), ind.Lit.Not())
	}
	switch b := t.Globals[in.Index].Body.(type) {
	case *flat.Lookup:
		at, known := t.position(b.Index, len(b.Values))
		return !known || t.set(flat.EQ(b.Result, b.Values[at]))
	case *flat.Element:
		at, known := t.position(b.Index, len(b.List))
		return !known || t.within(b.Result, b.List[at]) && t.within(b.List[at], b.Result)
	}
	return true
}

func (t *trial) position(index flat.Shifted, length int) (int64, bool) {
	b := t.bounds[index.Var]
	at := b.Lo + index.Offset
	return at, b.Fixed() && at >= 0 && at < int64(length)
}

// within keeps x within the bounds of y.
func (t *trial) within(x, y flat.Var) bool {
	return t.set(flat.GE(x, t.bounds[y].Lo)) && t.set(flat.LE(x, t.bounds[y].Hi))
}

func (t *trial) clause(lits ...flat.Lit) bool {
	last, open := flat.False(), 0
	for _, l := range lits {
		t.budget--
		if !t.holds(l.Not()) {
			last = l
			open++
		}
		if open > 1 {
			return true
		}
	}
	return t.set(last)
}

func (t *trial) atMostOne(lits []flat.Lit) bool {
	t.budget -= len(lits)
	chosen := slices.IndexFunc(lits, t.holds)
	for i, l := range lits {
		if chosen >= 0 && i != chosen && !t.set(l.Not()) {
			return false
		}
	}
	return true
}

// atMost enforces one side of a row: its sum times direction is at most its constant times that.
func (t *trial) atMost(r *flat.Row, direction int64) bool {
	sum := t.activity(r.Terms)
	slack := direction*r.Constant - min(direction*sum.Lo, direction*sum.Hi)
	if slack < 0 {
		return t.set(r.When.Not())
	}
	if !t.holds(r.When) {
		return true
	}
	for _, term := range r.Terms {
		b, coef := t.bounds[term.Var], direction*term.Coef
		if edit.Abs(coef)*(b.Hi-b.Lo) > slack {
			t.set(edit.Compared(coef, term.Var, flat.AtMost, min(coef*b.Lo, coef*b.Hi)+slack))
		}
	}
	return true
}

func (t *trial) activity(terms []flat.Term) ir.Interval {
	t.budget -= len(terms)
	var sum ir.Interval
	for _, term := range terms {
		b := t.bounds[term.Var]
		sum.Lo += min(term.Coef*b.Lo, term.Coef*b.Hi)
		sum.Hi += max(term.Coef*b.Lo, term.Coef*b.Hi)
	}
	return sum
}
