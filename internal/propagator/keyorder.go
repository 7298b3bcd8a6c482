package propagator

import (
	"cmp"
	"slices"
)

// KeyOrder is the indices of a list, sorted by keys that change little between sorts.
type KeyOrder []KeyedIndex

type KeyedIndex struct {
	Key   int64
	Index int32
}

func NewKeyOrder(n int) KeyOrder {
	order := make(KeyOrder, n)
	for i := range order {
		order[i].Index = int32(i)
	}
	return order
}

// Sort is an insertion sort that gives way to a general one if the keys have
// moved a lot. It returns the work done.
func (o KeyOrder) Sort() int {
	moves := 0
	for i := 1; i < len(o); i++ {
		item, at := o[i], i
		for ; at > 0 && o[at-1].Key > item.Key; at-- {
			o[at] = o[at-1]
		}
		o[at] = item
		if moves += i - at; moves > insertionMoves*len(o) {
			slices.SortFunc(o, func(a, b KeyedIndex) int { return cmp.Compare(a.Key, b.Key) })
			return 2 * moves
		}
	}
	return len(o) + moves
}
