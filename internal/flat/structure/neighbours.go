package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Neighbours is the order of a machine that has set-ups between neighbours. Its nodes are the
// slots, and then the idle machine.
type Neighbours struct {
	*constraint.Setups[flat.Var]
	// Costs is the part of the cost that lies on each two neighbours, like Times, or nil.
	Costs *ir.Tuples
	// Activities has the set-up before each slot, if set-ups are tasks. No lag ties one to its task.
	Activities []int
	// Owners has the activity of the task in each slot.
	Owners []int

	lengths [][]int64 // by slot, and mode of its set-up
}

// Idle returns the node of the idle machine.
func (n *Neighbours) Idle() int { return len(n.Tasks) }

// Cost returns that of node b just after node a.
func (n *Neighbours) Cost(a, b int) int64 {
	if n.Costs == nil {
		return 0
	}
	return n.Costs.Row(a)[b]
}

// Total returns the cost of an order of so many present slots. An absent task is its own neighbour.
func (n *Neighbours) Total(present int, slotAt func(place int) int) (total int64) {
	if n.Costs == nil {
		return 0
	}
	before := n.Idle()
	for slot := range n.Idle() {
		total += n.Cost(slot, slot)
	}
	for place := range present {
		slot := slotAt(place)
		total, before = total+n.Cost(before, slot)-n.Cost(slot, slot), slot
	}
	return total + n.Cost(before, n.Idle())
}

// SetupMode returns the mode of the set-up from node a to slot b, where a is b if that is absent.
func (n *Neighbours) SetupMode(a, b int) int { return max(0, slices.Index(n.lengths[b], n.Time(a, b))) }

// Assign gives the order's variables their values, given the present slots in order.
func (n *Neighbours) Assign(slots []int, set func(flat.Var, int64)) {
	previous, last := make([]int, len(n.Previous)), n.Idle()
	for slot := range previous {
		previous[slot] = slot
	}
	for _, slot := range slots {
		previous[slot], last = last, slot
	}
	previous[n.Idle()] = last
	for node, x := range n.Previous {
		set(x, int64(previous[node]))
	}
}

// readNeighbourCosts moves the lookups of previous tasks out of the rest of the cost.
func (r *scheduleReader) readNeighbourCosts() {
	type node struct {
		*Neighbours
		number int
	}
	nodes := map[flat.Var]node{}
	for _, renewable := range r.Renewables {
		n := renewable.Neighbours
		if n == nil {
			continue
		}
		for number, x := range n.Previous {
			nodes[x] = node{n, number}
		}
		for slot, a := range n.Activities {
			n.lengths = append(n.lengths, r.byMode(a, n.Setups.Setups[slot].Length, func(v int64) int64 { return v }).Values)
		}
	}
	r.Rest = slices.DeleteFunc(r.Rest, func(t flat.Term) bool {
		x, of := r.functionOfOne(t.Var)
		b, isNode := nodes[x]
		if !isNode {
			return false
		}
		if size := len(b.Previous); b.Costs == nil {
			b.Costs = &ir.Tuples{Arity: size, Cells: make([]int64, size*size)}
		}
		for a := range r.m.Domains[x].Intersect(ir.Range(0, int64(b.Idle()))).Values() {
			b.Costs.Row(int(a))[b.number] += t.Coef * of(a)
		}
		return true
	})
}

// functionOfOne returns the variable of which y is a lookup or an indicator, or else y itself.
func (r *scheduleReader) functionOfOne(y flat.Var) (x flat.Var, of func(int64) int64) {
	if b := r.definitions.Lookup(y); b != nil {
		return b.Index.Var, func(v int64) int64 { return entryOf(b.Values, b.Index, v) }
	}
	if l, isIndicator := r.definitions.Indicated(y); isIndicator {
		return l.Var, func(v int64) int64 { return oneIf(l.Accepts(v)) }
	}
	return y, func(v int64) int64 { return v }
}
