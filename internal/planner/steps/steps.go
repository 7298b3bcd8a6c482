// Package steps plans by clause learning over a Boolean for each atom and each
// action at each tick, as SATPLAN does (Kautz and Selman, AAAI 1996). An action
// may start at any number of ticks, so a refuted horizon is a true bound.
package steps

import (
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	lubyUnit = 100 // conflicts
	// bytesPerVariable is about what one takes, with its clauses.
	bytesPerVariable = 1000
	// A network has room for half as many ticks again as are needed, and at least this many more.
	spareTicks = 6
)

// Kind returns the search over ticks.
func Kind() search.Kind {
	keys := []strategy.Key{search.From()}
	return search.Kind{Name: "steps", About: "clause learning over the state at each tick", Keys: keys, Run: run}
}

// planner tries one horizon after another, and keeps its clauses while the network has room.
type planner struct {
	*search.Env
	fromAbove bool
	bounds    task.Bounds
	rivals    *rivals

	encoding *encoding
	solver   *learn.Solver
	activity *learn.Activity
	charged  int64 // of the engine's work
}

func run(env *search.Env, s strategy.Settings) {
	p := &planner{Env: env, fromAbove: s["from"] == "above", bounds: env.Task.SimpleBounds(), rivals: newRivals(env.Task, env.Memory/4)}
	env.Prove(p.bounds.Makespan)
	for p.Bound() < p.Best() {
		horizon := p.horizon()
		if !p.reach(horizon) || !p.try(horizon) {
			return
		}
	}
}

// horizon returns the makespan to try next. From above it stays near the bound,
// where a network is small, and each refutation is worth more than one tick.
func (p *planner) horizon() int64 {
	const reachDivisor = 4
	bound := p.Bound()
	if p.fromAbove {
		return min(bound+1+bound/reachDivisor, p.Best()-1)
	}
	return bound
}

// reach extends the encoding to the horizon. It reports false if the search cannot go on.
func (p *planner) reach(horizon int64) bool {
	if p.encoding == nil || horizon > p.encoding.ticks {
		most := p.Memory/bytesPerVariable/int64(newLayout(p.Task).width) - 1
		if horizon > most {
			return false
		}
		p.rebuild(max(horizon, min(horizon+max(horizon/2, spareTicks), p.Best()-1, most)))
	}
	if p.encoding == nil {
		return false
	}
	for p.encoding.encoded < horizon {
		if !p.encoding.addTick() || !p.spend() {
			return false
		}
	}
	return true
}

func (p *planner) rebuild(ticks int64) {
	p.encoding, p.solver, p.activity = nil, nil, nil // so that they can be collected meanwhile
	p.encoding = newEncoding(p.Task, p.bounds.Starts, p.rivals, ticks, p.Stop())
	if p.encoding == nil {
		return
	}
	e := p.encoding.engine
	program := &compile.Program{Net: e.Network(), Cost: engine.NoVar}
	var shuffle *rand.Rand
	if p.Repeat > 0 {
		shuffle, program.Primary = p.Rand, p.encoding.variables()
	}
	p.activity = learn.NewActivity(program, e, lubyUnit, shuffle)
	p.solver, p.charged = learn.NewSolver(&p.Solver, program, e, p.activity, 0), 0
}

func (p *planner) spend() bool {
	work := p.encoding.engine.Work() - p.charged
	p.charged += work
	return p.Spend(work)
}

// try looks for a plan within the horizon, until that is settled here or elsewhere.
// It reports false if the search cannot go on.
func (p *planner) try(horizon int64) bool {
	s := p.solver
	s.Assumptions = []engine.Lit{p.encoding.goalAt(horizon)}
	for p.Bound() <= horizon && horizon < p.Best() {
		s.Tidy()
		s.Conflicts = p.activity.Restarted()
		p.Solver.Stats.Restarts++
		outcome := learn.OutOfWork
		for outcome == learn.OutOfWork && !s.Crowded() && p.spend() {
			outcome = s.Search(p.encoding.engine.Work() + search.Stretch)
		}
		switch outcome {
		case learn.Solved:
			if p.Stop().Load() { // exclusion may have skipped its work
				return false
			}
			p.Offer(p.encoding.plan(horizon))
		case learn.Contradicted:
			p.Prove(horizon + 1)
		case learn.Interrupted, learn.Refuted: // doing nothing satisfies the clauses, so they are never refuted
			return false
		}
		s.Backtrack(0)
		if !p.spend() {
			return false
		}
	}
	return true
}
