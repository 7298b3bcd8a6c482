package ground

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// A fact has two atoms, and two locks of the same numbers: one for its truth, and
// one for its falsehood. Simplification drops those that nothing needs.
func atomOf(f int32, negated bool) int32 {
	if negated {
		return 2*f + 1
	}
	return 2 * f
}

func opposite(atom int32) int32 { return atom ^ 1 }

// build returns the task of the reached instances, or nil if a goal can never hold.
func (g *grounder) build() *task.Task {
	t := &task.Task{}
	for _, goal := range g.patterns(g.problem.Goal, nil) {
		if goal.changes() {
			t.Goal = append(t.Goal, atomOf(g.intern(goal, nil), goal.negated))
		} else if !g.holdsForGood(goal, nil) {
			return nil
		}
	}
	t.Goal = task.Union(t.Goal)
	t.Actions = make([]task.Action, 0, len(g.instances))
	for i := range task.Until(g.ctx, len(g.instances)) {
		if a, useful := g.action(g.instances[i]); useful {
			t.Actions = append(t.Actions, a)
		}
	}
	t.Init, t.Atoms, t.Locks = g.initialAtoms(), 2*len(g.facts), 2*len(g.facts)
	return t
}

func (g *grounder) initialAtoms() []int32 {
	atoms := make([]int32, len(g.facts))
	for f := range atoms {
		atoms[f] = atomOf(int32(f), f >= g.initial)
	}
	return atoms
}

func (p pattern) changes() bool { return p.relation != nil && p.relation.changes }

// action compresses an instance: all that it needs, and does not supply itself,
// must hold when it starts. It is of no use if it spoils a condition of its own,
// or changes nothing.
func (g *grounder) action(in instance) (a task.Action, useful bool) {
	early, late := g.effects(in, pddl.AtStart, &a), g.effects(in, pddl.AtEnd, &a)
	for _, c := range in.schema.conditions {
		if !c.changes() {
			continue
		}
		atom := atomOf(g.intern(c, in.binding), c.negated)
		a.Uses = append(a.Uses, atom)
		switch {
		case c.when != pddl.AtStart && has(early, opposite(atom)):
			return a, false
		case c.when == pddl.AtStart || !has(early, atom):
			a.Pre = append(a.Pre, atom)
		}
	}
	a.Pre, a.Uses, a.Upsets = task.Union(a.Pre), task.Union(a.Uses), task.Union(a.Upsets)
	for _, atom := range overridden(early, late) {
		if !has(a.Pre, atom) {
			a.Add, a.Del = append(a.Add, atom), append(a.Del, opposite(atom))
		}
	}
	a.Name, a.Line, a.Exact = g.name(in), in.schema.Line, in.duration
	return a, len(a.Add) > 0
}

func (g *grounder) name(in instance) string {
	name := pddl.Atom{Name: in.schema.Name}
	for _, object := range in.binding {
		name.Args = append(name.Args, g.problem.Objects[object])
	}
	return name.String()
}

// effects returns the atoms that one moment of an instance makes true, and notes
// their locks in a. As in PDDL, an addition wins over a deletion at the same moment.
func (g *grounder) effects(in instance, when pddl.Moment, a *task.Action) []int32 {
	var deleted, added []int32
	for _, e := range in.schema.effects {
		if e.when != when {
			continue
		}
		atom := atomOf(g.intern(e, in.binding), e.negated)
		a.Upsets = append(a.Upsets, opposite(atom))
		if e.negated {
			deleted = append(deleted, atom)
		} else {
			added, a.Uses = append(added, atom), append(a.Uses, atom)
		}
	}
	return overridden(deleted, task.Union(added))
}

// overridden returns the atoms of second, which is sorted, and those of first that it does not contradict.
func overridden(first, second []int32) []int32 {
	result := slices.Clone(second)
	for _, atom := range first {
		if !has(second, opposite(atom)) {
			result = append(result, atom)
		}
	}
	return task.Union(result)
}

func has(sorted []int32, atom int32) bool {
	_, found := slices.BinarySearch(sorted, atom)
	return found
}
