package shop

import (
	"math"
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/ir"
)

type search struct {
	schedule
	random *rand.Rand
	ready  bool // there is a layout

	best     layout
	record   int64
	proposal []ir.Assignment

	step, stale  int64
	barren       int64
	tenureFactor int64
	stuckUntil   []int64 // by operation
	path         []int
	stops        []stop
}

func newSearch(sh *shop, random *rand.Rand) *search {
	n := len(sh.operations)
	s := &search{schedule: schedule{shop: sh, times: make([]timing, n)}, random: random, record: math.MaxInt64, stuckUntil: make([]int64, n)}
	s.tenureFactor = mostTenureFactor / 2
	s.layout, s.ready = sh.greedyLayout(random)
	if s.ready {
		s.retime()
		s.keep()
	}
	return s
}

// keep notes the schedule if it is as good as any so far.
func (s *search) keep() {
	if s.makespan < s.record {
		s.proposal, s.stale, s.barren = s.assignments(), 0, 0
	}
	if s.makespan <= s.record {
		s.best, s.record = s.clone(), s.makespan
	}
}

func (s *search) Adopt(values []int64) {
	l, known := s.layoutIn(values)
	other := schedule{shop: s.shop, layout: l, times: make([]timing, len(s.operations))}
	if known && other.retime() && other.makespan < s.record {
		s.schedule, s.ready = other, true
		s.keep()
	}
}

func (s *search) Search(work int64) (spent int64) {
	for spent < work && s.ready && s.barren < barrenReturns {
		chosen, found, looked := s.choose()
		spent += looked + 4*int64(len(s.operations))
		s.step++
		s.stale++
		if found {
			s.apply(chosen)
			s.stuckUntil[chosen.operation] = s.step + leastTenure + s.random.Int64N(int64(len(s.path))*s.tenureFactor+1)
		}
		if !found || !s.retime() || s.stale > patience*int64(len(s.operations)) {
			s.layout, s.stale, s.barren = s.best.clone(), 0, s.barren+1
			s.tenureFactor = 1 + s.random.Int64N(mostTenureFactor)
			s.retime()
		}
		s.keep()
	}
	return spent
}

// choose returns the move with the least estimate, of those that are not tabu or
// promise a record. Without any, it returns one at random.
func (s *search) choose() (chosen move, found bool, looked int64) {
	s.path = s.criticalPath(s.path[:0], s.random)
	least, ties := int64(math.MaxInt64), 0
	for _, o := range s.path {
		tabu := s.stuckUntil[o] > s.step
		for k := range s.operations[o].modes {
			m := &s.operations[o].modes[k]
			s.stops = s.stopsWithout(s.stops[:0], m.machine, o)
			looked += 2 * int64(len(s.stops))
			longer := m.length - s.times[o].mode.length
			s.eachMove(s.stops, o, k, func(candidate move) {
				rank := estimateWeight*candidate.estimate + longer
				if tabu && candidate.estimate >= s.record {
					rank = math.MaxInt64
				}
				if rank < least {
					least, ties = rank, 0
				}
				if rank == least {
					ties++
					if s.random.IntN(ties) == 0 {
						chosen = candidate
					}
				}
			})
		}
	}
	return chosen, ties > 0, looked
}

func (s *search) Proposal() []ir.Assignment {
	proposal := s.proposal
	s.proposal = nil
	return proposal
}
