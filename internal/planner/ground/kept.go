package ground

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// ranks is how many values rank has.
const ranks = 4

// rank orders the changes to one fact: the end wins over the start, and then an addition over a deletion.
func rank(change int32) int {
	r := 0
	if momentOf(change) == pddl.AtEnd {
		r += 2
	}
	if !isNegation(atomAt(change)) {
		r++
	}
	return r
}

// keptEffects returns a variant's conditional effects as a task has them. Where two may
// change a fact in opposite ways, the change that wins is an effect of its own, and comes later.
// Loose ones only add atoms, so that a fact and its negation may both hold.
func (g *grounder) keptEffects(v *variant, how reading) []task.Effect {
	if len(v.kept) == 0 {
		return nil
	}
	changes := v.keptChanges()
	g.requireIndependent(v, task.Union(atomsAt(changes, pddl.AtStart)))
	possible, early := atomsOf(changes), madeTrue(v.changes, pddl.AtStart)
	var layers [ranks][]task.Effect
	for _, k := range v.kept {
		pre, ok := neededFirst(k.needs, early)
		if !ok {
			continue
		}
		var added [ranks][]int32
		for _, c := range k.changes {
			beats := func(own int32) bool { return factAt(own) == factAt(c) && rank(own) > rank(c) }
			switch atom := atomAt(c); {
			case slices.ContainsFunc(v.changes, beats):
			case has(possible, opposite(atom)):
				added[rank(c)] = append(added[rank(c)], atom)
			default:
				added[0] = append(added[0], atom)
			}
		}
		for r, atoms := range added {
			e := task.Effect{Pre: pre, Add: task.Union(atoms)}
			if how == strict {
				e.Del = opposites(e.Add)
			}
			if how == strict && r == 0 {
				e.Uses, e.Upsets = locksOf(k.changes)
			}
			if len(e.Add)+len(e.Upsets) > 0 {
				layers[r] = append(layers[r], e)
			}
		}
	}
	return slices.Concat(layers[:]...)
}

func (v *variant) keptChanges() (changes []int32) {
	for _, k := range v.kept {
		changes = append(changes, k.changes...)
	}
	return changes
}

// requireIndependent refuses a variant in which a later condition depends on one of
// the atoms that its kept effects may make true at its start.
func (g *grounder) requireIndependent(v *variant, early []int32) {
	depends := func(event int32) bool {
		return momentOf(event) != pddl.AtStart && (has(early, atomAt(event)) || has(early, opposite(atomAt(event))))
	}
	if slices.ContainsFunc(v.needs, depends) || slices.ContainsFunc(v.kept, func(k keptEffect) bool { return slices.ContainsFunc(k.needs, depends) }) {
		g.current = v.schema
		g.unsupported(fmt.Sprintf("%s has too many conditional effects for its later conditions to depend on those at its start", g.name(v.instance)))
	}
}
