package race

import (
	"sync"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// event is a solution or, without one, a report of progress.
type event struct {
	progress Progress
	solution *Solution
	best     *strategy.Solution // the same, as the board has it
	number   int64              // of solutions, this one included
}

// callbackQueue holds the events that the callbacks have yet to get. They run in
// order on a goroutine of their own, so a slow one stalls no worker. In
// lockstep they run at once instead, so that a refusal ends the race at a
// repeatable point.
type callbackQueue struct {
	backlog       []event
	arrived, room *sync.Cond
	closed        bool
}

// post passes an event on. It is called with the lock held.
func (a *attempt) post(n event) {
	c := &a.callbacks
	last := len(c.backlog) - 1
	switch {
	case a.lockstep:
		if !a.call(n) {
			a.end()
		}
	case n.solution == nil && last >= 0 && c.backlog[last].solution == nil:
		c.backlog[last] = n
	default:
		c.backlog = append(c.backlog, n)
		c.arrived.Signal()
	}
}

func (a *attempt) call(n event) (wanted bool) {
	if n.solution != nil {
		return a.config.OnSolution(*n.solution)
	}
	return a.config.OnProgress(n.progress)
}

// awaitRoom is called with the lock held, which it gives up while it waits.
func (a *attempt) awaitRoom() {
	for len(a.callbacks.backlog) >= maxBacklog {
		a.callbacks.room.Wait()
	}
}

// deliver runs the callbacks until the queue is closed and has nothing left.
func (a *attempt) deliver() {
	c := &a.callbacks
	a.mu.Lock()
	defer a.mu.Unlock()
	for len(c.backlog) > 0 || !c.closed {
		if len(c.backlog) == 0 {
			c.arrived.Wait()
			continue
		}
		n := c.backlog[0]
		c.backlog = c.backlog[1:]
		c.room.Broadcast()
		if n.solution == nil && a.cut {
			continue
		}
		a.mu.Unlock()
		wanted := a.call(n)
		a.mu.Lock()
		if !wanted {
			a.refuse(n)
		}
	}
}

// refuse ends the race. A solution that was refused stays the last one: those
// found while it waited are dropped, and with them any proof.
func (a *attempt) refuse(n event) {
	a.end()
	if n.solution == nil {
		return
	}
	a.callbacks.backlog = nil
	a.callbacks.room.Broadcast()
	if a.solutions > n.number {
		a.best, a.reported, a.solutions = n.best, n.solution, n.number
		a.complete, a.proved, a.winner = false, false, ""
	}
}

func (a *attempt) closeCallbacks() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.callbacks.closed = true
	a.callbacks.arrived.Signal()
}
