package machine

import (
	"context"
	"runtime/debug"
	"time"
)

const (
	// watchPeriod is short enough that little is allocated between two looks.
	watchPeriod = 5 * time.Millisecond
	// In percent of the limit: what may be left after a collection, and what may be in
	// use while one runs.
	fullPercent, overflowPercent = 90, 103
)

// Pressure is how near the process is to its memory limit.
type Pressure uint8

const (
	// Full means that a collection left too little room to go on growing.
	Full Pressure = iota
	// Overflowing means that the limit has been passed, so work must stop at once.
	Overflowing
)

// Within returns a context that ends, with a *[LimitError] as its cause, once the process
// cannot stay within the limit, which is as for [Limit]. Work that polls the context
// between small allocations then peaks below 1.2 times the limit. Cancel ends the watch.
func Within(ctx context.Context, limit int64) (context.Context, context.CancelFunc) {
	limit = Limit(limit)
	ctx, cancel := context.WithCancelCause(context.WithValue(ctx, limitKey{}, limit))
	go Watch(ctx.Done(), limit, func(Pressure) { cancel(&LimitError{limit}) })
	return ctx, func() { cancel(nil) }
}

// Watch collects garbage as the process nears a limit in bytes, and calls relieve
// whenever that is not enough. It returns when done is closed. A limit of 0 is none.
func Watch(done <-chan struct{}, limit int64, relieve func(Pressure)) {
	if limit <= 0 {
		return
	}
	ticker := time.NewTicker(watchPeriod)
	defer ticker.Stop()
	w := watcher{limit: limit, inherited: InUse()}
	// A collection takes long, and the work goes on allocating, so the watch goes on too.
	collected := make(chan struct{}, 1)
	for {
		select {
		case <-done:
			return
		case <-collected:
			if w.afterCollection(InUse()) {
				relieve(Full)
			}
		case <-ticker.C:
			used := InUse()
			if w.overflowing(used) {
				relieve(Overflowing)
			}
			if w.shouldCollect(used) {
				w.collecting = true
				go func() {
					debug.FreeOSMemory()
					collected <- struct{}{}
				}()
			}
		}
	}
}

// watcher decides from the bytes in use when to collect and when to give up.
type watcher struct {
	limit      int64
	kept       int64 // in use after the last collection
	collecting bool
	inherited  int64 // in use at the start; it may be garbage, until the first collection
}

// shouldCollect leaves half of the room for what is allocated during the collection.
func (w *watcher) shouldCollect(used int64) bool {
	return !w.collecting && used > w.kept+(w.limit-w.kept)/2
}

// overflowing does not blame the work for memory that was held before it began.
func (w *watcher) overflowing(used int64) bool {
	return used > max(w.limit, w.inherited)+w.limit/100*(overflowPercent-100)
}

func (w *watcher) afterCollection(used int64) (full bool) {
	w.collecting, w.inherited, w.kept = false, 0, used
	return used > w.limit/100*fullPercent
}
