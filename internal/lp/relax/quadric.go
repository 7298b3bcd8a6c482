package relax

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// Gate is a column that depends on two factors, such as their "and" or their "xor". Twice
// their product is Rest, plus each of them times its weight.
type Gate struct {
	Factors [2]int32
	Weights [2]int64
	Rest    exact.Affine
}

// Quadric is 0/1 factors, and gates on pairs of them.
type Quadric struct {
	Factors []exact.Affine
	Gates   []Gate
	// Touching lists the gates of each factor. It is shared, and only read.
	Touching [][]int32
}

// Other returns the factor that is not the given one.
func (g *Gate) Other(factor int32) int32 { return g.Factors[0] + g.Factors[1] - factor }

// relaxGates gives the model's gates their columns, for cuts.
func (b *builder) relaxGates() {
	q, numbers := &b.Quadric, map[flat.Lit]int32{}
	for _, gate := range b.structure.Gates() {
		table, result := gate.Table, b.literal(gate.Result)
		scale := 2 / gate.Product()
		g := Gate{
			Weights: [2]int64{scale * (table[0][0] - table[1][0]), scale * (table[0][0] - table[0][1])},
			Rest:    exact.Affine{Coef: scale * result.Coef, Offset: scale * (result.Offset - table[0][0]), Col: result.Col},
		}
		for i, l := range gate.Inputs {
			if _, known := numbers[l]; !known {
				numbers[l], q.Factors, q.Touching = int32(len(q.Factors)), append(q.Factors, b.literal(l)), append(q.Touching, nil)
			}
			g.Factors[i] = numbers[l]
			q.Touching[numbers[l]] = append(q.Touching[numbers[l]], int32(len(q.Gates)))
		}
		q.Gates = append(q.Gates, g)
	}
}
