package local_test

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/internal/testing/hunt"
)

// adopter is a proposer that only notes what it is given, and is a board too.
type adopter struct {
	strategy.Port
	best    *strategy.Solution
	adopted []int64
}

func (a *adopter) Best() *strategy.Solution { return a.best }
func (a *adopter) Adopt(values []int64)     { a.adopted = values }
func (a *adopter) Search(int64) int64       { return 0 }

func TestAProposerThatGivesUpIsHandedAFirstSolution(t *testing.T) {
	p, a := hunt.Planted(1), &adopter{}
	env := &strategy.Env{Problem: p, Port: a, Rand: rand.New(rand.NewPCG(1, 1)), Stop: new(atomic.Bool)}
	env.Structure = func() *structure.Structure { return compile.Lift(p, env.Stop) }
	env.Submit = func(values []int64) { a.best = &strategy.Solution{Values: values} }
	s := local.Proposing(env, func(*structure.Structure) local.Proposer { return a })
	first, second := s.Run(1), s.Run(1)
	if first != strategy.Paused || second != strategy.Idle || a.adopted == nil || p.Check(a.best.Values) != nil {
		t.Errorf("the turns ended in %v and %v, and it adopted %v", first, second, a.adopted)
	}
}

// A solution reaches a proposer whole, and the judge accepts it. One step away, the judge agrees with Check.
func TestEveryKindOfConstraintIsJudged(t *testing.T) {
	solutions, missed := 0, 0
	for seed := range uint64(1200) {
		p, a := hunt.Small(seed), &adopter{}
		all, listed := hunt.BruteForce(p)
		if !listed || len(all) == 0 {
			continue
		}
		env := &strategy.Env{Problem: p, Port: a, Rand: rand.New(rand.NewPCG(seed, 1)), Stop: new(atomic.Bool)}
		s := compile.Lift(p, env.Stop)
		env.Structure = func() *structure.Structure { return s }
		env.Submit = func(values []int64) {
			if err := p.Check(values); err != nil {
				t.Fatalf("seed %d: submitted %v: %v", seed, values, err)
			}
		}
		m, proposing := s.Model(), local.Proposing(env, func(*structure.Structure) local.Proposer { return a })
		j := local.NewJudge(env, s, m.Vars, nil)
		for range 3 {
			a.best, a.adopted = &strategy.Solution{Values: all[env.Rand.IntN(len(all))]}, nil
			proposing.Run(1)
			solutions++
			if a.adopted == nil {
				missed++
				continue
			}
			j.Load(a.adopted)
			if !slices.Equal(m.Restore(a.adopted), a.best.Values) || !j.Submit() {
				t.Fatalf("seed %d: %v became %v, with the score %v", seed, a.best.Values, a.adopted, j.Score())
			}
			x := m.Vars[env.Rand.IntN(len(m.Vars))]
			j.Set(x, a.adopted[x]+1)
			if score := j.Score(); j.Submit() != (score.Violation == 0) {
				t.Fatalf("seed %d: the score is %v, one step from %v", seed, score, a.adopted)
			}
		}
	}
	if solutions < 1500 || missed > solutions/500 {
		t.Errorf("%d of %d solutions were not adopted", missed, solutions)
	}
}
