package relax

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// unfolding replaces a column of the cost by the equation that defines it, if it is
// in no other row. The cost then lies on the columns that decide it, and no long
// row ties them all together. Such a column without a cost is only the slack of its
// row, which becomes a range and can wait until it is violated.
type unfolding struct {
	*builder
	uses     []int32 // by column: the rows and structures that have it
	rowSum   []int   // by column: the sum of those rows' numbers
	coefs    []int64 // by column: its cost
	constant int64
	checked  exact.Checked
}

// finish drops the rows that only define an unused column, and sets the objective.
func (b *builder) finish(cost exact.Affine) {
	n := len(b.Columns)
	u := &unfolding{builder: b, uses: make([]int32, n), rowSum: make([]int, n), coefs: make([]int64, n), constant: cost.Offset}
	for i := range b.Rows {
		u.count(i, 1)
	}
	b.eachAffine(func(a *exact.Affine) { u.uses[a.Col] += 2 })
	u.coefs[cost.Col] = cost.Coef
	pending := []int32{cost.Col}
	for len(pending) > 0 {
		col := pending[0]
		pending = pending[1:]
		if u.coefs[col] != 0 {
			pending = u.unfold(col, col == cost.Col, pending)
		}
	}
	for i := range b.Rows {
		if col, links := b.links[i]; links && u.uses[col] == 1 && u.coefs[col] == 0 && b.Columns[col].Kind == Variable && u.rowSum[col] == i {
			u.dropRow(i)
		}
	}
	for col := range int32(n) {
		if u.coefs[col] == 0 {
			u.unfold(col, false, nil)
		}
	}
	if b.model.Cost != flat.NoVar {
		u.setObjective()
	}
}

func (u *unfolding) count(row, change int) {
	for _, t := range u.Rows[row].Terms {
		u.uses[t.Col] += int32(change)
		u.rowSum[t.Col] += change * row
	}
}

func (u *unfolding) dropRow(row int) {
	u.count(row, -1)
	u.Rows[row] = Row{}
}

// unfold appends the columns that have taken over the cost of this one. Its row
// stays, to keep the column's bounds, unless those follow from the rest.
func (u *unfolding) unfold(col int32, isCost bool, pending []int32) []int32 {
	if u.uses[col] != 1 || u.Columns[col].Kind != Variable || u.Box.Span(col) <= 1 {
		return pending
	}
	at := u.rowSum[col]
	row := u.Rows[at].Row
	own := slices.IndexFunc(row.Terms, func(t exact.Term) bool { return t.Col == col })
	sign := row.Terms[own].Coef
	if row.Lo != row.Hi || exact.Abs(sign) != 1 {
		return pending
	}
	u.dropRow(at)
	rest := exact.Expression{Terms: slices.Delete(row.Terms, own, own+1), Constant: -row.Lo} // is -sign * col
	factor := -sign * u.coefs[col]
	u.coefs[col], u.constant = 0, u.checked.AddMul(u.constant, factor, rest.Constant)
	for _, t := range rest.Terms {
		u.coefs[t.Col] = u.checked.AddMul(u.coefs[t.Col], factor, t.Coef)
		pending = append(pending, t.Col)
	}
	if linked, links := u.links[at]; isCost || links && linked == col {
		return pending
	}
	lo, hi := -sign*u.Box.Lo[col], -sign*u.Box.Hi[col]
	if kept := rest.Within(min(lo, hi), max(lo, hi)); kept.Normalise(u.Box) == exact.Useful {
		u.Rows[at] = Row{Row: kept}
		u.count(at, 1)
	}
	return pending
}

// setObjective counts the cost in steps of its coefficients' common factor, so that a
// bound is rounded up to a cost that can occur.
func (u *unfolding) setObjective() {
	var step int64
	for _, coef := range u.coefs {
		step = ir.GCD(step, coef)
	}
	if u.checked.Overflowed || step == 0 || step > ir.Limit || exact.Abs(u.constant) > ir.Limit {
		return
	}
	for col, coef := range u.coefs {
		if coef != 0 {
			u.Cost.Terms = append(u.Cost.Terms, exact.Term{Coef: coef / step, Col: int32(col)})
		}
	}
	cost := u.model.Cost
	objective := Column{Kind: Objective, Lit: flat.Lit{Var: cost, Value: u.constant}, Step: step}
	col := u.newColumn(objective, objective.Of(u.model.Min(cost)), objective.Of(u.model.Max(cost)))
	u.Cost.Terms = append(u.Cost.Terms, exact.Term{Coef: -1, Col: col})
}
