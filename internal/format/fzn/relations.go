package fzn

import (
	"fmt"
	"hash/maphash"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// relations lets constraints with the same tuples or automaton point at one
// copy, which is what makes them share its compiled form.
type relations struct {
	seed     maphash.Seed
	arrays   map[uint64][]*array
	tuples   map[relationKey]*ir.Tuples
	automata map[relationKey]*ir.Automaton
}

type relationKey struct {
	cells *array
	rest  string // the other arguments that define the relation
}

func newRelations() relations {
	return relations{
		seed:     maphash.MakeSeed(),
		arrays:   map[uint64][]*array{},
		tuples:   map[relationKey]*ir.Tuples{},
		automata: map[relationKey]*ir.Automaton{},
	}
}

// canonical returns the first array seen with the same constants.
func (r *relations) canonical(a *array) *array {
	if a.twin != nil {
		return a.twin
	}
	var sum uint64
	for _, v := range a.constants() {
		sum = maphash.Comparable(r.seed, [2]uint64{sum, uint64(v)})
	}
	for _, earlier := range r.arrays[sum] {
		if slices.Equal(earlier.ints, a.ints) {
			a.twin, a.ints = earlier, earlier.ints
			return earlier
		}
	}
	a.twin, r.arrays[sum] = a, append(r.arrays[sum], a)
	return a
}

// sharedTuples returns the relation that build makes of the cells in argument 2,
// once for each variant. It returns nil after a fault.
func (c *call) sharedTuples(variant string, build func(given ir.Tuples) ir.Tuples) *ir.Tuples {
	arity := c.length(0)
	if !c.require(arity > 0 && c.length(1)%arity == 0, "the cells do not divide into tuples") {
		return nil
	}
	key := relationKey{c.canonical(c.args[1].array), fmt.Sprint(arity, variant)}
	if c.tuples[key] == nil {
		built := build(ir.Tuples{Arity: arity, Cells: key.cells.ints})
		c.tuples[key] = &built
	}
	return c.tuples[key]
}

func (c *call) table() ir.Body {
	tuples := c.sharedTuples("", func(given ir.Tuples) ir.Tuples { return given })
	return &constraint.Table[*ir.Expr]{List: c.array(0), Tuples: tuples}
}

// shortTable reads a table in which one value stands for every value.
func (c *call) shortTable() ir.Body {
	wildcard := c.fixed(2)
	tuples := c.sharedTuples(fmt.Sprint("wildcard ", wildcard), func(given ir.Tuples) ir.Tuples {
		c.spend(int64(len(given.Cells)))
		cells := slices.Clone(given.Cells)
		for i, cell := range cells {
			if cell == wildcard {
				cells[i] = ir.Star
			}
		}
		return ir.Tuples{Arity: given.Arity, Cells: cells}
	})
	return &constraint.Table[*ir.Expr]{List: c.array(0), Tuples: tuples}
}

// conditionalTable makes the Boolean in argument 3 one more column. If it is
// true the list must match a tuple or, for the converse, if it is false none.
func (c *call) conditionalTable(converse bool) ir.Body {
	tuples := c.sharedTuples(fmt.Sprint("converse ", converse), func(given ir.Tuples) ir.Tuples {
		var cells []int64
		condition := int64(0)
		if !converse {
			condition = 1
			cells = append(slices.Repeat([]int64{ir.Star}, given.Arity), 0)
		}
		for i := range given.Len() {
			cells = append(append(cells, given.Row(i)...), condition)
		}
		c.spend(int64(len(cells)))
		return ir.Tuples{Arity: given.Arity + 1, Cells: cells}
	})
	return &constraint.Table[*ir.Expr]{List: append(slices.Clip(c.array(0)), c.term(2)), Tuples: tuples, Conflicts: converse}
}

// newAutomaton returns one without transitions. The file counts states from 1.
func (c *call) newAutomaton(states, start int64, finals ir.Domain) *ir.Automaton {
	within := start >= 1 && start <= states && (len(finals) == 0 || finals.Min() >= 1 && finals.Max() <= states)
	if !c.require(within, "a state is out of range") || !c.spend(2*states) {
		return nil
	}
	a := &ir.Automaton{States: int(states), Start: int32(start - 1)}
	for state := range finals.Values() {
		a.Finals = append(a.Finals, int32(state-1))
	}
	return a
}

func (c *call) addTransition(a *ir.Automaton, from, letter, to int64) bool {
	if !c.require(min(from, to) >= 1 && max(from, to) <= int64(a.States), "a state is out of range") || !c.spend(wordsPerArc) {
		return false
	}
	a.Transitions = append(a.Transitions, ir.Transition{From: int32(from - 1), To: int32(to - 1), Value: letter})
	return true
}

// regular reads a matrix of successors by state and letter, where 0 rejects.
func (c *call) regular() ir.Body {
	states, alphabet := c.fixed(1), c.set(2)
	cells, width := int64(c.length(3)), alphabet.Size()
	if !c.require(width > 0 && cells%width == 0 && cells/width == states, "the transitions do not match the states and the alphabet") ||
		!c.spend(wordsPerTerm*int64(len(alphabet)+len(c.set(5)))) {
		return nil
	}
	key := relationKey{c.canonical(c.args[3].array), fmt.Sprint(alphabet, c.fixed(4), c.set(5))}
	if c.automata[key] == nil {
		a := c.newAutomaton(states, c.fixed(4), c.set(5))
		if a == nil {
			return nil
		}
		letters := slices.Collect(alphabet.Values())
		for i, to := range key.cells.ints {
			if to != 0 && !c.addTransition(a, int64(i)/width+1, letters[int64(i)%width], to) {
				return nil
			}
		}
		c.automata[key] = a
	}
	return &constraint.Regular[*ir.Expr]{List: c.array(0), Automaton: c.automata[key]}
}

// automaton reads a list of arcs, each with a set of letters.
func (c *call) automaton() ir.Body {
	a := c.newAutomaton(c.fixed(1), c.fixed(5), c.set(6))
	if a == nil || !c.sameLength(2, 3, 4) {
		return nil
	}
	var possible []ir.Interval
	for _, x := range c.array(0) {
		hull, _ := x.Bounds(c.problem.Hull)
		possible = append(possible, hull)
	}
	letters := ir.Union(possible...)
	for k, label := range c.sets(3) {
		if !c.spend(int64(len(label) + len(letters))) {
			return nil
		}
		for letter := range label.Intersect(letters).Values() {
			if !c.addTransition(a, c.ints(2)[k], letter, c.ints(4)[k]) {
				return nil
			}
		}
	}
	return &constraint.Regular[*ir.Expr]{List: c.array(0), Automaton: a}
}
