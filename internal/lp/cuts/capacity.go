package cuts

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// Capacities offers rounded capacity cuts: a set of nodes needs as many paths as its demand
// fills, and each path uses one arc fewer than it has nodes. It grows a set from each node
// in turn, by the node that is most tied to it.
func (s *Separator) Capacities(n *relax.Network, first int, deadline int64) {
	nodes := len(n.Demands)
	ties := make([][]flow, nodes)
	for _, a := range n.Arcs {
		if amount := a.Taken.At(s.values); amount > tolerance {
			ties[a.From] = append(ties[a.From], flow{a.From, a.To, amount})
			ties[a.To] = append(ties[a.To], flow{a.To, a.From, amount})
		}
	}
	s.Work += int64(len(n.Arcs))
	g := growth{Network: n, ties: ties, pull: make([]float64, nodes), inside: make([]bool, nodes), tried: map[uint64]bool{}}
	for i := 0; i < nodes && s.Work < deadline; i++ {
		if set := s.mostOverloaded(&g, int32((first+i)%nodes)); set != nil {
			s.offerCapacity(&g, set)
		}
	}
}

// growth is the scratch space of the search for overloaded sets.
type growth struct {
	*relax.Network
	ties   [][]flow  // by node
	pull   []float64 // by node: the flow between it and the set
	inside []bool
	tried  map[uint64]bool // by the hash of a set
}

func (g *growth) pathsFor(demand int64) int64 { return max(ir.CeilDiv(demand, g.Capacity), 1) }

// mostOverloaded returns the most violated new set on the way from one node, or nil.
func (s *Separator) mostOverloaded(g *growth, seed int32) []int32 {
	clear(g.pull)
	clear(g.inside)
	var members []int32
	var demand int64
	var hash, bestHash uint64
	within, bestSize, worst := 0.0, 0, leastFraction
	for frontier := []int32{seed}; len(frontier) > 0; {
		at := 0
		for i, node := range frontier {
			if g.pull[node] > g.pull[frontier[at]] {
				at = i
			}
		}
		node := frontier[at]
		frontier = slices.Delete(frontier, at, at+1)
		members, g.inside[node] = append(members, node), true
		within, demand, hash = within+g.pull[node], demand+g.Demands[node], hash+flat.Mix(flat.Mix(1, uint64(node)), 0)
		if excess := within - float64(int64(len(members))-g.pathsFor(demand)); excess > worst && !g.tried[hash] {
			bestSize, bestHash, worst = len(members), hash, excess+tolerance
		}
		for _, f := range g.ties[node] {
			if !g.inside[f.to] && g.pull[f.to] == 0 {
				frontier = append(frontier, f.to)
			}
			g.pull[f.to] += f.amount
		}
		s.Work += int64(8 + len(frontier) + len(g.ties[node]))
	}
	if bestSize == 0 {
		return nil
	}
	g.tried[bestHash] = true
	return members[:bestSize]
}

func (s *Separator) offerCapacity(g *growth, set []int32) {
	clear(g.inside)
	var demand int64
	for _, node := range set {
		g.inside[node], demand = true, demand+g.Demands[node]
	}
	within := s.arcsWithin(g.Arcs, g.inside)
	s.offer(within.AtMost(int64(len(set)) - g.pathsFor(demand)))
}
