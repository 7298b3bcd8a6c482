package lift

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// longestGap is the most terms of a row that is read as a gap.
const longestGap = 32

// gap says from + length <= to, plus as much as the terms exceed their least sum.
type gap struct {
	from, to flat.Var
	length   int64
	terms    []flat.Term
	// unless has literals that let it fail, beside the one that it is filed under.
	unless []flat.Lit
	// idle says that it stands in for an order that is ruled out, so that any length would do.
	idle bool
}

// Disjunctive finds variables of which every two keep a distance, one way round
// or the other, and adds the reasoning of a machine that runs one task at a time. It
// also bounds the makespan by the load of each machine with optional tasks. It keeps every solution.
func Disjunctive(p *edit.Editor) {
	addLoads(p)
	lengths := map[[2]int32]int64{}
	var edges [][2]int32
	eachEitherOr(p, nil, func(a, b gap, unless []flat.Lit) {
		pair := [2]int32{int32(a.from), int32(a.to)}
		if len(unless) == 0 && lengths[pair] == 0 {
			lengths[pair], lengths[[2]int32{pair[1], pair[0]}] = a.length, b.length
			edges = append(edges, pair)
		}
	})
	if len(edges) == 0 {
		return
	}
	edit.CoverByCliques(len(p.Domains), edges, func(clique []int32, fresh int) bool {
		if pairs := len(clique) * (len(clique) - 1) / 2; len(clique) < shortestClique || 2*fresh <= pairs {
			return false
		}
		tasks := make([]flat.Task, len(clique))
		for i, a := range clique {
			p.Poll()
			shortest := int64(math.MaxInt64)
			for _, b := range clique {
				if b != a {
					shortest = min(shortest, lengths[[2]int32{a, b}])
				}
			}
			tasks[i] = flat.Task{Start: flat.Var(a), Length: p.NewVar(ir.Range(shortest, shortest))}
		}
		p.AddImplied(&flat.Disjunctive{Tasks: tasks})
		return true
	})
}

// eachEitherOr visits the pairs of positive gaps between two variables, one each way, of which
// one holds unless one of the literals does. Given ends, it reads longer rows too, and an end as the sum that
// defines it.
func eachEitherOr(p *edit.Editor, ends map[flat.Var]*flat.Row, visit func(a, b gap, unless []flat.Lit)) {
	note := func(a, b gap, unless []flat.Lit) {
		p.Poll()
		if a.from == b.to && a.to == b.from && a.from != a.to && a.length > 0 && b.length > 0 {
			visit(a, b, unless)
		}
	}
	gapsInRows(p, ends, note)
	gapsInGlobals(p, func(a, b gap) { note(a, b, nil) })
}

// asGap reads terms <= limit. The widest variables with the coefficients 1 and -1 are the times.
func asGap(p *edit.Editor, terms []flat.Term, limit int64) (gap, bool) {
	p.Poll()
	if len(terms) > longestGap || edit.Abs(limit) > edit.HeavySize {
		return gap{}, false
	}
	g := gap{from: structure.Widest(p.Model, terms, 1), to: structure.Widest(p.Model, terms, -1)}
	if g.from == flat.NoVar || g.to == flat.NoVar {
		return gap{}, false
	}
	if len(terms) > 2 {
		g.terms = edit.Except(edit.Except(terms, g.from), g.to)
	}
	g.length = p.Activity(g.terms).Lo - limit
	return g, p.Light(g.from) && p.Light(g.to)
}

// gapsInRows visits pairs of rows whose conditions are opposite, or in one clause. Where presolve
// has ruled out one order, the row that is left is paired with the shortest gap the other way.
func gapsInRows(p *edit.Editor, ends map[flat.Var]*flat.Row, visit func(a, b gap, unless []flat.Lit)) {
	const longestClause = 6
	mostUnderOne := 4 // gaps under one condition
	if ends != nil {
		mostUnderOne = 32 // one Boolean may order two tasks on any machine
	}
	under := map[flat.Lit][]gap{}
	pairs := func(first []gap, second flat.Lit, unless []flat.Lit) {
		for _, a := range first {
			for _, b := range under[second] {
				if a.from == b.to && a.to == b.from {
					visit(a, b, slices.Concat(unless, a.unless, b.unless))
				}
			}
		}
	}
	alone := func(g gap, unless []flat.Lit) {
		visit(g, gap{from: g.to, to: g.from, length: 1, idle: true}, slices.Concat(unless, g.unless))
	}
	for i := range p.Rows {
		g, isGap := readGap(p, &p.Rows[i], ends)
		if !isGap || len(g.unless) == 0 {
			continue
		}
		alone(g, nil)
		for k, escape := range g.unless {
			own := g
			own.unless = slices.Concat(g.unless[:k], g.unless[k+1:])
			if when := escape.Not(); len(under[when]) < mostUnderOne {
				pairs([]gap{own}, escape, nil)
				under[when] = append(under[when], own)
			}
		}
	}
	for _, c := range p.Clauses {
		for j := 0; j < len(c.Lits) && len(c.Lits) <= longestClause && len(under) > 0; j++ {
			for _, g := range under[c.Lits[j]] {
				if len(g.unless) == 0 {
					alone(g, slices.Concat(c.Lits[:j], c.Lits[j+1:]))
				}
			}
			for i, first := range c.Lits[:j] {
				if len(under[first]) > 0 && len(under[c.Lits[j]]) > 0 {
					pairs(under[first], c.Lits[j], slices.Concat(c.Lits[:i], c.Lits[i+1:j], c.Lits[j+1:]))
				}
			}
		}
	}
}

