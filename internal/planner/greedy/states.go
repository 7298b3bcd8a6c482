package greedy

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// move is an action taken in a stored state.
type move struct{ from, action int32 }

// stay is the action of a move that stands for its state, which is stored but not yet expanded.
const stay = -1

// states stores each state once, with the move that first led to it.
type states struct {
	words    int
	bits     []uint64
	moves    []move
	expanded []bool
	table    []int32 // open addressing: a state's number plus 1, or 0
	stop     *atomic.Bool
}

func newStates(initial task.Set, stop *atomic.Bool) *states {
	s := &states{words: len(initial), table: make([]int32, 16), stop: stop}
	s.add(initial, move{from: -1})
	return s
}

func (s *states) at(i int32) task.Set { return s.bits[int(i)*s.words:][:s.words] }

func (s *states) bytes() int { return 8*cap(s.bits) + 9*cap(s.moves) + 4*len(s.table) }

// slot returns the table's entry that has the state, or where it belongs.
func (s *states) slot(state task.Set) *int32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	hash, mask := uint64(0), uint64(len(s.table)-1)
	for _, word := range state {
		hash = (hash ^ word ^ word>>32) * goldenRatio
		hash ^= hash >> 32
	}
	for s.table[hash&mask] != 0 && !slices.Equal(s.at(s.table[hash&mask]-1), state) {
		hash++
	}
	return &s.table[hash&mask]
}

// add returns the number of a state, and stores it if it is new.
func (s *states) add(state task.Set, by move) (number int32, isNew bool) {
	slot := s.slot(state)
	if *slot != 0 {
		return *slot - 1, false
	}
	s.bits, s.moves = append(s.bits, state...), append(s.moves, by)
	s.expanded = append(s.expanded, false)
	*slot = int32(len(s.moves))
	if 2*len(s.moves) > len(s.table) {
		s.grow()
	}
	return int32(len(s.moves) - 1), true
}

// grow doubles the table. If the race ends meanwhile, the states not yet entered are
// forgotten, which the search would only meet as new.
func (s *states) grow() {
	s.table = make([]int32, 2*len(s.table))
	for i := int32(0); int(i) < len(s.moves) && !s.stop.Load(); i++ {
		*s.slot(s.at(i)) = i + 1
	}
}

// path fills steps with the sequence that leads to a state.
func (s *states) path(steps []task.Step, to int32) []task.Step {
	steps = steps[:0]
	for m := s.moves[to]; m.from >= 0; m = s.moves[m.from] {
		steps = append(steps, task.Step{Action: m.action})
	}
	slices.Reverse(steps)
	return steps
}
