package portfolio

import (
	"context"
	"runtime"
	"sync"
	"time"
)

// drainTime is how long the calls that still wait may take once the context has ended.
const drainTime = 50 * time.Millisecond

// relay passes calls of the user's code from a race to the goroutine that asked for the
// race. The race never waits for them, and a panic in one unwinds the user's own stack.
type relay struct {
	mu     sync.Mutex
	calls  []func()
	latest func() // the report of progress that waits, if one does
	posted chan struct{}
}

func newRelay() *relay { return &relay{posted: make(chan struct{}, 1)} }

// post queues a call.
func (r *relay) post(call func()) {
	r.mu.Lock()
	r.calls = append(r.calls, call)
	r.mu.Unlock()
	select {
	case r.posted <- struct{}{}:
	default:
	}
}

// postLatest is post for a report of progress, which replaces one that still waits.
// It is dropped once ctx has ended.
func (r *relay) postLatest(ctx context.Context, report func()) {
	if r.swapLatest(report) != nil {
		return
	}
	r.post(func() {
		report := r.swapLatest(nil)
		if ctx.Err() == nil {
			report()
		}
	})
}

func (r *relay) swapLatest(report func()) (old func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	old, r.latest = r.latest, report
	return old
}

// serve runs race on another goroutine, and makes the calls that it posts. However
// serve ends, race has ended before.
func (r *relay) serve(ctx context.Context, race func(context.Context)) {
	racing, cancel := context.WithCancel(ctx)
	ended, wait := beside(func() { race(racing) })
	defer wait()
	defer cancel()
	var overtime time.Duration
	for over := false; !over; {
		select {
		case <-r.posted:
		case <-ended:
			over = true
		}
		r.mu.Lock()
		calls := r.calls
		r.calls = nil
		r.mu.Unlock()
		for _, call := range calls {
			if overtime > drainTime {
				return
			}
			late, began := ctx.Err() != nil, time.Now()
			call()
			if late {
				overtime += time.Since(began)
			}
		}
	}
}

// beside starts work on another goroutine. Once that has ended, wait returns, or
// repeats its panic or runtime.Goexit.
func beside(work func()) (ended <-chan struct{}, wait func()) {
	done := make(chan struct{})
	rethrow := runtime.Goexit
	go func() {
		defer close(done)
		defer func() {
			if cause := recover(); cause != nil {
				rethrow = func() { panic(cause) }
			}
		}()
		work()
		rethrow = func() {}
	}()
	return done, func() {
		<-done
		rethrow()
	}
}
