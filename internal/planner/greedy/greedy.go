// Package greedy finds a first plan quickly, by best-first search over states with the
// relaxed plans of FF (Hoffmann and Nebel, JAIR 14, 2001) as its guide, and then starts
// afresh for better ones. It proves a task unsolvable if it runs out of states.
package greedy

import (
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	// Runs for a first plan start afresh after firstRunWork, and then after twice
	// as much each time, so that one bad start does not hold them up.
	firstRunWork = 250 * search.Stretch
	// Once there is a plan, a run may take this many times the last one's work, or leastRetryWork.
	retryFactor    = 3
	leastRetryWork = 20 * search.Stretch
	// The search ends after so many runs in a row that find no better plan.
	maxIdleRuns = 40
	// Once there is a plan, or after headStart, work is reported as modesty times
	// what it is, which leaves most of the time to the searches that prove bounds.
	// With costs it is so twice over, but only once the bound is half the best plan's cost.
	headStart = 2000 * search.Stretch
	modesty   = 4
)

// Kind returns the greedy search.
func Kind() search.Kind {
	return search.Kind{Name: "greedy", About: "a quick first plan by best-first search, and then better ones", Run: run}
}

// planner is what the runs share.
type planner struct {
	*search.Env
	guide      *relaxation
	successors *space.Successors
	total      int64 // work
}

func run(env *search.Env, _ strategy.Settings) {
	p := &planner{Env: env, guide: newRelaxation(env.Task), successors: space.NewSuccessors(env.Task.Atoms, env.Task.Actions)}
	work, ending := p.findFirst()
	p.OutOfMemory = ending == outOfMemory
	if ending == outOfStates {
		p.Prove(task.Never)
		return
	}
	allowed, forCost := max(retryFactor*work, leastRetryWork), p.Task.Metric == task.TotalCost
	for idle, tries := 0, 0; ending != raceOver && idle < maxIdleRuns && p.Best() < task.Never; idle, tries = idle+1, tries+1 {
		before, s := p.Best(), style{looksAhead: idle%2 == 1}
		aim := earliest
		if forCost {
			aim, s = cheapest, costStyle(tries)
		}
		p.guide.shuffle(p.Rand, aim)
		ending = p.newRun(s, allowed).search()
		if p.Best() < before {
			idle = 0
		}
		if forCost && ending == outOfWork {
			allowed = min(allowed+allowed/4, task.Never)
		}
	}
}

// costStyle goes round two greedy runs and weighted A* with falling weights (Richter, Thayer and Ruml, ICAPS 2010).
func costStyle(try int) style {
	styles := [...]style{{looksAhead: true}, {}, {weight: 5}, {weight: 3}, {weight: 2}, {weight: 1}}
	return styles[try%len(styles)]
}

// findFirst runs until there is a plan, and returns the last run's work and how it ended.
func (p *planner) findFirst() (int64, ending) {
	for allowed := int64(firstRunWork); ; allowed = min(2*allowed, task.Never) {
		if p.total > 0 || p.Repeat > 0 {
			p.guide.shuffle(p.Rand, fewest)
		}
		r := p.newRun(style{looksAhead: true}, allowed)
		ending := r.search()
		if ending != outOfWork || p.Best() < task.Never {
			return r.spent, ending
		}
	}
}

func (p *planner) spend(work int64) bool {
	p.total += work
	best, forCost := p.Best(), p.Task.Metric == task.TotalCost
	switch {
	case forCost && best < task.Never && 2*p.Bound() >= best:
		work *= modesty * modesty
	case !forCost && (p.total > headStart || best < task.Never):
		work *= modesty
	}
	return p.Spend(work)
}
