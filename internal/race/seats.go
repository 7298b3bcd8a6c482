package race

import "slices"

// Each strategy that has started holds an engine. On a heavy problem, the minor ones take
// turns in a few seats instead: one that has had its stint is dropped, to start afresh later.

const (
	// heavyProblem is in terms of the presolved model.
	heavyProblem = 20_000
	leastSeats   = 2
	// minorShare is the least share of auto's with which a strategy always keeps its engine.
	minorShare = 1
	// A stint lasts for stintTurns first turns, which include the setting up, and until the
	// race is stintGrowth times as old.
	stintTurns, stintGrowth = 5, 1.5
	// seatedCredit is the credit for solutions with which an arm keeps its seat.
	seatedCredit = 0.1
)

// seat is an arm's time, in seconds, since it last started.
type seat struct {
	firstTurn, played float64
	takenAt           float64 // the race's age
	stints            int
}

func (h *heat) heavy() bool {
	report := h.solver.report(h.keep)
	return report != nil && report.After.Terms > heavyProblem
}

// seatsTaken reports whether no other minor arm may start. It is called with the lock held.
func (h *heat) seatsTaken() bool {
	seated := 0
	for _, a := range h.arms {
		if a.minor && a.started && !a.retired {
			seated++
		}
	}
	return seated >= max(leastSeats, h.config.Workers) && h.heavy()
}

// sit books a turn of a minor arm, and frees its seat if its stint is over.
func (h *heat) sit(a *arm, seconds float64, idle bool) {
	if a.played == 0 {
		a.firstTurn, a.takenAt = seconds, h.age
	}
	a.played += seconds
	over := a.played > stintTurns*a.firstTurn && h.age >= stintGrowth*a.takenAt
	earning := a.credit > seatedCredit || h.boostOf(a) > a.share
	if (idle || over && !earning) && h.seatsTaken() && h.someoneWaits() {
		a.strategy, a.started, a.played = nil, false, 0
		a.stints++
		h.forgetStart()
	}
}

func (h *heat) someoneWaits() bool {
	return slices.ContainsFunc(h.arms, func(a *arm) bool {
		return a.minor && !a.started && !a.retired && a.idleUntil <= h.solutions
	})
}
