package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// mostPermutations is how many lists of successors are read, at a pass over the model each.
const mostPermutations = 16

// Quantities finds what builds up along a circuit, such as a load or the time, whether that
// is written with elements on the successors or with an implication for each arc. It adds an
// accumulation for each, from which the relaxation reads it. It keeps every solution.
func Quantities(p *edit.Editor) {
	if p.Cost == flat.NoVar {
		return
	}
	eachPermutation(p, false, func(r *permutation) {
		for _, q := range r.quantities {
			q.closeEnds(false)
			p.AddImplied(inPlace(p, r.graph, r.successors).accumulation(q))
		}
	})
}

// Successors is [Quantities] for local search. It also reads predecessors, and permutations that only
// a quantity keeps from cycling, and it makes lists of routes that have a first and a last node.
func Successors(p *edit.Editor) {
	idle, gone := make([]bool, len(p.Rows)), map[flat.Body]bool{}
	var stays stays
	eachPermutation(p, true, func(r *permutation) {
		r.gone = gone
		if r.isFalling() && (r.circuit != nil || r.back.next != nil) {
			r.turn()
		}
		if stays == nil {
			stays = findStays(p)
		}
		for _, q := range r.quantities {
			q.bridge(stays)
		}
		c := r.asLists()
		switch {
		case c != nil:
			gone[r.circuit] = true
		case r.circuit != nil:
			c = inPlace(p, r.graph, r.successors)
		default:
			return
		}
		for _, q := range r.quantities {
			q.absorb(r.links, idle)
			q.closeEnds(true)
			c.state(c.accumulation(q), q.fresh)
		}
		if r.back.next != nil {
			r.defineBack(c)
		}
	})
	p.DropRows(idle)
	p.Globals = edit.Sift(p, p.Globals, func(_ int, g *flat.Global) bool { return !gone[g.Body] })
}

// permutation is successors that differ, with what builds up along them.
type permutation struct {
	*edit.Editor
	successors
	circuit flat.Body // the item that makes them one cycle, or nil
	// back is their inverse, if the model has one, and ties the items that say no more than that.
	back       successors
	ties       []flat.Body
	graph      *graph
	links      []link
	quantities []*quantity
	gone       map[flat.Body]bool // the globals that the lift replaces
}

// eachPermutation visits the circuits that the model does not state as routes. Thoroughly, it reads
// their inverses with them, and visits other permutations too.
func eachPermutation(p *edit.Editor, thoroughly bool, visit func(*permutation)) {
	var all *implications
	done := findListed(p)
	left := mostPermutations
	for _, r := range findPermutations(p, thoroughly) {
		if left == 0 || slices.ContainsFunc(r.next, func(x flat.Var) bool { return done[x] && !p.Fixed(x) }) {
			continue
		}
		left--
		if all == nil {
			all = findImplications(p)
		}
		r.links = findLinks(all, r.successors)
		if thoroughly && r.findInverse() {
			r.links = append(r.links, reversed(findLinks(all, r.back))...)
		}
		if !r.measure() || r.circuit == nil && len(r.quantities) == 0 {
			continue
		}
		for _, x := range slices.Concat(r.next, r.back.next) {
			done[x] = true
		}
		visit(r)
	}
}

func reversed(links []link) []link {
	for i := range links {
		links[i].arc = links[i].reversed()
	}
	return links
}

