package ground

import (
	"encoding/binary"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// noFact is the number of a fact that has not been reached.
const noFact = -1

// fact is a ground atom. Facts are numbered in the order reached.
type fact struct {
	relation *relation
	args     []int32
}

// relation is the reached facts of one predicate. Its lists are in order.
type relation struct {
	changes      bool // some effect has this predicate
	addedAtStart bool // of some durative action
	all          []int32
	byArgs       map[string]int32
	byObject     map[argument][]int32
	triggers     []trigger
}

type argument struct{ position, object int32 }

// trigger is a condition, by its index in schema.joined, that a new fact may satisfy.
type trigger struct {
	schema    *schema
	condition int
}

func (g *grounder) relation(predicate string) *relation {
	if g.relations[predicate] == nil && predicate != pddl.Equality {
		g.relations[predicate] = &relation{byArgs: map[string]int32{}, byObject: map[argument][]int32{}}
	}
	return g.relations[predicate]
}

// find returns the fact that a bound pattern stands for, or noFact. It leaves the fact's key in g.key.
func (g *grounder) find(p pattern, binding []int32) int32 {
	g.key = g.key[:0]
	for _, t := range p.terms {
		g.key = binary.AppendUvarint(g.key, uint64(t.in(binding)))
	}
	if f, found := p.relation.byArgs[string(g.key)]; found {
		return f
	}
	return noFact
}

// intern is find, but reaches the fact if it is new.
func (g *grounder) intern(p pattern, binding []int32) int32 {
	if f := g.find(p, binding); f != noFact {
		return f
	}
	f, r, args := int32(len(g.facts)), p.relation, make([]int32, len(p.terms))
	r.byArgs[string(g.key)], r.all = f, append(r.all, f)
	for i, t := range p.terms {
		args[i] = t.in(binding)
		at := argument{int32(i), args[i]}
		r.byObject[at] = append(r.byObject[at], f)
	}
	g.facts = append(g.facts, fact{r, args})
	return f
}

// matches returns a list of facts that has all that the pattern may match.
func (p pattern) matches(binding []int32) []int32 {
	shortest := p.relation.all
	for i, t := range p.terms {
		if object := t.in(binding); object != unbound {
			if list := p.relation.byObject[argument{int32(i), object}]; len(list) < len(shortest) {
				shortest = list
			}
		}
	}
	return shortest
}

// holdsForGood decides a bound equality, or a literal that no action changes.
func (g *grounder) holdsForGood(p pattern, binding []int32) bool {
	if p.relation == nil {
		return (p.terms[0].in(binding) == p.terms[1].in(binding)) != p.negated
	}
	return (g.find(p, binding) != noFact) != p.negated
}