// readGap reads a row as a positive gap. Given ends, it takes a Boolean whose coefficient is half
// of the span of a time for a big-M term.
func readGap(p *edit.Editor, r *flat.Row, ends map[flat.Var]*flat.Row) (gap, bool) {
	if r.Relation != flat.AtMost || ends == nil && len(r.Terms) != 2 || len(r.Terms) > longestGap {
		return gap{}, false
	}
	terms, limit := r.Terms, r.Constant
	at := slices.IndexFunc(terms, func(t flat.Term) bool { return t.Coef == 1 && ends[t.Var] != nil })
	if at >= 0 {
		end := ends[terms[at].Var]
		times := -flat.Coefficient(end.Terms, terms[at].Var)
		terms, limit = flat.MergeTerms(edit.AppendScaled(slices.Clone(terms), times, end.Terms)), limit+times*end.Constant
	}
	g, isGap := asGap(p, terms, limit)
	if !isGap {
		return g, false
	}
	if !edit.Always(r) {
		g.unless = []flat.Lit{r.When.Not()}
	}
	g.terms = slices.DeleteFunc(g.terms, func(t flat.Term) bool {
		isSwitch := p.Boolean(t.Var) && 2*edit.Abs(t.Coef) > p.Max(g.from)-p.Min(g.to)
		if isSwitch {
			g.length, g.unless = g.length+edit.Abs(t.Coef), append(g.unless, edit.IsOne(t).Not())
		}
		return isSwitch
	})
	return g, g.length > 0
}

func gapsInGlobals(p *edit.Editor, visit func(a, b gap)) {
	for _, g := range p.Globals {
		switch b := g.Body.(type) {
		case *flat.Disjunctive:
			if len(b.Tasks) == 2 && !b.Tasks[0].Optional && !b.Tasks[1].Optional {
				s, t := b.Tasks[0], b.Tasks[1]
				if p.Light(s.Start) && p.Light(t.Start) && p.Light(s.Length) && p.Light(t.Length) {
					visit(gap{from: s.Start, to: t.Start, length: p.Min(s.Length)}, gap{from: t.Start, to: s.Start, length: p.Min(t.Length)})
				}
			}
		case *flat.Formula:
			if b.Expr.Op == ir.OpOr && len(b.Expr.Args) == 2 {
				first, firstOK := gapOf(p, b.Expr.Args[0], b.Scope)
				second, secondOK := gapOf(p, b.Expr.Args[1], b.Scope)
				if firstOK && secondOK {
					visit(first, second)
				}
			}
		}
	}
}

// gapOf reads a part of a formula.
func gapOf(p *edit.Editor, e *ir.Expr, scope []flat.Var) (gap, bool) {
	direction, limit := int64(1), int64(0)
	if e.Op == ir.OpNot {
		e, direction, limit = e.Args[0], -1, -1
	}
	var terms []flat.Term
	var add func(coef int64, e *ir.Expr) bool
	add = func(coef int64, e *ir.Expr) bool {
		switch e.Op {
		case ir.OpConst:
			limit -= coef * e.Value
			return edit.Abs(limit) <= edit.HeavySize
		case ir.OpVar:
			terms = append(terms, flat.Term{Coef: coef, Var: scope[e.Value]})
			return true
		case ir.OpSub:
			return add(coef, e.Args[0]) && add(-coef, e.Args[1])
		}
		return e.Op == ir.OpAdd && !slices.ContainsFunc(e.Args, func(a *ir.Expr) bool { return !add(coef, a) })
	}
	if e.Op != ir.OpLe || !add(direction, e.Args[0]) || !add(-direction, e.Args[1]) {
		return gap{}, false
	}
	terms = flat.MergeTerms(terms)
	if len(terms) != 2 {
		return gap{}, false
	}
	return asGap(p, terms, limit)
}
