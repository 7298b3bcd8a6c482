// Package interrupt abandons the building of something large once it is no longer
// wanted. The builder polls in each long loop, and whoever started it catches the
// unwinding and drops the half-built result, so no step between has to test for one.
package interrupt

import "sync/atomic"

type unwinding struct{}

// Poll unwinds to the nearest deferred [Catch] if stop is set. A nil stop never is.
func Poll(stop *atomic.Bool) {
	if stop != nil && stop.Load() {
		Unwind()
	}
}

// Unwind gives up at once, as far as the nearest deferred [Catch].
func Unwind() { panic(unwinding{}) }

// Catch, deferred, ends an unwinding. The function then returns its results as they stand.
func Catch() {
	switch cause := recover().(type) {
	case nil, unwinding:
	default:
		panic(cause)
	}
}
