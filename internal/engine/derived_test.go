package engine

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/interrupt"
)

func TestAnAbandonedTableIsBuiltAgainOnce(t *testing.T) {
	net, stop, builds := NewNetwork(), new(atomic.Bool), 0
	get := func() int {
		defer interrupt.Catch()
		return Derived(net, func() int {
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
