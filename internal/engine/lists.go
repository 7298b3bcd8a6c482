package engine

import (
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/interrupt"
)

// lists holds many short lists end to end, which costs four bytes for each and
// keeps neighbours close in memory.
type lists[T any] struct {
	items []T
	start []int32 // by list, and one more; nil if there is none
}

func (l *lists[T]) count() int { return max(len(l.start)-1, 0) }

func (l *lists[T]) of(i int32) []T { return l.items[l.start[i]:l.start[i+1]] }

// ofAny is of, for a list that may be missing.
func (l *lists[T]) ofAny(i int32) []T {
	if int(i)+1 >= len(l.start) {
		return nil
	}
	return l.of(i)
}

// push adds a copy of a list after the others.
func (l *lists[T]) push(list []T) {
	if l.start == nil {
		l.start = []int32{0}
	}
	l.items = append(l.items, list...)
	l.start = append(l.start, int32(len(l.items)))
}

// grouper gathers the items of lists in any order.
type grouper[T any] struct {
	blocks [][]owned[T] // growing by blocks copies nothing
}

type owned[T any] struct {
	item  T
	owner int32
}

func (g *grouper[T]) add(owner int32, item T) {
	const firstBlock, doublings = 16, 10
	last := len(g.blocks) - 1
	if last < 0 || len(g.blocks[last]) == cap(g.blocks[last]) {
		last++
		g.blocks = append(g.blocks, make([]owned[T], 0, firstBlock<<min(last, doublings)))
	}
	g.blocks[last] = append(g.blocks[last], owned[T]{item, owner})
}

// group returns a list for each owner, in the order added, or none at all if
// there is no item. It empties the grouper.
func (g *grouper[T]) group(owners int, stop *atomic.Bool) lists[T] {
	if len(g.blocks) == 0 {
		return lists[T]{}
	}
	start, items := collect.Group(owners, func(add func(int32, T)) {
		for _, block := range g.blocks {
			interrupt.Poll(stop)
			for i := range block {
				add(block[i].owner, block[i].item)
			}
		}
	})
	g.blocks = nil
	return lists[T]{items, start}
}
