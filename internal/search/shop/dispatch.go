package shop

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
)

// rule is a way to build a plan. Whenever a machine is free, it takes the waiting task of least priority.
type rule struct {
	priority func(u urgency) float64
	// thrift is how much a mode's length counts beside its expected end, when a task is sent to a machine.
	thrift float64
}

// urgency is what the rules know of an operation.
type urgency struct {
	latest    float64 // the last start that keeps all due dates
	remaining float64 // the work from its start to the end of its job
	whole     float64 // the work of its job
	weight    float64 // of its job
}

func rules() []rule {
	slack := func(u urgency) float64 { return u.latest }
	return []rule{
		{slack, 1},
		{func(u urgency) float64 { return u.latest + u.remaining }, 1}, // the earliest due date
		{func(u urgency) float64 { return u.remaining / u.weight }, 1},
		{func(u urgency) float64 { return u.whole / u.weight }, 0},
		{func(u urgency) float64 { return (u.latest + 2*u.remaining) / u.weight }, 4},
		{slack, 16},
	}
}

func (s *shop) urgencies() []urgency {
	all := make([]urgency, len(s.operations))
	for _, o := range slices.Backward(s.order) {
		op, u := &s.operations[o], &all[o]
		m := &op.modes[op.shortest()]
		u.latest = float64(m.deadline)
		if s.Activities[o].Cost != nil {
			u.latest, u.weight = float64(m.Due), float64(m.Weight)
		}
		for _, a := range op.arcs[forward] {
			next := all[a.other]
			u.latest = min(u.latest, next.latest-float64(m.length+a.gap))
			u.remaining, u.weight = max(u.remaining, next.remaining), max(u.weight, next.weight)
		}
		u.remaining, u.weight = u.remaining+float64(m.length), max(u.weight, 0.5)
	}
	for _, job := range s.jobs {
		for _, o := range job {
			all[o].whole = all[job[0]].remaining
		}
	}
	return all
}

// dispatcher follows a rule through time.
type dispatcher struct {
	*timetable
	rule
	urgencies []urgency
	plan      *plan
	waiting   []int // by operation: the arcs into it from those not yet placed
	events    collect.Heap[event]
	queues    []collect.Heap[int32] // by machine
	awake     []bool                // by machine: it has an event
	expected  []int64               // by machine: when its queue will be done
}

// event is the arrival of an operation, or else the time for a machine to take one.
type event struct{ operation, machine int32 }

// dispatch returns the plan of a rule, and the work. The plan is nil if it is stopped.
func (s *shop) dispatch(r rule, urgencies []urgency, stop *atomic.Bool) (*plan, int64) {
	d := &dispatcher{
		timetable: s.newTimetable(), rule: r, urgencies: urgencies, plan: s.newPlan(), waiting: make([]int, len(s.operations)),
		queues: make([]collect.Heap[int32], len(s.machines)), awake: make([]bool, len(s.machines)),
		expected: slices.Repeat([]int64{never}, len(s.machines)),
	}
	for _, o := range s.order {
		d.floors[o], d.waiting[o] = never, len(s.operations[o].arcs[backward])
		d.plan.modes[o] = int32(s.operations[o].shortest())
		if d.waiting[o] == 0 {
			d.announce(o)
		}
	}
	d.plan.list = d.plan.list[:0]
	var work int64
	for len(d.events) > 0 {
		if stop.Load() {
			return nil, work
		}
		key, e := d.events.Pop()
		if e.operation != none {
			d.arrive(e.operation, key>>1)
		} else {
			d.serve(e.machine, key>>1)
		}
		work += eventWork
	}
	d.keepEnds()
	if s.oneOrder {
		s.sort(d.plan, d.starts)
	}
	return d.plan, work
}

// keepEnds moves the opening and the closing operations back to their places.
func (d *dispatcher) keepEnds() {
	jobs := slices.DeleteFunc(d.plan.list, func(o int32) bool { return d.operations[o].job == none })
	d.plan.list = slices.Clone(d.order)
	copy(d.middle(d.plan.list), jobs)
}

// announce plans the arrival of an operation whose predecessors are placed.
func (d *dispatcher) announce(o int32) {
	ready := d.modeIn(d.plan, o).release
	for _, a := range d.operations[o].arcs[backward] {
		ready = max(ready, d.ends[a.other]+d.gapIn(d.plan, a.other, arc{o, a.gap, a.varying}))
	}
	d.events.Push(2*ready, event{operation: o})
}

// wake has a machine take a task at a time, after all that arrive then.
func (d *dispatcher) wake(machine int32, t int64) {
	d.awake[machine] = true
	d.events.Push(2*t+1, event{none, machine})
}

func (d *dispatcher) arrive(o int32, now int64) {
	if d.floors[o] == never {
		d.floors[o] = now
		d.chooseMode(o, now)
	}
	m := d.modeIn(d.plan, o)
	if len(m.uses) == 0 {
		d.begin(o)
		return
	}
	machine := int32(m.uses[0].Resource)
	d.queues[machine].Push(int64(min(d.priority(d.urgencies[o])*priorityScale, far)), o)
	if !d.awake[machine] {
		d.wake(machine, now)
	}
}

// chooseMode takes the one that promises the soonest end, of those that keep their deadline and the ties so far.
func (d *dispatcher) chooseMode(o int32, now int64) {
	op, least, chosenEnd := &d.operations[o], math.Inf(1), now
	for k := range op.modes {
		m := &op.modes[k]
		start := max(now, m.release)
		for _, u := range m.uses {
			start = max(start, d.expected[u.Resource])
		}
		if start > m.unhindered {
			start = d.fit(m, start, forward)
		}
		value := float64(start+m.length) + d.thrift*float64(m.length) + float64(m.Cost)/d.urgencies[o].weight
		if start > m.deadline || d.breaksTie(o, k) {
			value += far
		}
		if value < least {
			least, chosenEnd, d.plan.modes[o] = value, start+m.length, int32(k)
		}
	}
	for _, u := range d.modeIn(d.plan, o).uses {
		d.expected[u.Resource] = chosenEnd
	}
}

// breaksTie reports whether a mode disagrees with that of an operation which has arrived.
func (d *dispatcher) breaksTie(o int32, k int) bool {
	for _, t := range d.Activities[o].Ties {
		for _, other := range t.Tie {
			if a := other.Activity; a != int(o) && d.floors[a] != never && other.Values[d.plan.modes[a]] != t.Own[k] {
				return true
			}
		}
	}
	return false
}

// serve starts the first task of a machine's queue, or sends it away until its other machines are free.
func (d *dispatcher) serve(machine int32, now int64) {
	d.awake[machine] = len(d.queues[machine]) > 0
	if !d.awake[machine] {
		return
	}
	_, o := d.queues[machine].Pop()
	ready := now
	for _, u := range d.modeIn(d.plan, o).uses[1:] {
		if line := d.lines[u.Resource]; len(line) > 0 {
			ready = max(ready, line[len(line)-1].end)
		}
	}
	if ready > now {
		d.events.Push(2*ready, event{operation: o})
		d.wake(machine, now)
		return
	}
	d.begin(o)
	d.wake(machine, max(now, d.ends[o]))
}

func (d *dispatcher) begin(o int32) {
	d.place(d.plan, o)
	d.plan.list = append(d.plan.list, o)
	for _, u := range d.modeIn(d.plan, o).uses {
		d.expected[u.Resource] = max(d.expected[u.Resource], d.ends[o])
	}
	for _, a := range d.operations[o].arcs[forward] {
		d.waiting[a.other]--
		if d.waiting[a.other] == 0 {
			d.announce(a.other)
		}
	}
}
