package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

// A lexicographic order mostly breaks a symmetry, and then it only hides solutions from a
// local search. So the search ignores such orders, and sorts what it finds. They count
// like any other constraint from the first time that this fails.

// A sort gives up after sortingPasses for each order, or after sortingWork.
const sortingPasses, sortingWork = 4, 1 << 27

// sorting is the orders that are postponed.
type sorting struct {
	orders       []*constraint.Lex[flat.Var]
	requirements []int32 // by order
}

// postpone ignores the latest requirement, an order.
func (m *model) postpone(order *constraint.Lex[flat.Var]) {
	r := int32(len(m.measures) - 1)
	m.sorting.orders = append(m.sorting.orders, order)
	m.sorting.requirements = append(m.sorting.requirements, r)
	m.postponed[r] = true
	m.reclassify(r)
}

// sort takes an assignment that improves the cost, and violates only postponed orders, to a
// solution that does. It reports whether it could.
func (s *Search) sort() bool {
	isViolated := func(r int32) bool { return s.value(s.measures[r]) > 0 }
	if !slices.ContainsFunc(s.sorting.requirements, isViolated) {
		return true
	}
	for x, v := range s.sortedValues() {
		s.set(flat.Var(x), v)
	}
	s.settle()
	isWorse := func(saved savedNode) bool {
		n := &s.nodes[saved.node]
		return n.watch > objective && n.value > 0
	}
	if s.cost() >= s.bound || slices.ContainsFunc(s.savedNodes, isWorse) || slices.ContainsFunc(s.sorting.requirements, isViolated) {
		s.undo()
		s.enforceOrders()
		return false
	}
	s.keep()
	return true
}

// sortedValues exchanges the two sides of each violated order, until none is left.
func (s *Search) sortedValues() []int64 {
	values, orders := s.appendValues(nil), s.sorting.orders
	var lesser, greater []int64
	sorted, deadline := false, s.work+sortingWork
	for pass := 0; !sorted && pass < sortingPasses*len(orders) && s.work < deadline; pass++ {
		sorted = true
		for _, order := range orders {
			lesser, greater = appendSide(lesser[:0], order.Lesser, values), appendSide(greater[:0], order.Greater, values)
			s.work += 2 * int64(len(lesser))
			if slices.Compare(lesser, greater) > 0 {
				// Where the sides share variables, as a list and its reverse do, the lesser prevails.
				setSide(order.Greater, lesser, values)
				setSide(order.Lesser, greater, values)
				sorted = false
			}
		}
	}
	return values
}

func appendSide(list []int64, side []flat.Var, values []int64) []int64 {
	for _, x := range side {
		list = append(list, values[x])
	}
	return list
}

func setSide(side []flat.Var, list, values []int64) {
	for i, x := range side {
		values[x] = list[i]
	}
}

func (s *Search) enforceOrders() {
	for _, r := range s.sorting.requirements {
		s.postponed[r] = false
		s.weights[r] = s.unit(r)
		s.reclassify(r)
	}
	s.sorting = sorting{}
}
