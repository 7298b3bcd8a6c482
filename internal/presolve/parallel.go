package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// parallelRows compares the rows that have the same sum, or its negation. It drops a
// row that another implies, joins two sides into an equation, and forbids two
// conditions whose rows contradict each other. It keeps every solution.
func parallelRows(p *edit.Editor) {
	const comparisons = 8 // for each row, with the latest that have its sum
	buckets := 1
	for buckets < 2*len(p.Rows) {
		buckets *= 2
	}
	// Both hold 1 + the index of a row.
	latest, previous := make([]int32, buckets), make([]int32, len(p.Rows))
	dropped := make([]bool, len(p.Rows))
	for i := range p.Rows {
		if len(p.Rows[i].Terms) == 0 {
			continue
		}
		bucket := &latest[hashSum(p.Rows[i].Terms)&uint64(buckets-1)]
		other := *bucket - 1
		for tries := 0; tries < comparisons && other >= 0 && !dropped[i]; tries++ {
			if !dropped[other] {
				dropped[other], dropped[i] = compareRows(p, &p.Rows[other], &p.Rows[i])
			}
			other = previous[other] - 1
		}
		if !dropped[i] {
			previous[i], *bucket = *bucket, int32(i+1)
		}
	}
	p.DropRows(dropped)
}

// hashSum is the same for a sum and its negation.
func hashSum(terms []flat.Term) uint64 {
	var hash uint64
	direction := edit.Sign(terms[0].Coef)
	for _, t := range terms {
		hash = flat.Mix(flat.Mix(hash, uint64(t.Var)), uint64(direction*t.Coef))
	}
	return hash
}

// allowed returns a row as a literal on its sum, which is taken with a positive
// first coefficient.
func allowed(r *flat.Row) flat.Lit {
	return edit.Compared(edit.Sign(r.Terms[0].Coef), flat.Zero, r.Relation, r.Constant)
}

// compareRows reports which of two rows is no longer needed. It may strengthen the first.
func compareRows(p *edit.Editor, a, b *flat.Row) (dropA, dropB bool) {
	direction := edit.Sign(a.Terms[0].Coef) * edit.Sign(b.Terms[0].Coef)
	same := func(s, t flat.Term) bool { return s.Var == t.Var && s.Coef == direction*t.Coef }
	if !slices.EqualFunc(a.Terms, b.Terms, same) {
		return false, false
	}
	sumA, sumB := allowed(a), allowed(b)
	covers := func(a, b *flat.Row) bool { return edit.Always(a) || implies(b.When, a.When) }
	switch {
	case covers(a, b) && implies(sumA, sumB):
		return false, true
	case covers(b, a) && implies(sumB, sumA):
		return true, false
	case implies(sumA, sumB.Not()):
		exclude(p, a.When, b.When)
	case a.When != b.When || sumA.Value != sumB.Value:
	case a.Relation == flat.AtMost && b.Relation == flat.AtMost:
		a.Relation = flat.Equal
		return false, true
	case a.Relation == flat.AtMost && b.Relation == flat.Differs:
		a.Constant--
		return false, true
	case a.Relation == flat.Differs && b.Relation == flat.AtMost:
		b.Constant--
		return true, false
	}
	return false, false
}

// exclude forbids two conditions to hold together, unless it has done so before.
func exclude(p *edit.Editor, a, b flat.Lit) {
	if implies(a, b.Not()) || p.Linked[[2]flat.Lit{a, b}] {
		return
	}
	p.Linked[[2]flat.Lit{a, b}] = true
	p.AddClause(flat.NoOrigin, a.Not(), b.Not())
}
