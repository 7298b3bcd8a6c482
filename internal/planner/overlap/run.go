package overlap

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

const (
	// boost is how many extra turns the relaxed plans' moves get after progress.
	boost = 1000
	// A move's key is its state's estimate, and then its age in this many bits.
	ageBits = 36
	// What a node and its place in the table take, and an entry of a queue.
	bytesPerNode, bytesPerEntry = 100, 24
)

// ending is why a run ended.
type ending uint8

const (
	foundPlan ending = iota
	exhausted
	outOfWork
	outOfMemory
	raceOver
)

// node is a sequence of moves: its parent's, and one more.
type node struct {
	parent, depth int32
	move
}

// frame is a node that the timeline has been through.
type frame struct {
	node int32
	checkpoint
}

// run is one greedy best-first search. It evaluates a state only when it takes the move that leads there.
type run struct {
	*planner
	mode
	stalled int64 // work since the estimate last fell
	// isWhole says that the run began with no moves.
	isWhole bool

	nodes          []node
	path           []frame
	visits         visits
	all, preferred collect.Heap[node]
	credit         int // turns owed to the preferred moves
	age, least     int64

	clocks  []int64
	relaxed task.Set // the actions of the last relaxed plan
	scratch []int32
}

// newRun mostly starts from some first moves of the best plan, so as to find a better rest for it.
func (p *planner) newRun(m mode) *run {
	p.env.Solver.Stats.Restarts++
	p.restore(p.empty)
	p.work += int64(100 + 4*len(p.Actions))
	p.limit = horizon
	if best := p.board.Limit(); best != nil {
		p.limit = p.units(best) - 1
	}
	r := &run{planner: p, mode: m, least: task.Never, relaxed: task.NewSet(len(p.Actions))}
	r.nodes, r.path = []node{{parent: none}}, []frame{{0, p.empty}}
	p.graph.Additive, p.graph.Limit, p.graph.NotBefore = !m.timed, p.limit, r.notBefore
	p.graph.Shuffle(p.env.Rand)
	if len(p.best) > 0 && p.env.Rand.IntN(3) > 0 {
		for _, m := range p.best[:p.env.Rand.IntN(len(p.best))] {
			r.enter(m)
		}
	}
	r.isWhole = len(r.path) == 1
	return r
}

func (r *run) search() ending {
	for isNew := r.visit(); ; isNew = r.step() {
		isPlan := isNew && r.isDone()
		if isNew && !isPlan {
			r.expand()
		}
		work, goOn := r.spend()
		r.stalled += work
		switch {
		case !goOn:
			return raceOver
		case isPlan:
			return foundPlan
		case len(r.all) == 0:
			return exhausted
		case r.stalled > r.allowed:
			return outOfWork
		case r.bytes() > r.env.Memory:
			return outOfMemory
		}
	}
}

func (r *run) bytes() int64 {
	return int64(bytesPerNode*len(r.nodes) + bytesPerEntry*(cap(r.all)+cap(r.preferred)) + r.visits.bytes)
}

// step takes the next move, and reports whether it leads anywhere new.
func (r *run) step() bool {
	queue := &r.all
	if r.credit > 0 && len(r.preferred) > 0 {
		queue = &r.preferred
		r.credit--
	} else {
		r.credit = max(r.credit, 1)
	}
	_, next := queue.Pop()
	r.goTo(next.parent)
	return r.enter(next.move) && r.visit()
}

// goTo takes the timeline back to the last node that it shares with the given one, and forward from there.
func (r *run) goTo(to int32) {
	ahead := r.scratch[:0]
	for n := r.nodes[to]; int(n.depth) >= len(r.path) || r.path[n.depth].node != to; n = r.nodes[to] {
		ahead, to = append(ahead, to), n.parent
	}
	r.path, r.scratch = r.path[:r.nodes[to].depth+1], ahead
	r.restore(r.path[len(r.path)-1].checkpoint)
	for _, n := range slices.Backward(ahead) {
		r.play(r.nodes[n].move)
		r.path = append(r.path, frame{n, r.save()})
	}
}

// enter plays a move as a new node, if it can be played.
func (r *run) enter(m move) bool {
	if !r.play(m) {
		return false
	}
	r.nodes = append(r.nodes, r.child(m))
	r.path = append(r.path, frame{int32(len(r.nodes) - 1), r.save()})
	return true
}

func (r *run) child(m move) node { return node{r.path[len(r.path)-1].node, int32(len(r.path)), m} }

func (r *run) moves() []move {
	moves := make([]move, 0, len(r.path))
	for _, f := range r.path[1:] {
		moves = append(moves, r.nodes[f.node].move)
	}
	return moves
}

func (r *run) expand() {
	r.env.Solver.Stats.Decisions++
	estimate, solvable := r.evaluate()
	if !solvable {
		r.env.Solver.Stats.Conflicts++
		return
	}
	if estimate < r.least {
		r.least, r.credit, r.stalled = estimate, r.credit+boost, 0
	}
	for _, c := range r.choices(estimate) {
		r.age++
		key := estimate<<ageBits + r.age
		r.all.Push(key, r.child(c.move))
		if c.isPreferred {
			r.preferred.Push(key, r.child(c.move))
		}
	}
}
