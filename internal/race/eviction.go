package race

import "slices"

// Each strategy that has started holds an engine. On a heavy problem, only a few of the
// minor ones are resident at a time. One that earns nothing is evicted: its engine is
// dropped, and it starts afresh later.

// residency is a subsolver's time, in seconds, since it last started.
type residency struct {
	firstTurn, played float64
	startedAt         float64 // the race's age
	evictions         int
}

func (a *attempt) heavy() bool {
	report := a.solver.report(a.keep)
	return report != nil && report.After.Terms > heavyProblem
}

// residentsFull reports whether no other minor subsolver may start. It is called with the lock held.
func (a *attempt) residentsFull() bool {
	resident := 0
	for _, sub := range a.subsolvers {
		if sub.minor && sub.started && !sub.retired {
			resident++
		}
	}
	return resident >= max(leastResidents, a.config.Workers) && a.heavy()
}

// evictIfDue records a turn of a minor subsolver, and evicts it if it has had its time and another waits.
func (a *attempt) evictIfDue(sub *subsolver, seconds float64, idle bool) {
	if sub.played == 0 {
		sub.firstTurn, sub.startedAt = seconds, a.age
	}
	sub.played += seconds
	over := sub.played > residencyTurns*sub.firstTurn && a.age >= residencyGrowth*sub.startedAt
	earning := a.boostOf(sub) > sub.share
	if (idle || over && !earning) && a.residentsFull() && a.someoneWaits() {
		sub.strategy, sub.started, sub.played = nil, false, 0
		sub.evictions++
		a.refundStart()
	}
}

func (a *attempt) someoneWaits() bool {
	return slices.ContainsFunc(a.subsolvers, func(sub *subsolver) bool {
		return sub.minor && !sub.started && a.hasWork(sub)
	})
}
