package race

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/race/scheduler"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// attempt is a race on one board. See race for when there is more than one.
type attempt struct {
	*race
	serial    uint64
	port      strategy.Port // the race's own
	bridge    strategy.Port
	stop      atomic.Bool
	prover    atomic.Pointer[subsolver] // the last to raise the bound
	done      chan struct{}
	halt      func()
	cubes     *cubeQueue // set when enumerating
	scheduler *scheduler.Scheduler[*subsolver]

	callbacks callbackQueue

	lockstep      bool // turns are measured in work alone, and played in rounds
	held          bool // ports are flushed between rounds
	faulty        bool
	overflowed    bool // it was halted to free memory, and another attempt may follow
	proved        bool // it ended on a proof, which a fault takes back
	cut           bool // it ended on a solution, a limit or a callback
	work          int64
	age           float64 // seconds played by adaptive subsolvers
	meanGain      float64 // of the recent turns that improved the cost
	lead          float64 // the specialists' part in the latest solutions
	started       int64   // subsolvers
	nextStartWork int64   // the work that must be done before another subsolver starts
}

func newAttempt(r *race, serial uint64) *attempt {
	a := &attempt{race: r, serial: serial, lead: 1, done: make(chan struct{})}
	a.scheduler = scheduler.New(&r.mu, a.assign, a.settle)
	a.scheduler.KeepOpen = func() bool { return r.config.Bridge != nil && !r.config.All && !a.stop.Load() }
	if r.solver.size() <= quickToPresolve { // it is often solved in less time than other workers take to set up
		a.scheduler.HeadStart = time.Millisecond
	}
	a.callbacks.arrived, a.callbacks.room = sync.NewCond(&r.mu), sync.NewCond(&r.mu)
	a.lockstep = r.config.Deterministic || r.config.Workers == 1
	a.held = r.config.Deterministic && r.config.Workers > 1
	a.halt = sync.OnceFunc(func() {
		a.stop.Store(true)
		close(a.done)
	})
	policy := sharing.Everything()
	if r.config.NoSharing {
		policy = sharing.SolutionsAndBounds()
	}
	ports := strategy.Sharing(policy).Board(len(r.subsolvers)+2, a.held)
	a.port, a.bridge = ports[len(r.subsolvers)], ports[len(r.subsolvers)+1]
	a.port.Prove(r.bound)
	if r.best != nil {
		a.port.Offer(r.best)
	}
	a.port.Flush()
	for i, sub := range r.subsolvers {
		sub.enter(a.newEnv(sub, ports[i], uint64(i)))
	}
	return a
}

func (a *attempt) newEnv(sub *subsolver, port strategy.Port, index uint64) *strategy.Env {
	program := func(flavour compile.Flavour) *compile.Program {
		return a.solver.program(a.keep, flavour, &a.stop, a.done)
	}
	if sub == a.opening {
		port, program = isolatedPort{strategy.MutedPort{Port: port}}, a.asWritten
	}
	env := &strategy.Env{
		Problem: a.solver.problem,
		Port:    &creditedPort{Port: port, subsolver: sub, prover: &a.prover},
		Rand:    rand.New(rand.NewPCG(a.config.Seed, a.serial<<32|index)),
		Stop:    &a.stop,
		Room:    a.room,
		Hint:    a.config.Hint,
		Submit:  func(values []int64) { a.submit(sub, values) },
	}
	env.Optional = sub.optional
	env.Structure = func() *structure.Structure { return a.structureFor(sub) }
	env.Program = func(flavour compile.Flavour) *compile.Program {
		p := a.programWithinLimit(sub, program, flavour)
		if p != nil && env.Assumptions == nil {
			env.Assumptions = Literals(p, a.config.Assume)
		}
		return p
	}
	if a.config.CountBlame && sub.blame == nil {
		sub.blame = make([]int64, len(env.Problem.Constraints))
	}
	env.Blame = sub.blame
	if audit := a.config.Audit; audit != nil {
		env.Audit = func(p *compile.Program, clause []engine.Lit) { audit(p, clause, port.Best()) }
	}
	return env
}

// run reports whether the attempt ended in a fault, or to free memory.
func (a *attempt) run(ctx context.Context) bool {
	defer context.AfterFunc(ctx, a.halt)()
	a.offerHint()
	var helpers, delivery sync.WaitGroup
	delivery.Go(a.deliver)
	helpers.Go(a.watch)
	helpers.Go(a.limitMemory)
	if a.config.Bridge != nil {
		helpers.Go(func() { a.config.Bridge(a.bridge, a.done) })
	}
	switch {
	case a.config.All && !a.divide():
	case a.lockstep:
		a.scheduler.RunInLockstep(a.config.Workers)
	default:
		a.scheduler.Run(a.config.Workers)
	}
	a.halt()
	helpers.Wait()
	a.closeCallbacks()
	delivery.Wait()
	a.fac = a.port.FAC()
	if a.faulty {
		a.bound = math.MinInt64
	}
	// The proof may rest on what a subsolver shared just before it was found out.
	if a.faulty && a.proved {
		a.complete, a.winner, a.ended = false, "", a.cut
	}
	for _, sub := range a.subsolvers {
		sub.strategy, sub.env = nil, nil
	}
	return a.faulty || a.overflowed
}

// end stops the race. It is called with the lock held.
func (a *attempt) end() {
	a.ended, a.cut = true, true
	a.halt()
}

// finish ends the race with its question answered, unless it has been stopped: a
// stopped propagator may have cut its work short. It is called with the lock held.
func (a *attempt) finish(winner string) {
	if !a.stop.Load() {
		a.complete, a.winner, a.ended, a.proved = true, winner, true, true
		a.halt()
	}
}

// fault retires a subsolver that cannot be trusted. It is called with the lock held.
func (a *attempt) fault(sub *subsolver, cause string) {
	sub.retired, a.faulty = true, true
	a.faults = append(a.faults, fmt.Sprintf("%s was retired: %s", sub.Name, cause))
	a.halt()
}

// watch reports progress until the attempt ends.
func (a *attempt) watch() {
	ticker := time.NewTicker(progressPeriod)
	defer ticker.Stop()
	for {
		select {
		case <-a.done:
			a.mu.Lock()
			a.scheduler.Wake()
			a.mu.Unlock()
			return
		case <-ticker.C:
		}
		a.mu.Lock()
		if !a.held {
			a.readBoard("")
		}
		a.notify()
		a.scheduler.Wake()
		a.mu.Unlock()
	}
}

// notify is called with the lock held.
func (a *attempt) notify() {
	if a.config.OnProgress != nil && !a.ended {
		a.post(event{progress: a.progress()})
	}
}
