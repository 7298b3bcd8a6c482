package relax

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// mostGateRows is the largest program that is searched for gates.
const mostGateRows = 100_000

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

// findQuadric keeps the gates whose factors lie in a triangle, as only those give cuts.
func (b *builder) findQuadric() {
	if len(b.Rows) > mostGateRows {
		return
	}
	gates := b.findGates()
	neighbours := map[int32][]int32{}
	paired := map[[2]int32]bool{}
	gates = slices.DeleteFunc(gates, func(g Gate) bool {
		repeated := paired[g.Factors]
		paired[g.Factors] = true
		return repeated
	})
	for _, g := range gates {
		x, y := g.Factors[0], g.Factors[1]
		neighbours[x], neighbours[y] = append(neighbours[x], y), append(neighbours[y], x)
	}
	q, numbers := &b.Quadric, map[int32]int32{}
	for _, g := range gates {
		x, y := g.Factors[0], g.Factors[1]
		if len(neighbours[y]) < len(neighbours[x]) {
			x, y = y, x
		}
		if !slices.ContainsFunc(neighbours[x], func(z int32) bool { return paired[[2]int32{min(y, z), max(y, z)}] }) {
			continue
		}
		for i, col := range g.Factors {
			if _, known := numbers[col]; !known {
				numbers[col], q.Factors, q.Touching = int32(len(q.Factors)), append(q.Factors, exact.Column(col)), append(q.Touching, nil)
			}
			g.Factors[i] = numbers[col]
			q.Touching[g.Factors[i]] = append(q.Touching[g.Factors[i]], int32(len(q.Gates)))
		}
		q.Gates = append(q.Gates, g)
	}
}

// findGates reads the short rows on 0/1 columns. The factors that it returns are columns, in order.
func (b *builder) findGates() (gates []Gate) {
	var triples [][3]int32
	rowsOn := map[[3]int32][]*exact.Row{} // a pair ends in 0, which is no column
	for i := range b.Rows {
		r := &b.Rows[i].Row
		wide := func(t exact.Term) bool { return b.Box.Lo[t.Col] != 0 || b.Box.Hi[t.Col] != 1 }
		if len(r.Terms) < 2 || len(r.Terms) > 3 || slices.ContainsFunc(r.Terms, wide) {
			continue
		}
		var cols [3]int32
		for k, t := range r.Terms {
			cols[k] = t.Col
		}
		if len(r.Terms) == 3 && rowsOn[cols] == nil {
			triples = append(triples, cols)
		}
		rowsOn[cols] = append(rowsOn[cols], r)
	}
	for _, cols := range triples {
		x, y, z := cols[0], cols[1], cols[2]
		rows := slices.Concat(rowsOn[cols], rowsOn[[3]int32{x, y}], rowsOn[[3]int32{x, z}], rowsOn[[3]int32{y, z}])
		// Any column of an xor depends on the others, and a model names the result last.
		slices.SortStableFunc(cols[:], func(c, d int32) int { return cmp.Compare(b.Columns[d].Lit.Var, b.Columns[c].Lit.Var) })
		for i := 0; i < 3 && len(rows) > 0; i++ {
			first, second := cols[(i+1)%3], cols[(i+2)%3]
			if g, is := gateOf(rows, min(first, second), max(first, second), cols[i]); is {
				gates = append(gates, g)
				break
			}
		}
	}
	return gates
}

// gateOf reports whether the rows leave the result one value for each pair of values of x
// and y, in a way that is not linear.
func gateOf(rows []*exact.Row, x, y, result int32) (Gate, bool) {
	var table [2][2]int64
	for pair := range int64(4) {
		point := func(col int32, value int64) int64 {
			switch col {
			case x:
				return pair / 2
			case y:
				return pair % 2
			}
			return value
		}
		low, high := allHold(rows, func(col int32) int64 { return point(col, 0) }), allHold(rows, func(col int32) int64 { return point(col, 1) })
		if low == high {
			return Gate{}, false
		}
		if high {
			table[pair/2][pair%2] = 1
		}
	}
	base := table[0][0]
	ofProduct := table[1][1] - table[1][0] - table[0][1] + base
	if ofProduct == 0 {
		return Gate{}, false
	}
	scale := 2 / ofProduct
	return Gate{
		Factors: [2]int32{x, y},
		Weights: [2]int64{scale * (base - table[1][0]), scale * (base - table[0][1])},
		Rest:    exact.Affine{Coef: scale, Offset: -scale * base, Col: result},
	}, true
}

func allHold(rows []*exact.Row, value func(col int32) int64) bool {
	return !slices.ContainsFunc(rows, func(r *exact.Row) bool {
		var sum int64
		for _, t := range r.Terms {
			sum += t.Coef * value(t.Col)
		}
		return sum < r.Lo || sum > r.Hi
	})
}
