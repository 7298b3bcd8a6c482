package presolve

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// simplify takes fixed variables and settled literals out of every item, drops the
// items that always hold, and gives the others their simplest form. It keeps every
// solution.
func simplify(p *edit.Editor) {
	p.Tidyings++
	p.Globals = edit.Sift(p, p.Globals, simplifier{p}.simplifyGlobal)
	p.Indicators = edit.Sift(p, p.Indicators, simplifier{p}.simplifyIndicator)
	p.Rows = edit.Sift(p, p.Rows, simplifier{p}.simplifyRow)
	p.AtMostOnes = edit.Sift(p, p.AtMostOnes, simplifier{p}.simplifyAtMostOne)
	p.Clauses = edit.Sift(p, p.Clauses, simplifier{p}.simplifyClause)
}

// simplifier has a method for each list, which rewrites an item and reports whether it is still needed.
type simplifier struct{ *edit.Editor }

func (p simplifier) simplifyRow(i int, r *flat.Row) bool {
	if !edit.Always(r) {
		r.When = p.Normal(r.When)
	}
	if r.When == flat.False() {
		return false
	}
	foldFixedTerms(p.Editor, r)
	sum := p.Activity(r.Terms)
	outside := r.Constant < sum.Lo || r.Constant > sum.Hi
	switch {
	case outside || len(r.Terms) == 0 || r.Relation == flat.AtMost && r.Constant == sum.Hi:
		if !r.Relation.Holds(sum.Lo, r.Constant) {
			p.Require(r.When.Not())
		}
		return false
	case len(r.Terms) == 1:
		p.AddClause(r.Origin, r.When.Not(), edit.Compared(r.Terms[0].Coef, r.Terms[0].Var, r.Relation, r.Constant))
		return false
	case r.Relation == flat.AtMost:
		return extractEscapes(p.Editor, i, r)
	case r.Constant != sum.Lo && r.Constant != sum.Hi:
		return true
	}
	// The sum can miss the constant on one side only.
	if (r.Constant == sum.Hi) == (r.Relation == flat.Equal) {
		r.Terms, r.Constant = flat.Negated(r.Terms), -r.Constant
	}
	if r.Relation == flat.Differs {
		r.Constant--
	}
	r.Relation = flat.AtMost
	p.Changes++
	return extractEscapes(p.Editor, i, r)
}

func foldFixedTerms(p *edit.Editor, r *flat.Row) {
	fixed := func(t flat.Term) bool { return p.Fixed(t.Var) }
	if !slices.ContainsFunc(r.Terms, fixed) {
		return
	}
	for _, t := range r.Terms {
		if fixed(t) {
			r.Constant -= t.Coef * p.Min(t.Var)
		}
	}
	r.Terms = slices.DeleteFunc(slices.Clone(r.Terms), fixed)
	p.Changes++
}

// extractEscapes turns an inequality into a clause, or its big-M term into a condition.
func extractEscapes(p *edit.Editor, i int, r *flat.Row) bool {
	escapes, rest, limit := p.Escapes(r.Terms, r.Constant)
	if len(rest) == 0 {
		p.AddClause(r.Origin, append(escapes, r.When.Not())...)
		return false
	}
	if len(escapes) != 1 || !edit.Always(r) || p.Domains[escapes[0].Var].Size() != 2 {
		return true
	}
	r.When, r.Terms, r.Constant = escapes[0].Not(), rest, limit
	p.Changes++
	return simplifier{p}.simplifyRow(i, r)
}

// open returns, in place and sorted, the literals that are not false. True ones come first.
func open(p *edit.Editor, lits []flat.Lit) []flat.Lit {
	kept := lits[:0]
	for _, l := range lits {
		if l = p.Normal(l); l != flat.False() {
			kept = append(kept, l)
		}
	}
	slices.SortFunc(kept, flat.Compare)
	return kept
}

