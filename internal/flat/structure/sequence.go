package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// mostPricedCircuits is how many circuits have their costs and side rules read, since each takes
// a few passes over the model.
const mostPricedCircuits = 64

// Sequence is a circuit, seen as lists: the rules on them, and the part of the cost that lies
// on them. Nodes are counted from 0, and the value of a successor is its node plus Base. A node
// that is left out follows itself.
type Sequence struct {
	*constraint.Circuit[flat.Var]
	Depots []int // the nodes that start a list, sorted; none only if every node must be left out
	Lists  []List
	Nodes  []Node
	// Classes is what arcs cost. Lists whose arcs cost the same share one.
	Classes    []Class
	Quantities []Quantity
	Totals     []*constraint.Total[flat.Var]
	Pairs      []Pair // a visit may be in several
	// Priced says that the cost has no term but those that are described here.
	Priced bool

	covered map[flat.Item]Feature
}

// List runs from one depot to the next: its End is the Start of the list after it.
// An empty one is the arc between the two.
type List struct {
	Start, End int
	Class      int
	Fixed      int64 // the cost of having any visit
}

// Node is a visit or a depot.
type Node struct {
	Arcs     ir.Domain // the values of its successor
	Depot    bool
	Optional bool
	// Penalty is the whole cost of leaving it out, with that of its resting levels.
	Penalty int64
	// List is the variable for the index of its list, which is -1 if it is left out, or NoVar.
	// Nodes that must share a list may share it.
	List flat.Var
	// Lists is the lists that may visit it, or nil for all.
	Lists ir.Domain
	// Costs is, by list, what it costs to be on that, or nil.
	Costs []int64
}

// Class is the cost of each arc: the sum of its Legs, and of the tail's row if that is not nil.
// A loop has none of this cost.
type Class struct {
	Legs []Legs
	Rows [][]int64 // by tail and head, or nil
}

// Legs is a matrix with a weight in the cost.
type Legs struct {
	Weight int64
	*constraint.Matrix
}

// Pair is two visits that are on one list, or both left out.
type Pair struct {
	First, Second int
	Ordered       bool // First comes before Second
}

// Feature is a set of the things that a search must keep, for an item to hold.
type Feature uint8

// The features. The empty set stands for the circuit, the domains of the successors, and the
// values of the lists and the totals.
const (
	KeepsLevels Feature = 1 << iota // steps, domains, bounds by list and resting levels
	KeepsPairs
	KeepsBreaks
	KeepsSpans
)

// Covers reports whether an item holds wherever the [Sequence.Decided] variables are set as
// the sequence describes, by a search that keeps the given features.
func (q *Sequence) Covers(item flat.Item, kept Feature) bool {
	needed, covered := q.covered[item]
	return covered && needed&^kept == 0
}

// Decided returns each variable that a plan sets, once: the successors, the lists, the levels,
// the starts of breaks, and the totals. Some may be fixed.
func (q *Sequence) Decided() []flat.Var {
	vars := slices.Clone(q.Next)
	for _, node := range q.Nodes {
		vars = append(vars, node.List)
	}
	for _, by := range q.Quantities {
		for node := range q.Next {
			vars = append(vars, by.Leaving[node].Var, by.Arriving[node].Var)
		}
		for _, b := range slices.Concat(by.Breaks...) {
			vars = append(vars, b.Start)
		}
	}
	for _, total := range q.Totals {
		vars = append(vars, total.Result)
	}
	slices.Sort(vars)
	return slices.DeleteFunc(slices.Compact(vars), func(x flat.Var) bool { return x == flat.NoVar || x == flat.Zero })
}

// Allows reports whether the domain of a successor has an arc.
func (q *Sequence) Allows(from, to int) bool { return q.Nodes[from].Arcs.Contains(q.Base + int64(to)) }

// Cost returns that of an arc between two different nodes.
func (c *Class) Cost(from, to int) (cost int64) {
	for _, legs := range c.Legs {
		cost += legs.Weight * legs.At(from, to)
	}
	if c.Rows != nil && c.Rows[from] != nil {
		cost += c.Rows[from][to]
	}
	return cost
}

// Sequences returns one for each circuit.
func (s *Structure) Sequences() []*Sequence {
	return Once(s, func() (all []*Sequence) {
		var circuits []*constraint.Circuit[flat.Var]
		var globals []int
		for i, g := range s.model.Globals {
			switch b := g.Body.(type) {
			case *constraint.Circuit[flat.Var]:
				circuits, globals = append(circuits, b), append(globals, i)
			case *flat.AllDifferent, constraint.Composite:
				globals = append(globals, i)
			}
		}
		for i, c := range circuits {
			all = append(all, s.sequenceOf(c, globals, i < mostPricedCircuits))
		}
		return all
	})
}
