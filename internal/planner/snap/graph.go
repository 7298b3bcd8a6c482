package snap

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// given is the supporter of an atom that needs no further action.
const given = -1

// Graph is the temporal relaxed planning graph (Coles, Fox, Long and Smith, AAAI 2008).
// Actions delete nothing in it, but an atom that is supplied may expire.
type Graph struct {
	// Additive makes it count actions, as h_add does, and ignore time.
	Additive bool
	// Limit is when every action must have ended.
	Limit int64
	// NotBefore, if set, gives the earliest start of an action.
	NotBefore func(a *Action) int64
	// Work counts effort, in the engine's units.
	Work int64

	problem *Problem
	endless bool // timed literals delete nothing
	stages  []stage
	timed   []int32   // the timed literals, among the actions
	needers [][]int32 // the stages, by atom; the last atom always holds
	weights []int64   // by action
	counts  []int32   // by stage: its conditions

	atoms   []reach
	missing []int32   // by stage: its conditions that are unreached
	costs   []int64   // by stage: the sum over those that are reached
	parked  [][]int32 // by atom: the stages for which it expires too soon
	revived []int32   // by action: the supporter that it was parked for
	queue   collect.Heap[supply]
	wanted  []int32
	latest  int64 // end of an action
}

// stage is the start, the body or the end of an action. If the end has conditions, the
// body adds an atom of the action's own, which follows those of the problem.
type stage struct {
	action         int32
	pre, held, add []int32
	delay, rest    int64 // until its effects, and until the action's end
	isEnd          bool
}

// supply is an atom that holds from some time on.
type supply struct {
	atom, supporter int32
	until           int64
}

// reach is what is known of an atom.
type reach struct {
	until       int64 // negative while it is unreached
	queued      int64 // the first time from which it is supplied for good
	expiry      int64 // when it is next deleted
	first, last int32 // supporters
}

// NewGraph returns the graph of a problem, which is of no use if ctx has ended.
func (p *Problem) NewGraph(ctx context.Context) *Graph {
	g := &Graph{Limit: task.Never, problem: p}
	starts := p.startConditions(ctx)
	for i := range task.Until(ctx, len(p.Actions)) {
		a := &p.Actions[i]
		if a.IsTimed() {
			g.timed = append(g.timed, i)
			continue
		}
		body := stage{action: i, pre: task.Union(a.Start.Pre, a.Invariant), held: a.Invariant, add: a.End.Add, delay: a.Duration, rest: a.Duration}
		if len(a.Start.Add) > 0 {
			g.stages = append(g.stages, stage{action: i, pre: starts[i], add: a.Start.Add, rest: a.Duration})
		}
		if len(a.End.Pre) > 0 {
			body.add = []int32{int32(p.Atoms) + i}
			g.stages = append(g.stages, stage{action: i, pre: task.Union(a.End.Pre, body.add), add: a.End.Add, isEnd: true})
		}
		g.stages = append(g.stages, body)
	}
	atoms := p.Atoms + len(p.Actions) + 1
	for i := range g.stages {
		s := &g.stages[i]
		if len(s.pre) == 0 {
			s.pre = []int32{int32(atoms - 1)}
		}
		g.counts = append(g.counts, int32(len(s.pre)))
	}
	g.needers = task.Invert(ctx, g.stages, atoms, func(s *stage) []int32 { return s.pre })
	g.atoms, g.parked = make([]reach, atoms), make([][]int32, atoms)
	g.missing, g.costs = make([]int32, len(g.stages)), make([]int64, len(g.stages))
	g.weights, g.revived = make([]int64, len(p.Actions)), make([]int32, len(p.Actions))
	return g
}

// Shuffle breaks ties anew, and gives each action a weight near the others' for Additive.
func (g *Graph) Shuffle(random *rand.Rand) {
	const leastWeight = 16
	for a := range g.weights {
		g.weights[a] = leastWeight + random.Int64N(leastWeight/4)
	}
	for _, list := range g.needers {
		random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	}
}

// Reset leaves no supplies but those of the timed literals, of which so many are past.
func (g *Graph) Reset(past int) {
	for p := range g.atoms {
		g.atoms[p], g.parked[p] = reach{until: -1, queued: task.Never, expiry: task.Never, first: given, last: given}, g.parked[p][:0]
	}
	for a := range g.revived {
		g.revived[a] = given
	}
	copy(g.missing, g.counts)
	clear(g.costs)
	g.Work += int64(len(g.atoms) + len(g.stages)/2)
	g.Hold(int32(len(g.atoms)-1), 0)
	for rank, i := range slices.Backward(g.timed[past:]) {
		literals := &g.problem.Actions[i]
		from := literals.At
		if g.Additive {
			from = int64(1 + rank)
		}
		for _, p := range literals.Start.Add {
			g.supply(p, from, g.atoms[p].expiry, i)
		}
		if !g.endless {
			g.Expire(literals.Start.Del, literals.At)
		}
	}
}

