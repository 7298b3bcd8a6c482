package shop

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

// findJobs moves the opening and the closing operations to the ends of the order, and groups the others.
func (s *shop) findJobs() {
	const opens, within, closes = 0, 1, 2
	stages := slices.Repeat([]int{within}, len(s.operations))
	mark := func(o int32, direction, stage int) int {
		op := &s.operations[o]
		op.job = none
		if op.task || stages[o] != within || slices.ContainsFunc(op.arcs[direction], func(a arc) bool { return stages[a.other] != stage }) {
			return 0
		}
		stages[o] = stage
		return 1
	}
	for _, o := range slices.Backward(s.order) {
		s.closing += mark(o, forward, closes)
	}
	for _, o := range s.order {
		s.opening += mark(o, backward, opens)
	}
	slices.SortStableFunc(s.order, func(a, b int32) int { return stages[a] - stages[b] })
	parts, numbers := collect.NewPartition(len(s.operations)), map[int32]int{}
	for _, o := range s.middle(s.order) {
		for _, a := range s.operations[o].arcs[forward] {
			if stages[a.other] == within {
				parts.Join(o, a.other)
			}
		}
	}
	for _, o := range s.middle(s.order) {
		j := collect.Number(numbers, parts.Find(o))
		if j == len(s.jobs) {
			s.jobs = append(s.jobs, nil)
		}
		s.jobs[j], s.operations[o].job = append(s.jobs[j], o), int32(j)
	}
}

// middle returns the part of a list that has the jobs.
func (s *shop) middle(list []int32) []int32 { return list[s.opening : len(list)-s.closing] }
