package flat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

func TestSumsAgainstEveryAssignment(t *testing.T) {
	escaped := 0
	for seed := range uint64(300) {
		r, m := rand.New(rand.NewPCG(seed, 2)), NewModel()
		x, y, z := m.NewVar(anyDomain(r)), m.NewVar(anyDomain(r)), m.NewVar(anyDomain(r))
		written := []Term{{r.Int64N(7) - 3, z}, {1 - 2*r.Int64N(2), x}, {r.Int64N(7) - 3, y}, {r.Int64N(7) - 3, z}}
		terms := MergeTerms(slices.Clone(written))
		reach := m.Activity(terms)
		row := Row{Terms: terms, Constant: reach.Hi - 1 - r.Int64N(4)}
		escapes, rest, limit := m.Escapes(terms, row.Constant)
		escaped += len(escapes)
		triple := row.SolvedFor(Term{3, x})
		var sums []int64
		values := make([]int64, len(m.Domains))
		for values[x] = range m.Domains[x].Values() {
			for values[y] = range m.Domains[y].Values() {
				for values[z] = range m.Domains[z].Values() {
					sum := Evaluate(written, values)
					sums = append(sums, sum)
					if row.Holds(values) != (sum <= row.Constant) || row.Holds(values) != (Count(escapes, values) > 0 || Evaluate(rest, values) <= limit) {
						t.Fatalf("seed %d: %v, or %v and %v <= %d, is wrong at %v", seed, row, escapes, rest, limit, values)
					}
					if (sum == row.Constant) != (triple.Offset+Evaluate(triple.Terms, values) == 3*values[x]) {
						t.Fatalf("seed %d: %v solved for 3x is %v, which is wrong at %v", seed, row, triple, values)
					}
				}
			}
		}
		if reach.Lo != slices.Min(sums) || reach.Hi != slices.Max(sums) || m.Magnitude(Sum{Terms: terms}) < float64(max(reach.Hi, -reach.Lo)) {
			t.Fatalf("seed %d: the sums %v are said to lie in %v", seed, sums, reach)
		}
	}
	if escaped < 100 {
		t.Errorf("only %d terms escaped", escaped)
	}
}

func TestACloneSharesNoItemWithItsModel(t *testing.T) {
	m := NewModel()
	x, y := m.NewVar(ir.Range(0, 3)), m.NewVar(ir.Range(0, 3))
	m.Rows, m.Clauses = []Row{{Terms: []Term{{1, x}}}}, []Clause{{Lits: []Lit{GE(x, 1)}}}
	m.Globals = []Global{{Body: &Maximum{Result: View{Var: x}, List: []View{{Var: x}}}}}
	c := m.Clone()
	c.Rows[0].Terms[0].Var, c.Clauses[0].Lits[0].Var = y, y
	c.Globals[0].Body.EachOperand(func(operand *Var) { *operand = y })
	var uses []Var
	m.EachUse(func(_ Item, used Var) { uses = append(uses, used) })
	if !slices.Equal(uses, []Var{x, x, x, x}) {
		t.Errorf("the model now uses %v", uses)
	}
}
