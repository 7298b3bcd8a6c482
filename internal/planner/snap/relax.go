package snap

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Relaxation is what the conservative model can say of all the plans of a problem.
type Relaxation struct {
	// Unsolvable says that there is no plan.
	Unsolvable bool
	// Exact says that every plan is a conservative one already.
	Exact bool
	// Otherwise every plan, with the same starts, is a plan of Task. That is nil if
	// the problem is too large to tell which actions may overlap.
	Task *task.Task
}

// Relax finds which actions may overlap, by h² on the snaps, and drops each
// condition and deletion for which that would matter. Dropping them keeps every
// plan, and what is left of a plan obeys the conservative model. Timed literals count
// as plain actions, which a plan may use at any time. The result means nothing if ctx has ended.
func (p *Problem) Relax(ctx context.Context) Relaxation {
	s := p.sequential(ctx)
	if s == nil || ctx.Err() != nil {
		return Relaxation{}
	}
	repeated, ok := s.findPairs(ctx)
	if !ok {
		return Relaxation{}
	}
	if !s.MayHold(s.Goal) {
		return Relaxation{Unsolvable: true}
	}
	w := &weakening{Problem: *p, overlaps: s.overlaps(ctx, repeated), changed: p.Inexact}
	w.Actions, w.Goal = slices.Clone(p.Actions), slices.Clone(p.Goal)
	w.leaveOut(s)
	w.weaken(ctx)
	if !w.changed {
		return Relaxation{Exact: true}
	}
	t := &task.Task{Atoms: p.Atoms, Locks: p.Atoms, Init: p.Init, Goal: w.Goal, Metric: p.Metric}
	for a := range task.Until(ctx, len(p.Actions)) {
		if action := w.Actions[a].compress(); len(action.Add) > 0 {
			t.Actions = append(t.Actions, action)
		}
	}
	t = task.Simplify(ctx, t)
	return Relaxation{Unsolvable: t == nil, Task: t}
}

// weakening drops parts of a problem.
type weakening struct {
	Problem
	overlaps
	changed bool
}

// leaveOut empties the actions that can never end, and the plain ones. A task has
// no action without length, so whatever those add is taken to hold for free.
func (w *weakening) leaveOut(s *sequential) {
	free := task.NewSet(w.Atoms)
	for i := range s.actions {
		a := &w.Actions[i]
		if a.IsPlain() && s.MayHold(s.start(i).Pre) {
			w.changed = true
			free.AddAll(a.Start.Add)
		}
		if !s.MayHold(s.end(i).Pre) {
			*a = Action{}
		}
	}
	w.Goal = slices.DeleteFunc(w.Goal, free.Has)
	for i := range w.Actions {
		w.Actions[i].dropConditions(free.Has)
	}
}

// weaken sees to it, for each atom, that nothing deletes it beside an action that
// adds or needs it, and that whatever supplies it has ended when its user starts.
func (w *weakening) weaken(ctx context.Context) {
	adders, deleters := w.invert(ctx, (*Action).additions), w.invert(ctx, func(a *Action) []int32 { return a.Upsets })
	earlyAdders := w.invert(ctx, func(a *Action) []int32 { return a.Start.Add })
	needers, earlyNeeders, lateNeeders := w.invert(ctx, (*Action).Conditions), w.invert(ctx, (*Action).earlyNeeds), w.invert(ctx, (*Action).lateNeeds)
	for atom := int32(0); int(atom) < w.Atoms && ctx.Err() == nil; atom++ {
		harmful := task.NewSet(len(w.Actions))
		for _, i := range w.overlapping(deleters[atom], adders[atom]) {
			a := w.change(i)
			a.Start.Del, a.End.Del, a.Upsets = without(a.Start.Del, atom), without(a.End.Del, atom), without(a.Upsets, atom)
			harmful.Add(i)
		}
		threatened := w.overlapping(needers[atom], slices.DeleteFunc(deleters[atom], harmful.Has))
		for _, i := range slices.Concat(threatened, w.startsDuring(earlyNeeders[atom], earlyAdders[atom])) {
			w.change(i).dropConditions(func(needed int32) bool { return needed == atom })
		}
		for _, i := range w.overlapping(lateNeeders[atom], adders[atom]) {
			a := w.change(i)
			a.End.Pre = without(a.End.Pre, atom)
		}
	}
}

func (w *weakening) change(a int32) *Action {
	w.changed = true
	return &w.Actions[a]
}

// earlyNeeds returns what other actions must have supplied by the time that a starts.
func (a *Action) earlyNeeds() []int32 {
	return task.Union(a.Start.Pre, without(a.Invariant, a.Start.Add...))
}

// lateNeeds returns what a needs at its end, and need not be true just after its start.
func (a *Action) lateNeeds() []int32 {
	return without(a.End.Pre, task.Union(without(a.Start.Pre, a.Start.Del...), a.Invariant, a.Start.Add)...)
}

// compress returns the action as the conservative model reads it.
func (a *Action) compress() task.Action {
	pre := task.Union(a.earlyNeeds(), without(a.End.Pre, a.Start.Add...))
	return task.Action{
		Name: a.Name, Line: a.Line, Exact: a.Exact, Duration: a.Duration, Cost: a.Cost, Pre: pre,
		Add:  without(task.Union(without(a.Start.Add, a.End.Del...), a.End.Add), pre...),
		Del:  task.Union(without(a.Start.Del, a.End.Add...), a.End.Del),
		Uses: task.Union(a.Conditions(), a.additions()), Upsets: a.Upsets,
	}
}
