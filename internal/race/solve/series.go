package solve

import (
	"cmp"
	"context"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// series is several races that the caller sees as one.
type series struct {
	problem  *ir.Problem
	presolve bool
	caller   race.Config
	start    time.Time
	total    race.Result // of the finished races
	raced    bool        // a race has given a result
	stopped  bool        // by a callback
}

func (s *series) mayGoOn(ctx context.Context) bool {
	limit := s.caller.ConflictLimit
	return !s.stopped && ctx.Err() == nil && (limit == 0 || s.total.Conflicts < limit)
}

// tell calls one of the caller's callbacks, if it is set, and reports whether the series goes on.
func tell[T race.Solution | race.Progress](s *series, callback func(T) bool, news T) bool {
	if callback != nil && !callback(news) {
		s.stopped = true
	}
	return !s.stopped
}

// account adds what the strategies of one more race did. A later race has the
// constraints of the first, and perhaps more.
func (s *series) account(r *race.Result, first bool) {
	t := &s.total
	s.raced = true
	t.Winner = cmp.Or(r.Winner, t.Winner)
	t.Faults = append(t.Faults, r.Faults...)
	t.Strategies = race.AddShares(t.Strategies, r.Strategies)
	if first {
		t.FAC, t.Blame = r.FAC, r.Blame
		return
	}
	for c := range min(len(t.Blame), len(r.Blame)) {
		t.Blame[c] += r.Blame[c]
	}
}
