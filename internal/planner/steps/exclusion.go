package steps

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// rivals says which of a tick's atoms and running actions exclude each other, by
// their places in the layout. It finds a list when that is first asked for.
type rivals struct {
	task             *task.Task
	users, upsetters [][]int32 // by lock
	lists            [][]int32 // by place
	bytes, limit     int64     // of the lists, which are forgotten when they take too much
}

func newRivals(t *task.Task, memory int64) *rivals {
	return &rivals{
		task:      t,
		limit:     memory,
		users:     t.Invert(t.Locks, func(a *task.Action) []int32 { return a.Uses }),
		upsetters: t.Invert(t.Locks, func(a *task.Action) []int32 { return a.Upsets }),
		lists:     make([][]int32, t.Atoms+len(t.Actions)),
	}
}

func (r *rivals) of(place int32) []int32 {
	if r.lists[place] != nil {
		return r.lists[place]
	}
	if r.bytes > r.limit {
		clear(r.lists)
		r.bytes = 0
	}
	if atoms := int32(r.task.Atoms); place < atoms {
		r.lists[place] = r.ofAtom(place)
	} else {
		r.lists[place] = r.ofAction(place - atoms)
	}
	r.bytes += 4 * int64(cap(r.lists[place]))
	return r.lists[place]
}

func (r *rivals) ofAtom(p int32) []int32 {
	list := []int32{}
	for q := range int32(r.task.Atoms) {
		if q != p && r.excludes(p, q) {
			list = append(list, q)
		}
	}
	return list
}

func (r *rivals) excludes(p, q int32) bool {
	return r.task.Together != nil && !r.task.Together[p].Has(q)
}

// ofAction leaves out the actions that its preconditions exclude already.
func (r *rivals) ofAction(a int32) []int32 {
	action, interfering := &r.task.Actions[a], task.NewSet(len(r.task.Actions))
	addAll := func(locks []int32, holders [][]int32) {
		for _, lock := range locks {
			interfering.AddAll(holders[lock])
		}
	}
	addAll(action.Upsets, r.users)
	addAll(action.Uses, r.upsetters)
	interfering.Remove(a)
	isExcluded := func(q int32) bool {
		return slices.ContainsFunc(action.Pre, func(p int32) bool { return r.excludes(p, q) })
	}
	list := []int32{}
	for b := range interfering.All() {
		if !slices.ContainsFunc(r.task.Actions[b].Pre, isExcluded) {
			list = append(list, int32(r.task.Atoms)+b)
		}
	}
	return list
}

// exclusion makes the rivals of a true variable false. It stands for the binary
// clauses between them, which would be most of the encoding.
type exclusion struct {
	*layout
	rivals *rivals
	ticks  int64
	stop   *atomic.Bool
}

func (x *exclusion) Subscribe(s *engine.Subscriber) {
	for tick := range x.ticks + 1 {
		for place := range x.atoms + x.actions {
			v := x.variable(place, tick)
			s.Notify(engine.MinRaised, v, int(v))
		}
	}
}

func (x *exclusion) Instance(*engine.Store) engine.Propagator { return x }

// Propagate has nothing to do, since no variable starts true.
func (x *exclusion) Propagate(*engine.Store) bool { return true }

func (x *exclusion) Notify(e *engine.Store, variable int32) bool {
	if x.stop.Load() { // finding the rivals may take long, and no answer is read any more
		return true
	}
	place := (variable - firstVar) % x.width
	rivals, why := x.rivals.of(place), e.Because(variable)
	e.Charge(len(rivals))
	for _, rival := range rivals {
		if !e.SetMax(engine.Var(variable-place+rival), 0, why) {
			return false
		}
	}
	return true
}

func (x *exclusion) Explain(past *engine.Past, _ engine.Lit, variable int32) {
	past.Cite(engine.GE(engine.Var(variable), 1))
}
