package solve

import (
	"encoding/binary"
	"time"

	"github.com/regatta-solver/regatta/internal/ir/ranges"
	"github.com/regatta-solver/regatta/internal/race"
)

// byInference is credited with a bound or a proof that needed no race.
const byInference = "inference"

func (r *openRun) onSolution(s race.Solution) bool {
	if r.listed != nil && !r.listed.add(s.Values, !r.raced) {
		return true
	}
	s.Elapsed = time.Since(r.start)
	r.best = &s
	r.found++
	return tell(&r.series, r.caller.OnSolution, s)
}

func (r *openRun) onProgress(p race.Progress) bool {
	// A survey takes as long as reading, so it waits until the solutions have doubled.
	if p.HasBound && r.found > 2*r.surveyedAt {
		r.tryToConfine()
	}
	return tell(&r.series, r.caller.OnProgress, r.overall(p))
}

func (r *openRun) tryToConfine() {
	if !r.confined && r.found > r.surveyedAt {
		r.surveyedAt = r.found
		r.confined = len(ranges.NewSurvey(r.ctx, betterThan(r.problem, r.best)).Passable) == 0
	}
}

// overall adds the finished races to the progress of the current one, and keeps
// its bound only if that holds outside the box too.
func (r *openRun) overall(p race.Progress) race.Progress {
	p.Elapsed = time.Since(r.start)
	if r.best != nil {
		p.Best = r.best
	}
	if counted := r.enumerates && r.listed == nil; !counted {
		p.Solutions = r.found
	}
	p.Solutions = max(p.Solutions, r.total.Solutions)
	p.Decisions += r.total.Decisions
	p.Conflicts += r.total.Conflicts
	if !r.confined || !p.HasBound {
		p.Bound, p.HasBound, p.BoundFinder = r.derivedBound, r.hasDerivedBound, byInference
	}
	if !p.HasBound {
		p.Bound, p.BoundFinder = 0, ""
	} else if r.best != nil && (p.Bound < r.best.Objective) == r.problem.Objectives[0].Maximize {
		p.Bound = r.best.Objective // the widened race speaks only of better solutions
	}
	return p
}

// add takes in the result of a race in the box.
func (r *openRun) add(result *race.Result) {
	if best := result.Best; best != nil && (r.best == nil || Better(r.problem, best.Values, r.best.Values)) {
		r.best = best
		r.found = max(r.found, 1)
	}
	if result.HasBound && !result.Complete {
		r.tryToConfine()
	}
	r.total.Progress = r.overall(result.Progress)
	r.account(result, !r.raced)
}

// listed remembers the solutions of the first box, so that the second does not repeat them.
type listed struct {
	over  []int
	seen  map[string]bool // nil once there are too many
	key   []byte
	bytes int
}

func newListed(over []int) *listed { return &listed{over: over, seen: map[string]bool{}} }

func (l *listed) overflowed() bool { return l != nil && l.seen == nil }

// add reports whether the solution is new.
func (l *listed) add(values []int64, firstBox bool) bool {
	if l.seen == nil {
		return true
	}
	l.key = l.key[:0]
	for _, x := range l.over {
		l.key = binary.AppendVarint(l.key, values[x])
	}
	if !firstBox {
		return !l.seen[string(l.key)]
	}
	l.seen[string(l.key)] = true
	l.bytes += len(l.key) + bytesPerEntry
	if l.bytes > mostListedBytes {
		l.seen = nil
	}
	return true
}
