package lift

import (
	"maps"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const (
	// The quantities of all circuits together have at most mostSteps arcs.
	mostSteps = 1 << 23
	// mostLinkTerms is the longest row that is read arc by arc.
	mostLinkTerms = 6
	// fewestLevels is how many variables make a quantity.
	fewestLevels = 3
	noNode       = -1
)

// Quantities finds what builds up along a circuit, such as a load or the time, whether that
// is written with elements on the successors or with an implication for each arc. It adds an
// accumulation for each, from which the relaxation and the search for routes read it.
func Quantities(p *edit.Editor) {
	room, stated := mostSteps, map[flat.Var]bool{}
	for _, g := range p.Globals {
		if b, is := g.Body.(*constraint.Accumulation[flat.Var]); is {
			b.EachOperand(func(x *flat.Var) { stated[*x] = true })
		}
	}
	for _, g := range p.Globals {
		c, isCircuit := g.Body.(*constraint.Circuit[flat.Var])
		if !isCircuit || p.Cost == flat.NoVar || len(c.Next)*len(c.Next) > room/4 {
			continue
		}
		room -= p.PassWork
		links := findLinks(p, c)
		levels := levelsOf(links)
		for _, family := range families(p, links, levels) {
			if len(family) >= fewestLevels && room > 0 && !stated[family[0]] {
				room -= len(c.Next) * len(c.Next)
				p.AddImplied(accumulate(p, c, family, levels, links))
			}
		}
	}
}

// level is how the differences use a variable.
type level struct {
	node, other       int // the nodes that all its arcs so far have, or noNode
	leaving, arriving [2]bool
}

// levelsOf returns the variables whose differences all touch one node, with that first.
func levelsOf(links []link) map[flat.Var]*level {
	levels := map[flat.Var]*level{}
	for _, l := range links {
		for _, x := range [...]flat.Var{l.plus, l.minus} {
			if min(l.plus, l.minus) == flat.Zero {
				break
			}
			if levels[x] == nil {
				levels[x] = &level{node: l.from, other: l.to}
			}
			levels[x].note(l.arc)
		}
	}
	maps.DeleteFunc(levels, func(_ flat.Var, v *level) bool {
		// Of the two ends of a lone arc, or of arcs there and back, either might be meant.
		if v.node == noNode {
			v.node, v.other, v.leaving[0], v.arriving[0] = v.other, noNode, v.leaving[1], v.arriving[1]
		}
		return v.node == noNode || v.other != noNode
	})
	return levels
}

func (v *level) note(a arc) {
	for k, node := range [...]*int{&v.node, &v.other} {
		if *node != a.from && *node != a.to {
			*node = noNode
		}
		v.leaving[k], v.arriving[k] = v.leaving[k] || *node == a.from, v.arriving[k] || *node == a.to
	}
}

// families groups the levels that differences join, the largest group first.
func families(p *edit.Editor, links []link, levels map[flat.Var]*level) [][]flat.Var {
	sets := collect.NewPartition(len(p.Domains))
	for _, l := range links {
		if levels[l.plus] != nil && levels[l.minus] != nil {
			sets.Join(int32(l.plus), int32(l.minus))
		}
	}
	byRoot := map[int32][]flat.Var{}
	for _, x := range slices.Sorted(maps.Keys(levels)) {
		byRoot[sets.Find(int32(x))] = append(byRoot[sets.Find(int32(x))], x)
	}
	return slices.SortedFunc(maps.Values(byRoot), func(a, b []flat.Var) int {
		return slices.Compare([]int{len(b), int(a[0])}, []int{len(a), int(b[0])})
	})
}

// accumulate gathers the links on one family. A node that lacks a level has Zero.
func accumulate(p *edit.Editor, c *constraint.Circuit[flat.Var], family []flat.Var, levels map[flat.Var]*level, links []link) flat.Body {
	n := len(c.Next)
	q := &constraint.Accumulation[flat.Var]{Next: slices.Clone(c.Next), Base: c.Base, Leaving: make([]flat.Var, n), Arriving: make([]flat.Var, n)}
	var least, most [][]int64
	for range n {
		least, most = append(least, slices.Repeat([]int64{-constraint.Unbounded}, n)), append(most, slices.Repeat([]int64{constraint.Unbounded}, n))
	}
	for _, x := range family {
		if v := levels[x]; v.leaving[0] {
			q.Leaving[v.node] = x
		}
		if v := levels[x]; v.arriving[0] {
			q.Arriving[v.node] = x
		}
	}
	joinSides(p, q)
	for _, l := range links {
		p.Poll()
		tail, head := q.Leaving[l.from], q.Arriving[l.to]
		if l.minus == head && head != flat.Zero || l.plus == tail && tail != flat.Zero {
			l.plus, l.minus, l.within = l.minus, l.plus, ir.Interval{Lo: -l.within.Hi, Hi: -l.within.Lo}
		}
		if l.plus == head && l.minus == tail {
			least[l.from][l.to] = max(least[l.from][l.to], l.within.Lo)
			most[l.from][l.to] = min(most[l.from][l.to], l.within.Hi)
		}
	}
	q.Least, q.Most = constraint.Matrices{constraint.MatrixOf(least)}, constraint.Matrices{constraint.MatrixOf(most)}
	return q
}

// joinSides lets a level pass through a node that has links on one side only, where its
// window alone keeps it in order on the other. Such links are always true, and so are gone.
func joinSides(p *edit.Editor, q *constraint.Accumulation[flat.Var]) {
	for node := range q.Next {
		x, inOrder := max(q.Leaving[node], q.Arriving[node]), min(q.Leaving[node], q.Arriving[node]) == flat.Zero
		for other := 0; inOrder && other < len(q.Next); other++ {
			from, to, before, after := other, node, q.Leaving[other], x
			if q.Leaving[node] == flat.Zero {
				from, to, before, after = node, other, x, q.Arriving[other]
			}
			isArc := from != to && p.Domains[q.Next[from]].Contains(q.Base+int64(to))
			inOrder = !isArc || p.Max(before) <= p.Min(after)
		}
		if inOrder {
			q.Leaving[node], q.Arriving[node] = x, x
		}
	}
}
