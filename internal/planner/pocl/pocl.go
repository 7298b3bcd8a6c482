package pocl

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	firstTimes, firstBooleans = 1 << 7, 1 << 10
	poolGrowth                = 4
	// bytesPerVariable is about what one takes, with its part of the tree.
	bytesPerVariable = 700
	// From below, a run aims this part of the bound above the bound.
	stepDivisor = 32
)

// Kind returns the causal-link search.
func Kind() search.Kind {
	return search.Kind{
		Name: "pocl", About: "branching on supports, threats and mutexes, as in CPT", Run: run,
		Keys: []strategy.Key{
			{Name: "lc", About: "without learning, go back to the support that last failed", Default: "1", Max: 1},
			strategy.Switch("learn", false, "learn a clause from each conflict"),
			search.From(),
		},
	}
}

// planner tries one target for the makespan after another.
type planner struct {
	*search.Env
	settings  strategy.Settings
	distances *distances

	engine   *engine.Engine
	brancher *brancher
	solver   *learn.Solver
	charged  int64 // of the engine's work
}

func run(env *search.Env, s strategy.Settings) {
	t := env.Task
	tableMemory := env.Memory / 4
	if int64(len(t.Actions))*int64(t.Atoms)/8 > tableMemory {
		return
	}
	p := &planner{Env: env, settings: s, distances: newDistances(t, tableMemory, env.Spend)}
	if p.distances == nil {
		return
	}
	bounds := p.distances.findBounds()
	p.distances.earliest = bounds.Starts
	env.Prove(bounds.Makespan)
	for size := (pool{firstTimes, firstBooleans}); p.Spend(0) && p.searchWith(size); {
		larger := p.brancher.enlarged()
		if int64(larger.times+larger.booleans)*bytesPerVariable <= env.Memory/2 {
			size = larger
		} else if !s.On("learn") {
			return // it would only take the same path again
		}
	}
}

// enlarged returns a pool with more of what the tree has used most of.
func (t *tree) enlarged() pool {
	larger := pool{max(t.times, poolGrowth*len(t.links)), max(t.booleans, poolGrowth*len(t.uses))}
	if larger == t.pool { // one token needs more than the rest of the tree
		return pool{poolGrowth * t.times, poolGrowth * t.booleans}
	}
	return larger
}

func (p *planner) build(size pool) {
	m, net := &model{tree: newTree(p.distances, size)}, size.network()
	net.Add(m)
	p.engine, p.charged = engine.New(net, p.Stop()), 0
	const workPerVariable = 60
	p.engine.Charge(workPerVariable * net.Vars())
	b := &brancher{model: m, e: &p.engine.Store, learning: p.settings.On("learn"), increment: 1}
	b.lastConflict = p.settings.Int("lc") > 0 && !b.learning
	if p.Repeat > 0 {
		b.random = p.Rand
	}
	p.brancher = b
	program := &compile.Program{Net: net, Cost: engine.NoVar}
	if !b.learning {
		p.solver = learn.NewForgetful(&p.Solver, program, p.engine, b, 0)
		return
	}
	p.solver = learn.NewSolver(&p.Solver, program, p.engine, b, 0)
	p.solver.Learned = b.reward
}

func (p *planner) spend() bool {
	work := p.engine.Work() - p.charged
	p.charged += work
	return p.Spend(work) && p.Bound() < p.Best()
}

// searchWith reports true if the search should start afresh, for want of room.
func (p *planner) searchWith(size pool) bool {
	p.build(size)
	for p.spend() {
		if p.brancher.full || p.engine.ClauseBytes() > p.Memory/4 {
			return true
		}
		if !p.runOnce() {
			return p.spend() && p.engine.Interrupted()
		}
	}
	return false
}

// runOnce searches from the root to a restart. It reports false if the engine is of no more use.
func (p *planner) runOnce() bool {
	e, s, makespan := p.engine, p.solver, p.brancher.makespan()
	ceiling := min(p.Best(), endOfTime)
	if !e.SetMax(makespan, ceiling-1, engine.Given()) || !e.Propagate() {
		return p.refute(ceiling)
	}
	p.Prove(e.Min(makespan))
	target := p.target()
	s.Tidy()
	s.Assumptions, s.Conflicts = []engine.Lit{engine.LE(makespan, target)}, p.brancher.Restarted()
	p.Solver.Stats.Restarts++
	outcome := learn.OutOfWork
	for outcome == learn.OutOfWork && !s.Crowded() && p.spend() && p.Bound() <= target && target < p.Best() {
		outcome = s.Search(e.Work() + search.Stretch)
	}
	switch {
	case outcome == learn.Interrupted:
		return false
	case outcome == learn.Refuted:
		return p.refute(ceiling)
	case outcome == learn.Contradicted:
		p.Prove(target + 1)
	case outcome == learn.Solved && !p.brancher.full && !p.distances.over:
		p.Offer(p.brancher.plan(&e.Store))
	}
	s.Backtrack(0)
	return true
}

// refute follows a failure at the root: no plan ends before the ceiling.
func (p *planner) refute(ceiling int64) bool {
	if !p.engine.Interrupted() && !p.engine.Stopped() {
		p.Prove(ceiling)
	}
	return false
}

// target returns the makespan that the next run assumes it can keep within.
func (p *planner) target() int64 {
	bound, best := p.Bound(), p.Best()
	if p.settings["from"] == "below" {
		return min(bound+bound/stepDivisor, best-1)
	}
	if best == task.Never {
		return min(2*bound, endOfTime)
	}
	return best - 1
}
