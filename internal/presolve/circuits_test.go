package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// arcCircuit returns successors, and a Boolean for each arc. That of a loop says that the node is visited.
func (b *builder) arcCircuit(nodes int) (next []flat.Var, x [][]flat.Var) {
	next = b.alike(nodes, 0, int64(nodes-1))
	b.global(&constraint.Circuit[flat.Var]{Next: slices.Clone(next), MayBeEmpty: b.IntN(4) > 0})
	for from, successor := range next {
		x = append(x, nil)
		for to := range nodes {
			l := flat.EQ(successor, int64(to))
			if to == from {
				l = l.Not()
			}
			x[from] = append(x[from], b.indicator(l))
		}
	}
	return next, x
}

// rootAt keeps a node in every circuit that is not empty.
func (b *builder) rootAt(x [][]flat.Var, depot int) {
	for node := range x {
		if node != depot {
			b.row(flat.AtMost, 0, difference(x[node][node], x[depot][depot])...)
		}
	}
}

// visitsOrArcs returns Booleans whose sum counts the visits to a node: those, its arcs in, or its arcs out.
func (b *builder) visitsOrArcs(layers [][][]flat.Var, node int) (counted []flat.Var) {
	style := b.IntN(3)
	for _, x := range layers {
		for other := range x {
			switch {
			case style == 0 && other == node, style == 1 && other != node:
				counted = append(counted, x[other][node])
			case style == 2 && other != node:
				counted = append(counted, x[node][other])
			}
		}
	}
	return counted
}

func circuitsByVehicle(b *builder, vehicles int, timed bool) {
	const visits = 3
	nodes, style := visits+1+b.IntN(2), b.IntN(3)
	var layers [][][]flat.Var
	var cost []flat.Term
	var levels []flat.Var
	if timed {
		levels = b.alike(visits, 1, 2)
	}
	if timed || vehicles > 2 {
		nodes = visits + 1
	}
	for range vehicles {
		next, x := b.arcCircuit(nodes)
		b.rootAt(x, 0)
		if nodes > visits+1 { // the route ends at a node of its own
			b.Domains[next[nodes-1]] = ir.DomainOf(0)
		}
		if b.IntN(4) == 0 {
			b.clause(flat.LE(x[b.IntN(visits+1)][1+b.IntN(visits)], 0))
		}
		length := b.priced(slices.Concat(x...))
		switch b.IntN(3) {
		case 0:
			b.row(flat.AtMost, b.between(1, 4), b.priced([]flat.Var{x[1][1], x[2][2], x[3][3]})...)
		case 1:
			b.row(flat.AtMost, b.between(5, 9), length...)
		default:
			length = ones([]flat.Var{b.define(length...)})
		}
		if timed {
			b.riseAlong(x, levels, style)
		}
		layers, cost = append(layers, x), append(cost, length...)
	}
	for node := 1; node <= visits; node++ {
		visited := collect.Map(layers, func(x [][]flat.Var) flat.Var { return x[node][node] })
		relation := flat.Equal
		if vehicles == 1 || node == 1 && b.IntN(2) == 0 {
			relation = flat.AtMost
		}
		b.row(relation, 1, ones(b.visitsOrArcs(layers, node))...)
		cost = append(cost, flat.Term{Coef: -4, Var: visited[0]})
	}
	if vehicles == 1 {
		b.clause(flat.GE(layers[0][0][0], 1))
	}
	b.minimise(flat.MergeTerms(cost)...)
}

// circuitsOfTasks plants two machines. Either each task may take one of them, or both take all in one order.
func circuitsOfTasks(b *builder, oneOrder bool) {
	const tasks = 3
	home, starts := b.IntN(tasks+1), b.alike(tasks, 0, 2)
	var layers [][][]flat.Var
	var cost []flat.Term
	for k := range 2 {
		next, x := b.arcCircuit(tasks + 1)
		b.rootAt(x, home)
		if oneOrder && k > 0 {
			starts = b.alike(tasks, 0, 3)
		}
		nodes, machine := slices.Delete([]int{0, 1, 2, 3}, home, home+1), &flat.Disjunctive{}
		for i, node := range nodes {
			task := flat.Task{Start: starts[i], Length: b.constant(1)}
			switch {
			case oneOrder:
				b.clause(flat.GE(x[node][node], 1))
			case k == 0:
				task = task.When(x[node][node])
			default:
				loop := b.indicator(flat.EQ(next[node], int64(node)))
				task = task.When(b.variable(0, 1))
				b.row(flat.Equal, 1, ones([]flat.Var{loop, task.Present})...)
			}
			machine.Tasks = append(machine.Tasks, task)
			b.clause(flat.LE(x[home][node], 0), flat.GE(starts[i], b.between(0, 2)/2))
			for j, other := range nodes {
				if j == i {
					continue
				}
				b.require(0, x[node][other:other+1], -1-b.between(0, 2)/2, difference(starts[i], starts[j])...)
				if oneOrder && k > 0 {
					b.row(flat.Equal, 0, difference(layers[0][node][other], x[node][other])...)
				}
				b.clause(flat.LE(x[node][other], 0), flat.GE(x[other][other], 1))
			}
			if !oneOrder && k > 0 {
				b.row(flat.AtMost, 1, ones([]flat.Var{layers[0][node][node], x[node][node]})...)
				b.row(flat.AtMost, 0, difference(starts[i], b.define(flat.Term{Coef: 3, Var: layers[0][node][node]}, flat.Term{Coef: 3, Var: x[node][node]}))...)
			}
		}
		b.global(machine)
		layers, cost = append(layers, x), append(cost, b.priced(slices.Concat(x...))...)
	}
	b.minimise(append(cost, ones(starts)...)...)
}

func hasSetups(oneOrder bool) func(*structure.Structure) bool {
	return func(s *structure.Structure) bool {
		all := s.Resources()
		return len(all) == 2 && all[0].Setups != nil && all[1].Setups != nil && len(s.Sequences()) == 0 &&
			slices.Equal(all[0].Setups.Previous, all[1].Setups.Previous) == oneOrder
	}
}

// hasLists asks for lists that are stated as such.
func hasLists(lists int) func(*structure.Structure) bool {
	return func(s *structure.Structure) bool {
		isNamed := func(n structure.Node) bool { return n.List != flat.NoVar }
		return hasRoutes(lists, 0)(s) && slices.ContainsFunc(s.Sequences()[0].Nodes, isNamed)
	}
}
