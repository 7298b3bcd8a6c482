package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

// readOrder takes a row that puts the level of one visit below that of another on the same list.
func (r *sequenceReader) readOrder(index int, row *flat.Row) {
	lower, upper, isDifference := differenceIn(row)
	if !isDifference || !row.Terms[0].Unit() {
		return
	}
	first, isLevel := r.visitLevel(lower)
	second, isOtherLevel := r.visitLevel(upper)
	if !isLevel || !isOtherLevel || first.quantity != second.quantity || !r.together(first.index, second.index) {
		return
	}
	by, gap := &r.Quantities[first.quantity], -row.Constant
	guarded := r.isVisit(row.When, first.index) || r.isVisit(row.When, second.index)
	// Where a vehicle may wait, equal levels are the exception.
	if !guarded && row.When != flat.True() || gap < 0 || gap == 0 && len(by.Steps.Most) > 0 || !r.rises(first.quantity) {
		return
	}
	r.Pairs = append(r.Pairs, Pair{first.index, second.index, true})
	if adds, isVector := by.addsAt(second.index); isVector && gap <= adds && (guarded || !r.Nodes[first.index].Optional) {
		r.cover(flat.InRow, index, KeepsLevels|KeepsPairs)
	}
}

// visitLevel returns what x is, if it is a level at a visit.
func (r *sequenceReader) visitLevel(x flat.Var) (what decision, isLevel bool) {
	if !r.knows(x) {
		return what, false
	}
	what = r.sources[r.all[x].Node]
	return what, what.kind == ofLeaving && !r.Nodes[what.index].Depot && r.Quantities[what.quantity].Leaving[what.index].Var == x
}

// together reports whether two visits are sure to be on one list, or both left out.
func (r *sequenceReader) together(a, b int) bool {
	first, second := &r.Nodes[a], &r.Nodes[b]
	return first.List != flat.NoVar && r.same(first.List, second.List) || len(r.Lists) == 1 && !first.Optional && !second.Optional
}

// isVisit reports whether a literal says that a node is not left out.
func (r *sequenceReader) isVisit(l flat.Lit, node int) bool {
	sameAs := func(other flat.Lit) bool { return l.Var == other.Var && r.m.BoundForm(l) == r.m.BoundForm(other) }
	return r.Nodes[node].Optional && (sameAs(flat.NE(r.Next[node], r.Base+int64(node))) || sameAs(flat.GE(r.Nodes[node].List, 0)))
}

// rises reports whether a quantity never falls from one visit to the next.
func (r *sequenceReader) rises(quantity int) bool {
	rising, known := r.rising[quantity]
	if known {
		return rising
	}
	by := &r.Quantities[quantity]
	distinct, _ := by.Steps.Least.Distinct()
	rising = !r.restarts(by) && !slices.ContainsFunc(distinct, func(m *constraint.Matrix) bool {
		if m.IsComputed() { // it is too large to read; what may wait is taken for a time
			return len(by.Steps.Most) > 0
		}
		return m.Bounds().Lo < 0 && r.falls(m)
	})
	r.rising[quantity] = rising
	return rising
}

// falls passes over an open step: the windows of its two ends keep those in order.
func (r *sequenceReader) falls(m *constraint.Matrix) bool {
	for from, tail := range r.Nodes {
		for to, head := range r.Nodes {
			if step := m.At(from, to); step < 0 && step > -constraint.Unbounded && !tail.Depot && !head.Depot && r.Allows(from, to) {
				return true
			}
		}
	}
	return false
}

// joinPairs lists each ordered pair once, and then enough others to join the visits that share a list.
func (r *sequenceReader) joinPairs() {
	joined, seen := collect.NewPartition(len(r.Nodes)), map[Pair]bool{}
	r.Pairs = slices.DeleteFunc(r.Pairs, func(p Pair) bool {
		repeated := seen[p]
		seen[p] = true
		joined.Join(int32(p.First), int32(p.Second))
		return repeated
	})
	for node, n := range r.Nodes {
		if n.List == flat.NoVar || !r.knows(n.List) || r.sources[r.all[n.List].Node].kind != ofList {
			continue
		}
		if first := r.sources[r.all[n.List].Node].index; joined.Find(int32(first)) != joined.Find(int32(node)) {
			joined.Join(int32(first), int32(node))
			r.Pairs = append(r.Pairs, Pair{First: first, Second: node})
		}
	}
}
