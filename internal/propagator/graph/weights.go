package graph

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// anyList stands for the list of a node while that is open.
const anyList = -2

// weights reads the number on an arc, or its negation, from shared matrices.
type weights struct {
	circuitGraph
	list               []engine.Var // by node, if the lists have different matrices
	matrices, distinct constraint.Matrices
	negated            bool
	barring            bool // an impassable arc has more than any bound allows
}

func newWeights(net *engine.Network, g circuitGraph, list []engine.Var, matrices constraint.Matrices, negated bool) weights {
	propagator.ConfineToPositions(net, g.next, g.base, len(g.next))
	w := weights{circuitGraph: g, matrices: matrices, negated: negated, barring: !negated}
	w.distinct, _ = matrices.Distinct()
	if len(w.distinct) > 1 {
		propagator.ConfineToPositions(net, list, -1, 1+len(matrices))
		w.list = list
	}
	return w
}

func (w *weights) view(x engine.Var) propagator.View {
	return propagator.View{Var: x, Negated: w.negated}
}

func (w *weights) subscribeToList(s *engine.Subscriber, node int) {
	if w.list != nil {
		s.Notify(engine.Assigned, w.list[node], node)
	}
}

// listOf returns the list whose matrix gives the arcs from a node.
func (w *weights) listOf(e *engine.Store, from int32) int {
	switch {
	case w.list == nil:
		return 0
	case e.Fixed(w.list[from]):
		return min(int(e.Min(w.list[from])), len(w.matrices)-1)
	}
	return anyList
}

// citeList is listOf for an explanation.
func (w *weights) citeList(past *engine.Past, from int32) int {
	if w.list == nil {
		return 0
	}
	if !past.Fixed(w.list[from]) {
		return anyList
	}
	past.Cite(engine.EQ(w.list[from], past.Min(w.list[from])))
	return w.listOf(past.Store(), from)
}

// least returns the least number that an arc may have on a list.
func (w *weights) least(list int, from, to int32) int64 {
	if list != anyList {
		return w.in(w.matrices.On(list), from, to)
	}
	least := constraint.Unbounded
	for _, m := range w.distinct {
		least = min(least, w.in(m, from, to))
	}
	return least
}

func (w *weights) in(m *constraint.Matrix, from, to int32) int64 {
	v := m.At(int(from), int(to))
	switch {
	case w.barring && m.Bars(v):
		return constraint.Unbounded
	case w.negated:
		return -v
	}
	return v
}

// headAfter returns the next node that an arc from a node may enter, or the number of nodes.
func (w *weights) headAfter(e *engine.Store, from, to int32) int32 {
	x := w.next[from]
	if w.base+int64(to) >= e.Max(x) {
		return int32(len(w.next))
	}
	return int32(min(e.Next(x, w.base+int64(to))-w.base, int64(len(w.next))))
}
