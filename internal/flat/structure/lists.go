package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// sequenceReader fills in one sequence.
type sequenceReader struct {
	*Sequence
	s     *Structure
	m     *flat.Model
	named *constraint.Sequence[flat.Var] // the item that names its lists, or nil
}

func (s *Structure) sequenceOf(c *constraint.Circuit[flat.Var]) *Sequence {
	r := &sequenceReader{Sequence: &Sequence{Circuit: c, covered: map[flat.Item]Feature{}}, s: s, m: s.model}
	for node, x := range c.Next {
		arcs := r.m.Domains[x]
		r.Nodes = append(r.Nodes, Node{Arcs: arcs, Optional: arcs.Contains(c.Base + int64(node)), List: flat.NoVar})
	}
	r.readGlobals()
	r.findLists()
	r.Classes = make([]Class, 1)
	return r.Sequence
}

func (r *sequenceReader) same(x, y flat.Var) bool {
	return x == y || r.m.Fixed(x) && slices.Equal(r.m.Domains[x], r.m.Domains[y])
}

func (r *sequenceReader) isOver(next []flat.Var, base int64) bool {
	return r.Base == base && slices.EqualFunc(r.Next, next, r.same)
}

func (r *sequenceReader) cover(kind flat.ItemKind, index int, needed Feature) {
	r.covered[flat.Item{Index: int32(index), Kind: kind}] = needed
}

// readGlobals takes the items over the successors.
func (r *sequenceReader) readGlobals() {
	for i, g := range r.m.Globals {
		switch b := g.Body.(type) {
		case *constraint.Circuit[flat.Var]:
			if b == r.Circuit {
				r.cover(flat.InGlobal, i, 0)
			}
		case *constraint.Sequence[flat.Var]:
			if r.named == nil && r.isOver(b.Next, 0) {
				r.named = b
				r.cover(flat.InGlobal, i, 0)
			}
		case *constraint.Accumulation[flat.Var]:
			if r.isOver(b.Next, b.Base) {
				r.Quantities = append(r.Quantities, Quantity{Steps: b, Leaving: r.levels(b.Leaving), Arriving: r.levels(b.Arriving), Within: b.Within})
				r.cover(flat.InGlobal, i, KeepsLevels)
			}
		case *constraint.Total[flat.Var]:
			if r.isOver(b.Next, b.Base) {
				r.Totals = append(r.Totals, b)
				r.cover(flat.InGlobal, i, 0)
			}
		}
	}
}

func (r *sequenceReader) levels(vars []flat.Var) []Level {
	levels := make([]Level, len(vars))
	for i, x := range vars {
		levels[i] = Level{Var: x, Interval: r.m.Domains[x].Hull(), Windows: r.m.Domains[x], Resting: r.m.Min(x)}
	}
	return levels
}

func (r *sequenceReader) findLists() {
	if r.named == nil {
		r.findDepots()
	} else {
		r.nameLists()
	}
	for k, depot := range r.Depots {
		r.Lists = append(r.Lists, List{Start: depot, End: r.Depots[(k+1)%len(r.Depots)]})
		r.Nodes[depot].Depot, r.Nodes[depot].Optional = true, false
	}
}

func (r *sequenceReader) nameLists() {
	all := ir.Range(0, int64(r.named.Lists())-1)
	for node, list := range r.named.List {
		n := &r.Nodes[node]
		n.List, n.Optional = list, n.Optional && r.m.Domains[list].Contains(-1)
		if allowed := r.m.Domains[list].Intersect(all); !slices.Equal(allowed, all) {
			n.Lists = append(ir.Domain{}, allowed...)
		}
	}
	for node := len(r.named.List); node < len(r.Next); node++ {
		r.Depots = append(r.Depots, node)
	}
}

// findDepots takes the nodes that no quantity passes through.
func (r *sequenceReader) findDepots() {
	var required []int
	for node := range r.Next {
		passes := func(by Quantity) bool {
			return by.Leaving[node].Var == by.Arriving[node].Var && by.Leaving[node].Var != flat.Zero
		}
		if !slices.ContainsFunc(r.Quantities, passes) {
			r.Depots = append(r.Depots, node)
		}
		if !r.Nodes[node].Optional {
			required = append(required, node)
		}
	}
	if len(r.Depots) > 1 { // a lone vehicle may stay at home
		r.Depots = slices.DeleteFunc(r.Depots, func(node int) bool { return r.Nodes[node].Optional })
	}
	if len(r.Quantities) == 0 || len(r.Depots) == 0 { // a plain tour may start anywhere
		r.Depots = required[:min(len(required), 1)]
	}
}
