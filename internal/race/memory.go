package race

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/race/machine"
)

func (a *attempt) room(bytes int64) bool { return machine.Fits(a.config.MemoryLimit, bytes) }

// programWithinLimit returns the program for a subsolver, unless there is no room to build it or to search it.
func (a *attempt) programWithinLimit(sub *subsolver, program func(compile.Flavour) *compile.Program, flavour compile.Flavour) *compile.Program {
	if a.solver.report(a.keep) != nil || a.room(flatteningBytes*int64(a.solver.size())) {
		p := program(flavour)
		if p == nil || a.room(p.Net.SearchBytes()) {
			return p
		}
	}
	a.noRoomFor(sub)
	return nil
}

// noRoomFor follows a subsolver's failure to start for lack of memory.
func (a *attempt) noRoomFor(sub *subsolver) {
	if machine.InUse() > a.config.MemoryLimit { // that is not this subsolver's doing
		a.shed(machine.Overflowing)
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.retireWaiting()
	a.retireForMemory(sub)
}

// retireForMemory retires a subsolver that has no room to go on, and ends a race that has no other.
// It is called with the lock held.
func (a *attempt) retireForMemory(sub *subsolver) {
	if sub.retired || a.ended {
		return
	}
	sub.retired = true
	if slices.ContainsFunc(a.subsolvers, func(other *subsolver) bool { return !other.retired }) && !a.config.All {
		a.faults = append(a.faults, sub.Name+" was retired: it needed too much memory")
	} else {
		a.endAtMemoryLimit()
	}
}

func (a *attempt) endAtMemoryLimit() {
	a.faults = append(a.faults, (&machine.LimitError{Limit: a.config.MemoryLimit}).Error())
	a.end()
}

// retireWaiting keeps further subsolvers from starting, and returns those that have.
func (a *attempt) retireWaiting() (started []*subsolver) {
	for _, sub := range a.subsolvers {
		sub.retired = sub.retired || !sub.started
		if !sub.retired {
			started = append(started, sub)
		}
	}
	return started
}

// limitMemory keeps the process within its limit until the attempt ends.
func (a *attempt) limitMemory() { machine.Watch(a.done, a.config.MemoryLimit, a.shed) }

// shed retires half of the subsolvers with their clauses, and ends the race when one is left.
// An overflow cannot wait for their turns to end, so it halts the attempt, and the others
// start again from the best solution and the bound.
func (a *attempt) shed(pressure machine.Pressure) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.stop.Load() {
		return
	}
	overflowing := pressure == machine.Overflowing
	if !slices.ContainsFunc(a.subsolvers, func(sub *subsolver) bool { return sub.retired && sub.Busy }) {
		a.retireHalf()
	}
	if overflowing && a.config.All && !a.ended {
		a.endAtMemoryLimit()
	} else if overflowing {
		a.overflowed = true
		a.halt()
	}
}

func (a *attempt) retireHalf() {
	started := a.retireWaiting()
	if len(started) <= 1 || a.config.All {
		a.endAtMemoryLimit()
		return
	}
	// A complete search is the last to go, so that the race can still end in a proof.
	if at := slices.IndexFunc(started, func(sub *subsolver) bool { return sub.Kind.Complete }); at > 0 {
		started[0], started[at] = started[at], started[0]
	}
	for _, sub := range started[len(started)/2:] {
		a.faults = append(a.faults, sub.Name+" was retired to stay within the memory limit")
		sub.retired = true
		if !sub.Busy {
			sub.strategy = nil
		}
	}
}
