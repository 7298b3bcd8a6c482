package project

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/local"
)

// schedule is a mode and a start for each activity.
type schedule struct {
	starts []int64
	modes  []uint8
	spent  []int64 // by budget
	slots  [][]int // by renewable: the order of one with neighbours
	// slacks is how much later each activity was when justification had pushed it to the end, if modes matter.
	slacks []int64
	local.Score
}

// newSchedule returns one in which each activity has its first mode.
func (p *project) newSchedule() *schedule {
	s := &schedule{starts: make([]int64, len(p.activities)), modes: make([]uint8, len(p.activities)), spent: make([]int64, len(p.Budgets))}
	if len(p.flexible) > 0 {
		s.slacks = make([]int64, len(p.activities))
	}
	for b, budget := range p.Budgets {
		for _, spender := range budget.Spenders {
			s.spent[b] += spender.Values[0]
		}
	}
	if slices.ContainsFunc(p.Renewables, func(r structure.Renewable) bool { return r.Neighbours != nil }) {
		s.slots = make([][]int, len(p.Renewables))
	}
	return s
}

func (s *schedule) become(other *schedule) {
	copy(s.starts, other.starts)
	copy(s.modes, other.modes)
	copy(s.spent, other.spent)
	for r, slots := range other.slots {
		s.slots[r] = append(s.slots[r][:0], slots...)
	}
	copy(s.slacks, other.slacks)
	s.Score = other.Score
}

func (p *project) modeOf(s *schedule, a int32) *mode { return &p.activities[a].modes[s.modes[a]] }

// reach returns the first start that a lag allows its later activity.
func (p *project) reach(s *schedule, l *structure.Lag) int64 {
	return p.Earliest(l, s.starts[l.From], int(s.modes[l.From]), int(s.modes[l.To]))
}

// rate gives a schedule its score by the rules that generation may break, and the costs that it knows.
func (p *project) rate(s *schedule) {
	var violation, cost int64
	for a, start := range s.starts {
		m := &p.activities[a].modes[s.modes[a]]
		violation, cost = violation+max(start-m.last, 0), cost+m.Cost
	}
	for _, a := range p.charged {
		cost += p.activities[a].Cost(int(s.modes[a]), s.starts[a])
	}
	for _, l := range p.loose {
		violation += max(p.reach(s, l)-s.starts[l.To], 0)
	}
	for b, budget := range p.Budgets {
		violation += max(s.spent[b]-budget.Limit, 0)
	}
	violation += structure.Disagreements(p.Ties, s.modes)
	for r, slots := range s.slots {
		if n := p.Renewables[r].Neighbours; n != nil {
			cost += n.Total(len(slots), func(place int) int { return slots[place] })
		}
	}
	s.Score = local.Score{Violation: float64(violation), Cost: cost}
}

// lateOnes counts the activities that cost more than they might.
func (p *project) lateOnes(s *schedule) (count int) {
	for _, a := range p.charged {
		cost, k := p.activities[a].Cost, int(s.modes[a])
		if cost(k, s.starts[a]) > cost(k, p.modeOf(s, a).Due) {
			count++
		}
	}
	return count
}
