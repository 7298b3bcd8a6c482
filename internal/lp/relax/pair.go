package relax

import (
	"github.com/regatta-solver/regatta/internal/flat"
)

// pairIndices takes the indices into a matrix: variables defined as a*row + b*column + c that
// have a column for each value, where each value names one pair. The literals of the row and
// of the column are then sums of the index's, which says far more than the equation does.
func (b *builder) pairIndices() {
	definitions := b.structure.Definitions()
	size := func(x flat.Var) int64 { return b.model.Domains[x].Size() }
	for _, x := range definitions.Order {
		r := definitions.Equation(x)
		if r == nil || len(r.Terms) != 3 || !b.encoded[x] || b.full() {
			continue
		}
		sum := r.SolvedFor(flat.Term{Coef: 1, Var: x})
		if rows, columns := size(sum.Terms[0].Var), size(sum.Terms[1].Var); max(rows, columns) < size(x) && rows*columns <= mostTuples {
			b.pairIndex(x, sum.Terms[0], sum.Terms[1], sum.Offset)
		}
	}
}

func (b *builder) pairIndex(index flat.Var, row, column flat.Term, offset int64) {
	domains := b.model.Domains
	var tuples [][]int64
	for i := range domains[row.Var].Values() {
		for j := range domains[column.Var].Values() {
			if v := offset + row.Coef*i + column.Coef*j; domains[index].Contains(v) {
				tuples = append(tuples, []int64{v, i, j})
			}
		}
	}
	if keyPosition(1, tuples) == 0 && b.afford(3*int64(len(tuples))) {
		b.supports([]flat.Var{index, row.Var, column.Var}, tuples)
	}
}
