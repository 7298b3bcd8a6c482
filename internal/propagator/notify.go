package propagator

import "github.com/regatta-solver/regatta/internal/engine"

// NotifyAll tells p of each tag below n. That is the one run, at the start, of a
// propagator that filters in Notify.
func NotifyAll(e *engine.Store, p engine.Notifier, n int) bool {
	for tag := range int32(n) {
		if !p.Notify(e, tag) {
			return false
		}
	}
	return true
}
