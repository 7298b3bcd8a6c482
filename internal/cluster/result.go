package cluster

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/race"
)

func (w *watch) progress() race.Progress {
	p := race.Progress{Elapsed: time.Since(w.start), Best: w.best, Solutions: w.solutions}
	if w.best != nil {
		p.Solutions = max(p.Solutions, 1) // a count knows of one before any part is done
	}
	if p.HasBound = w.optimising() && w.state.Bound != noBound; p.HasBound {
		p.Bound, p.BoundFinder = race.Flip(w.problem, min(w.state.Bound, w.state.cost())), w.state.BoundFinder
	}
	for _, key := range slices.Sorted(maps.Keys(w.machines)) {
		s := w.machines[key]
		p.Decisions += s.Decisions
		p.Conflicts += s.Conflicts
		if time.Since(w.heard[key]) < 4*exchangePeriod(w.state.Machines)+time.Second {
			p.Running = append(p.Running, s.Running...)
		}
	}
	return p
}

func (w *watch) result() *race.Result {
	r := &race.Result{Progress: w.progress()}
	if w.state.complete() {
		r.Complete, r.Winner = true, w.state.End.Winner
	}
	r.Conclude(w.optimising())
	if r.Status == race.Optimum {
		r.BoundFinder = r.Winner
	}
	for _, key := range slices.Sorted(maps.Keys(w.machines)) {
		s := w.machines[key]
		r.Strategies = race.AddShares(r.Strategies, s.Strategies)
		if w.hasVars(s.FAC) {
			r.FAC = union(r.FAC, s.FAC)
		}
		for _, fault := range s.Faults {
			r.Faults = append(r.Faults, fmt.Sprintf("on %s, %s", s.Host, fault))
		}
	}
	return r
}

func union(a, b []int) []int {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}
