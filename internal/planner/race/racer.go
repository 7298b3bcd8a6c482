package race

import (
	"fmt"
	"iter"
	"time"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/race/scheduler"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// turnWork is the length of a turn, about 10 ms. Turns are measured in work, so a run on
// one worker is repeatable.
const turnWork = 1 << 21

// racer is one search in a race. It implements search.Race. The search is a coroutine,
// which Spend suspends at the end of a turn.
type racer struct {
	entry
	scheduler.Clock
	race *race
	side *side
	port strategy.Port
	env  search.Env

	resume  func() (struct{}, bool)
	suspend func(struct{}) bool
	ended   bool

	work, turnEnds int64
	time           time.Duration
	fault          string
}

// Play runs the search for one turn.
func (r *racer) Play() {
	if r.resume == nil {
		r.resume, _ = iter.Pull(r.search) // the race plays every search to its end
	}
	start := time.Now()
	r.turnEnds = r.work + turnWork
	_, suspended := r.resume()
	r.ended = !suspended
	if r.ended && r.side.task != nil {
		r.race.searching.Add(-1)
	}
	r.time += time.Since(start)
}

// search is the coroutine. A fault ends only this search.
func (r *racer) search(suspend func(struct{}) bool) {
	r.suspend = suspend
	defer func() {
		if cause := recover(); cause != nil {
			r.fault = fmt.Sprintf("the strategy %s failed: %v", r.Name, cause)
		}
	}()
	if !r.side.stop.Load() {
		r.Kind.Run(&r.env, r.Settings)
	}
}

func (r *racer) Spend(work int64) bool {
	r.work += work
	if r.work >= r.turnEnds {
		r.suspend(struct{}{})
	}
	return !r.side.stop.Load()
}

func (r *racer) Best() int64 { return valueOf(r.port.Best()) }

func (r *racer) Bound() int64 { return r.port.Bound() }

func (r *racer) Offer(steps []task.Step) {
	plan := r.env.Task.Tidy(steps)
	value := r.env.Task.Value(plan)
	if value >= task.Never {
		panic("its plan misses the goal")
	}
	if value >= r.Best() {
		return
	}
	isWanted := r.side == r.race.plans
	if isWanted {
		if err := r.race.config.Check(plan); err != nil {
			panic(fmt.Sprintf("its plan is not valid: %v", err))
		}
	}
	if r.port.Offer(pack(plan, value, r.Name)) {
		r.race.advanced(r, isWanted)
	}
}

func (r *racer) Prove(bound int64) {
	if r.port.Prove(min(bound, task.Never)) {
		r.race.advanced(r, r.side == r.race.bounds)
	}
}

// pack writes a plan as the board holds solutions: its makespan and its cost, and then
// an action and a start for each step.
func pack(p task.Plan, value int64, finder string) *strategy.Solution {
	s := &strategy.Solution{Cost: value, Finder: finder, Values: []int64{p.Makespan, p.Cost}}
	for _, step := range p.Steps {
		s.Values = append(s.Values, int64(step.Action), step.Start)
	}
	return s
}

func unpack(s *strategy.Solution) *task.Plan {
	if s == nil {
		return nil
	}
	p := &task.Plan{Makespan: s.Values[0], Cost: s.Values[1]}
	for i := 2; i < len(s.Values); i += 2 {
		p.Steps = append(p.Steps, task.Step{Action: int32(s.Values[i]), Start: s.Values[i+1]})
	}
	return p
}

func valueOf(s *strategy.Solution) int64 {
	if s == nil {
		return task.Never
	}
	return s.Cost
}
