package flat

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Unroll returns, for each variable of the list, the transitions that lie on some accepted
// word, in the automaton's order. It gives up once it has reached more than so many.
// It calls poll often, which may unwind.
func (m *Model) Unroll(c *constraint.Regular[Var], most int, poll func()) (layers [][]ir.Transition, fits bool) {
	a := c.Automaton
	leaving := make([][]int, a.States)
	for i, t := range a.Transitions {
		leaving[t.From] = append(leaving[t.From], i)
	}
	reached := []int32{a.Start}
	for _, x := range c.List {
		poll()
		var usable []int
		for _, state := range reached {
			for _, i := range leaving[state] {
				if m.Domains[x].Contains(a.Transitions[i].Value) {
					usable = append(usable, i)
				}
			}
		}
		most -= len(usable)
		if most < 0 {
			return nil, false
		}
		slices.Sort(usable)
		layer, targets := make([]ir.Transition, len(usable)), make([]int32, len(usable))
		for k, i := range usable {
			layer[k], targets[k] = a.Transitions[i], a.Transitions[i].To
		}
		slices.Sort(targets)
		layers, reached = append(layers, layer), slices.Compact(targets)
	}
	dropDeadEnds(a, layers)
	return layers, true
}

func dropDeadEnds(a *ir.Automaton, layers [][]ir.Transition) {
	endsFrom := make([]int, a.States) // the earliest position yet from which the state leads to an end
	for _, state := range a.Finals {
		endsFrom[state] = len(layers)
	}
	for i := len(layers) - 1; i >= 0; i-- {
		layers[i] = slices.DeleteFunc(layers[i], func(t ir.Transition) bool { return endsFrom[t.To] != i+1 })
		for _, t := range layers[i] {
			endsFrom[t.From] = i
		}
	}
}
