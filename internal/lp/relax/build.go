package relax

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

type builder struct {
	Relaxation
	model     *flat.Model // with the caller's domains
	structure *structure.Structure
	poll      func()

	aliases   []alias
	variables []int32            // by variable: its column, or 0 before it has one
	literals  map[flat.Lit]int32 // x = v and x >= v
	named     [][]flat.Lit       // by variable: its literals that have a column
	encoded   []bool             // by variable: whether values has been asked for
	links     map[int]int32      // by row: the column that it defines from literals

	terms, expansion int64
}

// Of returns the relaxation of the model within the given domains, which are
// subsets of its own. It calls poll often, which may unwind.
func Of(s *structure.Structure, domains []ir.Domain, poll func()) *Relaxation {
	m := s.Model()
	narrowed, vars := *m, len(domains)
	narrowed.Domains = domains
	narrowed.Globals = slices.DeleteFunc(slices.Clone(m.Globals), func(g flat.Global) bool { return g.Restated })
	b := &builder{
		model: &narrowed, structure: s, poll: poll,
		variables: make([]int32, vars), named: make([][]flat.Lit, vars), encoded: make([]bool, vars),
		literals: map[flat.Lit]int32{}, links: map[int]int32{},
	}
	b.newColumn(Column{Kind: Auxiliary}, 0, 0) // so that no variable has column 0
	b.findAliases()
	var cost exact.Affine
	if m.Cost != flat.NoVar {
		cost = b.variable(m.Cost)
	}
	b.relaxLinear()
	b.relaxGlobals()
	if m.Cost != flat.NoVar {
		b.relaxGates()
		b.relaxComparisons()
	}
	b.linkLiterals()
	if m.Cost != flat.NoVar {
		b.findNetworks()
	}
	b.finish(cost)
	b.guardLooseRows()
	return b.Restrict(b.Box, poll)
}

func (b *builder) full() bool {
	b.poll()
	return b.terms > mostTerms
}

// afford reports whether a global may turn into that many terms, and books them.
func (b *builder) afford(terms int64) bool {
	if terms < 0 || terms > mostExpansion-b.expansion {
		return false
	}
	b.expansion += terms
	return true
}

func (b *builder) newColumn(c Column, lo, hi int64) int32 {
	b.poll()
	c.ID = int32(len(b.Columns))
	b.Columns = append(b.Columns, c)
	b.Box.Lo, b.Box.Hi = append(b.Box.Lo, lo), append(b.Box.Hi, hi)
	return c.ID
}

func (b *builder) auxiliary(lo, hi int64) exact.Affine {
	return exact.Column(b.newColumn(Column{Kind: Auxiliary}, lo, hi))
}

// require adds a row, and returns it unless it was of no use.
func (b *builder) require(r exact.Row) *Row {
	b.poll()
	if standing := r.Normalise(b.Box); standing != exact.Useful {
		b.Impossible = b.Impossible || standing == exact.Impossible
		return nil
	}
	b.terms += int64(len(r.Terms))
	b.Rows = append(b.Rows, Row{Row: r, Initial: r.Lo == r.Hi})
	return &b.Rows[len(b.Rows)-1]
}

// requireIf adds x <= limit wherever the 0/1 condition is 1, with the least big-M.
func (b *builder) requireIf(condition exact.Affine, x *exact.Expression, limit int64) *Row {
	_, most := b.Box.Activity(x.Terms, &x.Checked)
	excess := x.Add(x.Add(most, x.Constant), -limit)
	if excess <= 0 {
		return nil
	}
	return b.require(x.Plus(-excess, condition.Not()).AtMost(limit))
}

// define adds x = defined, where x is a sum of literals that propagation keeps in
// step with the defined variable. The row goes if nothing else needs that variable.
func (b *builder) define(defined exact.Affine, x *exact.Expression) {
	row := b.require(x.Plus(-1, defined).Equals(0))
	if row != nil && defined.Coef != 0 {
		b.links[len(b.Rows)-1] = defined.Col
	}
}
