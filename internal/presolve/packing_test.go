package presolve

import "github.com/regatta-solver/regatta/internal/flat"

// stations plants a sum for each bin, of which some miscount an item, or have another term.
func stations(b *builder) {
	items, room := b.alike(3, 0, 2), b.variable(1, 3)
	items[0] = b.variable(b.between(0, 1), 2+b.between(0, 7)/7)
	sizes := []int64{1, 2, b.between(1, 2)}
	for bin := range int64(3) {
		var terms []flat.Term
		for i, x := range items {
			terms = append(terms, flat.Term{Coef: sizes[i] + b.between(0, 30)/30, Var: b.indicator(flat.EQ(x, bin))})
		}
		switch b.IntN(4) {
		case 0:
			b.row(flat.AtMost, b.between(2, 3), terms...)
		case 1:
			b.row(flat.Equal, b.between(0, 1), append(flat.Negated(terms), flat.Term{Coef: 1, Var: room})...)
		default:
			b.row(flat.AtMost, b.between(0, 1), append(terms, flat.Term{Coef: -1, Var: room})...)
		}
	}
}
