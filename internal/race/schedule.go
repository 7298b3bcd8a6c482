package race

import (
	"math"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	// nanosPerWork converts work to time where the clock may not be used.
	nanosPerWork = 5
	// startingWork, for each variable and constraint and each arm that has started, is
	// done before another starts. It is about what setting one up takes.
	startingWork = 40
	// A turn's work stays within these, however the clock runs.
	leastTurnWork, mostTurnWork = 1 << 14, 1 << 28
	// shortestTurn, in seconds, is what even an empty turn is charged.
	shortestTurn = 1e-5
	// leastConflictWork is about the least that a conflict takes.
	leastConflictWork = 32
)

// standing is an arm's claim on the next turn. Arms are played in the order of
// their virtual time, which runs slower the larger their share is, so none starves.
type standing struct {
	busy, started bool
	virtual       float64
	idleUntil     int64   // the number of solutions that may give it work again
	reward, spent float64 // both fade as the arm is played
	credit        float64 // its part in the latest improvements
	seat
}

// next takes the arm to play, or returns nil. It is called with the lock held.
func (h *heat) next() *arm {
	if a := h.nextOpening(); a != nil {
		return a
	}
	var best, waiting *arm
	earliest, full := math.Inf(1), h.seatsTaken()
	for _, a := range h.arms {
		switch {
		case a.retired || a == h.opening || a.idleUntil > h.solutions:
		case !a.started && a.minor && full:
		case !a.started:
			if waiting == nil || a.stints < waiting.stints {
				waiting = a
			}
		case a.busy:
			earliest = min(earliest, a.virtual)
		case best == nil || a.virtual < best.virtual:
			best = a
		}
	}
	if best != nil {
		earliest = min(earliest, best.virtual)
	}
	// Setting up is slow on a large problem, so its arms start one by one.
	if waiting != nil && (best == nil || h.work >= h.startBar) && !h.effortless(earliest) {
		best = waiting
		best.started = true
		h.started++
		h.startBar += h.lastStartWork()
		if !math.IsInf(earliest, 1) {
			best.virtual = earliest
		}
	}
	if best != nil {
		best.busy = true
	}
	return best
}

func (h *heat) lastStartWork() int64 { return startingWork * h.started * int64(h.solver.size()) }

// forgetStart lets another arm start in the place of one that did not suit the problem.
func (h *heat) forgetStart() {
	h.startBar -= h.lastStartWork()
	h.started--
}

// effortless reports whether an arm is at work on a huge problem, and has met neither a
// conflict nor a solution. Another would take as much memory again, perhaps for nothing.
func (h *heat) effortless(earliest float64) bool {
	return h.solver.size() > hugeProblem && !math.IsInf(earliest, 1) && h.solutions == 0 && h.progress().Conflicts == 0
}

// charge advances an arm's virtual time after its turn.
func (h *heat) charge(a *arm, work int64, progress float64) {
	seconds := a.turn.time.Seconds()
	if h.lockstep {
		seconds = float64(work) * nanosPerWork / 1e9
		a.turnWork = min(2*a.turnWork, lockstepTurnWork)
	} else if a.turn.time < turnTime {
		a.turnWork = min(a.turnWork+a.turnWork/2, mostTurnWork)
	} else if a.turn.time > 2*turnTime {
		a.turnWork = max(a.turnWork/2, leastTurnWork)
	}
	a.busy = false
	// An arm that was idle may not make up for all the time that it missed.
	for _, other := range h.arms {
		if other.idleUntil > h.solutions {
			other.virtual = max(other.virtual, a.virtual)
		}
	}
	a.virtual += max(seconds, shortestTurn) / h.share(a, seconds, progress)
	if a.minor {
		h.sit(a, max(seconds, shortestTurn), a.turn.status == strategy.Idle)
	}
}

func (h *heat) turnWork(a *arm) int64 {
	if limit := h.config.ConflictLimit; limit > 0 {
		left := max(min(limit, 1<<40)-h.progress().Conflicts, 1)
		return min(a.turnWork, leastConflictWork*left)
	}
	return a.turnWork
}
