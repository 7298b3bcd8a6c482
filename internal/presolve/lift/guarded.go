package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const (
	noRow = -1
	// longestImplication is how many binary clauses may lie between an arc and what it requires.
	longestImplication = 4
)

// eachGuarded visits the rows with their places, and with noRow the rows that other items amount to:
// a bound in a binary clause, a comparison in a formula "a literal or that", and a sum below a maximum.
func eachGuarded(p *edit.Editor, visit func(r *flat.Row, index int32)) {
	for i := range p.Rows {
		p.Poll()
		visit(&p.Rows[i], int32(i))
	}
	for _, c := range p.Clauses {
		for side := 0; len(c.Lits) == 2 && side < 2; side++ {
			l := p.Normal(c.Lits[side])
			r := flat.Row{When: c.Lits[1-side].Not(), Terms: []flat.Term{{Coef: 1, Var: l.Var}}, Constant: l.Value}
			switch {
			case l.Var == flat.Zero || p.Boolean(l.Var) || l.Op == flat.OpNE:
				continue
			case l.Op == flat.OpGE:
				r.Terms[0].Coef, r.Constant = -1, -l.Value
			case l.Op == flat.OpEQ:
				r.Relation = flat.Equal
			}
			visit(&r, noRow)
		}
	}
	for _, g := range p.Globals {
		if b, isFormula := g.Body.(*flat.Formula); isFormula {
			readFormula(p, b, visit)
		}
	}
	ceilings := map[flat.Var]flat.Shifted{}
	eachWait(p, func(x, later flat.Var, gap int64) { ceilings[x] = flat.Shifted{Var: later, Offset: -gap} })
	for i := 0; len(ceilings) > 0 && i < len(p.Rows); i++ {
		readWait(&p.Rows[i], ceilings, visit)
	}
}

// readWait reads an equation whose sum is at most a maximum, as an arrival is before the start of service.
func readWait(r *flat.Row, ceilings map[flat.Var]flat.Shifted, visit func(*flat.Row, int32)) {
	for i := 0; r.Relation == flat.Equal && len(r.Terms) == 3 && i < len(r.Terms); i++ {
		t := r.Terms[i]
		top, isBelow := ceilings[t.Var]
		if !isBelow || !t.Unit() {
			continue
		}
		sum := r.SolvedFor(flat.Term{Coef: 1, Var: t.Var})
		visit(&flat.Row{When: r.When, Terms: flat.MergeTerms(append(sum.Terms, flat.Term{Coef: -1, Var: top.Var})), Constant: top.Offset - sum.Offset}, noRow)
	}
}

func readFormula(p *edit.Editor, b *flat.Formula, visit func(*flat.Row, int32)) {
	const parts = 2
	isHeavy := func(x flat.Var) bool { return !p.Light(x) }
	if b.Expr.Op != ir.OpOr || len(b.Expr.Args) != parts || slices.ContainsFunc(b.Scope, isHeavy) {
		return
	}
	for side, e := range b.Expr.Args {
		escape, isTest := literalOf(p, e, b.Scope)
		if r, isLinear := comparisonOf(b.Expr.Args[1-side], b.Scope); isTest && isLinear {
			r.When = escape.Not()
			visit(&r, noRow)
		}
	}
}

// literalOf reads a part of a formula as a test of one variable.
func literalOf(p *edit.Editor, e *ir.Expr, scope []flat.Var) (flat.Lit, bool) {
	switch e.Op {
	case ir.OpNot:
		l, isTest := literalOf(p, e.Args[0], scope)
		return l.Not(), isTest
	case ir.OpVar:
		return flat.NE(scope[e.Value], 0), true
	}
	r, isLinear := comparisonOf(e, scope)
	if !isLinear || len(r.Terms) != 1 {
		return flat.Lit{}, false
	}
	return p.Normal(edit.Compared(r.Terms[0].Coef, r.Terms[0].Var, r.Relation, r.Constant)), true
}

// comparisonOf reads a part of a formula as a row with small coefficients.
func comparisonOf(e *ir.Expr, scope []flat.Var) (r flat.Row, isLinear bool) {
	direction := int64(1)
	if e.Op == ir.OpNot && e.Args[0].Op == ir.OpLe {
		e, direction, r.Constant = e.Args[0], -1, -1
	}
	if e.Op == ir.OpEq {
		r.Relation = flat.Equal
	}
	if e.Op != ir.OpEq && e.Op != ir.OpLe || len(e.Args) != 2 {
		return r, false
	}
	isLinear = true
	ir.EachTerm(ir.Apply(ir.OpSub, e.Args...), direction, func(coefficient int64, term *ir.Expr) {
		switch {
		case edit.Abs(coefficient) != 1 || edit.Abs(term.Value) > edit.HeavySize || len(term.Args) > 0 || term.Op > ir.OpVar:
			isLinear = false
		case term.Op == ir.OpConst:
			r.Constant -= coefficient * term.Value
		default:
			r.Terms = append(r.Terms, flat.Term{Coef: coefficient, Var: scope[term.Value]})
		}
	})
	r.Terms = flat.MergeTerms(r.Terms)
	return r, isLinear
}

// implications finds what makes a literal on a Boolean true, through binary clauses and indicators.
type implications struct {
	*edit.Editor
	start    []int32 // by side of a Boolean
	premises []flat.Lit
	seen     []int32 // by side: the latest search that met it
	searches int32
	work     int
}

// side numbers an open literal on a Boolean.
func side(l flat.Lit) int32 {
	if l.Accepts(1) {
		return 2*int32(l.Var) + 1
	}
	return 2 * int32(l.Var)
}

func findImplications(p *edit.Editor) *implications {
	const passes = 16
	all := &implications{Editor: p, seen: make([]int32, 2*len(p.Domains)), work: passes * p.PassWork}
	all.start, all.premises = collect.Group(len(all.seen), func(add func(int32, flat.Lit)) {
		either := func(a, b flat.Lit) {
			for _, pair := range [...][2]flat.Lit{{a, b}, {b, a}} {
				if l := p.Normal(pair[0]); p.Boolean(l.Var) {
					add(side(l), p.Normal(pair[1].Not()))
				}
			}
		}
		for _, c := range p.Clauses {
			if len(c.Lits) == 2 {
				either(c.Lits[0], c.Lits[1])
			}
		}
		for _, ind := range p.Indicators {
			either(flat.LE(ind.Var, 0), ind.Lit)
			either(flat.GE(ind.Var, 1), ind.Lit.Not())
		}
	})
	return all
}

// eachPremise visits l, and then literals that imply it. It looks no further behind one that visit takes.
func (all *implications) eachPremise(l flat.Lit, visit func(flat.Lit) (taken bool)) {
	all.searches++
	all.search(all.Normal(l), longestImplication, visit)
}

func (all *implications) search(l flat.Lit, depth int, visit func(flat.Lit) bool) {
	isKnown := all.Boolean(l.Var) && int(side(l)) < len(all.seen)
	if isKnown && all.seen[side(l)] == all.searches {
		return
	}
	if isKnown {
		all.seen[side(l)] = all.searches
	}
	if visit(l) || !isKnown || depth == 0 || all.work < 0 {
		return
	}
	for _, premise := range all.of(l) {
		all.work--
		all.search(premise, depth-1, visit)
	}
}

// of returns the literals that imply one on a Boolean at once.
func (all *implications) of(l flat.Lit) []flat.Lit {
	return all.premises[all.start[side(l)]:all.start[side(l)+1]]
}
