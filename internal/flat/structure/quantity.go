package structure

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Quantity has a level at each node, which changes by a step on each arc.
type Quantity struct {
	// Steps has the matrices, by list, and the methods that read them.
	Steps *constraint.Accumulation[flat.Var]
	// Leaving and Arriving are by node. A list starts at the Leaving of its Start, and ends at the
	// Arriving of its End. At a visit the two are the same, unless the quantity starts afresh there.
	Leaving, Arriving []Level
	// Within is, by list, the bounds on the levels of its visits, or nil. Those of its two
	// ends are in their own domains.
	Within []ir.Interval
	// Spans is by list, or nil.
	Spans []Span
	// Longest is the weight in the cost of the greatest level at the end of any list.
	Longest int64
	// Breaks is by list, each in the order in which they are taken, or nil. [constraint.Pauses]
	// says what they mean, and what Stay does.
	Breaks [][]Break
	Stay   []int64
	// Slack says that no bound can bind and no cost lies on it, as with positions: a search
	// only has to compute the levels.
	Slack bool
}

// Step returns what an arc may add on any list.
func (by *Quantity) Step(from, to int) ir.Interval { return by.Steps.Step(from, to) }

func (by *Quantity) startsAfresh(node int) bool { return by.Leaving[node].Var != by.Arriving[node].Var }

// addsAt returns the least step into a node, if that depends on no more than the node.
func (by *Quantity) addsAt(node int) (adds int64, isVector bool) {
	m := by.Steps.Least[0]
	switch {
	case len(by.Steps.Least) > 1 || m.Cells != nil || m.From != nil:
		return 0, false
	case m.To == nil:
		return 0, true
	case m.Heads != nil:
		return m.To[m.Heads[node]], true
	}
	return m.To[node], true
}

// restAlike gives the two levels of a node that is left out one value where it can, as its loop adds nothing.
func (by *Quantity) restAlike() {
	for node, leaving := range by.Leaving {
		if by.Arriving[node].Windows.Contains(leaving.Resting) {
			by.Arriving[node].Resting = leaving.Resting
		}
	}
}

// Level is a variable, or Zero where the model has none, with its domain and its cost.
type Level struct {
	Var flat.Var
	ir.Interval
	Windows ir.Domain // the same with its holes
	Resting int64     // its value if the node is left out
	// Cost applies if the node is visited. Where Leaving and Arriving are one variable, each has
	// it, and it counts once.
	Cost Convex
}

// Span is the level at the end of a list less that at its start.
type Span struct {
	Most int64 // or constraint.Unbounded
	Cost Convex
}

// Break is a pause on a list.
type Break struct {
	Start   flat.Var
	Windows ir.Domain // of the start
	Length  int64
}

// Convex is the function Offset + Slope*x, plus Slope*max(0, x-At) for each of its hinges.
type Convex struct {
	Offset, Slope int64
	Hinges        []Hinge // sorted by At
}

// Hinge is where a convex function gets steeper, by its Slope, which is positive.
type Hinge struct{ At, Slope int64 }

// At returns the value of the function.
func (f Convex) At(x int64) int64 {
	value := f.Offset + f.Slope*x
	for _, h := range f.Hinges {
		value += h.Slope * max(0, x-h.At)
	}
	return value
}

// IsFlat reports whether the function has the same value everywhere.
func (f Convex) IsFlat() bool { return f.Slope == 0 && len(f.Hinges) == 0 }
