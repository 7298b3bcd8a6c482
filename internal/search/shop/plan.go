package shop

import (
	"cmp"
	"slices"
)

// plan is what the search decides.
type plan struct {
	// list is like the shop's order. Each machine takes its tasks as they come in it.
	list  []int32
	modes []int32 // by operation
	// holds is empty, or has for each operation a time before which it does not start.
	holds []int64
	// prompt says that only holds make an early operation wait. Else it waits as long as that is free.
	prompt bool
}

func (s *shop) newPlan() *plan {
	return &plan{list: slices.Clone(s.order), modes: make([]int32, len(s.operations))}
}

func (p *plan) set(other *plan) {
	p.list = append(p.list[:0], other.list...)
	p.modes = append(p.modes[:0], other.modes...)
	p.holds, p.prompt = append(p.holds[:0], other.holds...), other.prompt
}

func (s *shop) modeIn(p *plan, o int32) *mode { return &s.operations[o].modes[p.modes[o]] }

// sort lists the operations by their starts, as far as the arcs allow. Where machines share
// one order, it lists them job by job.
func (s *shop) sort(p *plan, starts []int64) {
	ranks := slices.Clone(starts)
	for _, o := range p.list {
		for _, a := range s.operations[o].arcs[backward] {
			ranks[o] = max(ranks[o], ranks[a.other])
		}
	}
	slices.SortStableFunc(s.middle(p.list), func(a, b int32) int { return cmp.Compare(ranks[a], ranks[b]) })
	if s.oneOrder && len(s.jobs) > 1 {
		s.gather(p, s.jobsIn(p))
	}
}

// jobsIn returns the jobs in the order in which they begin in a plan.
func (s *shop) jobsIn(p *plan) (jobs []int32) {
	seen := make([]bool, len(s.jobs))
	for _, o := range s.middle(p.list) {
		if j := s.operations[o].job; !seen[j] {
			seen[j], jobs = true, append(jobs, j)
		}
	}
	return jobs
}

// gather lists the operations job by job.
func (s *shop) gather(p *plan, jobs []int32) {
	rest := s.middle(p.list)
	for _, j := range jobs {
		rest = rest[copy(rest, s.jobs[j]):]
	}
}

// planOf returns the plan of a solution of the model, with a hold at each of its starts.
func (s *shop) planOf(values []int64) *plan {
	p := s.newPlan()
	p.prompt = true
	for o := range s.Activities {
		a := &s.Activities[o]
		p.modes[o], p.holds = int32(a.ModeIn(values)), append(p.holds, values[a.Start])
	}
	s.sort(p, p.holds)
	for o := range s.operations {
		if !s.operations[o].task && !s.Activities[o].Early {
			p.holds[o] = never
		}
	}
	return p
}
