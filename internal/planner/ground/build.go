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

func factOf(atom int32) int32 { return atom / 2 }

func isNegation(atom int32) bool { return atom%2 == 1 }

// build returns the task of the variants.
func (g *grounder) build(variants []variant, how reading) *task.Task {
	t := &task.Task{Actions: make([]task.Action, 0, len(variants)), Goal: g.goal, Metric: g.metric()}
	for i := range task.Until(g.ctx, len(variants)) {
		if a, useful := g.action(&variants[i], how); useful {
			t.Actions = append(t.Actions, a)
		}
	}
	t.Init, t.Atoms, t.Locks = g.initialAtoms(), 2*len(g.facts), 2*len(g.facts)
	return t
}

func (g *grounder) metric() task.Metric {
	if g.problem.InitialCost != nil {
		return task.TotalCost
	}
	return task.Makespan
}

func (g *grounder) initialAtoms() []int32 {
	atoms := make([]int32, len(g.facts))
	for f := range atoms {
		atoms[f] = atomOf(int32(f), f >= g.initial)
	}
	return atoms
}

func (p pattern) changes() bool { return p.relation != nil && p.relation.changes }

// action compresses a variant: all that it needs, and does not supply itself,
// must hold when it starts. It is of no use if it spoils a condition of its own,
// or changes nothing.
func (g *grounder) action(v *variant, how reading) (a task.Action, useful bool) {
	early, late := madeTrue(v.changes, pddl.AtStart), madeTrue(v.changes, pddl.AtEnd)
	a.Pre, useful = neededFirst(v.needs, early)
	if !useful {
		return a, false
	}
	a.Add = without(overridden(early, late), a.Pre)
	a.Del, a.Effects = opposites(a.Add), v.keptEffects(how)
	a.Uses, a.Upsets = locksOf(v.changes)
	if len(v.watches) > 0 {
		read := atomsOf(v.literals, v.reads)
		isRead := func(atom int32) bool { return has(read, atom) || has(read, opposite(atom)) || has(a.Uses, atom) }
		a.Watches = slices.DeleteFunc(atomsOf(v.watches), isRead)
	}
	a.Uses = task.Union(a.Uses, atomsOf(v.needs, v.reads, v.watches))
	a.Name, a.Line, a.Exact, a.Cost = g.name(v.instance), v.line(), v.duration, v.units
	return a, len(a.Add)+len(a.Effects) > 0
}

// neededFirst returns the atoms that must hold at the start for the events to hold when
// nothing but the early atoms comes between. It reports false if those make that impossible.
func neededFirst(needs, early []int32) (atoms []int32, ok bool) {
	for _, e := range needs {
		switch atom, isLater := atomAt(e), momentOf(e) != pddl.AtStart; {
		case isLater && has(early, opposite(atom)):
			return nil, false
		case !isLater || !has(early, atom):
			atoms = append(atoms, atom)
		}
	}
	return slices.Compact(atoms), true
}

func (g *grounder) name(in *instance) string {
	if in.schema == nil {
		return ""
	}
	name := pddl.Atom{Name: in.schema.Name, Args: make([]string, len(in.binding))}
	for i, object := range in.binding {
		name.Args[i] = g.problem.Objects[object]
	}
	return name.String()
}

func (in *instance) line() int {
	if in.schema == nil {
		return 0
	}
	return in.schema.Line
}

// madeTrue returns the atoms that the changes of one moment make true, sorted. As in
// PDDL, an addition wins over a deletion.
func madeTrue(changes []int32, when pddl.Moment) []int32 {
	atoms := atomsAt(changes, when)
	slices.Sort(atoms)
	return slices.CompactFunc(atoms, func(a, b int32) bool { return factOf(a) == factOf(b) })
}

// locksOf returns the locks that changes use and upset.
func locksOf(changes []int32) (uses, upsets []int32) {
	atoms := atomsOf(changes)
	upsets = opposites(atoms)
	return slices.DeleteFunc(atoms, isNegation), upsets
}

// atomsOf returns the atoms of the events, sorted and each once.
func atomsOf(events ...[]int32) []int32 {
	atoms := task.Union(events...)
	for i, e := range atoms {
		atoms[i] = atomAt(e)
	}
	return slices.Compact(atoms)
}

// opposites returns those of the atoms, sorted.
func opposites(atoms []int32) []int32 {
	others := make([]int32, len(atoms))
	for i, atom := range atoms {
		others[i] = opposite(atom)
	}
	slices.Sort(others)
	return others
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