// Expire says that the atoms will be deleted at a time.
func (g *Graph) Expire(atoms []int32, at int64) {
	for _, p := range atoms {
		g.atoms[p].expiry = min(g.atoms[p].expiry, at)
	}
}

// Hold supplies an atom from a time on, until it expires.
func (g *Graph) Hold(atom int32, from int64) { g.supply(atom, from, g.atoms[atom].expiry, given) }

func (g *Graph) supply(atom int32, from, until int64, supporter int32) {
	r := &g.atoms[atom]
	if from >= r.queued {
		return
	}
	if until == task.Never {
		r.queued = from
	}
	g.queue.Push(from, supply{atom, supporter, until})
}

// Resume lets an action that is running end from a time on.
func (g *Graph) Resume(action int32, end int64) {
	a := &g.problem.Actions[action]
	if len(a.End.Pre) > 0 {
		g.supply(int32(g.problem.Atoms)+action, end, task.Never, given)
		return
	}
	for _, p := range a.End.Add {
		g.supply(p, end, task.Never, given)
	}
}

// Explore reaches all that it can from the supplies.
func (g *Graph) Explore() {
	for len(g.queue) > 0 {
		now, s := g.queue.Pop()
		r := &g.atoms[s.atom]
		g.Work += 12
		if s.until <= r.until {
			continue
		}
		isNew := r.until < 0
		r.until, r.last = s.until, s.supporter
		if isNew {
			r.first = s.supporter
			g.satisfy(g.needers[s.atom], now)
			continue
		}
		parked := g.parked[s.atom]
		g.parked[s.atom] = parked[:0] // each is parked again at most once, and only after it is read
		for _, i := range parked {
			g.revived[g.stages[i].action] = s.supporter
			g.fire(i, now)
		}
	}
}

func (g *Graph) satisfy(stages []int32, now int64) {
	g.Work += int64(len(stages))
	for _, i := range stages {
		g.costs[i] = min(g.costs[i]+now, task.Never/2)
		g.missing[i]--
		if g.missing[i] == 0 {
			g.fire(i, now)
		}
	}
}

func (g *Graph) fire(i int32, now int64) {
	s := &g.stages[i]
	g.Work += int64(4 + len(s.add))
	ready, supporter := g.costs[i]+g.weights[s.action], s.action
	if !g.Additive {
		g.Work += int64(3 * len(s.pre))
		if g.NotBefore != nil && !s.isEnd {
			now = max(now, g.NotBefore(&g.problem.Actions[s.action]))
		}
		if now+s.rest > g.Limit || g.park(i, s.pre, now) || g.park(i, s.held, now+s.rest) {
			return
		}
		ready, g.latest = now+s.delay, max(g.latest, now+s.rest)
	}
	if s.isEnd {
		supporter = g.atoms[int32(g.problem.Atoms)+s.action].first
	}
	for _, p := range s.add {
		g.supply(p, ready, task.Never, supporter)
	}
}

// park makes a stage wait if one of the atoms expires before a time, and reports whether it does.
func (g *Graph) park(stage int32, atoms []int32, until int64) bool {
	for _, p := range atoms {
		if g.atoms[p].until < until {
			g.parked[p] = append(g.parked[p], stage)
			return true
		}
	}
	return false
}

// Reaches reports whether the goal holds for good, and the other atoms at some time.
func (g *Graph) Reaches(others []int32) bool {
	return !slices.ContainsFunc(g.problem.Goal, func(p int32) bool { return g.atoms[p].until < task.Never }) &&
		!slices.ContainsFunc(others, func(p int32) bool { return g.atoms[p].until < 0 })
}

// Extract fills plan with the actions that support the goal, the other atoms, and each other.
func (g *Graph) Extract(plan task.Set, others []int32) {
	clear(plan)
	g.wanted = g.wanted[:0]
	want := func(atoms []int32) {
		for _, p := range atoms {
			g.wanted = append(g.wanted, g.atoms[p].first)
		}
	}
	want(others)
	for _, p := range g.problem.Goal {
		g.wanted = append(g.wanted, g.atoms[p].last)
	}
	for i := 0; i < len(g.wanted); i++ {
		if a := g.wanted[i]; a != given && !plan.Has(a) {
			plan.Add(a)
			g.wanted = append(g.wanted, g.revived[a])
			want(g.problem.Actions[a].Start.Pre)
			want(g.problem.Actions[a].Invariant)
			want(g.problem.Actions[a].End.Pre)
		}
	}
	g.Work += int64(2 * len(g.wanted))
}
