package race

import (
	"fmt"
	"time"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// racer is one search in a race. It implements search.Race.
type racer struct {
	entry
	race *race
	side *side
	port strategy.Port
	env  search.Env
	wake chan struct{}

	work, turnEnds int64
	turnBegan      time.Time
	time           time.Duration
	fault          string
}

// run plays all the racer's turns. A fault ends only this search.
func (r *racer) run() {
	<-r.wake
	r.turnBegan, r.turnEnds = time.Now(), turnWork
	defer func() {
		if cause := recover(); cause != nil {
			r.fault = fmt.Sprintf("the strategy %s failed: %v", r.name, cause)
		}
		r.time += time.Since(r.turnBegan)
		r.race.turns.leave()
	}()
	if !r.side.stop.Load() {
		r.kind.Run(&r.env, r.settings)
	}
}

func (r *racer) Spend(work int64) bool {
	r.work += work
	if r.work >= r.turnEnds {
		r.time += time.Since(r.turnBegan)
		r.race.turns.yield(r)
		r.turnBegan, r.turnEnds = time.Now(), r.work+turnWork
	}
	return !r.side.stop.Load()
}

func (r *racer) Best() int64 { return makespanOf(r.port.Best()) }

func (r *racer) Bound() int64 { return r.port.Bound() }

func (r *racer) Offer(steps []task.Step) {
	plan := r.env.Task.Tidy(steps)
	if plan.Makespan >= task.Never {
		panic("its plan misses the goal")
	}
	if plan.Makespan >= r.Best() {
		return
	}
	isWanted := r.side == r.race.plans
	if isWanted {
		if err := r.race.config.Check(plan); err != nil {
			panic(fmt.Sprintf("its plan is not valid: %v", err))
		}
	}
	if r.port.Offer(pack(plan, r.name)) {
		r.race.advanced(r, isWanted)
	}
}

func (r *racer) Prove(bound int64) {
	if r.port.Prove(min(bound, task.Never)) {
		r.race.advanced(r, r.side == r.race.bounds)
	}
}

// pack writes a plan as the board holds solutions: an action and a start for each step.
func pack(p task.Plan, finder string) *strategy.Solution {
	s := &strategy.Solution{Cost: p.Makespan, Finder: finder}
	for _, step := range p.Steps {
		s.Values = append(s.Values, int64(step.Action), step.Start)
	}
	return s
}

func unpack(s *strategy.Solution) *task.Plan {
	if s == nil {
		return nil
	}
	p := &task.Plan{Makespan: s.Cost}
	for i := 0; i < len(s.Values); i += 2 {
		p.Steps = append(p.Steps, task.Step{Action: int32(s.Values[i]), Start: s.Values[i+1]})
	}
	return p
}

func makespanOf(s *strategy.Solution) int64 {
	if s == nil {
		return task.Never
	}
	return s.Cost
}
