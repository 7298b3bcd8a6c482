package race

import (
	"github.com/regatta-solver/regatta/internal/race/scheduler"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// history is what the schedule knows of a subsolver in one attempt.
type history struct {
	scheduler.Clock
	started       bool
	idleUntil     int64   // the number of solutions that may give it work again
	reward, spent float64 // both decay as the race goes on
	fruitless     float64 // a specialist's seconds, which count until its first solution
	residency
}

// assign gives a worker its next turn, or returns nil. It is called with the lock held.
func (a *attempt) assign(worker int) *subsolver {
	if a.stop.Load() {
		return nil
	}
	a.running[worker] = ""
	sub := a.next()
	if sub != nil {
		a.running[worker], sub.budget = sub.Name, a.turnWork(sub)
	}
	return sub
}

// next returns the subsolver that is furthest behind its share, unless it is time to start another.
func (a *attempt) next() *subsolver {
	if sub := a.nextOpening(); sub != nil || a.followingHint() {
		return sub
	}
	active := func(sub *subsolver) bool { return sub.started && a.hasWork(sub) }
	earliest := scheduler.Earliest(a.subsolvers, active)
	free := scheduler.Earliest(a.subsolvers, func(sub *subsolver) bool { return active(sub) && !sub.Busy })
	waiting := a.nextToStart()
	// Setting up is slow on a large problem, so its subsolvers start one by one.
	if waiting == nil || free != nil && a.work < a.nextStartWork || earliest != nil && a.hugeAndEasy() {
		return free
	}
	waiting.started = true
	a.started++
	a.nextStartWork += a.lastStartWork()
	if earliest != nil {
		waiting.Virtual = earliest.Virtual
	}
	return waiting
}

func (a *attempt) hasWork(sub *subsolver) bool {
	return !sub.retired && sub != a.opening && sub.idleUntil <= a.solutions
}

// nextToStart returns the first of those that may start and were evicted least often, or nil.
func (a *attempt) nextToStart() (first *subsolver) {
	full, dominance := a.residentsFull(), a.dominance()
	for _, sub := range a.subsolvers {
		may := !sub.started && a.hasWork(sub) && (!sub.minor || !full) && !a.heldBack(sub, dominance)
		if may && (first == nil || sub.evictions < first.evictions) {
			first = sub
		}
	}
	return first
}

func (a *attempt) lastStartWork() int64 { return startingWork * a.started * int64(a.solver.size()) }

// refundStart lets another subsolver start in the place of one that did not suit the problem.
func (a *attempt) refundStart() {
	a.nextStartWork -= a.lastStartWork()
	a.started--
}

// hugeAndEasy reports whether the problem is huge, and its search has met neither a conflict
// nor a solution. A second subsolver would take as much memory again, perhaps for nothing.
func (a *attempt) hugeAndEasy() bool {
	return a.solver.size() > hugeProblem && a.solutions == 0 && a.progress().Conflicts == 0
}

// charge advances a subsolver's virtual time after its turn.
func (a *attempt) charge(sub *subsolver, work int64) {
	seconds := sub.turn.time.Seconds()
	if a.lockstep {
		seconds = float64(work) * nanosPerWork / 1e9
		sub.turnWork = min(2*sub.turnWork, lockstepTurnWork)
	} else if sub.turn.time < turnTime {
		sub.turnWork = min(sub.turnWork+sub.turnWork/2, mostTurnWork)
	} else if sub.turn.time > 2*turnTime {
		sub.turnWork = max(sub.turnWork/2, leastTurnWork)
	}
	// A subsolver that was idle may not make up for all the time that it missed.
	for _, other := range a.subsolvers {
		if other.idleUntil > a.solutions {
			other.Virtual = max(other.Virtual, sub.Virtual)
		}
	}
	sub.Virtual += max(seconds, shortestTurn) / a.share(sub, seconds)
	if sub.minor {
		a.evictIfDue(sub, max(seconds, shortestTurn), sub.turn.status == strategy.Idle)
	}
}

func (a *attempt) turnWork(sub *subsolver) int64 {
	if limit := a.config.ConflictLimit; limit > 0 {
		left := max(min(limit, 1<<40)-a.progress().Conflicts, 1)
		return min(sub.turnWork, leastConflictWork*left)
	}
	return sub.turnWork
}
