package shop

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// flowShop is a shop whose jobs all take the same route. If the machines take the jobs in one
// order, all that the next job needs to know is a front: when each machine is free, and the makespan so far.
type flowShop struct {
	*shop
	stages int
	routes [][]int32 // by job: its operations, by stage
	flows  []flowJob // by job
	// setups has a row of stages for each two jobs, where the number of jobs stands for none. It is nil if all are 0.
	setups   []int64
	changes  []int64   // the cost of each two jobs as neighbours, likewise
	near     [][]int32 // by job: some that follow it cheaply. It is nil without set-ups.
	zeros    []int64
	makespan int32 // the charged operation that follows several jobs, or none
}

type flowJob struct {
	lengths, gaps []int64 // by stage. A gap comes before its stage.
	waits         []int64 // by stage: the most by which its start may follow that of the stage before
	modes         []*mode
	release       int64
	tail          int64  // from its end to the makespan, or never
	charges       []link // the charged operations that follow it alone, with how long after its end they start
	// Calendars, releases and waits can be left aside if it ends by unhindered, and takes at most span.
	unhindered, span int64
	deadline         int64 // for its end
}

// newFlowShop returns nil unless the shop is one.
func newFlowShop(s *shop) *flowShop {
	f := &flowShop{shop: s, stages: len(s.jobs[0]), makespan: none}
	p, followed := s.newPlan(), map[int32]int{}
	for _, job := range s.jobs {
		f.routes = append(f.routes, f.route(p, job))
		if len(s.jobs) < 2 || !f.follows(p, f.routes[len(f.routes)-1]) {
			return nil
		}
	}
	route := map[int]bool{}
	for _, o := range f.routes[0] {
		route[f.useOf(o).Resource] = true
	}
	if len(route) < f.stages {
		return nil
	}
	f.zeros = make([]int64, f.stages)
	for _, job := range f.routes {
		next := f.newJob(p, job)
		for _, c := range next.charges {
			followed[c.other]++
			if followed[c.other] > 1 && (f.makespan == none || followed[c.other] > followed[f.makespan]) {
				f.makespan = c.other
			}
		}
		f.flows = append(f.flows, next)
	}
	for j := range f.flows {
		job := &f.flows[j]
		if at := slices.IndexFunc(job.charges, func(c link) bool { return c.other == f.makespan }); at >= 0 {
			job.tail = job.charges[at].gap
		}
		job.charges = slices.DeleteFunc(job.charges, func(c link) bool { return followed[c.other] > 1 })
	}
	f.addSetups()
	f.findNear()
	return f
}

func (f *flowShop) useOf(o int32) *structure.Use { return &f.operations[o].modes[0].uses[0] }

// distance returns how long after the start of one operation another starts at least, by up to
// two lags, or never. Starts that are tied firmly may all be stated in terms of one of them.
func (f *flowShop) distance(p *plan, from, to int32, lags int) int64 {
	longest := never
	for _, i := range f.Activities[from].OutOf {
		l := &f.Lags[i]
		lag := max(never, l.Out[p.modes[from]]+l.In[p.modes[l.To]])
		if l.To == int(to) {
			longest = max(longest, lag)
		} else if lags > 1 && lag > never/2 && f.operations[l.To].job == f.operations[to].job {
			longest = max(longest, lag+f.distance(p, int32(l.To), to, lags-1))
		}
	}
	return longest
}

// route returns a job's operations in the order of time.
func (f *flowShop) route(p *plan, job []int32) []int32 {
	offsets := map[int32]int64{}
	for _, o := range job[1:] {
		offsets[o] = f.distance(p, job[0], o, 2)
		if offsets[o] < never/2 {
			return job
		}
	}
	return slices.SortedStableFunc(slices.Values(job), func(a, b int32) int { return cmp.Compare(offsets[a], offsets[b]) })
}

// follows reports whether a job is a chain of tasks along the route of the first.
func (f *flowShop) follows(p *plan, job []int32) bool {
	for k, o := range job {
		op := &f.operations[o]
		if len(job) != f.stages || len(op.modes) != 1 || len(op.modes[0].uses) != 1 || f.useOf(o).Resource != f.useOf(f.routes[0][k]).Resource {
			return false
		}
		if k > 0 && f.distance(p, job[k-1], o, 2) < 0 {
			return false
		}
	}
	return true
}

