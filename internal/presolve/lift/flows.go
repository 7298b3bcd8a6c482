package lift

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// flows finds networks among the Booleans of a model: vertices at which as many arcs are taken
// in as out, and a quantity that rises along the arcs and so rules out cycles.
type flows struct {
	*edit.Editor
	sums     map[flat.Var]int    // by a variable that only counts Booleans: the row that says so
	ties     map[flat.Var][]link // by Boolean: what it requires, with no arc yet
	vertices [][2][]flat.Var     // the Booleans on its two sides
}

// layer is a connected network, such as the arcs of one vehicle. Its depot is the place outside.
type layer struct {
	vertices []int
	arcs     []arc      // by variable, shared by all layers: between vertices, or noNode
	vars     []flat.Var // its own, sorted
}

func findLayers(p *edit.Editor) (*flows, []*layer) {
	f := &flows{Editor: p, sums: map[flat.Var]int{}, ties: map[flat.Var][]link{}}
	if f.findSums() < fewestStops {
		return f, nil
	}
	f.findTies()
	for _, find := range [...]func(){f.findConserved, f.findDegrees} {
		f.vertices = nil
		if len(f.ties) < fewestStops {
			break
		}
		find()
		if layers := slices.DeleteFunc(f.connect(), func(l *layer) bool { return !f.orient(l) }); len(layers) > 0 {
			return f, layers
		}
	}
	return f, nil
}

// sides returns the variables of an equation with the coefficients 1 and -1, if it has no others.
func sides(terms []flat.Term) (vars [2][]flat.Var, isCount bool) {
	if slices.ContainsFunc(terms, func(t flat.Term) bool { return !t.Unit() }) {
		return vars, false
	}
	for _, t := range terms {
		k := (1 - t.Coef) / 2
		vars[k] = append(vars[k], t.Var)
	}
	return vars, true
}

func (f *flows) areBooleans(vars []flat.Var) bool {
	return !slices.ContainsFunc(vars, func(x flat.Var) bool { return !f.Boolean(x) })
}

// findSums returns how many equations count Booleans.
func (f *flows) findSums() (counts int) {
	summed := map[flat.Var]bool{}
	for i := range f.Rows {
		r := &f.Rows[i]
		if !r.IsEquation() || edit.Abs(r.Constant) > 1 {
			continue
		}
		vars, isCount := sides(r.Terms)
		if len(vars[0]) > len(vars[1]) {
			vars[0], vars[1] = vars[1], vars[0]
		}
		if !isCount || len(vars[1]) < 2 || !f.areBooleans(vars[1]) {
			continue
		}
		counts++
		if len(vars[0]) == 1 && r.Constant == 0 && !f.isSum(vars[0][0]) && !summed[vars[0][0]] && !slices.ContainsFunc(vars[1], f.isSum) {
			f.sums[vars[0][0]] = i
			for _, x := range vars[1] {
				summed[x] = true
			}
		}
	}
	return counts
}

func (f *flows) isSum(x flat.Var) bool {
	_, is := f.sums[x]
	return is
}

// expand puts the Booleans that a variable counts in its place, except in the row that says so.
func (f *flows) expand(row int) []flat.Term {
	r := &f.Rows[row]
	isSum := func(t flat.Term) bool { return f.isSum(t.Var) && f.sums[t.Var] != row }
	if !slices.ContainsFunc(r.Terms, isSum) || f.Weight(r)*float64(len(f.Domains)) > edit.HeavySize*edit.MostGrowth {
		return r.Terms
	}
	var terms []flat.Term
	for _, t := range r.Terms {
		f.Poll()
		if isSum(t) {
			terms = append(terms, f.Rows[f.sums[t.Var]].SolvedFor(t).Terms...)
		} else {
			terms = append(terms, t)
		}
	}
	return flat.MergeTerms(terms)
}

