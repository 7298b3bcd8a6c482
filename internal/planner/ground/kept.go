package ground

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// canKeep reports whether the operator's effects can stay conditional. In a task they have no
// cost, and all their conditions are tested before any of them happens.
func (g *grounder) canKeep(o *operator) bool {
	var early []int32
	later := slices.Concat(o.needs, o.reads)
	for _, e := range o.effects {
		if e.cost == nil || e.cost.Sign() != 0 && g.problem.InitialCost != nil {
			return false
		}
		early, later = append(early, atomsAt(e.changes, pddl.AtStart)...), append(later, e.reads...)
	}
	slices.Sort(early)
	return !slices.ContainsFunc(later, func(event int32) bool {
		return momentOf(event) != pddl.AtStart && (has(early, atomAt(event)) || has(early, opposite(atomAt(event))))
	})
}

// keep returns variants that keep the operator's conditional effects.
func (g *grounder) keep(o *operator, how reading) []variant {
	if !g.canKeep(o) {
		g.refuse(manyVariants, "cases of conditional effects that have a cost, or that the action's later conditions depend on,")
		return nil
	}
	terms, v := [][]int32{o.needs}, o.variant
	g.isPartial = true
	for _, c := range o.precondition.conjuncts() {
		terms = g.require(terms, c, &v)
	}
	for _, e := range o.effects {
		if how == loose {
			e.condition = e.condition.loosened()
		} else {
			v.watches = append(v.watches, e.reads...)
		}
		for _, term := range g.allTerms(e.condition) {
			v.kept = append(v.kept, keptEffect{term, e.changes})
			g.count(len(term) + len(e.changes))
		}
	}
	variants := make([]variant, len(terms))
	for i, term := range terms {
		v.needs = term
		variants[i] = v
	}
	return variants
}

// require adds a condition to the terms. If they would be many, as for "all of these are
// either this or that", v instead gets effects that spoil the goal wherever it is false.
func (g *grounder) require(terms [][]int32, c condition, v *variant) [][]int32 {
	refined, ok := g.refine(terms, c, max(len(terms), fewVariants))
	if ok {
		return refined
	}
	failures, ok := g.terms(c.negated(), manyVariants)
	if !ok || len(terms) == 1 && len(c.parts) <= manyVariants && c.isFlat() {
		refined, ok = g.refine(terms, c, maxTerms)
		if !ok {
			g.refuse(maxTerms, "ways to meet one condition")
		}
		return refined
	}
	for _, failure := range failures {
		v.kept = append(v.kept, keptEffect{failure, []int32{g.spoiling()}})
	}
	return terms
}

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
func (v *variant) keptEffects(how reading) []task.Effect {
	if len(v.kept) == 0 {
		return nil
	}
	possible, early := atomsOf(v.keptChanges()), madeTrue(v.changes, pddl.AtStart)
	own := map[int32]int{} // by fact, the highest rank of an unconditional change
	for _, c := range v.changes {
		own[factAt(c)] = max(own[factAt(c)], rank(c))
	}
	var layers [ranks][]task.Effect
	for _, k := range v.kept {
		pre, ok := neededFirst(k.needs, early)
		if !ok {
			continue
		}
		var added [ranks][]int32
		for _, c := range k.changes {
			switch atom := atomAt(c); {
			case own[factAt(c)] > rank(c):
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
