package local

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

func TestTheJudgeAgreesWithCheck(t *testing.T) {
	solutions, missed := 0, 0
	for seed := range uint64(3000) {
		p, g := randomProblem(seed, 4, 1+int(seed%2))
		env, b := newEnv(t, p, seed)
		m := env.Structure().Model()
		j := NewJudge(env, env.Structure(), m.Vars, nil)
		for round := range 12 {
			kept, before := j.Score(), j.search.appendValues(nil)
			for range 1 + g.IntN(3) {
				j.Set(m.Vars[g.IntN(len(m.Vars))], g.small())
			}
			score := j.Repair(5000)
			values := make([]int64, len(m.Vars))
			for i, x := range m.Vars {
				values[i] = j.Value(x)
			}
			isSolution := p.Check(values) == nil
			if j.Submit() != (score.Violation == 0) || score.Violation == 0 && (!slices.Equal(b.best.Values, values) || b.best.Cost != score.Cost) {
				t.Fatalf("seed %d at %v: the score is %v, and the board has %v", seed, values, score, b.best)
			}
			solutions += int(oneIf(isSolution))
			missed += int(oneIf(isSolution && score.Violation > 0))
			if round%2 == 0 {
				j.Keep()
				continue
			}
			j.Undo()
			if now := j.Score(); now.Cost != kept.Cost || max(now.Violation-kept.Violation, kept.Violation-now.Violation) > 1e-6 || !slices.Equal(before, j.search.appendValues(nil)) {
				t.Fatalf("seed %d: undo gave %v for %v", seed, now, kept)
			}
		}
	}
	if solutions < 500 || missed > solutions/200 {
		t.Errorf("it missed %d of %d solutions", missed, solutions)
	}
}

// eachSolution visits those of a flat model that has few assignments.
func eachSolution(m *flat.Model, visit func(values []int64)) {
	assignments := 1.0
	for _, d := range m.Domains {
		assignments *= float64(d.Size())
	}
	if assignments > 5000 {
		return
	}
	ir.EachAssignment(m.Domains, func(values []int64) {
		if m.Holds(values) {
			visit(values)
		}
	})
}

func TestDefinitionsLoseNothing(t *testing.T) {
	checked := 0
	for seed := range uint64(6000) {
		p, g := randomProblem(seed, 4, 1+int(seed%3))
		env, _ := newEnv(t, p, seed)
		m := env.Structure().Model()
		decided := slices.DeleteFunc(slices.Clone(m.Vars), func(flat.Var) bool { return g.IntN(2) == 0 })
		j := NewJudge(env, env.Structure(), decided, nil)
		eachSolution(m, func(values []int64) {
			checked++
			j.Load(values)
			if score := j.Score(); score.Violation > 0 || score.Cost > values[max(m.Cost, flat.Zero)] {
				t.Fatalf("seed %d, deciding %v: the leaves of %v give %v at %v", seed, decided, values, j.search.appendValues(nil), score)
			}
		})
	}
	if checked < 10000 {
		t.Errorf("only %d solutions were met", checked)
	}
}
