package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// arcs is the arc that leaves each node of a circuit. A change of one costs constant time.
type arcs struct {
	heads, lists []nodeID
	classes      int64 // of lists
}

func (b *builder) arcsOf(needs *guards, next, list []flat.Var, base int64, classes int) arcs {
	a := arcs{lists: b.nodesOf(list), classes: int64(classes)}
	for _, x := range next {
		a.heads = append(a.heads, b.index(needs, b.shifted(flat.Shifted{Var: x, Offset: -base}), len(next)))
	}
	if len(list) == 0 {
		a.lists = slices.Repeat([]nodeID{b.constant(0)}, len(next))
	}
	return a
}

// onArc returns a function of the list and the head of the arc from a node, and of some levels.
func (b *builder) onArc(a arcs, from int, within ir.Interval, fn func(list, to int, levels []int64) int64, levels ...nodeID) nodeID {
	s := b.over(append([]nodeID{a.lists[from], a.heads[from]}, levels...), within)
	if len(levels) == 0 {
		s.grain = 0
	}
	lists, nodes := a.classes, int64(len(a.heads))
	return b.function(s, func(v []int64) int64 { return fn(int(min(v[0], lists-1)), int(min(max(v[1], 0), nodes-1)), v[2:]) })
}

func (b *builder) total(needs *guards, c *constraint.Total[flat.Var]) nodeID {
	a, within := b.arcsOf(needs, c.Next, c.List, c.Base, len(c.Values)), c.Values.Bounds()
	mayBar := slices.ContainsFunc(c.Values, (*constraint.Matrix).IsComputed)
	var sum form
	for from := range c.Next {
		b.addTo(&sum, 1, b.onArc(a, from, within, func(list, to int, _ []int64) int64 {
			return min(max(c.Values.On(list).At(from, to), within.Lo), within.Hi)
		}))
		if mayBar {
			b.need(needs, b.onArc(a, from, ir.Interval{Hi: 1}, func(list, to int, _ []int64) int64 {
				return oneIf(c.Values.On(list).Bars(c.Values.On(list).At(from, to)))
			}))
		}
	}
	return b.linear(kindSum, sum)
}

func (b *builder) accumulation(c *constraint.Accumulation[flat.Var]) (parts guards) {
	a, arriving := b.arcsOf(&parts, c.Next, c.List, c.Base, c.Lists()), b.hub(b.nodesOf(c.Arriving))
	for from, leaving := range b.nodesOf(c.Leaving) {
		parts = append(parts, b.onArc(a, from, ir.Interval{Hi: maxDegree}, func(list, to int, levels []int64) int64 {
			step := c.StepOn(list, from, to)
			degree := beyond(step, levels[1]-levels[0]) + oneIf(c.Least.On(list).Bars(step.Lo))
			if len(c.Within) > 0 && list >= 0 {
				degree += beyond(c.Within[list], levels[0]) + beyond(c.Within[list], levels[1])
			}
			return min(degree, maxDegree)
		}, leaving, b.gather(a.heads[from], arriving)))
	}
	return parts
}

// beyond returns how far a value lies outside an interval.
func beyond(within ir.Interval, v int64) int64 {
	return min(max(within.Lo-v, v-within.Hi, 0), maxDegree)
}

// leadLevels has each free level follow the least that the arc into its node allows.
func (b *builder) leadLevels(c *constraint.Accumulation[flat.Var]) {
	targets, some := b.targets(c.Arriving)
	if !some {
		return
	}
	a := b.arcsOf(new(guards), c.Next, c.List, c.Base, c.Lists())
	for from, leaving := range b.nodesOf(c.Leaving) {
		b.follower(targets, a.heads[from], b.onArc(a, from, ir.Everything(), func(list, to int, levels []int64) int64 {
			return levels[0] + c.StepOn(list, from, to).Lo
		}, leaving))
	}
}

// listsOf returns the list that leaves each node of a sequence, and the one that arrives there.
func (b *builder) listsOf(c *constraint.Sequence[flat.Var]) (leaving, arriving []nodeID) {
	leaving, arriving = b.nodesOf(c.List), b.nodesOf(c.List)
	for list := range c.Lists() {
		leaving, arriving = append(leaving, b.constant(int64(list))), append(arriving, b.constant(int64(c.Ending(len(arriving)))))
	}
	return leaving, arriving
}

// sequence requires each node's successor to be in its list.
func (b *builder) sequence(c *constraint.Sequence[flat.Var]) (parts guards) {
	leaving, arriving := b.listsOf(c)
	hub := b.hub(arriving)
	for from, head := range b.arcsOf(&parts, c.Next, nil, 0, 1).heads {
		f := b.formOf(b.gather(head, hub))
		b.addTo(&f, -1, leaving[from])
		parts = append(parts, b.linear(kindNonZero, f))
	}
	return parts
}

func (b *builder) leadLists(c *constraint.Sequence[flat.Var]) {
	targets, some := b.targets(c.List)
	if !some {
		return
	}
	leaving, _ := b.listsOf(c)
	for from, next := range b.nodesOf(c.Next) {
		b.follower(targets, next, leaving[from])
	}
}
