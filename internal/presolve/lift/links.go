package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// mostLinkTerms is the longest row that is read arc by arc.
const mostLinkTerms = 6

// successors is a variable for each node that names the next, counted from base. The nodes past
// those, if there are any, only end paths.
type successors struct {
	next  []flat.Var
	base  int64
	nodes int
}

// linker reads each item that depends on one successor, and sees what is left of it for each arc.
type linker struct {
	*implications
	successors
	outcomes structure.Outcomes
	selected map[flat.Var]*flat.Element // by result: those that an outcome indexes
	copies   map[flat.Var]flat.Shifted  // what a variable is a shifted copy of
	links    []link
}

func findLinks(all *implications, s successors) []link {
	r := &linker{implications: all, successors: s, outcomes: structure.OutcomesOf(all.Model, s.next), selected: map[flat.Var]*flat.Element{}}
	r.readElements()
	eachGuarded(r.Editor, r.readRow)
	return r.links
}

// heads returns the values of a successor that name nodes.
func (s successors) heads(p *edit.Editor, from int) ir.Domain {
	p.Poll()
	return p.Domains[s.next[from]].Intersect(ir.Range(s.base, s.base+int64(s.nodes)-1))
}

// graph returns the arcs that the domains allow, or nil if those are more than most.
func (s successors) graph(p *edit.Editor, most int) *graph {
	var count int64
	for from := range s.next {
		count += s.heads(p, from).Size()
	}
	if count > int64(most) {
		return nil
	}
	arcs := make([]arc, 0, count)
	for from := range s.next {
		for v := range s.heads(p, from).Values() {
			arcs = append(arcs, arc{from, int(v - s.base)})
		}
	}
	return newGraph(s.nodes, arcs)
}

// readElements takes a result for the entry that an arc selects, unless it is a quantity of its own.
func (r *linker) readElements() {
	var elements []*flat.Element
	isEntry := make([]bool, len(r.Domains))
	for _, g := range r.Globals {
		if b, isElement := g.Body.(*flat.Element); isElement && r.outcomes[b.Index.Var].At != nil {
			elements = append(elements, b)
			for _, x := range b.List {
				isEntry[x] = true
			}
		}
	}
	for _, b := range elements {
		_, taken := r.nodeOf(b.Result)
		if !taken && !isEntry[b.Result] && !r.Fixed(b.Result) {
			r.selected[b.Result] = b
		}
	}
	r.findCopies()
	for _, b := range elements {
		for _, a := range r.arcsFrom(r.outcomes[b.Index.Var].Node) {
			entry, exists := r.entry(b, a)
			switch {
			case !exists || !r.Light(b.Result):
			case r.selected[b.Result] != b:
				r.note(a, []flat.Term{{Coef: 1, Var: entry}, {Coef: -1, Var: b.Result}}, flat.Equal, 0, noRow)
			case r.Min(entry) < r.Min(b.Result) || r.Max(entry) > r.Max(b.Result): // a bound may be left in the domain alone
				r.note(a, []flat.Term{{Coef: 1, Var: entry}}, flat.AtMost, r.Max(b.Result), noRow)
				r.note(a, []flat.Term{{Coef: -1, Var: entry}}, flat.AtMost, -r.Min(b.Result), noRow)
			}
		}
	}
}

func (r *linker) findCopies() {
	r.copies = map[flat.Var]flat.Shifted{}
	for i := range r.Rows {
		row := &r.Rows[i]
		if !row.IsEquation() || len(row.Terms) != 2 || !row.Terms[0].Unit() || row.Terms[0].Coef != -row.Terms[1].Coef {
			continue
		}
		source, copy := row.Terms[0], row.Terms[1]
		_, sourceVaries := r.nodeOf(source.Var)
		_, copyVaries := r.nodeOf(copy.Var)
		if !sourceVaries && !copyVaries {
			r.copies[copy.Var] = flat.Shifted{Var: source.Var, Offset: copy.Coef * row.Constant}
		}
	}
}

func (r *linker) entry(b *flat.Element, a arc) (flat.Var, bool) {
	index, possible := r.number(b.Index.Var, a)
	index += b.Index.Offset
	if !possible || index < 0 || index >= int64(len(b.List)) {
		return flat.Zero, false
	}
	return b.List[index], true
}

