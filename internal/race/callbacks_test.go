package race

import (
	"sync/atomic"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// improver submits a long ruler and then a shorter one, and counts its later turns.
func improver(turns *atomic.Int64) strategy.Kind {
	return scripted("improver", func(env *strategy.Env) strategy.Status {
		env.Submit(longRuler())
		env.Submit([]int64{0, 1, 3, 7, 12, 20})
		turns.Add(1)
		return strategy.Paused
	})
}

func TestASlowCallbackStallsNoWorker(t *testing.T) {
	for _, wanted := range []int64{1, 2} {
		var turns atomic.Int64
		var calls int64
		r := mustRun(t, golomb(6), Config{Mix: "improver", Workers: 2, Extra: []strategy.Kind{improver(&turns)}, OnSolution: func(Solution) bool {
			patience := time.Now().Add(20 * time.Second)
			for turns.Load() < 10 && time.Now().Before(patience) {
				time.Sleep(time.Millisecond)
			}
			if turns.Load() < 10 {
				t.Error("no turns were played while the callback ran")
			}
			calls++
			return calls < wanted
		}})
		if calls != wanted || r.Solutions != wanted || r.Best.Objective != 40-10*wanted || r.Complete {
			t.Errorf("wanted %d solutions: %d calls, and the result %+v", wanted, calls, r)
		}
	}
}
