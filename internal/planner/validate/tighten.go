package validate

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// Tighten starts each step of a conservative plan as early as PDDL 2.1 allows, with
// dependent moments epsilon apart. Each fact goes through the same values in the
// same order, but a step now waits only for the moment that it depends on, and not
// for the whole of that action. The steps come back in order of time.
func Tighten(p *pddl.Problem, plan []pddl.Step, epsilon *big.Rat) (tight []pddl.Step, makespan *big.Rat, err error) {
	steps, err := instantiate(p, plan, pddl.Standard)
	if err != nil {
		return nil, nil, err
	}
	h := history{initial: initialState(p), phases: map[string]*phase{}, epsilon: epsilon}
	makespan = new(big.Rat)
	for _, o := range steps {
		o.start = h.earliest(o)
		h.record(o)
		makespan = later(makespan, o.end())
	}
	return inOrder(steps), makespan, nil
}

// history is the latest phase of each fact, under the steps placed so far.
type history struct {
	initial state
	phases  map[string]*phase
	epsilon *big.Rat
}

// phase is a stretch of time in which a fact keeps its value. Its times have epsilon added already.
type phase struct {
	value bool
	// From when the fact may be given this value, be read, and be given the other.
	settable, readable, over *big.Rat
	// When it is read, and given this value, which must not coincide.
	read, set []*big.Rat
}

func (h *history) phase(fact string) *phase {
	if h.phases[fact] == nil {
		zero := new(big.Rat)
		h.phases[fact] = &phase{value: h.initial[fact], settable: zero, readable: zero, over: zero}
	}
	return h.phases[fact]
}

func (f *phase) isChangedBy(r role) bool { return r != reads && f.value != (r == adds) }

// offset returns how long after its start the step reaches a moment.
func (o *occurrence) offset(when pddl.Moment) *big.Rat {
	if when == pddl.AtEnd {
		return o.duration
	}
	return new(big.Rat)
}

func (h *history) earliest(o *occurrence) *big.Rat {
	start, supplied := new(big.Rat), state{}
	var clashes []*big.Rat
	for _, when := range []pddl.Moment{pddl.AtStart, pddl.OverAll, pddl.AtEnd} {
		startFor := func(time *big.Rat) *big.Rat { return new(big.Rat).Sub(time, o.offset(when)) }
		for _, u := range o.uses(when) {
			f := h.phase(u.fact)
			rivals := f.read
			switch {
			case f.isChangedBy(u.role):
				start, rivals = later(start, startFor(f.over)), nil
			case u.role != reads:
				start = later(start, startFor(f.settable))
			case supplied[u.fact]:
				rivals = f.set
			default:
				start, rivals = later(start, startFor(f.readable)), f.set
			}
			supplied[u.fact] = supplied[u.fact] || u.role != reads
			for _, time := range rivals {
				clashes = append(clashes, startFor(time))
			}
		}
	}
	return clearOf(start, clashes, h.epsilon)
}

func (h *history) record(o *occurrence) {
	for _, when := range []pddl.Moment{pddl.AtStart, pddl.OverAll, pddl.AtEnd} {
		time := o.end()
		if when == pddl.AtStart {
			time = o.start
		}
		after := new(big.Rat).Add(time, h.epsilon)
		for _, u := range o.uses(when) {
			f := h.phase(u.fact)
			switch {
			case f.isChangedBy(u.role):
				*f = phase{value: !f.value, settable: f.over, readable: after, over: f.over, set: []*big.Rat{time}}
			case u.role != reads:
				f.readable, f.set = slices.MinFunc([]*big.Rat{f.readable, after}, (*big.Rat).Cmp), append(f.set, time)
			case when != pddl.OverAll:
				f.read = append(f.read, time)
			}
			f.over = later(f.over, after)
		}
	}
}
