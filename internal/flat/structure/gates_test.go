package structure

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

func TestGatesHoldInEverySolution(t *testing.T) {
	found := 0
	for seed := range uint64(60) {
		m := flattest.Gates(seed)
		gates := Of(m).Gates()
		found += len(gates)
		for _, values := range flattest.Solutions(m) {
			truth := func(l flat.Lit) int { return flat.Count([]flat.Lit{l}, values) }
			for _, g := range gates {
				if g.Table[truth(g.Inputs[0])][truth(g.Inputs[1])] != int64(truth(g.Result)) {
					t.Fatalf("seed %d: %+v is wrong in %v", seed, g, values)
				}
			}
		}
	}
	if found < 60 {
		t.Errorf("only %d gates were found", found)
	}
}

func TestAGateIsFoundHoweverItIsSpelt(t *testing.T) {
	m := flat.NewModel()
	boolean := func() flat.Var { return m.NewVar(ir.Range(0, 1)) }
	colour, x, y, z := m.NewVar(ir.Range(0, 4)), boolean(), boolean(), boolean()
	xy, xz, yz := boolean(), boolean(), boolean()
	m.Indicators = []flat.Indicator{{Lit: flat.NE(colour, 2), Var: x}}
	m.Globals = []flat.Global{{Body: &flat.Operation{Op: ir.OpMul, A: x, B: y, Result: xy}}}
	m.Rows = []flat.Row{{When: flat.LE(xz, 0), Terms: []flat.Term{{Coef: 1, Var: x}, {Coef: 1, Var: z}}, Constant: 1}}
	m.Clauses = []flat.Clause{{Lits: []flat.Lit{flat.LE(xz, 0), flat.NE(colour, 2)}}, {Lits: []flat.Lit{flat.GE(z, 1), flat.EQ(xz, 0)}}}
	m.Globals = append(m.Globals, flat.Global{Body: &flat.Parity{Lits: []flat.Lit{flat.GE(y, 1), flat.GE(z, 1), flat.GE(yz, 1)}}})
	two := flat.EQ(colour, 2)
	want := []Gate{
		{[2]flat.Lit{two, flat.GE(z, 1)}, flat.GE(xz, 1), [2][2]int64{{0, 1}, {0, 0}}},
		{[2]flat.Lit{two, flat.GE(y, 1)}, flat.GE(xy, 1), [2][2]int64{{0, 1}, {0, 0}}},
		{[2]flat.Lit{flat.GE(y, 1), flat.GE(z, 1)}, flat.GE(yz, 1), [2][2]int64{{0, 1}, {1, 0}}},
	}
	if got := Of(m).Gates(); !slices.Equal(got, want) {
		t.Errorf("the gates are %v, want %v", got, want)
	}
}