// findTies reads the differences and bounds under a Boolean, as a condition or as a big-M term.
func (f *flows) findTies() {
	all := findImplications(f.Editor)
	eachGuarded(f.Editor, func(r *flat.Row, index int32) {
		l, switches, isLink := f.asLink(r)
		if !isLink {
			return
		}
		if !edit.Always(r) {
			all.eachPremise(r.When, func(premise flat.Lit) bool {
				l.row = noRow
				if len(r.Terms) == 2 && premise == r.When {
					l.row = index
				}
				if f.Boolean(premise.Var) && premise.Accepts(1) {
					f.tie(premise.Var, l)
				}
				return false
			})
			return
		}
		for _, t := range switches {
			own := l
			own.within.Hi -= t.Coef
			f.tie(t.Var, own)
		}
	})
}

// asLink returns what a row says of one or two integers where its Booleans help it most, and the
// terms of those that make it tighter when they are 1.
func (f *flows) asLink(r *flat.Row) (l link, switches []flat.Term, isLink bool) {
	l.within, l.row = ir.Interval{Lo: -constraint.Unbounded, Hi: r.Constant}, noRow
	for _, t := range r.Terms {
		switch {
		case f.Boolean(t.Var) && r.Relation == flat.AtMost && t.Coef > 0:
			switches = append(switches, t)
		case f.Boolean(t.Var) && r.Relation == flat.AtMost:
			l.within.Hi -= t.Coef
		case t.Coef == 1 && l.plus == flat.Zero:
			l.plus = t.Var
		case t.Coef == -1 && l.minus == flat.Zero:
			l.minus = t.Var
		default:
			return l, nil, false
		}
	}
	if r.Relation == flat.Equal {
		l.within.Lo = r.Constant
	}
	return l, switches, r.Relation != flat.Differs && l.plus != l.minus && f.Light(l.plus) && f.Light(l.minus)
}

func (f *flows) tie(x flat.Var, l link) {
	if !f.isSum(x) {
		f.ties[x] = append(f.ties[x], l)
		return
	}
	l.row = noRow
	for _, t := range edit.Except(f.Rows[f.sums[x]].Terms, x) {
		f.ties[t.Var] = append(f.ties[t.Var], l)
	}
}

// findConserved takes a vertex for each equation between two counts.
func (f *flows) findConserved() {
	for i := range f.Rows {
		r := &f.Rows[i]
		if !r.IsEquation() || r.Constant != 0 || slices.ContainsFunc(r.Terms, func(t flat.Term) bool { return f.isSum(t.Var) && f.sums[t.Var] == i }) {
			continue
		}
		if vars, isCount := sides(f.expand(i)); isCount && len(vars[0]) > 0 && len(vars[1]) > 0 && f.areBooleans(vars[0]) && f.areBooleans(vars[1]) {
			f.vertices = append(f.vertices, vars)
		}
	}
}

// findDegrees takes a vertex for each two exactly-ones in which several Booleans are tied to one level.
func (f *flows) findDegrees() {
	var groups [][]flat.Var
	var levels []flat.Var
	owners := map[flat.Var][]int{}
	for i := range f.Rows {
		if !f.ExactlyOne(&f.Rows[i]) {
			continue
		}
		group := collect.Map(f.Rows[i].Terms, func(t flat.Term) flat.Var { return t.Var })
		for _, level := range f.commonLevels(group) {
			owners[level], levels = append(owners[level], len(groups)), append(levels, level)
		}
		groups = append(groups, group)
	}
	for _, level := range levels {
		if pair := owners[level]; len(pair) == 2 && groups[pair[0]] != nil && groups[pair[1]] != nil {
			f.vertices = append(f.vertices, [2][]flat.Var{groups[pair[0]], groups[pair[1]]})
			groups[pair[0]], groups[pair[1]] = nil, nil
		}
	}
}

// commonLevels returns the variables that are in the differences of two Booleans of a group, or more.
func (f *flows) commonLevels(group []flat.Var) (common []flat.Var) {
	first := map[flat.Var]flat.Var{}
	for _, x := range group {
		f.Poll()
		for _, l := range f.ties[x] {
			for _, level := range [...]flat.Var{l.plus, l.minus} {
				switch earlier, met := first[level]; {
				case min(l.plus, l.minus) == flat.Zero || earlier == x || earlier == flat.NoVar:
				case met:
					first[level], common = flat.NoVar, append(common, level)
				default:
					first[level] = x
				}
			}
		}
	}
	return common
}

