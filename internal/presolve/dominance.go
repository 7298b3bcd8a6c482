package presolve

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// entry is the part of a Boolean in an item, read as a sum that has an upper limit or,
// if exact, that may not change.
type entry struct {
	in    flat.Item
	coef  int64
	exact bool
}

// dominatedVariables makes a Boolean false if another is at least as good in every item
// and in the cost, and the two are never both needed. It keeps an optimal solution.
func dominatedVariables(p *edit.Editor) {
	const passes, mostWork = 16, 1 << 22
	if p.PassWork > mostWork/4 {
		return
	}
	budget, columns := p.Allowance(passes, mostWork), findColumns(p)
	for i := 0; i < len(columns) && budget > 0; i++ {
		y := flat.Var(i)
		if !p.Boolean(y) {
			continue
		}
		eachRival(p, columns[y], func(x flat.Var) bool {
			budget--
			if x == y || !p.Boolean(x) || columns[x] == nil {
				return budget > 0
			}
			steps, dominates := noWorse(columns[x], columns[y])
			budget -= steps
			if dominates {
				p.Require(flat.LE(y, 0))
			}
			return !dominates && budget > 0
		})
	}
}

// findColumns returns the entries of each Boolean, in the order of the items. It has
// none for one that something other than a sum depends on.
func findColumns(p *edit.Editor) [][]entry {
	columns, unfit := make([][]entry, len(p.Domains)), make([]bool, len(p.Domains))
	add := func(x flat.Var, e entry) {
		column := columns[x]
		if !p.Boolean(x) || x == p.Cost || e.coef == 0 || len(column) > 0 && column[len(column)-1].in == e.in {
			unfit[x] = true
		} else {
			columns[x] = append(column, e)
		}
	}
	objective := findLocks(p).objective
	for i := range p.Rows {
		r := &p.Rows[i]
		terms := r.Terms
		if r == objective {
			terms = costSum(p, r).Terms
		}
		unfit[r.When.Var] = true
		for _, t := range terms {
			add(t.Var, entry{flat.Item{Index: int32(i), Kind: flat.InRow}, t.Coef, r.Relation != flat.AtMost && r != objective})
		}
	}
	for i, c := range p.Clauses {
		for _, l := range c.Lits {
			add(l.Var, entry{in: flat.Item{Index: int32(i), Kind: flat.InClause}, coef: -slope(l)})
		}
	}
	for i, c := range p.AtMostOnes {
		for _, l := range c.Lits {
			add(l.Var, entry{in: flat.Item{Index: int32(i), Kind: flat.InAtMostOne}, coef: slope(l)})
		}
	}
	(&flat.Model{Indicators: p.Indicators, Globals: p.Globals}).EachUse(func(_ flat.Item, x flat.Var) { unfit[x] = true })
	for x := range columns {
		if unfit[x] {
			columns[x] = nil
		}
	}
	return columns
}

// eachRival visits, while visit returns true, the Booleans that cannot be true with the
// column's own. If only clauses need its own, those that share one count too.
func eachRival(p *edit.Editor, column []entry, visit func(x flat.Var) bool) {
	replaceable := !slices.ContainsFunc(column, func(e entry) bool { return e.exact || e.coef < 0 && e.in.Kind != flat.InClause })
	among := func(lits []flat.Lit, value int64) bool {
		return !slices.ContainsFunc(lits, func(l flat.Lit) bool { return l.Accepts(value) && !l.Accepts(1-value) && !visit(l.Var) })
	}
	for _, e := range column {
		more := true
		switch i := e.in.Index; {
		case e.in.Kind == flat.InAtMostOne && e.coef > 0:
			more = among(p.AtMostOnes[i].Lits, 1)
		case e.in.Kind == flat.InClause && e.coef > 0 && len(p.Clauses[i].Lits) == 2:
			more = among(p.Clauses[i].Lits, 0)
		case e.in.Kind == flat.InClause && e.coef < 0 && replaceable:
			among(p.Clauses[i].Lits, 1)
			more = false // a better Boolean is in each of these clauses
		case e.in.Kind == flat.InRow && choosesOne(p, &p.Rows[i]):
			more = !slices.ContainsFunc(p.Rows[i].Terms, func(t flat.Term) bool { return !visit(t.Var) })
		}
		if !more {
			return
		}
	}
}

// choosesOne reports whether a row lets at most one of its Booleans be 1.
func choosesOne(p *edit.Editor, r *flat.Row) bool {
	other := func(t flat.Term) bool { return t.Coef != r.Constant || p.Min(t.Var) < 0 }
	upper := r.Relation == flat.Equal || r.Relation == flat.AtMost && r.Constant > 0
	return edit.Always(r) && upper && !slices.ContainsFunc(r.Terms, other)
}

// noWorse reports whether making a's Boolean true instead of b's harms no item, and
// how many entries that took.
func noWorse(a, b []entry) (int, bool) {
	steps := 0
	for ; len(a) > 0 || len(b) > 0; steps++ {
		order := cmp.Compare(len(b), len(a))
		if len(a) > 0 && len(b) > 0 {
			order = cmp.Or(cmp.Compare(a[0].in.Kind, b[0].in.Kind), cmp.Compare(a[0].in.Index, b[0].in.Index))
		}
		var change entry
		if order <= 0 {
			change, a = a[0], a[1:]
		}
		if order >= 0 {
			change.coef, change.exact, b = change.coef-b[0].coef, b[0].exact, b[1:]
		}
		if change.coef > 0 || change.exact && change.coef != 0 {
			return steps, false
		}
	}
	return steps, true
}

// slope is the change in the truth of a literal when its Boolean goes from 0 to 1.
func slope(l flat.Lit) int64 {
	switch {
	case l.Accepts(0) == l.Accepts(1):
		return 0
	case l.Accepts(1):
		return 1
	}
	return -1
}
