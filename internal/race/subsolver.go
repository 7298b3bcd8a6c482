package race

import (
	"fmt"
	"time"

	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// subsolver is one strategy in a race. Any worker may play its next turn.
type subsolver struct {
	entry
	account Share
	blame   []int64
	retired bool
	suits   bool // it has found something to do

	env      *strategy.Env
	strategy strategy.Strategy // nil until its first turn
	turn     turn              // belongs to the worker that plays it
	counted  strategy.Stats    // how much of env.Stats is in the account
	turnWork int64             // as the schedule has adjusted it
	budget   int64             // of the turn that is due: that, or less near a limit on conflicts
	breaks   int
	history
}

// turn is what a subsolver did in one turn.
type turn struct {
	status            strategy.Status
	panicked          string
	time              time.Duration
	solutions, bounds int64
	found             []*strategy.Solution // kept back until the round ends
	gain              float64              // in cost
	closed            float64              // the part of the gap that its bounds closed
	summary           *structure.Summary   // of the lifted model, if it asked for that
	cubesDone         int
	listedAll         bool // by the full search
}

func (sub *subsolver) enter(env *strategy.Env) {
	sub.env, sub.counted, sub.turnWork, sub.history = env, strategy.Stats{}, firstTurnWork, history{}
}

// Play runs one turn, without the lock.
func (sub *subsolver) Play() {
	start := time.Now()
	sub.turn = turn{status: strategy.Broken}
	defer func() {
		if cause := recover(); cause != nil {
			sub.turn.panicked = fmt.Sprint(cause)
		}
		sub.turn.time = time.Since(start)
	}()
	defer interrupt.Catch()
	if sub.strategy == nil {
		sub.strategy = sub.Kind.New(sub.env, sub.Settings)
	}
	if sub.strategy != nil && !sub.env.Stop.Load() {
		sub.turn.status = sub.strategy.Run(sub.budget)
	}
}

// settle accounts for a finished turn. It is called with the lock held.
func (a *attempt) settle(sub *subsolver) {
	t, stats := &sub.turn, sub.env.Stats
	work := stats.Work - sub.counted.Work
	a.work += work
	a.worked += time.Duration(work * nanosPerWork)
	sub.account.Time += t.time
	sub.account.Decisions += stats.Decisions - sub.counted.Decisions
	sub.account.Conflicts += stats.Conflicts - sub.counted.Conflicts
	sub.account.Solutions += t.solutions
	sub.account.Bounds += t.bounds
	sub.suits = sub.suits || t.status == strategy.Paused || t.solutions > 0
	if t.summary != nil {
		a.extent, a.structure = t.summary.Extent, t.summary.Lines
		a.extent.Tasks += t.summary.Choices / choicesPerTask
	}
	if a.fullSearch != nil {
		a.fullSearch.pace(sub)
	}
	a.charge(sub, work)
	sub.counted = stats
	if sub.retired {
		sub.strategy = nil
	}
	if t.panicked != "" {
		a.fault(sub, t.panicked)
	}
	for _, s := range t.found {
		a.report(s) // it has been checked, so even a faulty subsolver's is good
	}
	if t.panicked != "" {
		return
	}
	sub.env.Port.Flush()
	prover := ""
	if t.bounds > 0 {
		prover = sub.Name
	}
	a.readBoard(prover)
	switch {
	case a.fullSearch != nil && sub == a.fullSearch.subsolver:
		a.settleFullSearch()
	case t.status == strategy.Exhausted, a.cubes != nil && a.cubes.close(t.cubesDone):
		a.finish(sub.Name)
	case t.status == strategy.Idle:
		if !sub.role.alwaysBusy() && sub.started && sub.idleUntil == 0 && stats.Work == 0 {
			a.refundStart()
		}
		sub.idleUntil = a.solutions + 1
		sub.retired = sub.retired || a.config.All || sub.role == specialist && !sub.suits
	case t.status == strategy.Broken && !a.stop.Load():
		a.replace(sub)
	}
	if limit := a.config.ConflictLimit; limit > 0 && a.progress().Conflicts >= limit {
		a.end()
	}
	if limit := a.config.WorkLimit; limit > 0 && a.worked >= limit {
		a.end()
	}
}

// replace gives a subsolver that cannot go on a fresh start, unless that keeps happening
// at once. The part of an enumeration that it held is lost either way.
func (a *attempt) replace(sub *subsolver) {
	sub.strategy = nil
	sub.breaks++
	if a.config.All || sub.breaks >= mostBreaks && sub.account.Conflicts < conflictsPerBreak*int64(sub.breaks) {
		a.retireForMemory(sub)
	}
}
