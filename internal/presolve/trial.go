package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// trial propagates bounds through all items but the globals, and can take that back.
type trial struct {
	*flat.Model
	uses   edit.Uses
	bounds []ir.Interval
	trail  []step
	budget int
}

// step is the bounds that a variable had before a change.
type step struct {
	x   flat.Var
	was ir.Interval
}

func newTrial(p *edit.Editor, budget int) *trial {
	t := &trial{Model: p.Model, uses: p.FindUses(p.Model), bounds: make([]ir.Interval, len(p.Domains)), budget: budget}
	for x := range t.bounds {
		t.bounds[x] = p.Domains[x].Hull()
	}
	return t
}

// assume reports false if the literal leads to a contradiction.
func (t *trial) assume(l flat.Lit) bool {
	ok, floor := t.set(l), t.budget-trialWork
	for next := 0; ok && next < len(t.trail) && t.budget > floor; next++ {
		for _, in := range t.uses.Of(t.trail[next].x) {
			ok = ok && t.propagate(in)
		}
	}
	return ok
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
		return r.Relation == flat.Differs || t.holds(r.When.Not()) || t.atMost(r, 1) && (r.Relation == flat.AtMost || t.atMost(r, -1))
	case flat.InClause:
		return t.clause(t.Clauses[in.Index].Lits...)
	case flat.InAtMostOne:
		return t.atMostOne(t.AtMostOnes[in.Index].Lits)
	case flat.InIndicator:
		ind := &t.Indicators[in.Index]
		return t.clause(flat.LE(ind.Var, 0), ind.Lit) && t.clause(flat.GE(ind.Var, 1), ind.Lit.Not())
	}
	return true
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
	t.budget -= len(r.Terms)
	slack := direction * r.Constant
	for _, term := range r.Terms {
		b, coef := t.bounds[term.Var], direction*term.Coef
		slack -= min(coef*b.Lo, coef*b.Hi)
	}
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