// findPermutations returns the circuits, and then perhaps the other lists whose members differ. An
// element that a member selects from says what those count from.
func findPermutations(p *edit.Editor, others bool) (found []*permutation) {
	bases := map[flat.Var]int64{}
	for _, g := range p.Globals {
		switch b := g.Body.(type) {
		case *constraint.Circuit[flat.Var]:
			found = append(found, &permutation{Editor: p, successors: successors{slices.Clone(b.Next), b.Base, len(b.Next)}, circuit: b})
		case *flat.Element:
			bases[b.Index.Var] = -b.Index.Offset
		}
	}
	add := func(next []flat.Var, base int64) {
		values := p.Values(flat.Unshifted(next))
		if nodes := max(values.Max()-base+1, int64(len(next))); values.Min() >= base && nodes <= 2*int64(len(next)) && values.Size() == int64(len(next)) {
			found = append(found, &permutation{Editor: p, successors: successors{next, base, int(nodes)}})
		}
	}
	for i := 0; others && i < len(p.Globals); i++ {
		switch b := p.Globals[i].Body.(type) {
		case *constraint.Channel[flat.Var]:
			if len(b.X) >= fewestStops {
				add(slices.Clone(b.X), b.YBase)
			}
		case *flat.AllDifferent:
			if len(b.Except) > 0 || len(b.List) < fewestStops || slices.ContainsFunc(b.List, func(x flat.Shifted) bool { return x.Offset != 0 }) {
				continue
			}
			next := collect.Map(b.List, func(x flat.Shifted) flat.Var { return x.Var })
			base := p.Values(b.List).Min()
			for _, x := range next {
				if own, selects := bases[x]; selects {
					base = min(base, own)
				}
			}
			add(next, base)
		}
	}
	return found
}

// measure finds the graph and the quantities, and reports whether there is anything to lift.
func (r *permutation) measure() bool {
	const perLink = 8
	if len(r.links) == 0 && r.back.next == nil {
		return false
	}
	r.graph = r.successors.graph(r.Editor, mostStored+perLink*len(r.links))
	if r.graph != nil {
		r.quantities = findQuantities(r.Editor, r.graph, r.links)
	}
	return r.graph != nil
}

func (r *permutation) same(a, b []flat.Var) bool {
	return slices.EqualFunc(a, b, func(x, y flat.Var) bool {
		return x == y || r.Fixed(x) && slices.Equal(r.Domains[x], r.Domains[y])
	})
}

// findInverse reads a channel, or an element for each node that leads back to it.
func (r *permutation) findInverse() bool {
	nodeOf := map[flat.Var]int{}
	for node, x := range r.next {
		nodeOf[x] = node
	}
	returning := make([]bool, len(r.next))
	for _, g := range r.Globals {
		switch b := g.Body.(type) {
		case *constraint.Channel[flat.Var]:
			if len(b.X) == len(b.Y) && b.YBase == r.base && r.same(b.X, r.next) {
				r.back, r.ties = successors{slices.Clone(b.Y), b.XBase, r.nodes}, []flat.Body{b}
				return true
			}
			if len(b.X) == len(b.Y) && b.XBase == r.base && r.same(b.Y, r.next) {
				r.back, r.ties = successors{slices.Clone(b.X), b.YBase, r.nodes}, []flat.Body{b}
				return true
			}
		case *flat.Element:
			node, selects := nodeOf[b.Index.Var]
			fits := selects && r.Fixed(b.Result) && r.Min(b.Result) == r.base+int64(node) && b.Index.Offset == -r.base && len(b.List) == r.nodes
			if fits && (r.back.next == nil || r.same(b.List, r.back.next)) {
				r.back, r.ties, returning[node] = successors{slices.Clone(b.List), r.base, r.nodes}, append(r.ties, b), true
			}
		}
	}
	for node := 0; r.back.next != nil && node < len(r.next); node++ {
		to := r.Min(r.next[node]) - r.base
		settled := r.Fixed(r.next[node]) && to >= 0 && to < int64(r.nodes) && slices.Equal(r.Domains[r.back.next[to]], ir.DomainOf(r.base+int64(node)))
		if !returning[node] && !settled || r.nodes != len(r.next) {
			r.back, r.ties = successors{}, nil
		}
	}
	return r.back.next != nil
}

