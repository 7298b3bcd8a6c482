package relax

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

func (b *builder) table(list []flat.Var, listed *ir.Tuples, forbidden bool) {
	if listed.Len() > mostTuples || !b.afford(int64(len(listed.Cells))) {
		return
	}
	var tuples [][]int64
	for i := range listed.Len() {
		if tuple := listed.Row(i); b.possible(list, tuple) {
			tuples = append(tuples, tuple)
		}
	}
	if forbidden {
		b.conflicts(list, tuples)
	} else {
		b.supports(list, tuples)
	}
}

func (b *builder) possible(list []flat.Var, tuple []int64) bool {
	for i, v := range tuple {
		if v != ir.Star && !b.model.Domains[list[i]].Contains(v) {
			return false
		}
	}
	return true
}

// conflicts forbids each tuple. Adjacent tuples that differ only in their last value share a row.
func (b *builder) conflicts(list []flat.Var, tuples [][]int64) {
	last := len(list) - 1
	for len(tuples) > 0 {
		var matches exact.Expression
		for i, v := range tuples[0] {
			matches.Plus(1, b.matches(list[i], v))
		}
		shared := 1
		for ; shared < len(tuples) && followsInLast(tuples[shared-1], tuples[shared]); shared++ {
			matches.Plus(1, b.matches(list[last], tuples[shared][last]))
		}
		b.require(matches.AtMost(int64(last)))
		tuples = tuples[shared:]
	}
}

func (b *builder) matches(x flat.Var, v int64) exact.Affine {
	if v == ir.Star {
		return exact.Constant(1)
	}
	return b.literal(flat.EQ(x, v))
}

func followsInLast(before, after []int64) bool {
	last := len(before) - 1
	return slices.Equal(before[:last], after[:last]) && before[last] != ir.Star && before[last] < after[last]
}

// supports chooses one tuple, and makes each variable agree with it.
func (b *builder) supports(list []flat.Var, tuples [][]int64) {
	chosen := b.selectors(list, tuples)
	b.require(exact.Total(chosen...).Equals(1))
	for i, x := range list {
		var holders groups
		for t, tuple := range tuples {
			holders.add(tuple[i], chosen[t])
		}
		starred := len(holders.of[ir.Star]) > 0
		// Values that few tuples share, such as costs, are not worth their columns.
		if !starred && 2*len(holders.keys) > len(tuples) && !b.hasLiterals(x) {
			var value exact.Expression
			for t, tuple := range tuples {
				value.Plus(tuple[i], chosen[t])
			}
			b.define(b.variable(x), &value)
			continue
		}
		for _, v := range holders.keys {
			surplus := exact.Total(b.matches(x, v)).Minus(holders.of[v]...)
			if starred {
				b.require(surplus.AtLeast(0))
			} else {
				b.require(surplus.Equals(0))
			}
		}
	}
}

// selectors returns, for each tuple, whether it is the chosen one. A variable whose
// value tells the tuples apart lends its literals.
func (b *builder) selectors(list []flat.Var, tuples [][]int64) []exact.Affine {
	chosen := make([]exact.Affine, len(tuples))
	key := keyPosition(len(list), tuples)
	for t, tuple := range tuples {
		if key < 0 {
			chosen[t] = b.auxiliary(0, 1)
		} else {
			chosen[t] = b.literal(flat.EQ(list[key], tuple[key]))
		}
	}
	return chosen
}

func keyPosition(arity int, tuples [][]int64) int {
	for i := range arity {
		seen := map[int64]bool{ir.Star: true}
		for _, tuple := range tuples {
			if seen[tuple[i]] {
				break
			}
			seen[tuple[i]] = true
		}
		if len(seen) == len(tuples)+1 {
			return i
		}
	}
	return -1
}
