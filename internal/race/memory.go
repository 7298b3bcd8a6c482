package race

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/race/machine"
)

// flatteningBytes, for each variable and constraint, is allocated in a few pieces as soon
// as flattening begins.
const flatteningBytes = 96

func (h *heat) room(bytes int64) bool { return machine.Fits(h.config.MemoryLimit, bytes) }

// afford returns the program for an arm, unless there is no room to build it or to search it.
func (h *heat) afford(a *arm, program func(compile.Flavour) *compile.Program, flavour compile.Flavour) *compile.Program {
	if h.solver.report(h.keep) != nil || h.room(flatteningBytes*int64(h.solver.size())) {
		p := program(flavour)
		if p == nil || h.room(p.Net.SearchBytes()) {
			return p
		}
	}
	if machine.InUse() > h.config.MemoryLimit { // that is not this arm's doing
		h.shed(machine.Overflowing)
		return nil
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.retireWaiting()
	h.starve(a)
	return nil
}

// starve retires an arm that has no room to go on, and ends a race that has no other.
// It is called with the lock held.
func (h *heat) starve(a *arm) {
	if a.retired || h.ended {
		return
	}
	a.retired = true
	if slices.ContainsFunc(h.arms, func(other *arm) bool { return !other.retired }) && !h.config.All {
		h.faults = append(h.faults, a.name+" was retired: it needed too much memory")
	} else {
		h.endAtMemoryLimit()
	}
}

func (h *heat) endAtMemoryLimit() {
	h.faults = append(h.faults, (&machine.LimitError{Limit: h.config.MemoryLimit}).Error())
	h.end()
}

// retireWaiting keeps further arms from starting, and returns those that have.
func (h *heat) retireWaiting() (started []*arm) {
	for _, a := range h.arms {
		a.retired = a.retired || !a.started
		if !a.retired {
			started = append(started, a)
		}
	}
	return started
}

// limitMemory keeps the process within its limit until the heat ends.
func (h *heat) limitMemory() { machine.Watch(h.done, h.config.MemoryLimit, h.shed) }

// shed retires half of the arms with their clauses, and ends the race when one is left.
// An overflow cannot wait for their turns to end, so it halts the heat, and the others
// start again from the best solution and the bound.
func (h *heat) shed(pressure machine.Pressure) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.stop.Load() {
		return
	}
	overflowing := pressure == machine.Overflowing
	if !slices.ContainsFunc(h.arms, func(a *arm) bool { return a.retired && a.busy }) {
		h.retireHalf()
	}
	if overflowing && h.config.All && !h.ended {
		h.endAtMemoryLimit()
	} else if overflowing {
		h.overflowed = true
		h.halt()
	}
}

func (h *heat) retireHalf() {
	started := h.retireWaiting()
	if len(started) <= 1 || h.config.All {
		h.endAtMemoryLimit()
		return
	}
	// A complete search is the last to go, so that the race can still end in a proof.
	if at := slices.IndexFunc(started, func(a *arm) bool { return a.kind.Complete }); at > 0 {
		started[0], started[at] = started[at], started[0]
	}
	for _, a := range started[len(started)/2:] {
		h.faults = append(h.faults, a.name+" was retired to stay within the memory limit")
		a.retired = true
		if !a.busy {
			a.strategy = nil
		}
	}
}
