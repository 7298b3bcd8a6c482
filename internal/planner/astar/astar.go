// Package astar finds optimal plans by A* over states, and proves that there is none by
// running out of them.
//
// With a cost metric a move is one action. If the makespan counts and every action takes
// one tick, a move is a step: any set of actions that do not interfere. Otherwise, or if
// there are too many steps, a move is one action again, and only some that can never
// overlap are charged their duration. The cheapest sequence then bounds the makespan.
package astar

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/heuristic"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	// reportWork is the least work between two bounds, which may rise by very little.
	reportWork            = 10 * search.Stretch
	storeWork             = 25 // to make a successor and look it up
	nodeBytes             = 24
	setupWork, setupBytes = 50, 60
	// modesty is how many times its work counts while it trails.
	modesty   = 8
	farBehind = 4 // a bound that lacks one part in so many
	// Pattern databases may take one part in so many of the memory.
	patternsPart = 4
)

// Kind returns the optimal search over states.
func Kind() search.Kind {
	h := strategy.Key{Name: "h", About: "the heuristic: pattern databases, or landmark cuts", Default: "pdb", Choices: []string{"pdb", "lmcut"}}
	return search.Kind{Name: "astar", About: "optimal search over states; proves that there is no plan", Keys: []strategy.Key{h}, Once: true, Run: run}
}

// estimator is an admissible heuristic.
type estimator interface {
	Estimate(state task.Set) int64
	// Successor is for the state that the actions lead to from the one last given to Estimate.
	Successor(state task.Set, actions []int32) int64
}

type node struct {
	g, h   int64
	parent int32
	closed bool
}

type planner struct {
	*search.Env
	meter      *search.Meter
	memory     int64 // for states
	moves      *moves
	estimator  estimator
	symmetry   *space.Symmetry
	onlyBounds bool // a move may cost less than it adds to the makespan

	states *space.Store[node]
	open   queue
	bound  int64 // the greatest f so far
}

func run(env *search.Env, s strategy.Settings) {
	if !env.Prepare(setupWork, setupBytes) {
		return
	}
	t, costs := env.Task, charges(env.Task)
	p := &planner{Env: env, memory: env.Memory}
	p.meter = &search.Meter{Spend: p.spend}
	p.moves = newMoves(t, costs, p.meter)
	p.symmetry = space.FindSymmetry(t, costs, p.meter)
	if s["h"] == "lmcut" {
		p.estimator = heuristic.NewLMCut(t, costs, p.meter)
	} else {
		p.memory -= env.Memory / patternsPart
		p.estimator = heuristic.NewPatterns(t, costs, env.Rand, env.Memory/patternsPart, p.meter)
	}
	mayOverlap := t.Metric == task.Makespan && slices.Contains(costs, 0)
	if mayOverlap && t.Longest() == 1 {
		p.moves.parallel = true
		p.search()
		if !p.moves.tooMany {
			return
		}
		p.moves.parallel, p.moves.tooMany = false, false
	}
	p.onlyBounds = mayOverlap
	p.search()
}

// spend leaves most of the time to others, once there is a plan, while they are ahead
// in proving its makespan. A search over steps may yet overtake them, unless they are far ahead.
func (p *planner) spend(work int64) bool {
	behind := p.Bound() - p.bound
	trails := p.onlyBounds && behind > 0 || p.moves.parallel && behind*farBehind > p.bound
	if trails && p.Best() < task.Never {
		work *= modesty
	}
	return p.Spend(work)
}

func (p *planner) search() {
	initial := task.NewSet(p.Task.Atoms, p.Task.Init...)
	p.states, p.open = space.NewStore[node](p.Task.Atoms, p.symmetry), queue{}
	root, _ := p.states.Add(initial)
	p.states.Node(root).parent = -1
	p.open.push(0, 0, root)
	p.bound = 0
	reported := -int64(reportWork)
	defer func() { p.Prove(min(p.bound, p.Best())) }()
	for !p.meter.Over && !p.moves.tooMany {
		if p.states.Bytes(nodeBytes)+p.open.bytes > p.memory {
			p.OutOfMemory = true
			return
		}
		f, number := p.open.pop()
		p.bound = max(p.bound, f)
		if p.bound >= p.Best() {
			return
		}
		if p.bound > p.Bound() && p.meter.Total-reported >= reportWork {
			p.Prove(p.bound)
			reported = p.meter.Total
		}
		n := p.states.Node(number)
		switch {
		case n.closed || n.g+n.h != f:
		case p.states.State(number).HasAll(p.Task.Goal):
			p.Offer(p.path(number))
			return
		default:
			p.expand(number)
		}
	}
}

// expand queues the successors of a state, or the state again if a fresh estimate takes it past the bound.
func (p *planner) expand(number int32) {
	n, state := p.states.Node(number), p.states.State(number)
	n.h = max(n.h, p.estimator.Estimate(state))
	if n.g+n.h > p.bound {
		p.queue(number)
		return
	}
	n.closed = true
	p.Solver.Stats.Decisions++
	work := storeWork + int64(len(state))
	p.moves.each(state, func(next task.Set, actions []int32, cost int64) {
		goOn := p.meter.Charge(work + p.symmetry.Work())
		if !goOn {
			return
		}
		g := n.g + cost
		reached, isNew := p.states.Add(next)
		old := p.states.Node(reached)
		switch {
		case isNew:
			old.h = p.estimator.Successor(next, actions)
		case g < old.g:
			old.closed = true
			reached = p.states.Prefer(next)
		default:
			return
		}
		*p.states.Node(reached) = node{g: g, h: max(old.h, n.h-cost), parent: number}
		p.queue(reached)
	})
}

func (p *planner) queue(number int32) {
	n := p.states.Node(number)
	if n.g+n.h < p.Best() {
		p.open.push(n.g+n.h, n.h, number)
	} else {
		p.Solver.Stats.Conflicts++
	}
}

// path finds the cheapest move from each state's parent again.
func (p *planner) path(to int32) (steps []task.Step) {
	for from := p.states.Node(to).parent; from >= 0; from, to = p.states.Node(from).parent, from {
		var best []int32
		least := task.Never
		p.moves.each(p.states.State(from), func(next task.Set, actions []int32, cost int64) {
			if cost < least && slices.Equal(next, p.states.State(to)) {
				best, least = slices.Clone(actions), cost
			}
		})
		for _, a := range slices.Backward(best) {
			steps = append(steps, task.Step{Action: a})
		}
	}
	slices.Reverse(steps)
	return steps
}
