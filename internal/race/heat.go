package race

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// heat is a race on one board.
type heat struct {
	*race
	serial uint64
	port   strategy.Port // the race's own
	bridge strategy.Port
	stop   atomic.Bool
	prover atomic.Pointer[arm] // the last to raise the bound
	done   chan struct{}
	halt   func()
	free   *sync.Cond // signalled when an arm may be worth another look
	parts  *parts

	courier courier

	lockstep   bool // turns are measured in work alone, and played in rounds
	held       bool // ports are flushed between rounds
	faulty     bool
	overflowed bool // it was halted to free memory, and another heat may follow
	proved     bool // it ended on a proof, which a fault takes back
	cut        bool // it ended on a solution, a limit or a callback
	work       int64
	age        float64 // seconds played by adaptive arms
	freshAt    float64 // the age at the latest solution
	closed     float64 // the parts of the gap that bounds have closed, fading
	meanGain   float64 // of the recent turns that improved the cost
	started    int64   // arms
	startBar   int64   // the work that must be done before another arm starts
}

func newHeat(r *race, serial uint64) *heat {
	h := &heat{race: r, serial: serial, done: make(chan struct{}), free: sync.NewCond(&r.mu)}
	h.courier.arrived, h.courier.room = sync.NewCond(&r.mu), sync.NewCond(&r.mu)
	h.lockstep = r.config.Deterministic || r.config.Workers == 1
	h.held = r.config.Deterministic && r.config.Workers > 1
	h.halt = sync.OnceFunc(func() {
		h.stop.Store(true)
		close(h.done)
	})
	policy := sharing.Everything()
	if r.config.NoSharing {
		policy = sharing.SolutionsAndBounds()
	}
	ports := strategy.Sharing(policy).Board(len(r.arms)+2, h.held)
	h.port, h.bridge = ports[len(r.arms)], ports[len(r.arms)+1]
	h.port.Prove(r.bound)
	if r.best != nil {
		h.port.Offer(r.best)
	}
	h.port.Flush()
	for i, a := range r.arms {
		a.enter(h.newEnv(a, ports[i], uint64(i)))
	}
	return h
}

func (h *heat) newEnv(a *arm, port strategy.Port, index uint64) *strategy.Env {
	program := func(flavour compile.Flavour) *compile.Program {
		return h.solver.program(h.keep, flavour, &h.stop, h.done)
	}
	if a == h.opening {
		port, program = lonePort{strategy.MutedPort{Port: port}}, h.asWritten
	}
	env := &strategy.Env{
		Problem: h.solver.problem,
		Port:    &creditedPort{Port: port, arm: a, prover: &h.prover},
		Rand:    rand.New(rand.NewPCG(h.config.Seed, h.serial<<32|index)),
		Stop:    &h.stop,
		Room:    h.room,
		Hint:    h.config.Hint,
		Submit:  func(values []int64) { h.submit(a, values) },
	}
	env.Optional = a.yields
	env.Program = func(flavour compile.Flavour) *compile.Program {
		p := h.afford(a, program, flavour)
		if p != nil && env.Assumptions == nil {
			env.Assumptions = h.assumptions(p)
		}
		return p
	}
	if h.config.CountBlame && a.blame == nil {
		a.blame = make([]int64, len(env.Problem.Constraints))
	}
	env.Blame = a.blame
	if audit := h.config.Audit; audit != nil {
		env.Audit = func(p *compile.Program, clause []engine.Lit) { audit(p, clause, port.Best()) }
	}
	return env
}

func (h *heat) assumptions(p *compile.Program) []engine.Lit {
	var lits []engine.Lit
	for _, a := range h.config.Assume {
		lits = append(lits, engine.Lit{Var: p.Vars[a.Var], Op: a.Op, Value: a.Value})
	}
	return lits
}

// run reports whether the heat ended in a fault, or to free memory.
func (h *heat) run(ctx context.Context) bool {
	defer context.AfterFunc(ctx, h.halt)()
	h.offerHint()
	var helpers, workers, callbacks errgroup.Group
	callbacks.Go(func() error { h.deliver(); return nil })
	helpers.Go(func() error { h.watch(); return nil })
	helpers.Go(func() error { h.limitMemory(); return nil })
	if h.config.Bridge != nil {
		helpers.Go(func() error { h.config.Bridge(h.bridge, h.submitForeign, h.done); return nil })
	}
	switch {
	case h.config.All && !h.divide():
	case h.lockstep:
		h.playRounds()
	default:
		for worker := range h.config.Workers {
			workers.Go(func() error { h.takeTurns(worker); return nil })
		}
	}
	_ = workers.Wait() // faults are recorded, not returned
	h.halt()
	_ = helpers.Wait()
	h.closeCourier()
	_ = callbacks.Wait()
	h.fac = h.port.FAC()
	if h.faulty {
		h.bound = math.MinInt64
	}
	// The proof may rest on what an arm shared just before it was found out.
	if h.faulty && h.proved {
		h.complete, h.winner, h.ended = false, "", h.cut
	}
	for _, a := range h.arms {
		a.strategy, a.env = nil, nil
	}
	return h.faulty || h.overflowed
}

// end stops the race. It is called with the lock held.
func (h *heat) end() {
	h.ended, h.cut = true, true
	h.halt()
}

// finish ends the race with its question answered, unless it has been stopped: a
// stopped propagator may have cut its work short. It is called with the lock held.
func (h *heat) finish(winner string) {
	if !h.stop.Load() {
		h.complete, h.winner, h.ended, h.proved = true, winner, true, true
		h.halt()
	}
}

// fault retires an arm that cannot be trusted. It is called with the lock held.
func (h *heat) fault(a *arm, cause string) {
	a.retired, h.faulty = true, true
	h.faults = append(h.faults, fmt.Sprintf("%s was retired: %s", a.name, cause))
	h.halt()
}

// watch reports progress until the heat ends.
func (h *heat) watch() {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-h.done:
			h.mu.Lock()
			h.free.Broadcast()
			h.mu.Unlock()
			return
		case <-ticker.C:
		}
		h.mu.Lock()
		if !h.held {
			h.takeStock("")
		}
		h.notify()
		h.free.Broadcast()
		h.mu.Unlock()
	}
}

// notify is called with the lock held.
func (h *heat) notify() {
	if h.config.OnProgress != nil && !h.ended {
		h.post(notice{progress: h.progress()})
	}
}
