package engine

import "sync/atomic"

// audience is the kinds of listener that a variable has. A change of a variable
// that has none is not queued, and a pick reads only the lists that are not empty.
type audience uint8

const (
	heardOnChange audience = 1 << iota
	heardOnAssign
	heardByMinTerms
	heardByMaxTerms
	heardByMinEdges
	heardByMaxEdges
	heardByArcs
	pickedSmallestFirst
)

// hearing is what a pick needs to know of a variable before it reads any list.
type hearing struct {
	audience audience
	arcsUpTo uint8 // the greatest upTo among its arcs
}

// listeners is who cares about each variable. Pairs are by OpGE and OpLE: for the
// least and the greatest value.
type listeners struct {
	onChange, onAssign lists[subscription]
	terms              [2]lists[term]
	edges              [2]lists[edge]
	forks              [2]lists[fork] // heard with the edges
	arcs               lists[arc]
}

// newListeners is the same while the network grows.
type newListeners struct {
	onChange, onAssign grouper[subscription]
	terms              [2]grouper[term]
	edges              [2]grouper[edge]
	forks              [2]grouper[fork]
	arcs               grouper[arc]
}

func (l *newListeners) group(vars int, stop *atomic.Bool) listeners {
	grouped := listeners{onChange: l.onChange.group(vars, stop), onAssign: l.onAssign.group(vars, stop), arcs: l.arcs.group(vars, stop)}
	for side := range 2 {
		grouped.terms[side], grouped.edges[side] = l.terms[side].group(vars, stop), l.edges[side].group(vars, stop)
		grouped.forks[side] = l.forks[side].group(vars, stop)
	}
	return grouped
}

type subscription struct {
	prop int32
	// tag is the notifier's own. For the others it is 0, or names the Boolean that the
	// propagator is conditional on: twice the variable, plus the Op of the condition.
	tag     int32
	events  Events
	how     delivery
	skipOwn bool
}

type delivery uint8

const (
	enqueue delivery = iota
	runNow
	notify
)

// term lowers a slack by coef for each step of a variable's bound.
type term struct {
	coef  int64
	slack Cell
	prop  int32
}

// eachBoundListener visits the propagators that a move of a bound of x may wake.
func (n *Network) eachBoundListener(x Var, visit func(prop int32)) {
	audience := n.hearing[x].audience
	if audience&heardOnChange != 0 {
		for _, s := range n.onChange.of(int32(x)) {
			visit(s.prop)
		}
	}
	for side := range 2 {
		if audience&(heardByMinTerms<<side) != 0 {
			for _, t := range n.terms[side].of(int32(x)) {
				visit(t.prop)
			}
		}
		if audience&(heardByMinEdges<<side) != 0 {
			for _, t := range n.edges[side].ofAny(int32(x)) {
				visit(t.prop)
			}
			for _, t := range n.forks[side].ofAny(int32(x)) {
				visit(t.prop)
			}
		}
	}
}
