package local

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// newEnv has a board that fails the test on an assignment that is no solution.
func newEnv(t testing.TB, p *ir.Problem, seed uint64) (*strategy.Env, *board) {
	b := &board{}
	env := &strategy.Env{Problem: p, Port: b, Rand: rand.New(rand.NewPCG(seed, 1)), Stop: new(atomic.Bool)}
	lifted := compile.Lift(p, env.Stop)
	env.Structure = func() *structure.Structure { return lifted }
	env.Submit = func(values []int64) {
		if err := p.Check(values); err != nil {
			t.Fatalf("seed %d: submitted %v: %v", seed, values, err)
		}
		b.best = &strategy.Solution{Values: values, Cost: costOf(p, values)}
	}
	return env, b
}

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
