package race

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Checked returns the values as a solution under the assumptions, or why they are none.
func Checked(p *ir.Problem, assumptions []Assumption, values []int64, finder string) (*strategy.Solution, error) {
	if err := p.Check(values); err != nil {
		return nil, err
	}
	for _, a := range assumptions {
		if !(engine.Lit{Op: a.Op, Value: a.Value}).Accepts(values[a.Var]) {
			return nil, fmt.Errorf("an assumption on %s is violated", p.Vars[a.Var].Name)
		}
	}
	s := &strategy.Solution{Values: values, Finder: finder}
	if len(p.Objectives) > 0 {
		s.Cost = p.Objectives[0].Cost(values)
	}
	return s, nil
}

// submit runs on the subsolver's own goroutine.
func (a *attempt) submit(sub *subsolver, values []int64) {
	s, err := Checked(a.solver.problem, a.config.Assume, values, sub.Name)
	if err != nil {
		if a.stop.Load() {
			return // a stopped propagator may have cut its work short
		}
		panic(fmt.Errorf("it offered a wrong solution: %w", err))
	}
	sub.env.Stats.Work += int64(len(values) + 8*len(a.solver.problem.Constraints))
	before := sub.env.Port.Best()
	if !a.config.All && !sub.env.Port.Offer(s) {
		return
	}
	if before != nil {
		sub.turn.gain += float64(before.Cost - s.Cost)
	}
	sub.turn.solutions++
	if a.held {
		sub.turn.found = append(sub.turn.found, s)
		return
	}
	a.mu.Lock()
	a.report(s)
	a.awaitRoom()
	a.mu.Unlock()
	if !a.config.All {
		runtime.Gosched() // workers fill every core, so the callbacks' goroutine would wait to pre-empt one
	}
}

// report passes on a solution that is new, or better. It is called with the lock held.
func (a *attempt) report(s *strategy.Solution) {
	if a.ended || !a.config.All && a.best != nil && a.best.Cost <= s.Cost {
		return
	}
	if a.fullSearch != nil && !a.fullSearch.admit(s) {
		return
	}
	a.best = s
	a.solutions++
	a.reported = &Solution{Values: s.Values, Objective: Flip(a.solver.problem, s.Cost), Finder: s.Finder, Elapsed: time.Since(a.start)}
	if !a.config.All && !a.optimising() {
		a.complete, a.winner = true, s.Finder
		a.end()
	} else if !a.config.All && s.Cost <= a.bound && !a.faulty {
		a.finish(s.Finder)
	}
	if a.config.OnSolution != nil {
		a.post(event{solution: a.reported, best: s, number: a.solutions})
	}
}

// readBoard reads the board's best and bound. It is called with the lock held.
func (a *attempt) readBoard(prover string) {
	bound := a.port.Bound()
	if best := a.port.Best(); best != nil {
		a.report(best)
		bound = min(bound, best.Cost)
	}
	if bound <= a.bound || !a.optimising() || a.stop.Load() {
		return
	}
	a.bound = bound
	if !a.held && a.prover.Load() != nil {
		a.boundFinder = a.prover.Load().Name
	} else if prover != "" {
		a.boundFinder = prover
	}
	if a.best != nil && a.best.Cost <= bound {
		a.finish(a.boundFinder)
	}
	a.notify()
}

// creditedPort notes what a subsolver contributes during its turn.
type creditedPort struct {
	strategy.Port
	subsolver *subsolver
	prover    *atomic.Pointer[subsolver]
}

func (p *creditedPort) Prove(bound int64) bool {
	before := p.Bound()
	raised := p.Port.Prove(bound)
	if raised {
		if best := p.Best(); best != nil {
			p.subsolver.turn.closed += (float64(bound) - float64(before)) / max(float64(best.Cost)-float64(before), 1)
		}
		p.subsolver.turn.bounds++
		p.prover.Store(p.subsolver)
	}
	return raised
}
