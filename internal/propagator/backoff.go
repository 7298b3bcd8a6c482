package propagator

import "github.com/regatta-solver/regatta/internal/engine"

// Backoff has a redundant propagator skip more and more of its wake-ups, up to
// 63 in 64, while its runs neither prune nor fail.
type Backoff struct {
	Off        bool
	idle, skip int
}

// Skips reports whether to ignore this wake-up. None is ignored at the root.
func (b *Backoff) Skips(e *engine.Store) bool {
	if b.skip == 0 || b.Off || e.Level() == 0 {
		return false
	}
	b.skip--
	return true
}

// Ran records whether a run pruned or failed.
func (b *Backoff) Ran(useful bool) {
	b.idle = min(b.idle+1, backoffPatience*backoffDoublings)
	if useful {
		b.idle = 0
	}
	b.skip = 1<<(b.idle/backoffPatience) - 1
}
