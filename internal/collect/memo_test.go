package collect

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/interrupt"
)

func TestAnAbandonedValueIsBuiltAgainOnce(t *testing.T) {
	memo, stop, builds := new(Memo), new(atomic.Bool), 0
	get := func() int {
		defer interrupt.Catch()
		return Once(memo, func() int {
			builds++
			interrupt.Poll(stop)
			return 7
		})
	}
	stop.Store(true)
	abandoned := get()
	stop.Store(false)
	if first, second := get(), get(); abandoned != 0 || first != 7 || second != 7 || builds != 2 {
		t.Errorf("got %d, %d and %d from %d builds", abandoned, first, second, builds)
	}
}
