package relax

import (
	"math"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// Transitive is a relation such as <= or =. No path of links that are taken leads from
// one end of a denial that is taken to its other end.
type Transitive struct {
	Nodes          int
	Links, Denials []Arc
}

// relaxComparisons gives the orders and the equalities their graphs, for cuts.
func (b *builder) relaxComparisons() {
	var order, equality Transitive
	nodes := map[flat.Var]int{}
	equals := map[flat.Var][]structure.Comparison{} // by X
	for _, c := range b.structure.Comparisons() {
		x, y := int32(collect.Number(nodes, c.X)), int32(collect.Number(nodes, c.Y))
		forth, back := Arc{x, y, b.literal(c.When)}, Arc{y, x, b.literal(c.When)}
		switch c.Relation {
		case flat.AtMost:
			order.Links = append(order.Links, forth)
			if c.Strict {
				order.Denials = append(order.Denials, back)
			}
		case flat.Differs:
			equality.Denials = append(equality.Denials, forth)
		case flat.Equal:
			equality.Links = append(equality.Links, forth, back)
			equals[c.X] = append(equals[c.X], c)
			c.X, c.Y = c.Y, c.X
			equals[c.X] = append(equals[c.X], c)
		}
	}
	for _, t := range [...]Transitive{order, equality} {
		if t.Nodes = len(nodes); len(t.Links) > 0 && len(t.Denials) > 0 {
			b.Transitives = append(b.Transitives, t)
		}
	}
	for x := 0; x < len(b.model.Domains) && len(equals) > 0; x++ {
		if own := equals[flat.Var(x)]; len(own) > 1 && b.affordValues(int64(len(own)), flat.Var(x)) {
			b.limitEquals(flat.Var(x), own)
		}
	}
}

// limitEquals says that the variables which equal x fit beside it into its bin, whichever that is.
func (b *builder) limitEquals(x flat.Var, equals []structure.Comparison) {
	var load exact.Expression
	bins, room := b.structure.Bins(), int64(math.MinInt64)
	weights := map[flat.Var]int64{}
	for _, c := range equals {
		weights[c.Y] = math.MaxInt64
	}
	for v := range b.model.Domains[x].Values() {
		bin := bins[flat.EQ(x, v)]
		if bin == nil {
			return
		}
		room = max(room, load.Add(bin.Capacity, -bin.Weights[x]))
		for y, weight := range weights {
			if b.model.Domains[y].Contains(v) {
				weights[y] = min(weight, bin.Weights[y])
			}
		}
	}
	for _, c := range equals {
		if weight := weights[c.Y]; weight < math.MaxInt64 {
			load.Plus(weight, b.literal(c.When))
		}
		weights[c.Y] = 0 // it weighs once, however often it is compared
	}
	b.require(load.AtMost(room))
}
