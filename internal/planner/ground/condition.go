package ground

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// An event is an atom at a moment of an action: one that is needed then, or made true.
const momentBits = 2

func eventOf(atom int32, when pddl.Moment) int32 { return atom<<momentBits | int32(when) }

func atomAt(event int32) int32 { return event >> momentBits }

func factAt(event int32) int32 { return factOf(atomAt(event)) }

func momentOf(event int32) pddl.Moment { return pddl.Moment(event & (1<<momentBits - 1)) }

func contrary(event int32) int32 { return eventOf(opposite(atomAt(event)), momentOf(event)) }

func (g *grounder) event(p pattern, binding []int32) int32 {
	return eventOf(atomOf(g.intern(p, binding), p.negated), p.when)
}

// atomsAt returns the atoms of the events of one moment, in their order.
func atomsAt(events []int32, when pddl.Moment) []int32 {
	var atoms []int32
	for _, e := range events {
		if momentOf(e) == when {
			atoms = append(atoms, atomAt(e))
		}
	}
	return atoms
}

// condition is a ground formula: an event, or else all or any of its parts.
type condition struct {
	isLiteral, any bool
	event          int32
	parts          []condition
}

func constant(truth bool) condition { return condition{any: !truth} }

func (c condition) is(truth bool) bool { return !c.isLiteral && len(c.parts) == 0 && c.any != truth }

// simplified merges the parts of the same kind, and so drops those that are constant.
func (c condition) simplified() condition {
	merged := condition{any: c.any}
	for _, part := range c.parts {
		switch {
		case part.is(c.any):
			return part
		case !part.isLiteral && part.any == c.any:
			merged.parts = append(merged.parts, part.parts...)
		default:
			merged.parts = append(merged.parts, part)
		}
	}
	if len(merged.parts) == 1 {
		return merged.parts[0]
	}
	return merged
}

func (c condition) conjuncts() []condition {
	if c.isLiteral || c.any {
		return []condition{c}
	}
	return c.parts
}

// isFlat reports whether no part has a disjunction in it.
func (c condition) isFlat() bool {
	return !slices.ContainsFunc(c.parts, func(part condition) bool { return part.any || !part.isFlat() })
}

func (c condition) negated() condition {
	if c.isLiteral {
		return condition{isLiteral: true, event: contrary(c.event)}
	}
	n := condition{any: !c.any, parts: make([]condition, len(c.parts))}
	for i, part := range c.parts {
		n.parts[i] = part.negated()
	}
	return n
}

// lasts reports whether the condition has a disjunction that must hold over all. One
// part may then hold at first and another later, which no term says.
func (c condition) lasts() bool {
	if !c.any {
		return slices.ContainsFunc(c.parts, condition.lasts)
	}
	for len(c.parts) > 0 {
		c = c.parts[0]
	}
	return c.isLiteral && momentOf(c.event) == pddl.OverAll
}

// loosened returns the condition without the conjuncts that last.
func (c condition) loosened() condition {
	return condition{parts: slices.DeleteFunc(slices.Clone(c.conjuncts()), condition.lasts)}
}

// follows reports whether the condition holds wherever all the events of a term, which is sorted, do.
func (c condition) follows(term []int32) bool {
	if c.isLiteral {
		return has(term, c.event)
	}
	return slices.ContainsFunc(c.parts, func(part condition) bool { return part.follows(term) == c.any }) == c.any
}

// refine returns the disjunctive normal form of "one of the terms, and c". It reports false
// if that passes a limit on its terms, or grounding fails. It changes none of the terms.
func (g *grounder) refine(terms [][]int32, c condition, limit int) (refined [][]int32, ok bool) {
	if !c.isLiteral && !c.any {
		for _, part := range c.parts {
			terms, ok = g.refine(terms, part, limit)
			if !ok {
				return nil, false
			}
		}
		return terms, true
	}
	for _, term := range terms {
		switch {
		case c.follows(term):
			refined = append(refined, term)
		case c.any:
			for _, part := range c.parts {
				more, ok := g.refine([][]int32{term}, part, limit-len(refined))
				if !ok {
					return nil, false
				}
				refined = append(refined, more...)
			}
		case !has(term, contrary(c.event)):
			at, _ := slices.BinarySearch(term, c.event)
			refined = append(refined, slices.Insert(slices.Clip(term), at, c.event))
		}
		g.attempts += len(term) / wordsPerAttempt
		if len(refined) > limit || !g.attempt() {
			return nil, false
		}
	}
	return refined, true
}

// wordsPerAttempt is how much of a term is copied in the time of an attempt.
const wordsPerAttempt = 32

// terms returns the disjunctive normal form of c, as refine does.
func (g *grounder) terms(c condition, limit int) ([][]int32, bool) {
	return g.refine([][]int32{nil}, c, limit)
}

// allTerms returns the disjunctive normal form of c, or refuses the problem.
func (g *grounder) allTerms(c condition) [][]int32 {
	terms, ok := g.terms(c, maxTerms)
	if !ok {
		g.refuse(maxTerms, "ways to meet one condition")
	}
	return terms
}
