package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// longestOutcome is the most terms of a row, or operands of a maximum, that is read as a function of one source.
const longestOutcome = 4

// Outcomes is the numbers that one variable decides alone, such as the length of the leg that
// leaves a node, or how late a visit is.
type Outcomes map[flat.Var]Outcome

// Outcome is a variable as a function of a source, such as the successor of a node.
type Outcome struct {
	Node int // the index of the source
	// At takes the source's value, and reports false if that is in no solution.
	At func(source int64) (int64, bool)
	// knots returns sorted values of the source, from its least to its greatest, between which At
	// is linear. It is nil if At may bend anywhere.
	knots  func() []int64
	leaves int // how often At reads the source
}

// OutcomesOf follows indicators, lookups, tables, maxima and equations from the successors on.
func OutcomesOf(m *flat.Model, next []flat.Var) Outcomes {
	d := &deriver{m: m, all: Outcomes{}}
	for node, x := range next {
		d.addSource(node, x, m.Domains[x].Hull())
	}
	d.run()
	return d.all
}

// deriver finds outcomes.
type deriver struct {
	m   *flat.Model
	all Outcomes
	// differences has the sources that are one variable less another, by the first of the two.
	differences map[flat.Var]difference
}

type difference struct {
	less flat.Var
	Outcome
}

func source(index int, within ir.Interval) Outcome {
	return Outcome{index, func(v int64) (int64, bool) { return v, true }, func() []int64 { return []int64{within.Lo, within.Hi} }, 1}
}

func (d *deriver) addSource(index int, x flat.Var, within ir.Interval) {
	if !within.Fixed() {
		d.all[x] = source(index, within)
	}
}

func (d *deriver) run() {
	for depth, known := 0, 0; depth < outcomeDepth && len(d.all) > known; depth++ {
		known = len(d.all)
		for _, ind := range d.m.Indicators {
			if d.awaits(ind.Var, ind.Lit.Var) {
				d.all[ind.Var] = d.all[ind.Lit.Var].truthOf(ind.Lit)
			}
		}
		for i := range d.m.Rows {
			d.readEquation(&d.m.Rows[i])
		}
		for _, g := range d.m.Globals {
			d.readGlobal(g.Body)
		}
	}
}

func (d *deriver) knows(x flat.Var) bool { return d.all[x].At != nil }

// awaits reports whether y is still to be derived from x.
func (d *deriver) awaits(y, x flat.Var) bool { return d.knows(x) && !d.knows(y) }

// sum returns a sum as an outcome, if its terms are all of one source.
func (d *deriver) sum(s flat.Sum) (Outcome, bool) {
	terms, parts := slices.Clone(s.Terms), []Outcome(nil)
	for i := 0; i < len(terms); i++ {
		t := terms[i]
		if by, has := d.differences[t.Var]; has && flat.Coefficient(s.Terms, by.less) == -t.Coef {
			parts = append(parts, by.scaled(t.Coef, 0))
			terms = slices.DeleteFunc(terms, func(u flat.Term) bool { return u.Var == t.Var || u.Var == by.less })
			i = -1
		}
	}
	for _, t := range terms {
		if !d.knows(t.Var) {
			return Outcome{}, false
		}
		parts = append(parts, d.all[t.Var].scaled(t.Coef, 0))
	}
	total, isOne := combined(parts, func(a, b int64) int64 { return a + b })
	return total.scaled(1, s.Offset), isOne
}

func (d *deriver) readEquation(r *flat.Row) {
	if !r.IsEquation() || len(r.Terms) > longestOutcome {
		return
	}
	at := slices.IndexFunc(r.Terms, func(t flat.Term) bool { return !d.knows(t.Var) })
	if at < 0 {
		return
	}
	y := r.Terms[at]
	rest, isOutcome := d.sum(flat.Sum{Terms: slices.Delete(slices.Clone(r.Terms), at, at+1), Offset: -r.Constant})
	switch {
	case isOutcome && y.Unit():
		d.all[y.Var] = rest.scaled(-y.Coef, 0)
	case isOutcome:
		d.all[y.Var] = rest.then(func(v int64) (int64, bool) { return -v / y.Coef, true })
	}
}

func (d *deriver) readGlobal(body flat.Body) {
	switch b := body.(type) {
	case *flat.Lookup:
		if !d.awaits(b.Result, b.Index.Var) {
			return
		}
		d.all[b.Result] = d.all[b.Index.Var].then(func(v int64) (int64, bool) {
			at := v + b.Index.Offset
			if at < 0 || at >= int64(len(b.Values)) {
				return 0, false
			}
			return b.Values[at], true
		})
	case *flat.Maximum:
		if !d.knows(b.Result.Var) && len(b.List) <= longestOutcome {
			d.readMaximum(b)
		}
	case *table:
		for side := 0; len(b.List) == 2 && !b.Conflicts && side < 2; side++ {
			if d.awaits(b.List[1-side], b.List[side]) {
				d.readTable(b, side)
			}
		}
	}
}

func (d *deriver) readMaximum(b *flat.Maximum) {
	floor, parts := -ir.Infinity, []Outcome(nil)
	for _, v := range b.List {
		switch {
		case d.m.Fixed(v.Var):
			floor = max(floor, v.Of(d.m.Min(v.Var)))
		case d.knows(v.Var):
			parts = append(parts, d.all[v.Var].scaled(sign(v), v.Offset))
		default:
			return
		}
	}
	if top, isOutcome := upperEnvelope(floor, parts); isOutcome {
		d.all[b.Result.Var] = top.scaled(sign(b.Result), -sign(b.Result)*b.Result.Offset)
	}
}

// readTable derives the other column from the given one, if it is a function of that.
func (d *deriver) readTable(b *table, given int) {
	entries := map[int64]int64{}
	for i := range b.Tuples.Len() {
		key, value := b.Tuples.Row(i)[given], b.Tuples.Row(i)[1-given]
		if other, seen := entries[key]; seen && other != value || min(key, value) == ir.Star {
			return
		}
		entries[key] = value
	}
	d.all[b.List[1-given]] = d.all[b.List[given]].then(func(v int64) (int64, bool) {
		value, possible := entries[v]
		return value, possible
	})
}
