package flattest

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

func TestSolutionsOfAKnownModel(t *testing.T) {
	m := flat.NewModel()
	x, y := m.NewVar(ir.Range(0, 2)), m.NewVar(ir.Range(0, 2))
	m.Cost = m.NewVar(ir.Range(-1, 5))
	m.Clauses = []flat.Clause{{Lits: []flat.Lit{flat.NE(x, 1)}}}
	m.Rows = []flat.Row{
		{Terms: []flat.Term{{Coef: 1, Var: x}, {Coef: 1, Var: y}}, Constant: 2},
		{Terms: []flat.Term{{Coef: 2, Var: x}, {Coef: 1, Var: y}, {Coef: -1, Var: m.Cost}}, Relation: flat.Equal, Constant: 1},
	}
	want := [][]int64{{0, 0, 0, -1}, {0, 0, 1, 0}, {0, 0, 2, 1}, {0, 2, 0, 3}}
	if got := Solutions(m); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Solutions checks each item as soon as it can, and computes the cost. Plain enumeration does neither.
func TestSolutionsAgreesWithPlainEnumeration(t *testing.T) {
	for name, generate := range map[string]func(uint64) *flat.Model{"Linear": Linear, "Mixed": Mixed, "Schedule": Schedule, "Gates": Gates} {
		solvable := 0
		for seed := range uint64(20) {
			m := generate(seed)
			var want [][]int64
			definition := m.Rows[len(m.Rows)-1]
			ir.EachAssignment(m.Domains[:m.Cost], func(values []int64) {
				cost := flat.Evaluate(definition.Terms[:len(definition.Terms)-1], values) - definition.Constant
				if whole := append(slices.Clone(values), cost); m.Holds(whole) && m.Domains[m.Cost].Contains(cost) {
					want = append(want, whole)
				}
			})
			slices.SortFunc(want, slices.Compare)
			if got := Solutions(m); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("%s, seed %d: %d solutions, want %d", name, seed, len(got), len(want))
			}
			solvable += min(len(want), 1)
		}
		if solvable < 5 {
			t.Errorf("only %d models of %s have a solution", solvable, name)
		}
	}
}

func TestCorruptionSpoilsSomeNumbersButNotMost(t *testing.T) {
	for seed := range uint64(6) {
		corrupt, spoiled := Corruption(seed), 0
		for range 1000 {
			if corrupt(3) != 3 {
				spoiled++
			}
		}
		if spoiled == 0 || spoiled > 500 {
			t.Errorf("seed %d: %d of 1000 were spoiled", seed, spoiled)
		}
	}
}
