package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Sequence is a circuit, and what builds up along it. The circuit passes the depots in
// some order, and a route is what lies between two of them.
type Sequence struct {
	*constraint.Circuit[flat.Var]
	Depots     []int // sorted; none only if every node may be left out
	Quantities []Quantity
}

// Quantity has a level at each node, which changes by a step on each arc.
type Quantity struct {
	Leaving, Arriving []Level // by node; the same at any but a depot
	Step              func(from, to int) ir.Interval
}

// Level is a variable, or Zero for a number, and its bounds.
type Level struct {
	Var flat.Var
	ir.Interval
}

// Sequences returns one for each circuit.
func (s *Structure) Sequences() []*Sequence {
	return once(s, func() (all []*Sequence) {
		for _, g := range s.model.Globals {
			if c, isCircuit := g.Body.(*constraint.Circuit[flat.Var]); isCircuit {
				all = append(all, &Sequence{Circuit: c})
			}
		}
		for i := 0; len(all) > 0 && i < len(s.model.Globals); i++ {
			s.attach(s.model.Globals[i].Body, all)
		}
		for _, q := range all {
			s.findDepots(q)
		}
		return all
	})
}

// attach adds what an item says of a circuit to the sequence of that.
func (s *Structure) attach(body flat.Body, all []*Sequence) {
	over := func(next []flat.Var, base int64) *Sequence {
		at := slices.IndexFunc(all, func(q *Sequence) bool { return q.Base == base && slices.EqualFunc(q.Next, next, s.same) })
		if at < 0 {
			return &Sequence{}
		}
		return all[at]
	}
	switch b := body.(type) {
	case *constraint.Accumulation[flat.Var]:
		q := over(b.Next, b.Base)
		q.Quantities = append(q.Quantities, Quantity{s.levels(b.Leaving), s.levels(b.Arriving), b.Step})
	case *constraint.Sequence[flat.Var]:
		// The number of the list is a quantity that no arc changes.
		q, list := over(b.Next, 0), Quantity{s.levels(b.List), s.levels(b.List), func(int, int) ir.Interval { return ir.Interval{} }}
		q.Depots = nil
		for node := len(b.List); node < len(b.Next); node++ {
			q.Depots = append(q.Depots, node)
			list.Leaving, list.Arriving = append(list.Leaving, number(node-len(b.List))), append(list.Arriving, number(b.Ending(node)))
		}
		q.Quantities = append(q.Quantities, list)
	}
}

func (s *Structure) same(x, y flat.Var) bool {
	return x == y || s.model.Fixed(x) && slices.Equal(s.model.Domains[x], s.model.Domains[y])
}

func number(v int) Level { return Level{Interval: ir.Point(int64(v))} }

func (s *Structure) levels(vars []flat.Var) []Level {
	levels := make([]Level, len(vars))
	for i, x := range vars {
		levels[i] = Level{x, s.model.Domains[x].Hull()}
	}
	return levels
}

// findDepots takes the nodes that no quantity passes through, unless the model names its lists.
func (s *Structure) findDepots(q *Sequence) {
	if q.Depots != nil {
		return
	}
	optional := func(node int) bool { return s.model.Domains[q.Next[node]].Contains(q.Base + int64(node)) }
	var required []int
	for node := range q.Next {
		passes := func(by Quantity) bool {
			return by.Leaving[node] == by.Arriving[node] && by.Leaving[node].Var != flat.Zero
		}
		if !slices.ContainsFunc(q.Quantities, passes) {
			q.Depots = append(q.Depots, node)
		}
		if !optional(node) {
			required = append(required, node)
		}
	}
	if len(q.Depots) > 1 { // a lone vehicle may stay at home
		q.Depots = slices.DeleteFunc(q.Depots, optional)
	}
	if len(q.Quantities) == 0 || len(q.Depots) == 0 { // a plain tour may start anywhere
		q.Depots = required[:min(len(required), 1)]
	}
}

// ArcCosts returns the part of the cost that lies on a sequence, by tail and head, or nil if
// none does. The cost of a loop is that of leaving its node out. A quantity's level at the end
// of a route is priced as the sum of its least steps, which it is if nothing waits.
func (s *Structure) ArcCosts(q *Sequence) [][]float64 {
	costs, priced := make([][]float64, len(q.Next)), false
	for from := range costs {
		costs[from] = make([]float64, len(q.Next))
	}
	outcomes, weights := OutcomesOf(s.model, q.Next), map[flat.Var]int64{}
	for _, t := range s.Cost().Floor.Terms {
		outcome, isOnArcs := outcomes[t.Var]
		for to := 0; isOnArcs && to < len(costs); to++ {
			value, _ := outcome.At(q.Base + int64(to))
			costs[outcome.Node][to] += float64(t.Coef) * float64(value)
		}
		priced, weights[t.Var] = priced || isOnArcs, t.Coef
	}
	for _, by := range q.Quantities {
		var weight int64
		for _, depot := range q.Depots {
			weight = max(weight, weights[by.Arriving[depot].Var])
		}
		for from := 0; weight > 0 && from < len(costs); from++ {
			for to := range costs {
				costs[from][to] += float64(weight) * float64(max(by.Step(from, to).Lo, 0))
			}
		}
		priced = priced || weight > 0
	}
	if !priced {
		return nil
	}
	return costs
}
