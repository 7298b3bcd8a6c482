package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// substitute is scale*by + offset. The zero value leaves a variable alone.
type substitute struct {
	scale, offset int64
	by            flat.Var
}

func (s substitute) renames() bool { return s.scale == 1 && s.offset == 0 }

// affine uses each equation x = a*y + b to put y in the place of x. Equal variables
// become one. Otherwise x is eliminated if it can be, and else only its equation and
// the globals go on mentioning it. It keeps every solution.
func affine(p *edit.Editor) {
	const mostPasses = 12 // each halves a chain of equations, or better
	pair := func(r flat.Row) bool { return r.IsEquation() && len(r.Terms) == 2 }
	for pass := 0; pass < mostPasses && slices.ContainsFunc(p.Rows, pair) && !p.Infeasible; pass++ {
		s := &substitution{Editor: p, of: make([]substitute, len(p.Domains)), target: make([]bool, len(p.Domains)), held: p.MarkInGlobals()}
		changes := p.Changes
		p.Rows = edit.Sift(p, p.Rows, func(_ int, r *flat.Row) bool { return !pair(*r) || !s.take(r) })
		if p.Changes == changes {
			return
		}
		s.apply()
		p.Budget -= p.PassWork
	}
}

// substitution is a set of substitutes, none of which has a substitute itself.
type substitution struct {
	*edit.Editor
	of          []substitute
	target      []bool
	held        []bool // by a global
	definitions []flat.Row
}

// take reports whether it has made a substitute of the equation.
func (s *substitution) take(r *flat.Row) bool {
	x, y := r.Terms[1], r.Terms[0]
	if s.rank(y, x, r.Constant) > s.rank(x, y, r.Constant) {
		x, y = y, x
	}
	if s.rank(x, y, r.Constant) == unfit || s.target[x.Var] || s.of[x.Var].scale != 0 || s.of[y.Var].scale != 0 {
		return false
	}
	sub := substitute{scale: -y.Coef * x.Coef, offset: r.Constant * x.Coef, by: y.Var}
	s.Restrict(y.Var, sub.preimage(s.Domains[x.Var]))
	if s.Size(y)+float64(edit.Abs(r.Constant)) > edit.MostGrowth*s.Size(x) {
		return false
	}
	s.of[x.Var], s.target[y.Var] = sub, true
	if !sub.renames() && !s.eliminable(x.Var, y.Var) {
		s.Substituted[x.Var] = true
		s.definitions = append(s.definitions, *r)
		return true
	}
	if sub.renames() {
		s.Needed[y.Var] = s.Needed[y.Var] || s.Needed[x.Var]
		s.Primary[y.Var] = y.Var != s.Cost && (s.Primary[y.Var] || s.Primary[x.Var])
	}
	s.Eliminate(flat.Elimination{Var: x.Var, Terms: []flat.Term{{Coef: sub.scale, Var: y.Var}}, Constant: sub.offset})
	return true
}

func (s *substitution) eliminable(x, partner flat.Var) bool {
	return s.Dispensable(x) && !s.held[x] && (!s.Primary[x] || s.Primary[partner])
}

const unfit = 0

// rank says how good a choice it is to replace x, given that x + y = constant.
func (s *substitution) rank(x, y flat.Term, constant int64) int {
	renames := x.Coef == -y.Coef && constant == 0
	eliminable := s.eliminable(x.Var, y.Var)
	if !x.Unit() || x.Var == s.Cost || s.Pinned[x.Var] || !renames && !eliminable && (s.Substituted[x.Var] || s.Substituted[y.Var]) {
		return unfit
	}
	rank := 1
	if eliminable {
		rank++
	}
	if !s.Primary[x.Var] {
		rank += 2
	}
	return rank
}

// preimage returns the values of the substitute's variable that put it within d.
func (s substitute) preimage(d ir.Domain) ir.Domain {
	parts := make([]ir.Interval, len(d))
	for i, part := range d {
		lo, hi := part.Lo-s.offset, part.Hi-s.offset
		if s.scale < 0 {
			lo, hi = hi, lo
		}
		parts[i] = ir.Interval{Lo: ir.CeilDiv(lo, s.scale), Hi: ir.FloorDiv(hi, s.scale)}
	}
	return ir.Union(parts...)
}

func (s *substitution) rewriteLiteral(l *flat.Lit) {
	sub := s.of[l.Var]
	if sub.scale == 0 {
		return
	}
	*l = flat.Through(*l, sub.scale, sub.by, sub.offset)
	s.Touch(l.Var)
}

func (s *substitution) rename(x *flat.Var) {
	if sub := s.of[*x]; sub.renames() {
		*x = sub.by
	}
}

func (s *substitution) rewriteRow(r *flat.Row) {
	if !slices.ContainsFunc(r.Terms, func(t flat.Term) bool { return s.of[t.Var].scale != 0 }) {
		return
	}
	terms := slices.Clone(r.Terms)
	for i, t := range terms {
		if sub := s.of[t.Var]; sub.scale != 0 {
			terms[i] = flat.Term{Coef: t.Coef * sub.scale, Var: sub.by}
			r.Constant -= t.Coef * sub.offset
		}
	}
	r.Terms = flat.MergeTerms(terms)
}

func (s *substitution) apply() {
	s.Indicators = edit.Sift(s.Editor, s.Indicators, func(_ int, ind *flat.Indicator) bool {
		if sub := s.of[ind.Var]; sub.scale == -1 && sub.offset == 1 {
			ind.Var, ind.Lit = sub.by, ind.Lit.Not()
		}
		s.rename(&ind.Var)
		if s.of[ind.Var].scale == 0 {
			s.rewriteLiteral(&ind.Lit)
			return true
		}
		s.AddClause(ind.Origin, flat.LE(ind.Var, 0), ind.Lit)
		s.AddClause(ind.Origin, flat.GE(ind.Var, 1), ind.Lit.Not())
		return false
	})
	s.EachLiteral(s.rewriteLiteral)
	for i := range s.Rows {
		s.rewriteRow(&s.Rows[i])
	}
	s.Rows = append(s.Rows, s.definitions...)
	for _, g := range s.Globals {
		g.Body.EachOperand(s.rename)
	}
	for i := range s.Vars {
		s.rename(&s.Vars[i])
	}
	for i := range s.Orders {
		s.rewriteOrder(&s.Orders[i])
	}
	s.SetAsideHeavyRows()
}

func (s *substitution) rewriteOrder(o *flat.Order) {
	if sub := s.of[o.Bool]; sub.scale == -1 && sub.offset == 1 {
		o.Bool, o.First, o.Second = sub.by, o.Second, o.First
	}
	s.rename(&o.Bool)
	for _, start := range [...]*flat.Var{&o.First, &o.Second} {
		if sub := s.of[*start]; sub.scale > 0 {
			*start = sub.by
		}
	}
}
