package relax

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

const (
	fewestStops, mostStops = 4, 1024
	// largestLevel keeps the sum of all demands far from overflow.
	largestLevel = 1 << 40
)

// Network is arcs that can only form paths, since a quantity such as a load or a time
// rises along each. At most one arc leaves a node, and at most one enters. The demands of
// the nodes of one path add up to at most Capacity, which is positive.
type Network struct {
	Demands  []int64
	Capacity int64
	Arcs     []Arc
}

// rise says that to is at least gap above from, wherever taken is 1.
type rise struct {
	from, to flat.Var
	gap      int64
	taken    exact.Affine
}

// findNetworks recognises routes whose subtours are excluded in the manner of Miller,
// Tucker and Zemlin, which alone gives a very weak relaxation.
func (b *builder) findNetworks() {
	rises := append(b.conditionalRises(), b.indexedRises()...)
	if len(rises) < 2*fewestStops {
		return
	}
	for _, part := range connectedRises(b.exclusiveRises(rises)) {
		if network, useful := b.network(part); useful {
			b.Networks = append(b.Networks, network)
		}
	}
}

// riseOf reads a row on two variables as a difference of at least gap, with the greater
// gap if it is an equation.
func (b *builder) riseOf(r *flat.Row) (rise, bool) {
	if len(r.Terms) != 2 || r.Relation == flat.Differs || !r.Terms[0].Unit() || r.Terms[1].Coef != -r.Terms[0].Coef {
		return rise{}, false
	}
	found := rise{from: r.Terms[0].Var, to: r.Terms[1].Var, gap: -r.Constant}
	if r.Terms[0].Coef < 0 {
		found.from, found.to = found.to, found.from
	}
	if r.Relation == flat.Equal && found.gap < 0 {
		found = rise{from: found.to, to: found.from, gap: -found.gap}
	}
	return found, found.gap > 0 && found.gap < largestLevel && b.moderate(found.from) && b.moderate(found.to)
}

func (b *builder) moderate(x flat.Var) bool {
	return b.model.Min(x) > -largestLevel && b.model.Max(x) < largestLevel
}

func (b *builder) conditionalRises() (rises []rise) {
	for i := 0; i < len(b.model.Rows) && !b.full(); i++ {
		r := &b.model.Rows[i]
		if found, is := b.riseOf(r); is && !b.model.Entails(r.When) && !b.model.Entails(r.When.Not()) {
			found.taken = b.literal(r.When)
			rises = append(rises, found)
		}
	}
	return rises
}

// indexedRises reads level[next] >= own level + gap.
func (b *builder) indexedRises() (rises []rise) {
	if len(b.Circuits) == 0 {
		return nil
	}
	reaching := map[flat.Var]rise{}
	for i := range b.model.Rows {
		r := &b.model.Rows[i]
		if found, is := b.riseOf(r); is && b.model.Entails(r.When) {
			reaching[found.to] = found
		}
	}
	for _, g := range b.model.Globals {
		c, isElement := g.Body.(*flat.Element)
		if !isElement || !b.encoded[c.Index.Var] {
			continue
		}
		found, is := reaching[c.Result]
		for at := 0; is && at < len(c.List); at++ {
			found.to, found.taken = c.List[at], b.literal(flat.EQ(c.Index.Var, int64(at)-c.Index.Offset))
			if found.taken.Coef != 0 && found.to != found.from && b.moderate(found.to) {
				rises = append(rises, found)
			}
		}
	}
	return rises
}

// exclusiveRises keeps the rises between variables that some row lets have only one rise
// in, and some row only one out.
func (b *builder) exclusiveRises(rises []rise) []rise {
	leaving, entering := map[flat.Var][]exact.Affine{}, map[flat.Var][]exact.Affine{}
	packings := map[exact.Affine][]int32{}
	for _, r := range rises {
		leaving[r.from], entering[r.to] = append(leaving[r.from], r.taken), append(entering[r.to], r.taken)
		b.poll()
		packings[r.taken] = nil
	}
	for i := range b.Rows {
		b.poll()
		b.eachExclusive(&b.Rows[i].Row, func(member exact.Affine, side int32) {
			if rows, wanted := packings[member]; wanted {
				packings[member] = append(rows, 2*int32(i)+side)
			}
		})
	}
	branching := map[flat.Var]bool{}
	for _, sides := range [...]map[flat.Var][]exact.Affine{leaving, entering} {
		for x, arcs := range sides {
			b.poll()
			branching[x] = branching[x] || !inOnePacking(arcs, packings)
		}
	}
	return slices.DeleteFunc(rises, func(r rise) bool { return branching[r.from] || branching[r.to] })
}

// eachExclusive visits the 0/1 operands of which one side of a row allows at most one.
func (b *builder) eachExclusive(r *exact.Row, visit func(member exact.Affine, side int32)) {
	if slices.ContainsFunc(r.Terms, func(t exact.Term) bool { return exact.Abs(t.Coef) != 1 || b.Box.Span(t.Col) != 1 }) {
		return
	}
	var c exact.Checked
	least, most := b.Box.Activity(r.Terms, &c)
	for side, room := range [...]int64{r.Hi - least, most - r.Lo} {
		for i := 0; room <= 1 && !c.Overflowed && i < len(r.Terms); i++ {
			t := r.Terms[i]
			member := exact.Affine{Coef: 1, Offset: -b.Box.Lo[t.Col], Col: t.Col}
			if (t.Coef < 0) == (side == 0) {
				member = member.Not()
			}
			visit(member, int32(side))
		}
	}
}

// inOnePacking reports whether the arcs are different members of one of the packings.
func inOnePacking(arcs []exact.Affine, packings map[exact.Affine][]int32) bool {
	common, seen := slices.Clone(packings[arcs[0]]), map[exact.Affine]bool{}
	for _, arc := range arcs {
		if seen[arc] {
			return false
		}
		seen[arc] = true
		common = slices.DeleteFunc(common, func(packing int32) bool {
			_, found := slices.BinarySearch(packings[arc], packing)
			return !found
		})
	}
	return len(arcs) == 1 || len(common) > 0
}

// connectedRises groups the rises by the quantity that they speak of.
func connectedRises(rises []rise) (parts [][]rise) {
	touching := map[flat.Var][]rise{}
	for _, r := range rises {
		touching[r.from], touching[r.to] = append(touching[r.from], r), append(touching[r.to], r)
	}
	for _, first := range rises {
		var part []rise
		for pending := []flat.Var{first.from}; len(pending) > 0; pending = pending[1:] {
			x := pending[0]
			for _, r := range touching[x] {
				if pending = append(pending, r.from, r.to); r.from == x {
					part = append(part, r)
				}
			}
			delete(touching, x)
		}
		if len(part) > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// network numbers the nodes. A node's demand is the least gap on the arcs that enter it or,
// if that asks for more paths, on those that leave it.
func (b *builder) network(rises []rise) (n Network, useful bool) {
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
		arc := Arc{node(r.from), node(r.to), r.taken}
		n.Arcs = append(n.Arcs, arc)
		lower(&gapsOut[arc.From], r.gap)
		lower(&gapsIn[arc.To], r.gap)
	}
	if len(levels) < fewestStops || len(levels) > mostStops || len(rises) < 2*len(levels) {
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