func (p simplifier) simplifyClause(_ int, c *flat.Clause) bool {
	touched := func(l flat.Lit) bool { return p.Touched[l.Var] >= p.Tidyings-1 }
	if len(c.Lits) > 1 && !slices.ContainsFunc(c.Lits, touched) {
		return true
	}
	length := len(c.Lits)
	c.Lits = slices.Compact(open(p.Editor, c.Lits))
	if len(c.Lits) < length {
		p.Changes++
	}
	switch {
	case len(c.Lits) == 0:
		p.Refute()
		return false
	case c.Lits[0] == flat.True():
		return false
	case c.Lits[0].Var == c.Lits[len(c.Lits)-1].Var:
		p.Restrict(c.Lits[0].Var, acceptedByAny(c.Lits))
		return false
	}
	for i := 1; i < len(c.Lits); i++ {
		if implies(c.Lits[i-1].Not(), c.Lits[i]) {
			return false
		}
	}
	return true
}

func acceptedByAny(lits []flat.Lit) ir.Domain {
	var parts []ir.Interval
	for _, l := range lits {
		parts = append(parts, flat.Accepted(l)...)
	}
	return ir.Union(parts...)
}

// implies reports whether b holds wherever a does, whatever the domain.
func implies(a, b flat.Lit) bool {
	switch {
	case a.Var != b.Var:
		return false
	case a.Op == flat.OpEQ:
		return b.Accepts(a.Value)
	case b.Op == flat.OpNE:
		return !a.Accepts(b.Value)
	}
	return a.Op == b.Op && b.Accepts(a.Value)
}

func (p simplifier) simplifyAtMostOne(_ int, c *flat.AtMostOne) bool {
	c.Lits = open(p.Editor, c.Lits)
	switch {
	case len(c.Lits) < 2:
		return false
	case c.Lits[0] == flat.True():
		for _, l := range c.Lits[1:] {
			p.Require(l.Not())
		}
		return false
	case len(c.Lits) == 2:
		p.AddClause(c.Origin, c.Lits[0].Not(), c.Lits[1].Not())
		return false
	}
	for i := 1; i < len(c.Lits); i++ {
		if c.Lits[i] == c.Lits[i-1] {
			p.Require(c.Lits[i].Not())
		}
	}
	return true
}

func (p simplifier) simplifyIndicator(_ int, ind *flat.Indicator) bool {
	on, l := p.Normal(flat.GE(ind.Var, 1)), p.Normal(ind.Lit)
	switch {
	case on.Var == flat.Zero || l.Var == flat.Zero:
		p.AddClause(ind.Origin, on.Not(), l)
		p.AddClause(ind.Origin, on, l.Not())
		return false
	case p.Boolean(l.Var):
		p.Equate(on, l)
		return false
	}
	ind.Lit = p.ValueForm(l)
	return true
}

// simplifyGlobal replaces an element whose index is known by an equation, and drops an
// allDifferent or a cumulative that cannot bind.
func (p simplifier) simplifyGlobal(_ int, g *flat.Global) bool {
	switch b := g.Body.(type) {
	case *flat.Element:
		at, known := position(p.Editor, b.Index, len(b.List))
		if known && p.Light(b.Result) && p.Light(b.List[at]) {
			p.AddEquation(b.Result, 1, b.List[at], 0)
			return false
		}
	case *flat.Lookup:
		at, known := position(p.Editor, b.Index, len(b.Values))
		if known {
			p.Require(flat.EQ(b.Result, b.Values[at]))
			return false
		}
	case *flat.AllDifferent:
		return mayClash(p.Editor, b.List)
	case constraint.Resource[flat.Var]:
		tasks, capacity := b.Demand()
		room := p.Min(capacity)
		for i := 0; i < len(tasks) && room >= 0; i++ {
			room -= max(p.Max(tasks[i].Height), 0)
		}
		return room < 0
	}
	return true
}

// mayClash reports whether the bounds of two of the list overlap.
func mayClash(p *edit.Editor, list []flat.Shifted) bool {
	least := func(x flat.Shifted) int64 { return p.Min(x.Var) + x.Offset }
	sorted := slices.SortedFunc(slices.Values(list), func(x, y flat.Shifted) int { return cmp.Compare(least(x), least(y)) })
	for i := 1; i < len(sorted); i++ {
		if before := sorted[i-1]; least(sorted[i]) <= p.Max(before.Var)+before.Offset {
			return true
		}
	}
	return false
}

// position returns the value of an index that is fixed within a list.
func position(p *edit.Editor, index flat.Shifted, length int) (int64, bool) {
	at := p.Min(index.Var) + index.Offset
	return at, p.Fixed(index.Var) && at >= 0 && at < int64(length)
}
