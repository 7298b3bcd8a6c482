package model

import (
	"math"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Any, in a tuple, matches every value.
const Any = math.MinInt

// Table requires the list to match one of the tuples.
func Table(list []Expr, tuples [][]int) Constraint { return table("Table", list, tuples, false) }

// Forbidden requires the list to match none of the tuples.
func Forbidden(list []Expr, tuples [][]int) Constraint { return table("Forbidden", list, tuples, true) }

func table(name string, list []Expr, tuples [][]int, conflicts bool) Constraint {
	b := builder{name: name}
	b.require(len(list) > 0, "needs a list that is not empty")
	cells := make([]int64, 0, len(list)*len(tuples))
	for _, tuple := range tuples {
		b.sameLength(len(list), "variables", len(tuple), "values in a tuple")
		for _, v := range tuple {
			cell := int64(v)
			if v == Any {
				cell = ir.Star
			} else if cell < -ir.Limit || cell > ir.Limit {
				b.values([]int{v})
			}
			cells = append(cells, cell)
		}
	}
	relation := &ir.Tuples{Arity: len(list), Cells: cells}
	return b.constraint("extension", &constraint.Table[*ir.Expr]{List: operands(&b, list), Tuples: relation, Conflicts: conflicts})
}

// Automaton is a finite automaton, deterministic or not. Any numbers may name
// its states. A decision diagram (MDD) is an automaton without cycles.
type Automaton struct {
	Start       int
	Accepting   []int
	Transitions []Transition
}

// Transition leads from one state to another on reading a value.
type Transition struct{ From, On, To int }

// Regular requires the automaton to accept the list.
func Regular(list []Expr, a Automaton) Constraint {
	b := builder{name: "Regular"}
	states := map[int]int32{a.Start: 0}
	state := func(name int) int32 {
		if _, known := states[name]; !known {
			states[name] = int32(len(states))
		}
		return states[name]
	}
	automaton := &ir.Automaton{}
	for _, t := range a.Transitions {
		automaton.Transitions = append(automaton.Transitions, ir.Transition{From: state(t.From), To: state(t.To), Value: b.values([]int{t.On})[0]})
	}
	for _, name := range a.Accepting {
		automaton.Finals = append(automaton.Finals, state(name))
	}
	automaton.States = len(states)
	b.require(len(a.Accepting) > 0, "has an automaton without an accepting state")
	return b.constraint("regular", &constraint.Regular[*ir.Expr]{List: operands(&b, list), Automaton: automaton})
}
