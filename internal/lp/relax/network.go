package relax

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
)

const fewestStops, mostStops = 4, 1024

// Network is arcs that can only form paths, since a quantity such as a load or a time
// rises along each. At most one arc leaves a node, and at most one enters. The demands of
// the nodes of one path add up to at most Capacity, which is positive.
type Network struct {
	Demands  []int64
	Capacity int64
	Arcs     []Arc
}

// findNetworks states the paths of the model, whose own rows give a very weak relaxation.
func (b *builder) findNetworks() {
	for _, rises := range b.structure.Paths() {
		b.poll()
		if network, useful := b.network(rises); useful {
			b.Networks = append(b.Networks, network)
		}
	}
}

// network numbers the nodes. A node's demand is the least gap on the arcs that enter it or,
// if that asks for more paths, on those that leave it.
func (b *builder) network(rises []structure.Rise) (n Network, useful bool) {
	var levels []flat.Var
	var gapsIn, gapsOut []int64
	numbers := map[flat.Var]int32{}
	node := func(x flat.Var) int32 {
		if _, known := numbers[x]; !known {
			numbers[x], levels, gapsIn, gapsOut = int32(len(levels)), append(levels, x), append(gapsIn, 0), append(gapsOut, 0)
		}
		return numbers[x]
	}
	lower := func(least *int64, gap int64) {
		if *least == 0 || gap < *least {
			*least = gap
		}
	}
	for _, r := range rises {
		if x := r.When.Var; b.model.Domains[x].Size() > 2 && !b.hasLiterals(x) || b.model.Entails(r.When.Not()) {
			continue
		}
		arc := Arc{node(r.From), node(r.To), b.literal(r.When)}
		n.Arcs = append(n.Arcs, arc)
		lower(&gapsOut[arc.From], r.Gap)
		lower(&gapsIn[arc.To], r.Gap)
	}
	if len(levels) < fewestStops || len(levels) > mostStops || len(n.Arcs) < 2*len(levels) {
		return n, false
	}
	none := make([]int64, len(levels))
	n.Demands, n.Capacity = gapsIn, b.widestRise(levels, gapsIn, none)
	if other := (Network{gapsOut, b.widestRise(levels, none, gapsOut), n.Arcs}); other.paths() > n.paths() {
		n = other
	}
	return n, n.paths() > 1 || len(b.Circuits) == 0 // a circuit has its own subtour cuts
}

// widestRise returns how far a quantity can get from before some node to after some node.
func (b *builder) widestRise(levels []flat.Var, before, after []int64) int64 {
	least, most := b.model.Min(levels[0]), b.model.Max(levels[0])
	for i, x := range levels {
		least, most = min(least, b.model.Min(x)-before[i]), max(most, b.model.Max(x)+after[i])
	}
	return most - least
}

// paths returns a lower bound on the number of paths that cover all nodes.
func (n *Network) paths() float64 {
	var total int64
	for _, demand := range n.Demands {
		total += demand
	}
	return float64(total) / float64(n.Capacity)
}
