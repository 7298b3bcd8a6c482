package race

import (
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race/machine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

type turnFunc func(work int64) strategy.Status

func (f turnFunc) Run(work int64) strategy.Status { return f(work) }

// scripted returns a kind whose every turn is the function.
func scripted(name string, play func(env *strategy.Env) strategy.Status) strategy.Kind {
	return strategy.Kind{Name: name, Enumerates: true, New: func(env *strategy.Env, _ strategy.Settings) strategy.Strategy {
		return turnFunc(func(work int64) strategy.Status {
			env.Stats.Work += work
			return play(env)
		})
	}}
}

// gated returns the kind "learn" under the name "gated". It passes its turns until open.
func gated(open *atomic.Bool) strategy.Kind {
	kinds := List().Kinds
	k := kinds[slices.IndexFunc(kinds, func(k strategy.Kind) bool { return k.Name == "learn" })]
	start := k.New
	k.Name, k.New = "gated", func(env *strategy.Env, s strategy.Settings) strategy.Strategy {
		inner := start(env, s)
		return turnFunc(func(work int64) strategy.Status {
			if open.Load() {
				return inner.Run(work)
			}
			return pass(env, work)
		})
	}
	return k
}

func pass(env *strategy.Env, work int64) strategy.Status {
	env.Stats.Work += work
	time.Sleep(time.Millisecond)
	return strategy.Paused
}

// lie rules out every shortest ruler, by a fact or by a bound.
func lie(env *strategy.Env, byBound bool) {
	if p := env.Program(compile.ForLearning); byBound {
		env.Port.Prove(30)
	} else if p != nil {
		env.Publish(p, []engine.Lit{engine.GE(p.Cost, 30)}, 1)
	}
}

// longRuler is a solution of golomb(6) that costs what lie says is the least.
func longRuler() []int64 { return []int64{0, 1, 3, 7, 12, 30} }

func TestFaultyStrategyIsRetiredAndTheOthersGoOn(t *testing.T) {
	for _, c := range []struct {
		name, fault string
		play        func(env *strategy.Env)
	}{
		{"panic", "bad was retired: boom", func(*strategy.Env) {}},
		{"violation", "bad was retired: it offered a wrong solution: intension is violated", func(env *strategy.Env) { env.Submit(make([]int64, 6)) }},
		{"short solution", "wrong solution: 1 values for 6 variables", func(env *strategy.Env) { env.Submit([]int64{0}) }},
		{"false fact", "boom", func(env *strategy.Env) { lie(env, false) }},
		{"false bound", "boom", func(env *strategy.Env) { lie(env, true); env.Submit(longRuler()) }},
	} {
		t.Run(c.name, func(t *testing.T) {
			eachSchedule(t, func(t *testing.T, config Config) {
				var open atomic.Bool
				bad := scripted("bad", func(env *strategy.Env) strategy.Status {
					defer open.Store(true)
					c.play(env)
					panic("boom")
				})
				config.Mix, config.Extra = "gated,bad,gated,gated", []strategy.Kind{bad, gated(&open)}
				wantShortestRuler(t, mustRun(t, golomb(6), config), c.fault)
			})
		})
	}
}

func TestProofFromALieIsTakenBack(t *testing.T) {
	for _, byBound := range []bool{false, true} {
		var open atomic.Bool
		liar := scripted("liar", func(env *strategy.Env) strategy.Status {
			lie(env, byBound)
			env.Submit(longRuler())
			for open.Store(true); !env.Stop.Load(); {
				pass(env, 0) // until the other has finished its proof
			}
			panic("boom")
		})
		config := Config{Mix: "liar,gated", Workers: 2, Extra: []strategy.Kind{liar, gated(&open)}}
		wantShortestRuler(t, mustRun(t, golomb(6), config), "liar was retired: boom")
	}
}

func TestRaceWithoutSurvivorsKeepsItsBest(t *testing.T) {
	eachSchedule(t, func(t *testing.T, config Config) {
		config.Mix, config.Extra = "bad", []strategy.Kind{scripted("bad", func(env *strategy.Env) strategy.Status {
			env.Submit(longRuler())
			lie(env, true)
			panic("boom")
		})}
		r := mustRun(t, golomb(6), config)
		if r.Status != Satisfiable || r.Complete || r.HasBound || r.Best.Objective != 30 || len(r.Faults) != config.Workers {
			t.Errorf("the result is %+v", r)
		}
	})
}

func TestFaultLeavesAnEnumerationIncomplete(t *testing.T) {
	eachSchedule(t, func(t *testing.T, config Config) {
		var open atomic.Bool
		config.Mix, config.All, config.Extra = "gated,bad,gated,gated", true, []strategy.Kind{gated(&open), scripted("bad", func(env *strategy.Env) strategy.Status {
			env.Enumeration.Next()
			open.Store(true)
			panic("boom")
		})}
		if r := mustRun(t, queens(6), config); r.Complete || r.Status == Unsatisfiable || len(r.Faults) != 1 {
			t.Errorf("the result is %+v", r)
		}
	})
}

// unknownBody is no kind of constraint, so flattening it panics.
type unknownBody struct{ ir.All }

func TestPanicWhileCompilingIsAFault(t *testing.T) {
	eachSchedule(t, func(t *testing.T, config Config) {
		for _, config.All = range []bool{false, true} {
			solver, err := NewSolver(problemOf(2, 1, unknownBody{}), true)
			if err != nil {
				t.Fatal(err)
			}
			config.Mix = "learn,chs"
			if r, err := solver.Run(t.Context(), config); err != nil || r.Status != Unknown || len(r.Faults) == 0 {
				t.Errorf("the result is %+v, %v", r, err)
			}
		}
	})
}

// hog returns a kind that finds a solution and then holds more memory than the
// limit, and sets freed once that has been collected. It waits until the other
// kind has started, as a race with one strategy has none to shed.
func hog(freed *atomic.Bool, other strategy.Kind) (both []strategy.Kind, limit int64) {
	const ballast = 256 << 20
	debug.FreeOSMemory()
	started, start := make(chan struct{}), other.New
	announce := sync.OnceFunc(func() { close(started) })
	other.New = func(env *strategy.Env, s strategy.Settings) strategy.Strategy {
		announce()
		return start(env, s)
	}
	return []strategy.Kind{other, {Name: "hog", New: func(env *strategy.Env, _ strategy.Settings) strategy.Strategy {
		<-started
		env.Submit(longRuler())
		held := new([ballast]byte)
		runtime.AddCleanup(held, func(freed *atomic.Bool) { freed.Store(true) }, freed)
		return turnFunc(func(work int64) strategy.Status {
			defer runtime.KeepAlive(held)
			return pass(env, work)
		})
	}}}, machine.InUse() + ballast/2
}

func TestMemoryLimitShedsAnIncompleteStrategyFirst(t *testing.T) {
	var freed atomic.Bool
	kinds, limit := hog(&freed, gated(&freed))
	r := mustRun(t, golomb(6), Config{Mix: "hog,gated", Workers: 2, MemoryLimit: limit, Extra: kinds})
	wantShortestRuler(t, r, "hog was retired to stay within the memory limit")
}

func TestMemoryLimitThenStopsWithTheBestSoFar(t *testing.T) {
	waiter := scripted("waiter", func(env *strategy.Env) strategy.Status { return pass(env, 0) })
	kinds, limit := hog(new(atomic.Bool), waiter)
	r := mustRun(t, golomb(6), Config{Mix: "hog,waiter", Workers: 2, MemoryLimit: limit, Extra: kinds})
	if r.Status != Satisfiable || r.Complete || r.Best.Objective != 30 ||
		!slices.EqualFunc(r.Faults, []string{"waiter was retired", "stopped at the memory limit"}, strings.HasPrefix) {
		t.Errorf("the result is %+v", r)
	}
}
