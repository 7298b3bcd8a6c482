package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

func TestSubsumptionKeepsTheMeaningOfTheClauses(t *testing.T) {
	const vars, values, assignments = 4, 4, 4 * 4 * 4 * 4
	dropped := 0
	for seed := range uint64(300) {
		r, net := rand.New(rand.NewPCG(seed, 3)), NewNetwork()
		for range vars {
			net.NewVar(ir.Range(0, values-1))
		}
		e := New(net, nil)
		for range 12 {
			var clause []Lit
			for _, x := range r.Perm(vars)[:2+r.IntN(vars-1)] {
				clause = append(clause, Lit{Var: Var(1 + x), Op: Op(r.IntN(4)), Value: 1 + r.Int64N(values-2)})
			}
			e.AddClause(clause, 1+r.IntN(3))
		}
		before, _ := learnedClauses(e)
		e.Reduce(len(before))
		after, _ := learnedClauses(e)
		dropped += len(before) - len(after)
		for code := range int64(assignments) {
			holds := func(l Lit) bool { return l.Accepts(code >> (2 * (l.Var - 1)) % values) }
			fails := func(clause []Lit) bool { return !slices.ContainsFunc(clause, holds) }
			if slices.ContainsFunc(before, fails) != slices.ContainsFunc(after, fails) {
				t.Fatalf("seed %d: %v became %v", seed, before, after)
			}
		}
	}
	if dropped < 100 {
		t.Errorf("only %d clauses were dropped", dropped)
	}
}

func TestAStrongerBoundSubsumesAWeakerOneAndTakesItsGlue(t *testing.T) {
	net := NewNetwork()
	x, y := net.NewVar(ir.Range(0, 1e6)), net.NewVar(ir.Range(0, 9))
	e := New(net, nil)
	e.AddClause([]Lit{GE(x, 300), LE(y, 5)}, 1)
	e.AddClause([]Lit{GE(x, 500), EQ(y, 4)}, 2)
	e.Reduce(2)
	if kept, _ := learnedClauses(e); len(kept) != 1 || !slices.Contains(kept[0], GE(x, 500)) || e.arena[e.firstLearned+clauseGlue] != 1 {
		t.Errorf("kept %v, with the glue %d", kept, e.arena[e.firstLearned+clauseGlue])
	}
}
