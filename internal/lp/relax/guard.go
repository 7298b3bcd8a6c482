package relax

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// guardLooseRows finds the 0/1 columns that can satisfy all their rows at no cost, by
// taking one value. Those rows say nothing until the search gives it the other.
func (b *builder) guardLooseRows() {
	var needed []bool
	for range guardPasses {
		var wanted [][2]bool
		wanted, needed = b.wantedValues()
		for i := range b.Rows {
			if r := &b.Rows[i]; r.Guard == flat.True() {
				r.Guard = b.looseGuard(r, wanted)
			}
		}
	}
	for col := range b.Columns {
		b.Columns[col].Passive = b.Columns[col].Passive || !needed[col]
	}
}

// wantedValues returns, for each column, whether something wants it low and whether
// something wants it high; and whether anything but a guarded row has it.
func (b *builder) wantedValues() (wanted [][2]bool, needed []bool) {
	wanted = make([][2]bool, len(b.Columns))
	both := [2]bool{true, true}
	for _, t := range b.Cost.Terms {
		wanted[t.Col] = both
	}
	b.eachAffine(func(a *exact.Affine) { wanted[a.Col] = both })
	for _, r := range b.Rows {
		for _, t := range r.Terms {
			if w := &wanted[t.Col]; r.Guard == flat.True() {
				w[0] = w[0] || t.Coef > 0 && r.HiBinds || t.Coef < 0 && r.LoBinds
				w[1] = w[1] || t.Coef > 0 && r.LoBinds || t.Coef < 0 && r.HiBinds
			}
		}
	}
	for _, w := range wanted {
		needed = append(needed, w[0] || w[1])
	}
	return wanted, needed
}

// looseGuard returns the literal under which the row matters, which may be true.
func (b *builder) looseGuard(r *Row, wanted [][2]bool) flat.Lit {
	free := func(t exact.Term) bool {
		return wanted[t.Col][0] != wanted[t.Col][1] && b.Box.Span(t.Col) == 1 && b.Columns[t.Col].Kind != Auxiliary
	}
	if !slices.ContainsFunc(r.Terms, free) {
		return flat.True()
	}
	var c exact.Checked
	least, most := b.Box.Activity(r.Terms, &c)
	excess := max(most-r.Hi, r.Lo-least)
	for _, t := range r.Terms {
		if !free(t) || exact.Abs(t.Coef) < excess {
			continue
		}
		high := b.Columns[t.Col].AtLeast(b.Box.Hi[t.Col])
		if wanted[t.Col][0] {
			return high
		}
		return high.Not()
	}
	return flat.True()
}
