// Package race runs the planner's searches side by side. Those of one task share
// its best plan and its bound, and end when those meet.
package race

import (
	"cmp"
	"context"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/race/machine"
	"github.com/regatta-solver/regatta/internal/race/scheduler"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// Tasks is what to search. They may be the same, and either may be nil.
type Tasks struct {
	Plans   *task.Task // whose plans are wanted
	Bounds  *task.Task // whose bounds are
	Overlap Overlap
}

// Config is how to run a race.
type Config struct {
	Mix     string
	Workers int // 0 for one per core
	Seed    uint64
	// MemoryLimit is the process's, as for machine.Limit. The searches share a part of what is left of it.
	MemoryLimit int64
	// Check sees each wanted plan before it is shared, from any goroutine.
	Check func(task.Plan) error
	// Advanced follows each better plan or bound that is wanted, and reports whether
	// that settles the question. Calls do not overlap.
	Advanced func(by string, s Standing) (settled bool)
}

// Standing is what is known.
type Standing struct {
	Best  *task.Plan // of Tasks.Plans; nil if there is none
	Bound int64      // of Tasks.Bounds; task.Never if it has no plan
}

// Result is how a race ended.
type Result struct {
	Searches []Effort
	Faults   []string
	// Finished says that every task was solved, or proved to have no plan.
	Finished bool
	// OutOfMemory says that a search left for want of memory.
	OutOfMemory bool
}

// Effort is what one search did.
type Effort struct {
	Name                 string
	Time                 time.Duration
	Decisions, Conflicts int64
}

type race struct {
	config        Config
	sides         []*side
	plans, bounds *side // nil without such a task

	reporting sync.Mutex
	searching atomic.Int32 // racers with a task that have not ended
}

// side is the searches of one task.
type side struct {
	task   *task.Task
	stop   atomic.Bool
	racers []*racer
}

func (s *side) isFinished() bool { return s.racers[0].Bound() >= s.racers[0].Best() }

// Run races until the question is settled, every search has ended, or ctx ends.
func Run(ctx context.Context, tasks Tasks, config Config) (*Result, error) {
	config.Workers = cmp.Or(config.Workers, machine.Cores())
	r := &race{config: config}
	isAlone, err := r.enterOverlap(tasks)
	if err != nil {
		return nil, err
	}
	if isAlone {
		tasks = Tasks{}
	}
	r.plans, err = r.enter(tasks.Plans, "")
	r.bounds = r.plans
	if err == nil && tasks.Bounds != tasks.Plans {
		r.bounds, err = r.enter(tasks.Bounds, " (relaxed)")
	}
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, r.end)()
	if ctx.Err() != nil {
		r.end()
	} else if r.bounds != nil && r.bounds.task.Metric == task.Makespan {
		r.bounds.racers[0].port.Prove(r.bounds.task.SimpleBounds().Makespan)
	}
	r.report("grounding")
	var racers []*racer
	for _, s := range r.sides {
		racers = append(racers, s.racers...)
	}
	shareMemory(racers, config.MemoryLimit)
	play(racers, config.Workers)
	return r.result(), nil
}

// play gives the racers turns until all have ended.
func play(racers []*racer, workers int) {
	free := func(r *racer) bool { return !r.Busy && !r.ended }
	next := func(int) *racer { return scheduler.Earliest(racers, free) }
	settle := func(r *racer) { r.Virtual = float64(r.work / r.share) }
	scheduler.New(new(sync.Mutex), next, settle).Run(workers)
}

// enter adds the searches of a task, if there is one.
func (r *race) enter(t *task.Task, suffix string) (*side, error) {
	if t == nil {
		return nil, nil
	}
	entries, err := parseMix(r.config.Mix, t)
	if err != nil {
		return nil, err
	}
	entries, err = suited(entries, t)
	if err != nil {
		return nil, err
	}
	entries = fill(entries, r.config.Workers)
	r.searching.Add(int32(len(entries)))
	s, ports := &side{task: t}, strategy.Sharing(sharing.Everything()).Board(len(entries), false)
	for i, e := range entries {
		e.Name += suffix
		entrant := &racer{entry: e, race: r, side: s, port: ports[i]}
		entrant.env = search.Env{
			Race: entrant, Task: t, Rand: rand.New(rand.NewPCG(r.config.Seed, uint64(i))),
			Repeat: e.Repeat, Solver: strategy.Env{Stop: &s.stop},
		}
		s.racers = append(s.racers, entrant)
	}
	r.sides = append(r.sides, s)
	return s, nil
}

func (r *race) end() {
	for _, s := range r.sides {
		s.stop.Store(true)
	}
}

// advanced follows a better plan or bound of a racer's task.
func (r *race) advanced(by *racer, isWanted bool) {
	if by.side.isFinished() {
		by.side.stop.Store(true)
	}
	if isWanted {
		r.report(by.Name)
	}
}

func (r *race) report(by string) {
	r.reporting.Lock()
	defer r.reporting.Unlock()
	var now Standing
	if r.plans != nil {
		now.Best = unpack(r.plans.racers[0].port.Best())
	}
	if r.bounds != nil {
		now.Bound = r.bounds.racers[0].Bound()
	}
	if r.config.Advanced(by, now) {
		r.end()
	}
}

func (r *race) result() *Result {
	result := &Result{Finished: true}
	for _, s := range r.sides {
		result.Finished = result.Finished && (s.task == nil || s.isFinished())
		for _, racer := range s.racers {
			stats := racer.env.Solver.Stats
			result.Searches = append(result.Searches, Effort{racer.Name, racer.time, stats.Decisions, stats.Conflicts})
			result.OutOfMemory = result.OutOfMemory || racer.env.OutOfMemory
			if racer.fault != "" {
				result.Faults = append(result.Faults, racer.fault)
			}
		}
	}
	return result
}
