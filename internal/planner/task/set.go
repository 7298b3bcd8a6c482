package task

import (
	"iter"
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// Set is a set of atoms or actions, as bits.
type Set []uint64

// NewSet returns a set for items below n.
func NewSet(n int, items ...int32) Set {
	s := make(Set, (n+63)/64)
	s.AddAll(items)
	return s
}

// Has reports whether i is in the set.
func (s Set) Has(i int32) bool { return s[i>>6]&(1<<(i&63)) != 0 }

// Add puts i in the set.
func (s Set) Add(i int32) { s[i>>6] |= 1 << (i & 63) }

// AddAll puts the items in the set.
func (s Set) AddAll(items []int32) {
	for _, i := range items {
		s.Add(i)
	}
}

// Remove takes i out of the set.
func (s Set) Remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

func (s Set) change(remove, add []int32) {
	for _, i := range remove {
		s.Remove(i)
	}
	s.AddAll(add)
}

// HasAll reports whether every item is in the set.
func (s Set) HasAll(items []int32) bool {
	for _, i := range items {
		if !s.Has(i) {
			return false
		}
	}
	return true
}

// All returns the items in order.
func (s Set) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(w*64 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Meets reports whether the sets, which are for the same items, have one in common.
func (s Set) Meets(other Set) bool { return bitset.Meet(s, other) }

// Unite adds all of another set for the same items.
func (s Set) Unite(other Set) { bitset.Or(s, other) }

func (s Set) count() int { return bitset.CountCommon(s, s) }

func (s Set) intersect(other Set) {
	for w := range s {
		s[w] &= other[w]
	}
}

func (s Set) fill() {
	for w := range s {
		s[w] = ^uint64(0)
	}
}