func (f *flowShop) newJob(p *plan, operations []int32) flowJob {
	job := flowJob{
		gaps: make([]int64, f.stages), waits: make([]int64, f.stages),
		release: f.modeIn(p, operations[0]).release, tail: never, unhindered: -never, span: -never,
	}
	soonest, slack := job.release, -never
	for k, o := range operations {
		m := f.modeIn(p, o)
		job.modes, job.lengths = append(job.modes, m), append(job.lengths, m.length)
		if k > 0 {
			job.gaps[k], job.waits[k] = f.distance(p, operations[k-1], o, 2)-job.lengths[k-1], -f.distance(p, o, operations[k-1], 2)
			slack = min(slack, job.waits[k]-job.lengths[k-1]-job.gaps[k])
		}
		soonest += job.gaps[k]
		job.unhindered = min(job.unhindered, m.unhindered)
		if m.release > soonest {
			job.unhindered = never
		}
		soonest, job.deadline = soonest+m.length, m.deadline+m.length
	}
	job.span = soonest - job.release + slack
	last := operations[f.stages-1]
	f.addCharges(&job, p, last, -job.lengths[f.stages-1], chargeDepth)
	for _, o := range operations[:f.stages-1] {
		if back := f.distance(p, last, o, 2); back > never/2 {
			f.addCharges(&job, p, o, back-job.lengths[f.stages-1], chargeDepth)
		}
	}
	return job
}

// addCharges adds an operation that starts so long after a job ends, and the closing ones up to some arcs after it.
func (f *flowShop) addCharges(job *flowJob, p *plan, o int32, after int64, depth int) {
	if at := slices.IndexFunc(job.charges, func(c link) bool { return c.other == o }); at >= 0 {
		job.charges[at].gap = max(job.charges[at].gap, after)
	} else if f.Activities[o].Cost != nil {
		job.charges = append(job.charges, link{o, after})
	}
	for _, a := range f.operations[o].arcs[forward] {
		if depth > 0 && f.operations[a.other].job == none {
			f.addCharges(job, p, a.other, max(never, after+f.modeIn(p, o).length+f.gapIn(p, o, a)), depth-1)
		}
	}
}

func (f *flowShop) addSetups() {
	n := len(f.jobs)
	for k, first := range f.routes[0] {
		on := &f.machines[f.useOf(first).Resource]
		slots := make([]int, n, n+1)
		for j, job := range f.routes {
			slots[j] = f.useOf(job[k]).Slot
		}
		priced := on.Neighbours != nil && on.Neighbours.Costs != nil
		if on.Neighbours != nil {
			slots = append(slots, on.Neighbours.Idle())
		}
		if on.setups != nil && f.setups == nil {
			f.setups = make([]int64, (n+1)*(n+1)*f.stages)
		}
		if priced && f.changes == nil {
			f.changes = make([]int64, (n+1)*(n+1))
		}
		for a := 0; a < len(slots) && (on.setups != nil || priced); a++ {
			for b := range slots {
				if on.setups != nil {
					f.setups[(a*(n+1)+b)*f.stages+k] = on.setup(slots[a], slots[b])
				}
				if priced {
					f.changes[a*(n+1)+b] += on.Neighbours.Cost(slots[a], slots[b])
				}
			}
		}
	}
}

// idle stands for no job, before the first and after the last.
func (f *flowShop) idle() int32 { return int32(len(f.jobs)) }

func (f *flowShop) setupsOf(a, b int32) []int64 {
	if f.setups == nil {
		return f.zeros
	}
	return f.setups[(int(a)*(len(f.jobs)+1)+int(b))*f.stages:][:f.stages]
}

func (f *flowShop) change(a, b int32) int64 {
	if f.changes == nil {
		return 0
	}
	return f.changes[int(a)*(len(f.jobs)+1)+int(b)]
}

// apart returns the cost of two jobs as neighbours or, where that has none, their set-ups.
func (f *flowShop) apart(a, b int32) (sum int64) {
	if f.changes != nil {
		return f.change(a, b)
	}
	for _, setup := range f.setupsOf(a, b) {
		sum += setup
	}
	return sum
}

func (f *flowShop) findNear() {
	for a := int32(0); a < f.idle() && (f.setups != nil || f.changes != nil); a++ {
		var farthest collect.Heap[int32]
		for b := range f.idle() {
			if b != a {
				farthest.Push(-f.apart(a, b), b)
			}
			if len(farthest) > nearJobs {
				farthest.Pop()
			}
		}
		var near []int32
		for len(farthest) > 0 {
			_, b := farthest.Pop()
			near = append(near, b)
		}
		f.near = append(f.near, near)
	}
}