// connect returns the networks that the vertices form, with the sides of each vertex turned so that the
// first has the arcs that leave it. Which way round a whole network goes is still open.
func (f *flows) connect() (layers []*layer) {
	if len(f.vertices) < fewestLevels {
		return nil
	}
	touching, arcs := make([][]int, len(f.Domains)), slices.Repeat([]arc{{noNode, noNode}}, len(f.Domains))
	for v, both := range f.vertices {
		vars := slices.Concat(both[:]...)
		if !slices.ContainsFunc(vars, func(x flat.Var) bool { return len(touching[x]) == 2 }) {
			for _, x := range vars {
				touching[x] = append(touching[x], v)
			}
		}
	}
	met := make([]bool, len(f.vertices))
	for first, both := range f.vertices {
		if met[first] || !slices.Contains(touching[both[0][0]], first) {
			continue
		}
		met[first] = true
		l := &layer{vertices: []int{first}, arcs: arcs}
		consistent := f.explore(l, touching, met)
		if consistent && len(l.vertices) >= fewestLevels {
			layers = append(layers, l)
		}
	}
	return layers
}

func (f *flows) explore(l *layer, touching [][]int, met []bool) (consistent bool) {
	consistent = true
	for k := 0; k < len(l.vertices); k++ {
		f.Poll()
		v := l.vertices[k]
		for side, vars := range f.vertices[v] {
			for _, x := range vars {
				a := l.arcs[x]
				if a == (arc{noNode, noNode}) {
					l.vars = append(l.vars, x)
				}
				end := [...]*int{&a.from, &a.to}[side]
				consistent, *end = consistent && *end == noNode, v
				l.arcs[x] = a
				if w := touching[x][0] + touching[x][len(touching[x])-1] - v; !met[w] {
					met[w], l.vertices = true, append(l.vertices, w)
					if slices.Contains(f.vertices[w][side], x) {
						slices.Reverse(f.vertices[w][:])
					}
				}
			}
		}
	}
	slices.Sort(l.vertices)
	slices.Sort(l.vars)
	return consistent
}

// linksOf returns those of a layer, given the place of each vertex.
func (f *flows) linksOf(l *layer, place func(vertex int) int) (links []link) {
	for _, x := range l.vars {
		a := arc{place(l.arcs[x].from), place(l.arcs[x].to)}
		for i := 0; a.from != a.to && i < len(f.ties[x]); i++ {
			links = append(links, f.ties[x][i])
			links[len(links)-1].arc = a
		}
	}
	return links
}

func (l *layer) graph(places int, place func(vertex int) int) *graph {
	return newGraph(places, collect.Map(l.vars, func(x flat.Var) arc { return arc{place(l.arcs[x].from), place(l.arcs[x].to)} }))
}

// orient turns a layer so that a quantity rises along it, and moves the vertices that this does not pass
// through, which are its depot, outside. It reports whether there is such a quantity.
func (f *flows) orient(l *layer) bool {
	const mostDepots = 2 // where routes start, and where they end
	place := func(vertex int) int {
		at, found := slices.BinarySearchFunc(l.vertices, vertex, cmp.Compare)
		if !found {
			return len(l.vertices)
		}
		return at
	}
	for range 2 {
		for _, q := range findQuantities(f.Editor, l.graph(len(l.vertices)+1, place), f.linksOf(l, place)) {
			visits := slices.DeleteFunc(slices.Clone(l.vertices), func(v int) bool { return !q.passes(place(v)) })
			if len(visits) >= max(len(l.vertices)-mostDepots, fewestLevels) && q.rises() {
				l.keep(visits)
				return true
			}
		}
		for _, x := range l.vars {
			l.arcs[x] = l.arcs[x].reversed()
		}
	}
	return false
}

// keep moves all other vertices outside, and drops the arcs that then lie outside.
func (l *layer) keep(visits []int) {
	inside := func(vertex int) int {
		if _, found := slices.BinarySearch(visits, vertex); found {
			return vertex
		}
		return noNode
	}
	l.vertices = visits
	l.vars = slices.DeleteFunc(l.vars, func(x flat.Var) bool {
		l.arcs[x] = arc{inside(l.arcs[x].from), inside(l.arcs[x].to)}
		return l.arcs[x] == arc{noNode, noNode}
	})
}
