package race

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// checked returns the assignment as a solution, or why it is none.
func (h *heat) checked(values []int64, finder string) (*strategy.Solution, error) {
	p := h.solver.problem
	if err := CheckSolution(p, h.config.Assume, values); err != nil {
		return nil, err
	}
	s := &strategy.Solution{Values: values, Finder: finder}
	if h.optimising() {
		s.Cost = p.Objectives[0].Cost(values)
	}
	return s, nil
}

// submit runs on the arm's own goroutine.
func (h *heat) submit(a *arm, values []int64) {
	s, err := h.checked(values, a.name)
	if err != nil {
		if h.stop.Load() {
			return // a stopped propagator may have cut its work short
		}
		panic(fmt.Errorf("it offered a wrong solution: %w", err))
	}
	a.env.Stats.Work += int64(len(values) + 8*len(h.solver.problem.Constraints))
	before := a.env.Port.Best()
	if !h.config.All && !a.env.Port.Offer(s) {
		return
	}
	if before != nil {
		a.turn.gain += float64(before.Cost - s.Cost)
	}
	a.turn.solutions++
	if h.held {
		a.turn.found = append(a.turn.found, s)
		return
	}
	h.mu.Lock()
	h.report(s)
	h.awaitRoom()
	h.mu.Unlock()
	if !h.config.All {
		runtime.Gosched() // workers fill every core, so the courier would wait to pre-empt one
	}
}

func (h *heat) submitForeign(values []int64, finder string) error {
	s, err := h.checked(values, finder)
	if err == nil && !h.config.All && h.bridge.Offer(s) {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.bridge.Flush()
		h.report(s)
	}
	return err
}

// report passes on a solution that is new, or better. It is called with the lock held.
func (h *heat) report(s *strategy.Solution) {
	if h.ended || !h.config.All && h.best != nil && h.best.Cost <= s.Cost {
		return
	}
	if h.backstop != nil && !h.backstop.admit(s) {
		return
	}
	h.best = s
	h.solutions++
	h.reported = &Solution{Values: s.Values, Objective: h.objective(s.Cost), Finder: s.Finder, Elapsed: time.Since(h.start)}
	if !h.config.All && !h.optimising() {
		h.complete, h.winner = true, s.Finder
		h.end()
	} else if !h.config.All && s.Cost <= h.bound && !h.faulty {
		h.finish(s.Finder)
	}
	if h.config.OnSolution != nil {
		h.post(notice{solution: h.reported, best: s, number: h.solutions})
	}
}

// takeStock reads the board's best and bound. It is called with the lock held.
func (h *heat) takeStock(prover string) {
	bound := h.port.Bound()
	if best := h.port.Best(); best != nil {
		h.report(best)
		bound = min(bound, best.Cost)
	}
	if bound <= h.bound || !h.optimising() || h.stop.Load() {
		return
	}
	if h.bound = bound; !h.held && h.prover.Load() != nil {
		h.boundFinder = h.prover.Load().name
	} else if prover != "" {
		h.boundFinder = prover
	}
	if h.best != nil && h.best.Cost <= bound {
		h.finish(h.boundFinder)
	}
	h.notify()
}

// creditedPort notes what an arm contributes during its turn.
type creditedPort struct {
	strategy.Port
	arm    *arm
	prover *atomic.Pointer[arm]
}

func (p *creditedPort) Prove(bound int64) bool {
	before := p.Bound()
	raised := p.Port.Prove(bound)
	if raised {
		if best := p.Best(); best != nil {
			p.arm.turn.closed += (float64(bound) - float64(before)) / max(float64(best.Cost)-float64(before), 1)
		}
		p.arm.turn.bounds++
		p.prover.Store(p.arm)
	}
	return raised
}
