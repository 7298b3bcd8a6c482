package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// leg is a term of the cost that a global ties to two variables, or to one if the other is NoVar.
type leg struct {
	from, to, length flat.Var
	global           int
	// each visits at least the values that the three may take together.
	each func(visit func(from, to, length int64))
}

func (l leg) reversed() leg {
	forward := l.each
	l.from, l.to = l.to, l.from
	l.each = func(visit func(from, to, length int64)) {
		forward(func(from, to, length int64) { visit(to, from, length) })
	}
	return l
}

// findLegs reads tables, and lookups by a variable or by an index into a matrix.
func findLegs(p *edit.Editor) []leg {
	inCost := map[flat.Var]bool{}
	for _, t := range structure.Of(p.Model).Cost().Parts {
		inCost[t.Var] = p.Light(t.Var) && max(-p.Min(t.Var), p.Max(t.Var)) < longestLeg
	}
	legs, rows := []leg{}, p.FindUses(&flat.Model{Rows: p.Rows})
	for i, g := range p.Globals {
		var l leg
		switch b := g.Body.(type) {
		case *constraint.Table[flat.Var]:
			l = tableLeg(p, b, inCost)
		case *flat.Lookup:
			if inCost[b.Result] {
				l = lookupLeg(p, b, rows)
			}
		}
		if l.each != nil {
			l.global = i
			legs = append(legs, l)
		}
	}
	return legs
}

func tableLeg(p *edit.Editor, b *constraint.Table[flat.Var], inCost map[flat.Var]bool) leg {
	const widest = 3
	result := slices.IndexFunc(b.List, func(x flat.Var) bool { return inCost[x] })
	if b.Conflicts || len(b.List) > widest || result < 0 || slices.Contains(b.Tuples.Cells, ir.Star) {
		return leg{}
	}
	var open []int
	for i, x := range b.List {
		if i != result && !p.Fixed(x) {
			open = append(open, i)
		}
	}
	if len(open) == 0 {
		return leg{}
	}
	l, last := leg{from: b.List[open[0]], to: flat.NoVar, length: b.List[result]}, open[len(open)-1]
	if len(open) == 2 {
		l.to = b.List[last]
	}
	l.each = func(visit func(from, to, length int64)) {
		for row := range slices.Chunk(b.Tuples.Cells, len(b.List)) {
			fits := true
			for i, x := range b.List {
				fits = fits && p.Domains[x].Contains(row[i])
			}
			if fits {
				visit(row[open[0]], row[last], row[result])
			}
		}
	}
	return l
}

// indexOf returns the index of a lookup as a constant plus one term or two.
func indexOf(p *edit.Editor, b *flat.Lookup, rows edit.Uses) (terms []flat.Term, constant int64) {
	terms = []flat.Term{{Coef: 1, Var: b.Index.Var}}
	for _, in := range rows.Of(b.Index.Var) {
		r := &p.Rows[in.Index]
		own := flat.Coefficient(r.Terms, b.Index.Var)
		if r.IsEquation() && edit.Abs(own) == 1 && len(r.Terms) >= 2 && len(r.Terms) <= 3 && widest(p, b.Index.Var, r.Terms) {
			terms, constant = edit.AppendScaled(nil, -own, edit.Except(r.Terms, b.Index.Var)), own*r.Constant
		}
	}
	return terms, constant
}

func lookupLeg(p *edit.Editor, b *flat.Lookup, rows edit.Uses) leg {
	terms, constant := indexOf(p, b, rows)
	l := leg{from: terms[0].Var, to: flat.NoVar, length: b.Result}
	if len(terms) == 2 {
		l.to = terms[1].Var
	}
	terms = append(terms, flat.Term{Var: flat.Zero})
	l.each = func(visit func(from, to, length int64)) {
		for u := range p.Domains[terms[0].Var].Values() {
			for v := range p.Domains[terms[1].Var].Values() {
				at := constant + terms[0].Coef*u + terms[1].Coef*v + b.Index.Offset
				if at >= 0 && at < int64(len(b.Values)) {
					visit(u, v, b.Values[at])
				}
			}
		}
	}
	return l
}

// widest reports whether no variable of the terms spans more than x.
func widest(p *edit.Editor, x flat.Var, terms []flat.Term) bool {
	return !slices.ContainsFunc(terms, func(t flat.Term) bool { return p.Max(t.Var)-p.Min(t.Var) > p.Max(x)-p.Min(x) })
}