// nodeOf returns the node whose successor decides a variable.
func (r *linker) nodeOf(x flat.Var) (int, bool) {
	if b := r.selected[x]; b != nil {
		x = b.Index.Var
	}
	outcome, is := r.outcomes[x]
	return outcome.Node, is
}

// number returns the value that an arc gives a variable, if it does.
func (r *linker) number(x flat.Var, a arc) (int64, bool) {
	if outcome, is := r.outcomes[x]; is && outcome.Node == a.from {
		v, possible := outcome.At(r.base + int64(a.to))
		return v, possible && v >= r.Min(x) && v <= r.Max(x)
	}
	return r.Min(x), r.Fixed(x)
}

func (r *linker) arcsFrom(from int) (arcs []arc) {
	for v := range r.heads(r.Editor, from).Values() {
		if to := int(v - r.base); to != from {
			arcs = append(arcs, arc{from, to})
		}
	}
	return arcs
}

// arcNamed returns the arc that a literal says is taken.
func (r *linker) arcNamed(l flat.Lit) (arc, bool) {
	outcome, is := r.outcomes[l.Var]
	if !is || r.next[outcome.Node] != l.Var {
		return arc{}, false
	}
	l, _ = r.AsValue(l)
	to := l.Value - r.base
	return arc{outcome.Node, int(to)}, l.Op == flat.OpEQ && to >= 0 && to < int64(r.nodes)
}

// arcsImplying returns arcs under which a literal holds.
func (r *linker) arcsImplying(when flat.Lit) (arcs []arc) {
	r.eachPremise(when, func(l flat.Lit) bool {
		if a, is := r.arcNamed(l); is {
			arcs = append(arcs, a)
			return true
		}
		outcome, is := r.outcomes[l.Var]
		if !is || r.Boolean(l.Var) && len(r.of(l)) > 0 {
			return false
		}
		for _, a := range r.arcsFrom(outcome.Node) {
			if v, known := r.number(l.Var, a); known && l.Accepts(v) {
				arcs = append(arcs, a)
			}
		}
		return true
	})
	return arcs
}

func (r *linker) readRow(row *flat.Row, index int32) {
	isScaled := func(t flat.Term) bool { return r.selected[t.Var] != nil && !t.Unit() }
	if row.Relation == flat.Differs || len(row.Terms) > mostLinkTerms || slices.ContainsFunc(row.Terms, isScaled) {
		return
	}
	if len(row.Terms) == 1 && r.outcomes[row.Terms[0].Var].At != nil {
		return
	}
	var arcs []arc
	if !edit.Always(row) {
		arcs = r.arcsImplying(row.When)
	}
	for i := 0; edit.Always(row) && arcs == nil && i < len(row.Terms); i++ {
		if node, is := r.nodeOf(row.Terms[i].Var); is {
			arcs = r.arcsFrom(node)
		}
	}
	if _, named := r.arcNamed(row.When); !named || len(row.Terms) != 2 {
		index = noRow
	}
	for _, a := range arcs {
		r.note(a, row.Terms, row.Relation, row.Constant, index)
	}
}

// note records what is left of a row under an arc, if that is a bound or a difference.
func (r *linker) note(a arc, terms []flat.Term, relation flat.Relation, constant int64, row int32) {
	l := link{arc: a, row: row}
	for _, t := range terms {
		if b := r.selected[t.Var]; b != nil && r.outcomes[b.Index.Var].Node == a.from {
			entry, exists := r.entry(b, a)
			if !exists {
				return
			}
			t.Var = entry
		}
		if !r.Light(t.Var) {
			return
		}
		if source, isCopy := r.copies[t.Var]; isCopy {
			t.Var, constant, l.row = source.Var, constant-t.Coef*source.Offset, noRow
		}
		switch v, known := r.number(t.Var, a); {
		case known:
			constant -= t.Coef * v
		case t.Coef == 1 && l.plus == flat.Zero:
			l.plus = t.Var
		case t.Coef == -1 && l.minus == flat.Zero:
			l.minus = t.Var
		default:
			return
		}
	}
	l.within = ir.Interval{Lo: -constraint.Unbounded, Hi: constant}
	if relation == flat.Equal {
		l.within.Lo = constant
	}
	if l.plus != l.minus && a.from != a.to {
		r.links = append(r.links, l)
	}
}
