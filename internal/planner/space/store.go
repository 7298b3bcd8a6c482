// Package space is what the searches over states share: storing states, finding
// the actions that apply in one, and leaving out those that symmetry or
// independence makes needless.
package space

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// pageBits gives the number of states on a page. Pages are never copied, so a
// store that fills the memory leaves little garbage.
const (
	pageBits = 10
	pageSize = 1 << pageBits
)

// Store numbers states, and keeps an N for each. Of the states that its symmetry
// maps to one, it keeps the first, as it is: the search then only sees reachable
// states and real paths (Domshlak, Katz and Shleyfman, ICAPS 2012).
type Store[N any] struct {
	symmetry     *Symmetry
	words, count int
	pages        []page[N]
	table        []slot // open addressing
	last         *slot  // of the last call of Add
	key, other   task.Set
}

type page[N any] struct {
	bits  []uint64
	nodes *[pageSize]N
}

type slot struct {
	hash uint32
	next int32 // the state's number plus 1, or 0
}

// NewStore returns an empty store. The symmetry may be nil.
func NewStore[N any](atoms int, symmetry *Symmetry) *Store[N] {
	key := task.NewSet(atoms)
	return &Store[N]{symmetry: symmetry, words: len(key), table: make([]slot, 16), key: key, other: task.NewSet(atoms)}
}

// State returns a stored state, which must not be changed.
func (s *Store[N]) State(i int32) task.Set {
	return s.pages[i>>pageBits].bits[int(i%pageSize)*s.words:][:s.words]
}

// Node returns what is kept for a state.
func (s *Store[N]) Node(i int32) *N { return &s.pages[i>>pageBits].nodes[i%pageSize] }

// Bytes returns the memory taken, given that of an N.
func (s *Store[N]) Bytes(node int) int64 {
	return int64(s.count)*int64(8*s.words+node) + 8*int64(len(s.table))
}

// Add returns the number of a state, or of a symmetric one, and stores it if there is none.
func (s *Store[N]) Add(state task.Set) (number int32, isNew bool) {
	if 4*s.count > 3*len(s.table) {
		s.grow()
	}
	key := s.symmetry.canonical(state, s.key)
	hash, mask := hashOf(key), uint32(len(s.table)-1)
	for at := hash; ; at++ {
		s.last = &s.table[at&mask]
		if s.last.next == 0 {
			s.last.hash = hash
			return s.push(state), true
		}
		if s.last.hash != hash {
			continue
		}
		stored := s.State(s.last.next - 1)
		if slices.Equal(stored, state) || slices.Equal(s.symmetry.canonical(stored, s.other), key) {
			return s.last.next - 1, false
		}
	}
}

// Prefer makes the state that was last given to Add the one that stands for its
// symmetric states, and returns its number. The one that did so keeps its own.
func (s *Store[N]) Prefer(state task.Set) int32 {
	if slices.Equal(s.State(s.last.next-1), state) {
		return s.last.next - 1
	}
	return s.push(state)
}

func (s *Store[N]) push(state task.Set) int32 {
	if s.count%pageSize == 0 {
		s.pages = append(s.pages, page[N]{make([]uint64, pageSize*s.words), new([pageSize]N)})
	}
	number := int32(s.count)
	copy(s.State(number), state)
	s.count++
	s.last.next = number + 1
	return number
}

func (s *Store[N]) grow() {
	old := s.table
	s.table = make([]slot, 2*len(old))
	mask := uint32(len(s.table) - 1)
	for _, entry := range old {
		if entry.next == 0 {
			continue
		}
		at := entry.hash
		for s.table[at&mask].next != 0 {
			at++
		}
		s.table[at&mask] = entry
	}
}

func hashOf(state task.Set) uint32 {
	hash := uint64(0)
	for _, word := range state {
		hash = mix(hash, word)
	}
	return uint32(hash)
}

func mix(hash, word uint64) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	hash = (hash ^ word ^ word>>32) * goldenRatio
	return hash ^ hash>>32
}
