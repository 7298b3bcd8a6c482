package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// newOrder adds the predecessors of a cycle, and makes its successors follow from them.
func (r *neighbours) newOrder(k, home int, tasks []flat.Task) *order {
	c := r.all[k]
	o := &order{slots: make([]int, c.nodes), previous: make([]flat.Var, c.nodes), present: make([]flat.Lit, c.nodes)}
	names := make([]int64, c.nodes) // by slot
	for node, t := range tasks {
		switch {
		case node == home:
			o.slots[node] = c.nodes - 1
		case node > home:
			o.slots[node] = node - 1
		default:
			o.slots[node] = node
		}
		names[o.slots[node]], o.present[o.slots[node]] = c.loop(node), r.presence(t)
	}
	tails, following := make([][]int64, c.nodes), make([]flat.Var, c.nodes)
	for node, x := range c.next {
		var heads []int64
		for v := range c.heads(r.Editor, node).Values() {
			if to := int(v - c.base); to != home || node != home || c.body.MayBeEmpty {
				tails[o.slots[to]], heads = append(tails[o.slots[to]], int64(o.slots[node])), append(heads, int64(o.slots[to]))
			}
		}
		following[o.slots[node]] = newVarOrRefute(r.Editor, ir.DomainOf(heads...))
		r.AddGlobal(flat.NoOrigin, &flat.Lookup{Index: flat.Shifted{Var: following[o.slots[node]]}, Values: names, Result: x})
		r.Primary[x] = false
	}
	for slot := range o.previous {
		o.previous[slot] = newVarOrRefute(r.Editor, ir.DomainOf(tails[slot]...))
		r.Primary[o.previous[slot]], r.slotOf[o.previous[slot]] = true, stop{k, slot}
	}
	r.AddGlobal(flat.NoOrigin, &constraint.Channel[flat.Var]{X: slices.Clone(o.previous), Y: following})
	r.Introduce(func(values []int64) {
		for node, x := range c.next {
			to := min(max(values[x]-c.base, 0), int64(c.nodes-1))
			values[o.previous[o.slots[to]]], values[following[o.slots[node]]] = int64(o.slots[node]), int64(o.slots[to])
		}
	}, o.previous, following, c.next)
	r.gone[c.body] = true
	return o
}

// restate has a literal on one arc speak of the predecessors, and one on a loop of the task's presence.
func (r *neighbours) restate(l *flat.Lit, at stop) {
	o, c := r.orders[at.cycle], r.all[at.cycle]
	if o == nil {
		return
	}
	v, from := c.loop(at.node), o.slots[at.node]
	taken, isArc := says(r.Editor, *l, v)
	if !isArc {
		v, taken = onlyValue(r.Editor, *l)
		isArc = taken
	}
	if !isArc {
		v, isArc = onlyValue(r.Editor, l.Not())
	}
	if !isArc {
		return
	}
	to := o.slots[v-c.base]
	*l = flat.EQ(o.previous[to], int64(from))
	if to == from && to != c.nodes-1 {
		*l = o.present[to].Not()
	}
	if !taken {
		*l = l.Not()
	}
}

// dropImplied drops the clauses which say that neighbours are present, and that nothing is on an
// idle machine. They would make the order a part of each task's mode.
func (r *neighbours) dropImplied() {
	implies := func(taken, l flat.Lit) bool {
		at, isPrevious := r.slotOf[taken.Var]
		if !isPrevious || taken.Op != flat.OpEQ {
			return false
		}
		o, l := r.orders[at.cycle], r.Normal(l)
		if int(taken.Value) == at.node {
			return slices.Contains(o.present, l.Not())
		}
		return l == o.present[at.node] || l == o.present[taken.Value]
	}
	r.Clauses = edit.Sift(r.Editor, r.Clauses, func(_ int, c *flat.Clause) bool {
		return len(c.Lits) != 2 || !implies(c.Lits[0].Not(), c.Lits[1]) && !implies(c.Lits[1].Not(), c.Lits[0])
	})
}
