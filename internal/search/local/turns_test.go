package local_test

import (
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/project"
	"github.com/regatta-solver/regatta/internal/search/route"
	"github.com/regatta-solver/regatta/internal/search/shop"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/model"
)

// drawMostlyFree has a tour and a schedule, beside far too many narrow ranges for sums of other variables.
// Repairs lessen their violation for ever, but never to 0.
func drawMostlyFree(t *testing.T) *ir.Problem {
	r, m := rand.New(rand.NewPCG(1, 1)), model.New()
	m.Add(model.Circuit(m.Ints("next", 6, 0, 5)...))
	var tasks []model.Task
	for _, start := range m.Ints("start", 6, 0, 100) {
		tasks = append(tasks, model.NewTask(start, 1+r.IntN(9)))
	}
	m.Add(model.NoOverlap(tasks[:4]...), model.Cumulative(tasks, []int{1, 1, 1, 2, 2, 1}, 3))
	free := m.Ints("free", 300, 0, 1000)
	for range 2 * len(free) {
		at := r.Perm(len(free))
		least := 1100 + r.IntN(800)
		m.Add(model.Between(model.Sum(free[at[0]], free[at[1]], free[at[2]]), least, least+5))
	}
	p, err := (*ir.Handle)(m).Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAProposerKeepsToItsTurnsAndRestsWhereTheDecisionsAreNotItsOwn(t *testing.T) {
	const turn, longestTurn, longestLastTurn, mostTurns = 1 << 16, 1 << 23, 1 << 25, 200
	p, stop := drawMostlyFree(t), new(atomic.Bool)
	lifted := compile.Lift(p, stop)
	for _, kind := range []strategy.Kind{route.Kind(), shop.Kind(), project.Kind()} {
		env := &strategy.Env{Problem: p, Port: &adopter{}, Rand: rand.New(rand.NewPCG(1, 1)), Stop: stop, Optional: true}
		env.Structure = func() *structure.Structure { return lifted }
		s, turns := kind.New(env, nil), 0
		for status := strategy.Paused; status == strategy.Paused && turns < mostTurns; turns++ {
			before := env.Stats.Work
			status = s.Run(turn)
			if work := env.Stats.Work - before; work > longestLastTurn || status == strategy.Paused && work > longestTurn {
				t.Fatalf("%s took %d for a turn of %d", kind.Name, work, turn)
			}
		}
		if turns == 1 || turns == mostTurns {
			t.Errorf("%s rested after %d turns", kind.Name, turns)
		}
	}
}
