package route

import (
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// node is a visit, the start of a route or its end, numbered in that order. Visits that are
// near each other have near numbers, so that a region's part of a matrix fits in the cache.
type node = int64

const (
	none = -1
	// vast bounds levels and steps, and dearest the cost of an arc, so that no sum overflows.
	vast    = 1 << 52
	dearest = 1 << 44
)

// problem is a sequence as the search sees it. It does not change.
type problem struct {
	visits, routes int64
	sources        []int // by node: its number in the sequence
	sites          []site
	near           [][]int32 // by visit: others, from the nearest on
	reloads        []node    // optional visits at which a quantity starts afresh
	paired         bool      // some visit has a partner

	costs []*matrix // by route
	// barred is the cost of an arc that may not be taken, and more than that of any other.
	barred int64
	// surrogate says that the model's cost is not on the arcs, and that theirs only guides the search.
	surrogate bool
	fees      []int64 // by route: the cost of having any visit

	capacities []capacity
	quantities []*quantity
}

// site is what a visit asks for, besides its arcs and levels.
type site struct {
	optional bool
	penalty  int64 // the cost of leaving it out
	// partner must be on the same route, or is none. If it leads, it must come first.
	partner        node
	leads, follows bool
	routes         ir.Domain // those that may take it, or nil for all
	routeCosts     []int64   // by route: what it costs to be there, or nil
}

// capacity is a quantity of which only the sum over a route matters.
type capacity struct {
	demands []int64 // by visit
	most    []int64 // by route
}

// quantity is a level at each node, with all its rules and costs.
type quantity struct {
	*structure.Quantity
	least, most []*matrix // by route; most is nil if the quantity may wait
	// profiles are relaxations of it that the plan keeps up to date.
	profiles []*profile
	// needsChain says that the profiles miss a rule or a cost, which only a whole route's chain shows.
	needsChain bool
	// delays says that the least levels may not be the cheapest.
	delays bool
}

func (p *problem) nodes() int64       { return p.visits + 2*p.routes }
func (p *problem) start(r int64) node { return p.visits + r }
func (p *problem) end(r int64) node   { return p.visits + p.routes + r }

func (s *site) allows(r int64) bool { return s.routes == nil || s.routes.Contains(r) }

// first returns the visit by which a visit and its partner are inserted together.
func (p *problem) first(v node) node {
	if s := &p.sites[v]; s.partner != none && !s.leads {
		return s.partner
	}
	return v
}
