package propagator

import "github.com/regatta-solver/regatta/internal/engine"

// Ration limits a costly, redundant rule to so much work for each conflict of the
// search. Strong filtering pays where the search fails; on the long way down to an
// easy solution it would take most of the time and change nothing.
type Ration struct {
	PerConflict int64

	owed, conflicts int64
}

// Allows reports whether the rule may run now. At the root it always may.
func (r *Ration) Allows(e *engine.Store) bool {
	earned := min(e.Conflicts()-r.conflicts, 1<<20) * r.PerConflict
	r.owed, r.conflicts = max(r.owed-earned, 0), e.Conflicts()
	return r.owed <= rationSaved*r.PerConflict || e.Level() == 0
}

// Ran records a run that began when the engine's work was at start.
func (r *Ration) Ran(e *engine.Store, start int64) {
	if e.Level() > 0 {
		r.owed += e.Work() - start
	}
}
