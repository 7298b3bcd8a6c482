package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

type arc struct{ from, to int }

// link says that an arc keeps plus - minus within a range. Either may be Zero.
type link struct {
	arc
	plus, minus flat.Var
	within      ir.Interval
}

// linker reads each item that depends on one successor of a circuit, and sees what is
// left of it for each arc.
type linker struct {
	*edit.Editor
	circuit  *constraint.Circuit[flat.Var]
	outcomes structure.Outcomes
	selected map[flat.Var]*flat.Element // by result: those that an outcome indexes
	copies   map[flat.Var]flat.Shifted  // what a variable is a shifted copy of
	implying map[flat.Lit][]arc
	links    []link
}

func findLinks(p *edit.Editor, c *constraint.Circuit[flat.Var]) []link {
	r := &linker{Editor: p, circuit: c, outcomes: structure.OutcomesOf(p.Model, c.Next), selected: map[flat.Var]*flat.Element{}, implying: map[flat.Lit][]arc{}}
	r.readElements()
	for _, ind := range p.Indicators {
		r.readImplication(ind.Lit, flat.GE(ind.Var, 1))
	}
	for _, clause := range p.Clauses {
		for side := 0; len(clause.Lits) == 2 && side < 2; side++ {
			r.readImplication(clause.Lits[side].Not(), clause.Lits[1-side])
		}
	}
	for i := range p.Rows {
		r.readRow(&p.Rows[i])
	}
	for _, g := range p.Globals {
		if b, isFormula := g.Body.(*flat.Formula); isFormula {
			r.readFormula(b)
		}
	}
	return r.links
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
				r.note(a, []flat.Term{{Coef: 1, Var: entry}, {Coef: -1, Var: b.Result}}, flat.Equal, 0)
			case r.Min(entry) < r.Min(b.Result) || r.Max(entry) > r.Max(b.Result): // a bound may be left in the domain alone
				r.note(a, []flat.Term{{Coef: 1, Var: entry}}, flat.AtMost, r.Max(b.Result))
				r.note(a, []flat.Term{{Coef: -1, Var: entry}}, flat.AtMost, -r.Min(b.Result))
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
		v, possible := outcome.At(r.circuit.Base + int64(a.to))
		return v, possible && v >= r.Min(x) && v <= r.Max(x)
	}
	return r.Min(x), r.Fixed(x)
}

func (r *linker) arcsFrom(from int) (arcs []arc) {
	r.Poll()
	for to := range r.circuit.Next {
		if to != from && r.Domains[r.circuit.Next[from]].Contains(r.circuit.Base+int64(to)) {
			arcs = append(arcs, arc{from, to})
		}
	}
	return arcs
}

// arcNamed returns the arc that a literal says is taken.
func (r *linker) arcNamed(l flat.Lit) (arc, bool) {
	outcome, is := r.outcomes[l.Var]
	if !is || r.circuit.Next[outcome.Node] != l.Var {
		return arc{}, false
	}
	l, _ = r.AsValue(l)
	to := l.Value - r.circuit.Base
	return arc{outcome.Node, int(to)}, l.Op == flat.OpEQ && to >= 0 && to < int64(len(r.circuit.Next))
}

// arcsImplying returns arcs under which a literal holds.
func (r *linker) arcsImplying(l flat.Lit) []arc {
	if a, is := r.arcNamed(l); is {
		return []arc{a}
	}
	outcome, is := r.outcomes[l.Var]
	if arcs := r.implying[r.Normal(l)]; len(arcs) > 0 || !is {
		return arcs
	}
	return slices.DeleteFunc(r.arcsFrom(outcome.Node), func(a arc) bool {
		v, known := r.number(l.Var, a)
		return !known || !l.Accepts(v)
	})
}

func (r *linker) readImplication(premise, conclusion flat.Lit) {
	a, isArc := r.arcNamed(premise)
	if !isArc {
		return
	}
	l := r.Normal(conclusion)
	r.implying[l] = append(r.implying[l], a)
	switch {
	case r.Boolean(l.Var):
	case l.Op == flat.OpGE:
		r.note(a, []flat.Term{{Coef: -1, Var: l.Var}}, flat.AtMost, -l.Value)
	case l.Op == flat.OpLE:
		r.note(a, []flat.Term{{Coef: 1, Var: l.Var}}, flat.AtMost, l.Value)
	case l.Op == flat.OpEQ:
		r.note(a, []flat.Term{{Coef: 1, Var: l.Var}}, flat.Equal, l.Value)
	}
}

func (r *linker) readRow(row *flat.Row) {
	if row.Relation == flat.Differs || len(row.Terms) > mostLinkTerms || slices.ContainsFunc(row.Terms, func(t flat.Term) bool { return r.selected[t.Var] != nil && !t.Unit() }) {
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
	for _, a := range arcs {
		r.note(a, row.Terms, row.Relation, row.Constant)
	}
}

// note records what is left of a row under an arc, if that is a bound or a difference.
func (r *linker) note(a arc, terms []flat.Term, relation flat.Relation, constant int64) {
	l := link{arc: a}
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
			t.Var, constant = source.Var, constant-t.Coef*source.Offset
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

// readFormula reads "the arc is not taken, or a comparison holds", which is kept whole over small domains.
func (r *linker) readFormula(b *flat.Formula) {
	const parts = 2
	isHeavy := func(x flat.Var) bool { return !r.Narrow(x) || !r.Light(x) }
	if b.Expr.Op != ir.OpOr || len(b.Expr.Args) != parts || slices.ContainsFunc(b.Scope, isHeavy) {
		return
	}
	for side, escape := range b.Expr.Args {
		scope := ir.Scope(escape)
		terms, relation, constant, isLinear := comparisonOf(b.Expr.Args[1-side], b.Scope)
		if len(scope) != 1 || !isLinear || r.outcomes[b.Scope[scope[0]]].At == nil {
			continue
		}
		x, values := b.Scope[scope[0]], make([]int64, len(b.Scope))
		for _, a := range r.arcsFrom(r.outcomes[x].Node) {
			v, known := r.number(x, a)
			values[scope[0]] = v
			if known && !escape.Holds(values) {
				r.note(a, terms, relation, constant)
			}
		}
	}
}

// comparisonOf reads a part of a formula as a row with small coefficients.
func comparisonOf(e *ir.Expr, scope []flat.Var) (terms []flat.Term, relation flat.Relation, constant int64, isLinear bool) {
	direction := int64(1)
	if e.Op == ir.OpNot && e.Args[0].Op == ir.OpLe {
		e, direction, constant = e.Args[0], -1, -1
	}
	if e.Op == ir.OpEq {
		relation = flat.Equal
	}
	if e.Op != ir.OpEq && e.Op != ir.OpLe || len(e.Args) != 2 {
		return nil, 0, 0, false
	}
	isLinear = true
	ir.EachTerm(ir.Apply(ir.OpSub, e.Args...), direction, func(coefficient int64, term *ir.Expr) {
		switch {
		case edit.Abs(coefficient) != 1 || edit.Abs(term.Value) > edit.HeavySize || len(term.Args) > 0 || term.Op > ir.OpVar:
			isLinear = false
		case term.Op == ir.OpConst:
			constant -= coefficient * term.Value
		default:
			terms = append(terms, flat.Term{Coef: coefficient, Var: scope[term.Value]})
		}
	})
	return flat.MergeTerms(terms), relation, constant, isLinear
}
