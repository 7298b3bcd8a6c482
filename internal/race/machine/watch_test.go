package machine

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

func TestMemoryIsTheLeastThatIsKnown(t *testing.T) {
	unknown := func() (uint64, error) { return 0, memlimit.ErrNoLimit }
	if got := least(memlimit.Limit(8), unknown, memlimit.Limit(3), memlimit.Limit(5)); got != 3 {
		t.Errorf("the least is %d", got)
	}
	if got := least(unknown); got != 0 {
		t.Errorf("unknown memory is %d", got)
	}
	if Limit(7) != 7 || Limit(0) <= InUse() || Limit(0) >= Memory() {
		t.Errorf("the default limit is %d, of %d", Limit(0), Memory())
	}
}

// allocate makes blocks of 1 MiB until ctx ends or it has made so many, and keeps the last few.
func allocate(ctx context.Context, blocks, kept int) {
	held := make([][]byte, kept)
	for i := 0; i < blocks && ctx.Err() == nil; i++ {
		held[i%kept] = make([]byte, 1<<20)
		time.Sleep(time.Millisecond)
	}
	runtime.KeepAlive(held)
}

func TestWithinStopsWorkThatKeepsTooMuch(t *testing.T) {
	debug.FreeOSMemory()
	limit := InUse() + 64<<20
	ctx, cancel := Within(t.Context(), limit)
	defer cancel()
	allocate(ctx, 4000, 4000)
	if cause, ok := errors.AsType[*LimitError](context.Cause(ctx)); !ok || cause.Limit != limit {
		t.Errorf("the cause is %v", context.Cause(ctx))
	}
}

func TestWithinCollectsGarbageInsteadOfStopping(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	debug.FreeOSMemory()
	ctx, cancel := Within(t.Context(), InUse()+400<<20)
	defer cancel()
	allocate(ctx, 600, 4)
	if ctx.Err() != nil {
		t.Errorf("stopped by %v", context.Cause(ctx))
	}
}

func TestGarbageOfEarlierWorkDoesNotOverflow(t *testing.T) {
	w := watcher{limit: 1000, inherited: 3000}
	if w.overflowing(3010) || !w.overflowing(3100) || !w.shouldCollect(3000) {
		t.Error("before the first collection, only growth should count")
	}
	if w.afterCollection(600) || w.shouldCollect(790) || !w.shouldCollect(810) || !w.overflowing(1100) {
		t.Error("after it, the limit should count")
	}
}
