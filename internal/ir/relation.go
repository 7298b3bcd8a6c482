package ir

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// Star in a tuple matches every value.
const Star int64 = math.MinInt64

// Tuples is a relation. Tables that share the pointer share its compiled form.
type Tuples struct {
	Arity int     // at least 1
	Cells []int64 // row after row
}

// Len returns the number of tuples.
func (t *Tuples) Len() int { return len(t.Cells) / t.Arity }

// Row returns tuple i.
func (t *Tuples) Row(i int) []int64 { return t.Cells[i*t.Arity : (i+1)*t.Arity] }

func (t *Tuples) String() string { return fmt.Sprintf("(%d)", t.Len()) }

// Has reports whether some tuple matches the values.
func (t *Tuples) Has(values []int64) bool {
	// Tuples are mostly sorted, but only a hit proves anything.
	_, found := sort.Find(t.Len(), func(i int) int { return slices.Compare(values, t.Row(i)) })
	for i := 0; !found && i < t.Len(); i++ {
		found = slices.EqualFunc(t.Row(i), values, func(cell, v int64) bool { return cell == v || cell == Star })
	}
	return found
}

// Transition leads from one state to another on reading Value.
type Transition struct {
	From, To int32
	Value    int64
}

// Automaton is a finite automaton, deterministic or not, with states 0..States-1.
// A decision diagram is one without cycles.
type Automaton struct {
	States      int
	Start       int32
	Finals      []int32
	Transitions []Transition
}

func (a *Automaton) String() string {
	return fmt.Sprintf("(%d states, %d transitions)", a.States, len(a.Transitions))
}

// WellFormed reports whether it has every state that it names.
func (a *Automaton) WellFormed() bool {
	const mostStates = 1 << 28
	lacks := func(s int32) bool { return s < 0 || int(s) >= a.States }
	return a.States <= mostStates && !lacks(a.Start) && !slices.ContainsFunc(a.Finals, lacks) &&
		!slices.ContainsFunc(a.Transitions, func(t Transition) bool { return lacks(t.From) || lacks(t.To) })
}