// isFalling reports whether more steps lower a quantity than raise one, as they do along predecessors.
func (r *permutation) isFalling() bool {
	balance := 0
	for _, q := range r.quantities {
		for i, step := range q.steps {
			a := q.arcs[i]
			if q.leaving[a.from] != flat.Zero && q.arriving[a.to] != flat.Zero {
				balance += int(edit.Sign(max(step.Lo, 0) + min(step.Hi, 0)))
			}
		}
	}
	const margin = 8 // loads that are picked up and delivered fall as often as they rise
	return margin*balance < -len(r.graph.arcs)
}

// turn makes the inverse the successors, which it adds if the model has none.
func (r *permutation) turn() {
	r.successors, r.back = r.back, r.successors
	if r.next == nil {
		back, heads := r.back, make([][]int64, r.back.nodes)
		for _, a := range r.graph.arcs {
			heads[a.to] = append(heads[a.to], back.base+int64(a.from))
		}
		next := collect.Map(heads, func(values []int64) flat.Var { return newVarOrRefute(r.Editor, ir.DomainOf(values...)) })
		r.successors = successors{next, back.base, back.nodes}
		r.Introduce(func(values []int64) {
			for node, x := range back.next {
				values[next[min(max(values[x]-back.base, 0), int64(len(next)-1))]] = back.base + int64(node)
			}
		}, next, back.next)
	}
	if old, is := r.circuit.(*constraint.Circuit[flat.Var]); is {
		old.Next, old.Base = slices.Clone(r.next), r.base
	}
	r.links = reversed(r.links)
	r.graph = newGraph(r.nodes, collect.Map(r.graph.arcs, arc.reversed))
	r.quantities = findQuantities(r.Editor, r.graph, r.links)
}

// defineBack makes the inverse follow from the successors, and moves the sums that lie on it to those.
func (r *permutation) defineBack(c *circuit) {
	for _, tie := range r.ties {
		r.gone[tie] = true
	}
	own, isCircuit := r.circuit.(*constraint.Circuit[flat.Var])
	for i := 0; isCircuit && i < len(r.Globals); i++ {
		b, is := r.Globals[i].Body.(*constraint.Circuit[flat.Var])
		if is && b != own && (b.Base == r.back.base && r.same(b.Next, r.back.next) || b.Base == r.base && r.same(b.Next, r.next)) {
			r.gone[b], own.MayBeEmpty = true, own.MayBeEmpty && b.MayBeEmpty
		}
	}
	r.AddGlobal(flat.NoOrigin, &constraint.Channel[flat.Var]{X: slices.Clone(r.next), Y: slices.Clone(r.back.next), XBase: r.back.base, YBase: r.base})
	for _, x := range r.back.next {
		r.Primary[x] = false
	}
	outcomes, into := structure.OutcomesOf(r.Model, r.back.next), make([][]int, r.nodes)
	for i, a := range r.graph.arcs {
		into[a.to] = append(into[a.to], i)
	}
	summed := func(t flat.Term) bool { return outcomes[t.Var].At != nil }
	for i := range r.Rows {
		row := &r.Rows[i]
		terms := slices.DeleteFunc(slices.Clone(row.Terms), func(t flat.Term) bool { return !summed(t) })
		if 2*len(terms) < r.nodes || len(terms) > 2*r.nodes || r.Weight(row)*float64(r.nodes) > edit.HeavySize {
			continue
		}
		values := make([]int64, len(r.graph.arcs))
		for _, t := range terms {
			for _, k := range into[outcomes[t.Var].Node] {
				v, _ := outcomes[t.Var].At(r.back.base + int64(r.graph.arcs[k].from))
				values[k] += t.Coef * min(max(v, r.Min(t.Var)), r.Max(t.Var))
			}
		}
		if c.canSum(values) {
			replace(row, summed, c.total(constraint.Matrices{c.matrix(values, nil)}))
		}
	}
}

// canSum reports whether the values by arc are 0 where a matrix of lists has to be.
func (c *circuit) canSum(values []int64) bool {
	for i, a := range c.arcs {
		if values[i] != 0 && c.isIdle(a) {
			return false
		}
	}
	return true
}
