package race

import (
	"fmt"
	"time"

	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// The work of a turn: fixed in lockstep, else adjusted to last about turnTime.
const (
	firstTurnWork    = 1 << 20
	lockstepTurnWork = 1 << 22
	turnTime         = 15 * time.Millisecond
)

// arm is one strategy in a race. Any worker may play its next turn.
type arm struct {
	entry
	account Share
	blame   []int64
	retired bool

	env      *strategy.Env
	strategy strategy.Strategy // nil until its first turn
	turn     turn              // belongs to the worker that plays it
	counted  strategy.Stats    // how much of env.Stats is in the account
	turnWork int64
	breaks   int
	standing
}

// turn is what an arm did in one turn.
type turn struct {
	status            strategy.Status
	panicked          string
	time              time.Duration
	solutions, bounds int64
	found             []*strategy.Solution // kept back until the round ends
	gain              float64              // in cost
	closed            float64              // the share of the gap between bound and cost
	partsDone         int
	listedAll         bool // by the backstop
}

func (a *arm) enter(env *strategy.Env) {
	a.env, a.counted, a.turnWork, a.standing = env, strategy.Stats{}, firstTurnWork, standing{}
}

// play runs one turn, without the lock.
func (a *arm) play(work int64) {
	start := time.Now()
	a.turn = turn{status: strategy.Broken}
	defer func() {
		if cause := recover(); cause != nil {
			a.turn.panicked = fmt.Sprint(cause)
		}
		a.turn.time = time.Since(start)
	}()
	defer interrupt.Catch()
	if a.strategy == nil {
		a.strategy = a.kind.New(a.env, a.settings)
	}
	if a.strategy != nil && !a.env.Stop.Load() {
		a.turn.status = a.strategy.Run(work)
	}
}

// settle books a finished turn. It is called with the lock held.
func (h *heat) settle(a *arm) {
	t, stats := &a.turn, a.env.Stats
	work := stats.Work - a.counted.Work
	h.work += work
	a.account.Time += t.time
	a.account.Decisions += stats.Decisions - a.counted.Decisions
	a.account.Conflicts += stats.Conflicts - a.counted.Conflicts
	a.account.Solutions += t.solutions
	a.account.Bounds += t.bounds
	if h.backstop != nil {
		h.backstop.pace(a)
	}
	h.charge(a, work, stats.Progress-a.counted.Progress)
	if a.counted = stats; a.retired {
		a.strategy = nil
	}
	if t.panicked != "" {
		h.fault(a, t.panicked)
	}
	for _, s := range t.found {
		h.report(s) // it has been checked, so even a faulty arm's is good
	}
	if t.panicked != "" {
		return
	}
	a.env.Port.Flush()
	prover := ""
	if t.bounds > 0 {
		prover = a.name
	}
	h.takeStock(prover)
	switch {
	case h.backstop != nil && a == h.backstop.arm:
		h.settleBackstop()
	case t.status == strategy.Exhausted, h.parts != nil && h.parts.close(t.partsDone):
		h.finish(a.name)
	case t.status == strategy.Idle:
		if !a.role.dependable() && a.started && a.idleUntil == 0 && stats.Work == 0 {
			h.forgetStart()
		}
		a.idleUntil = h.solutions + 1
		a.retired = a.retired || h.config.All
	case t.status == strategy.Broken && !h.stop.Load():
		h.replace(a)
	}
	if limit := h.config.ConflictLimit; limit > 0 && h.progress().Conflicts >= limit {
		h.end()
	}
}

// replace gives an arm that cannot go on a fresh start, unless that keeps happening
// at once. The part of an enumeration that it held is lost either way.
func (h *heat) replace(a *arm) {
	const tries = 3
	a.strategy = nil
	if a.breaks++; h.config.All || a.breaks >= tries && a.account.Conflicts < 1000*int64(a.breaks) {
		h.starve(a)
	}
}
