package ranges

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// mostPairs is how many rows the elimination of one variable may make from inequalities.
	mostPairs = 256
	// mostDerivedTerms bounds the size of all that one elimination derives.
	mostDerivedTerms = 50_000
)

// elimination removes variables from linear rows, by Gauss where there is an
// equation and by Fourier and Motzkin where not. Each row that it derives has
// fewer unbounded variables than its parents, so propagation over all of them
// bounds the last variable first, and then the others.
type elimination struct {
	rows     []flat.Row
	used     []bool
	rowsWith map[flat.Var][]int
	terms    int // in the derived rows
}

func (in *inference) eliminate() {
	el := &elimination{rowsWith: map[flat.Var][]int{}}
	for _, r := range in.openRows() {
		el.add(r)
	}
	var order []flat.Var
	for x, hull := range in.hulls {
		if hull.Open() && len(el.rowsWith[flat.Var(x)]) > 0 {
			order = append(order, flat.Var(x))
			for _, r := range in.appendGapRows(nil, ir.Var(x), ir.Const(0), hull) {
				el.add(r)
			}
		}
	}
	// Solving an equation for a variable with coefficient 1 keeps what it says of parity.
	cost := make([]int, len(in.hulls))
	for _, x := range order {
		cost[x] = len(el.rowsWith[x])
		if !slices.ContainsFunc(el.rowsWith[x], func(i int) bool { return defines(el.rows[i], x) }) {
			cost[x] += len(el.rows)
		}
	}
	slices.SortStableFunc(order, func(x, y flat.Var) int { return cmp.Compare(cost[x], cost[y]) })
	given := len(el.rows)
	for _, x := range order {
		if in.ctx.Err() == nil {
			el.remove(x)
		}
	}
	for i, r := range el.rows {
		if i >= given || len(r.Terms) <= 1 { // dividing by the common factor may have told something
			in.implied = append(in.implied, r)
			in.watch(rowExpr(r))
		}
	}
	in.settle()
}

// openRows returns what the constraints on unbounded variables say in linear form.
func (in *inference) openRows() []flat.Row {
	var rows []flat.Row
	var visit func(body ir.Body)
	visit = func(body ir.Body) {
		switch c := body.(type) {
		case ir.All:
			for _, part := range c {
				visit(part)
			}
		case *ir.Expr:
			if in.touchesOpen(c) {
				rows = in.appendRows(rows, c, yes)
			}
		}
	}
	for _, body := range in.bodies[:in.stated] {
		visit(body)
	}
	return rows
}

func (el *elimination) add(r flat.Row) {
	for _, t := range r.Terms {
		el.rowsWith[t.Var] = append(el.rowsWith[t.Var], len(el.rows))
	}
	el.rows, el.used = append(el.rows, r), append(el.used, false)
}

func (el *elimination) derive(x flat.Var, r, pivot flat.Row) {
	if el.terms > mostDerivedTerms {
		return
	}
	el.terms += len(r.Terms) + len(pivot.Terms)
	if combined, ok := cancel(x, r, pivot); ok {
		el.add(combined)
	}
}

// remove replaces the rows that have x by combinations that lack it.
func (el *elimination) remove(x flat.Var) {
	var rows []flat.Row
	for _, i := range el.rowsWith[x] {
		if !el.used[i] {
			el.used[i], rows = true, append(rows, el.rows[i])
		}
	}
	slices.SortStableFunc(rows, func(a, b flat.Row) int { return cmp.Compare(len(a.Terms), len(b.Terms)) })
	pivot := slices.IndexFunc(rows, func(r flat.Row) bool { return defines(r, x) })
	if pivot < 0 {
		pivot = slices.IndexFunc(rows, func(r flat.Row) bool { return r.Relation == flat.Equal })
	}
	if pivot >= 0 {
		for i, r := range rows {
			if i != pivot {
				el.derive(x, r, rows[pivot])
			}
		}
		return
	}
	var upper, lower []flat.Row
	for _, r := range rows {
		if flat.Coefficient(r.Terms, x) > 0 {
			upper = append(upper, r)
		} else {
			lower = append(lower, r)
		}
	}
	for pair := range min(len(upper)*len(lower), mostPairs) {
		el.derive(x, upper[pair%len(upper)], lower[pair/len(upper)])
	}
}
