package route

import (
	"cmp"
	"maps"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// mostLegs bounds the memory of all dimensions. The smallest are left out.
const mostLegs = 4 * mostNodes * mostNodes

// usage is how the links use a variable.
type usage struct {
	ends    [2]int  // the nodes that all its arcs so far have; none for one ruled out
	leaving [2]bool // whether some arc leaves that node
	entered [2]bool
}

func (u *usage) note(l link) {
	for k, node := range u.ends {
		if node != l.from && node != l.to {
			u.ends[k] = none
		}
		u.leaving[k] = u.leaving[k] || node == l.from
		u.entered[k] = u.entered[k] || node == l.to
	}
}

// node returns the node whose level the variable is, or none. A level matters both
// on the way in and on the way out. A depot's variables do not.
func (u *usage) node() int {
	for k, node := range u.ends {
		if node != none && u.leaving[k] && u.entered[k] {
			return node
		}
	}
	return none
}

// levelVariables returns the node of each variable that is a level.
func (r *reader) levelVariables() map[int]int {
	usages := map[int]*usage{}
	for _, l := range r.links {
		for _, x := range [...]int{l.plus, l.minus} {
			if usages[x] == nil {
				usages[x] = &usage{ends: [2]int{l.from, l.to}}
			}
			usages[x].note(l)
		}
	}
	nodeOf := map[int]int{}
	for x, u := range usages {
		if x != none && u.node() != none {
			nodeOf[x] = u.node()
		}
	}
	return nodeOf
}

// families groups the levels that links join, the largest group first.
func (r *reader) families(nodeOf map[int]int) [][]int {
	parent := map[int]int{}
	for x := range nodeOf {
		parent[x] = x
	}
	root := func(x int) int {
		for parent[x] != x {
			parent[x] = parent[parent[x]]
			x = parent[x]
		}
		return x
	}
	for _, l := range r.links {
		a, isLevel := nodeOf[l.plus]
		if b, alsoLevel := nodeOf[l.minus]; isLevel && alsoLevel && a != b {
			parent[root(l.plus)] = root(l.minus)
		}
	}
	byRoot := map[int][]int{}
	for _, x := range slices.Sorted(maps.Keys(nodeOf)) {
		byRoot[root(x)] = append(byRoot[root(x)], x)
	}
	return slices.SortedFunc(maps.Values(byRoot), func(a, b []int) int { return cmp.Or(len(b)-len(a), a[0]-b[0]) })
}

// findDimensions turns the links into dimensions, and takes the nodes without a level for depots.
func (r *reader) findDimensions(nodeOf map[int]int, families [][]int) {
	const mostDimensions = 8
	g := r.graph
	hasLevel := make([]bool, g.nodes)
	for _, family := range families {
		if len(g.dimensions) == mostDimensions || (len(g.dimensions)+1)*g.nodes*g.nodes > mostLegs {
			break
		}
		levelAt := slices.Repeat([]int{none}, g.nodes)
		for _, x := range family {
			levelAt[nodeOf[x]], hasLevel[nodeOf[x]] = x, true
		}
		g.dimensions = append(g.dimensions, r.dimensionOf(levelAt))
	}
	isDepot := func(node int) bool { return !hasLevel[node] && !g.optional(node) }
	switch levelless := slices.Index(hasLevel, false); {
	case len(g.dimensions) == 0: // a plain tour, which may start anywhere
		isDepot = func(node int) bool { return len(g.depots) == 0 && !g.optional(node) }
	case levelless >= 0 && !slices.Contains(hasLevel[levelless+1:], false): // a lone vehicle, which may stay at home
		isDepot = func(node int) bool { return node == levelless }
	}
	for node := range g.nodes {
		if isDepot(node) {
			g.depots = append(g.depots, node)
		} else {
			g.visits = append(g.visits, node)
		}
	}
}

// dimensionOf gathers the links on the given variable of each node.
func (r *reader) dimensionOf(levelAt []int) dimension {
	n := r.graph.nodes
	d := dimension{legs: make([]leg, n*n), levels: make([]ir.Interval, n)}
	for node, x := range levelAt {
		d.levels[node] = r.boundsOr(x, anyLevel())
	}
	for at := range d.legs {
		d.legs[at] = leg{tail: d.levels[at/n], step: anyLevel(), head: d.levels[at%n]}
	}
	for _, l := range r.links {
		tail, head := levelAt[l.from], levelAt[l.to]
		if l.minus != none && l.minus == head || l.plus != none && l.plus == tail {
			l.plus, l.minus, l.within = l.minus, l.plus, negated(l.within)
		}
		leg := &d.legs[l.from*n+l.to]
		onHead, onTail := head != none && l.plus == head, tail != none && l.minus == tail
		// Any other variable is free to take whichever of its values suits.
		switch {
		case onHead && onTail:
			leg.step = meet(leg.step, l.within)
		case onHead:
			leg.head = meet(leg.head, added(l.within, r.boundsOr(l.minus, ir.Interval{})))
		case onTail:
			leg.tail = meet(leg.tail, added(negated(l.within), r.boundsOr(l.plus, ir.Interval{})))
		}
	}
	return d
}

func (r *reader) boundsOr(x int, otherwise ir.Interval) ir.Interval {
	if x == none {
		return otherwise
	}
	return r.domains.Bounds(x)
}

func negated(a ir.Interval) ir.Interval { return ir.Interval{Lo: -a.Hi, Hi: -a.Lo} }

func added(a, b ir.Interval) ir.Interval { return ir.Interval{Lo: a.Lo + b.Lo, Hi: a.Hi + b.Hi} }
