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
	for _, wanted := range []int64{30, 20} {
		var turns atomic.Int64
		var calls, last int64
		r := mustRun(t, golomb(6), Config{Mix: "improver", Workers: 2, Extra: []strategy.Kind{improver(&turns)}, OnSolution: func(s Solution) bool {
			patience := time.Now().Add(20 * time.Second)
			for turns.Load() < 10 && time.Now().Before(patience) {
				time.Sleep(time.Millisecond)
			}
			if turns.Load() < 10 {
				t.Error("no turns were played while the callback ran")
			}
			calls++
			last = s.Objective
			return s.Objective > wanted
		}})
		// The long ruler is not reported if the other worker reports the short one first.
		if last > wanted || r.Solutions != calls || r.Best.Objective != last || r.Complete {
			t.Errorf("wanted a length of %d: %d calls, the last with %d, and the result %+v", wanted, calls, last, r)
		}
	}
}
