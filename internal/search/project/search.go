package project

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// member is a schedule: a time for each event.
type member []int64

type search struct {
	*scheduler
	random *rand.Rand
	loads  []float64 // by task: its part of the resources, summed

	population []member
	size       int
	stale      int // children since the population's best improved
	leader     int64
	barren     int

	child    member
	best     member
	proposed bool
}

func newSearch(p *project, random *rand.Rand) *search {
	s := &search{scheduler: newScheduler(p), random: random, size: firstSize, child: make(member, len(p.events))}
	for _, task := range p.events[:p.tasks] {
		load := 0.0
		for _, n := range task.needs {
			load += float64(n.amount) / float64(p.capacities[n.resource])
		}
		s.loads = append(s.loads, load)
	}
	return s
}

func (s *search) Adopt(values []int64) {
	for task := range s.order {
		s.order[task] = rankOf(values[s.events[task].variable], task)
	}
	s.justified(s.child)
	if s.noteRecord() && len(s.population) > 0 {
		copy(s.draw(), s.child)
	}
}

func (s *search) Search(work int64) int64 {
	start := s.work
	for s.work-start < work && s.barren < barrenPopulations {
		if len(s.population) < s.size {
			s.found()
		} else {
			s.breed()
		}
		s.noteRecord()
		s.stale++
		if len(s.population) == 1 || s.child[s.end] < s.leader {
			s.leader, s.stale = s.child[s.end], 0
		}
		if s.stale > patience*s.size {
			s.population, s.size, s.barren = nil, min(2*s.size, mostSize), s.barren+1
		}
	}
	return s.work - start
}

func (s *search) noteRecord() bool {
	if s.best != nil && s.best[s.end] <= s.child[s.end] {
		return false
	}
	s.best, s.proposed, s.barren = append(s.best[:0], s.child...), false, 0
	return true
}

// found adds a member, from a random order or from a blurred one of the first member.
func (s *search) found() {
	for task := range s.order {
		key := s.random.Int64N(int64(s.tasks))
		if len(s.population) > 0 {
			first := s.population[0]
			key = first[task] + s.random.Int64N(s.span(first))
		}
		s.order[task] = rankOf(key, task)
	}
	s.justified(s.child)
	s.population = append(s.population, slices.Clone(s.child))
}

// span returns how many times there are from the first start to the last.
func (s *search) span(m member) int64 { return slices.Max(m[:s.tasks]) - slices.Min(m[:s.tasks]) + 1 }

// breed makes a child that keeps a crowded window of its father's, and orders the tasks
// before and after that as its mother does.
func (s *search) breed() {
	father, mother := s.draw(), s.draw()
	if rival := s.draw(); rival[s.end] < father[s.end] {
		father = rival
	}
	from, to := s.crowdedWindow(father)
	span := s.span(father)
	apart := 2 * (span + s.span(mother))
	for task := range s.order {
		key := father[task]
		if key < from {
			key = mother[task] - apart
		} else if key >= to {
			key = mother[task] + apart
		}
		s.order[task] = rankOf(key, task)
	}
	for range mutations {
		reach := span/mutationReach + 1
		s.order[s.random.IntN(s.tasks)] += rankOf(s.random.Int64N(2*reach+1)-reach, 0)
	}
	s.justified(s.child)
	s.admit(father, mother)
	s.work += int64(s.tasks * (windowTries + 2))
}

func (s *search) draw() member { return s.population[s.random.IntN(len(s.population))] }

// admit has the child compete with its nearer parent, which keeps the population varied.
// One that loses, and is unlike both, may still take the place of a poor member.
func (s *search) admit(father, mother member) {
	rival := father
	if s.distance(mother) < s.distance(father) {
		rival = mother
	}
	if rival[s.end] < s.child[s.end] && s.distance(rival) > s.span(rival)*int64(s.tasks)/unlikePart {
		rival = s.draw()
		for range poorTries {
			if other := s.draw(); other[s.end] > rival[s.end] {
				rival = other
			}
		}
	}
	if s.child[s.end] <= rival[s.end] {
		copy(rival, s.child)
	}
}

// crowdedWindow returns a quarter to three quarters of the schedule, in which the resources are well used.
func (s *search) crowdedWindow(m member) (from, to int64) {
	origin, span := slices.Min(m[:s.tasks]), s.span(m)
	width, fullest := span/4+s.random.Int64N(span/2+1), -1.0
	for range windowTries {
		start, used := origin+s.random.Int64N(span-width+1), 0.0
		for task, load := range s.loads {
			inside := min(m[task]+s.events[task].length, start+width) - max(m[task], start)
			used += load * float64(max(inside, 0))
		}
		if used > fullest {
			from, fullest = start, used
		}
	}
	return from, from + width
}

func (s *search) distance(m member) (sum int64) {
	for task, start := range s.child[:s.tasks] {
		sum += max(start-m[task], m[task]-start)
	}
	return sum
}

func (s *search) Proposal() []ir.Assignment {
	if s.best == nil || s.proposed {
		return nil
	}
	s.proposed = true
	proposal := make([]ir.Assignment, s.tasks)
	for task := range proposal {
		proposal[task] = ir.Assignment{Var: s.events[task].variable, Value: s.best[task]}
	}
	return proposal
}
