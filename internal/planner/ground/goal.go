package ground

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// ending is how a plan ends. A task's goal is only atoms, so each disjunction in the
// problem's gets an atom of its own, and a made-up step for each of its terms. Those steps
// close the plan: no action may run beside or after them. They all run at once, and so
// add just their duration to the makespan.
type ending struct {
	goal    []int32
	closers []variant
	closed  int32 // an atom, if there are closers
}

// end returns the ending of the problem's plans, or nil if its goal can never hold.
func (g *grounder) end() *ending {
	g.current = nil
	var mentions []int32
	goal := g.instantiate(&formula{parts: g.formulas(g.problem.Goal, nil)}, nil, &mentions)
	if goal.is(false) {
		return nil
	}
	e := &ending{}
	var closer *instance
	for _, c := range goal.conjuncts() {
		if c.isLiteral {
			e.goal = append(e.goal, atomAt(c.event))
			continue
		}
		if closer == nil {
			closer, e.closed = &instance{duration: g.shortestDuration()}, g.madeUpAtom()
		}
		met := g.madeUpAtom()
		e.goal = append(e.goal, met)
		changes := []int32{eventOf(e.closed, pddl.AtStart), eventOf(met, pddl.AtEnd)}
		for _, term := range g.allTerms(c) {
			g.requireUntimed(term)
			g.limitActions(len(e.closers) + 1)
			e.closers = append(e.closers, variant{instance: closer, needs: term, changes: changes, cost: g.zero})
		}
	}
	e.goal = task.Union(e.goal)
	return e
}

// requireUntimed refuses a term that a timed literal may change after the plan has closed.
func (g *grounder) requireUntimed(term []int32) {
	isInTerm := func(l timedLiteral) bool {
		return slices.ContainsFunc(term, func(event int32) bool { return factAt(event) == factOf(l.atom) })
	}
	if slices.ContainsFunc(g.timed, isInTerm) {
		g.unsupported("disjunctive goals on facts that timed initial literals change are not supported")
	}
}

// shortestDuration is a length for closers that makes no tick finer than the actions do.
func (g *grounder) shortestDuration() *big.Rat {
	var shortest *big.Rat
	for _, in := range g.instances {
		if d := in.duration; d != nil && d.Sign() > 0 && (shortest == nil || d.Cmp(shortest) < 0) {
			shortest = d
		}
	}
	if shortest == nil {
		return g.one
	}
	return shortest
}

// tail returns how much longer the closers make a plan.
func (e *ending) tail() *big.Rat {
	if len(e.closers) == 0 {
		return new(big.Rat)
	}
	return e.closers[0].duration
}

// keepOpen returns the events by which an instance needs the plan not to be closed.
func (e *ending) keepOpen(in *instance) []int32 {
	switch open := opposite(e.closed); {
	case len(e.closers) == 0:
		return nil
	case in.schema.Duration == nil:
		return []int32{eventOf(open, pddl.AtStart)}
	default:
		return []int32{eventOf(open, pddl.AtStart), eventOf(open, pddl.OverAll), eventOf(open, pddl.AtEnd)}
	}
}

// spoiling returns an event that puts the goal out of reach for good.
func (g *grounder) spoiling() int32 {
	if g.spoiled == noFact {
		g.spoiled = g.madeUpAtom()
		g.goal = task.Union(g.goal, []int32{opposite(g.spoiled)})
	}
	return eventOf(g.spoiled, pddl.AtStart)
}

// madeUpAtom returns the truth of a new fact, which is false at first.
func (g *grounder) madeUpAtom() int32 {
	g.facts = append(g.facts, fact{})
	return atomOf(int32(len(g.facts)-1), false)
}
