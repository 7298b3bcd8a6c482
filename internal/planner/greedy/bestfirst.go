package greedy

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

const (
	// boost is how many extra turns the relaxed plans' moves get after progress
	// (Richter and Helmert, ICAPS 2009).
	boost = 1000
	// A move's key is its rank, and then its age in this many bits.
	ageBits       = 34
	maxRank       = 1<<(63-ageBits) - 1
	rankPerGoal   = 1 << 10 // among novel moves
	bytesPerEntry = 16      // of a queue
	bytesPerNode  = 24
)

// ending is why a run ended.
type ending uint8

const (
	foundPlan ending = iota
	outOfWork
	outOfMemory
	outOfStates
	raceOver
)

// move is an action taken in a stored state.
type move struct{ from, action int32 }

// stay is the action of a move that stands for its state, which is stored but not yet expanded.
const stay = -1

type node struct {
	move           // that leads here
	cost     int64 // of the path
	expanded bool
}

// The queues, which take turns.
const (
	everyMove = iota
	preferredMoves
	novelMoves
	queues
)

// style is how one run searches.
type style struct {
	looksAhead bool
	// weight, unless it is 0, makes it weighted A*: the estimate counts so many
	// times beside the path's cost.
	weight int64
}

// bestFirst is one run. It evaluates a state only when it takes the move that leads there.
type bestFirst struct {
	*planner
	style
	allowed, spent int64 // work

	states     *space.Store[node]
	queues     [queues]collect.Heap[move]
	turn       int
	credit     int // turns owed to the preferred moves
	age, least int64
	novelty    novelty

	// A state is looked ahead from if its estimate is at most lastTaken: no worse
	// than its parent's or, if that too was looked ahead from, better.
	lastTaken int64
	ahead     int32   // where the last look ahead ended, or -1
	needed    []int32 // by atom: how many of its pending actions need it

	line       *task.Timeline
	scratch    task.Set
	path       []task.Step
	applicable []int32
}

func (p *planner) newRun(s style, allowed int64) *bestFirst {
	t := p.Task
	p.Solver.Stats.Restarts++
	b := &bestFirst{
		planner: p, style: s, allowed: allowed, states: space.NewStore[node](t.Atoms, nil), least: task.Never, line: t.NewTimeline(), novelty: novelty{},
		lastTaken: task.Never, ahead: -1, needed: make([]int32, t.Atoms), scratch: task.NewSet(t.Atoms, t.Init...),
	}
	root, _ := b.states.Add(b.scratch)
	b.states.Node(root).from = -1
	return b
}

func (b *bestFirst) search() ending {
	for current := int32(0); current >= 0; current = b.nextState() {
		if b.states.State(current).HasAll(b.Task.Goal) {
			b.Offer(b.pathTo(current))
			return foundPlan
		}
		b.expand(current)
		work := b.guide.work
		b.guide.work, b.spent = 0, b.spent+work
		goOn := b.spend(work)
		switch {
		case !goOn:
			return raceOver
		case b.spent > b.allowed:
			return outOfWork
		case b.bytes() > b.Memory:
			return outOfMemory
		}
	}
	return outOfStates
}

// nextState takes moves until one leads to a state that has not been expanded, or the
// race is over. It returns -1 when there is none.
func (b *bestFirst) nextState() (number int32) {
	if b.ahead >= 0 {
		number, b.ahead = b.ahead, -1
		return number
	}
	for len(b.queues[everyMove]) > 0 {
		m := b.next()
		number = m.from
		if m.action != stay {
			number, _ = b.take(m)
		}
		if !b.states.Node(number).expanded || b.Stop().Load() {
			return number
		}
	}
	return -1
}

// take returns the state that a move leads to. Weighted A* expands it again if the move is a cheaper way there.
func (b *bestFirst) take(m move) (number int32, isNew bool) {
	copy(b.scratch, b.states.State(m.from))
	b.Task.Actions[m.action].Apply(b.scratch)
	b.guide.work += int64(20 + len(b.scratch))
	number, isNew = b.states.Add(b.scratch)
	if n, cost := b.states.Node(number), b.costAfter(m); isNew || cost < n.cost {
		*n = node{m, cost, n.expanded && b.weight == 0}
	}
	return number, isNew
}

func (b *bestFirst) costAfter(m move) int64 {
	return b.states.Node(m.from).cost + b.Task.Actions[m.action].Cost
}

func (b *bestFirst) push(queue int, rank int64, m move) {
	b.age++
	b.queues[queue].Push(min(rank, maxRank)<<ageBits+b.age, m)
}

func (b *bestFirst) bytes() int64 {
	total := b.states.Bytes(bytesPerNode) + int64(8*len(b.novelty)*(len(b.scratch)+8))
	for _, queue := range b.queues {
		total += bytesPerEntry * int64(cap(queue))
	}
	return total
}

func (b *bestFirst) next() move {
	if b.credit > 0 && len(b.queues[preferredMoves]) > 0 {
		b.turn = preferredMoves
		b.credit--
	} else {
		b.turn = (b.turn + 1) % queues
	}
	if len(b.queues[b.turn]) == 0 {
		return b.next()
	}
	key, m := b.queues[b.turn].Pop()
	b.lastTaken = key >> ageBits
	return m
}

func (b *bestFirst) expand(current int32) {
	b.Solver.Stats.Decisions++
	n, state := b.states.Node(current), b.states.State(current)
	n.expanded = true
	if b.guide.aim == earliest {
		b.replay(current)
	}
	estimate, solvable := b.guide.evaluate(state, b.line)
	if !solvable {
		b.Solver.Stats.Conflicts++
		return
	}
	if estimate < b.least {
		b.least, b.credit = estimate, b.credit+boost
	}
	b.queueMoves(current, estimate)
	if b.looksAhead && estimate <= b.lastTaken {
		b.lookAhead(current, estimate)
		b.lastTaken = estimate - 1
	}
}

func (b *bestFirst) queueMoves(current int32, estimate int64) {
	state := b.states.State(current)
	moves, work := b.successors.Applicable(b.applicable, state)
	b.Rand.Shuffle(len(moves), func(i, j int) { moves[i], moves[j] = moves[j], moves[i] })
	b.applicable, b.guide.work = moves, b.guide.work+work+8*int64(len(moves))
	unmet := int64(0)
	for _, p := range b.Task.Goal {
		if !state.Has(p) {
			unmet++
		}
	}
	isNovel := b.guide.aim == fewest && b.novelty.add(unmet, estimate, state)
	for _, a := range moves {
		m, rank := move{current, a}, estimate
		if b.weight > 0 {
			cost := b.costAfter(m)
			if cost >= b.Best() {
				continue
			}
			rank = b.guide.weigh(cost) + b.weight*estimate
		}
		b.push(everyMove, rank, m)
		if b.guide.chosen.Has(a) {
			b.push(preferredMoves, rank, m)
		}
		if isNovel {
			b.push(novelMoves, unmet*rankPerGoal+rank, m)
		}
	}
}

// novelty has the atoms seen in states with so many goals unmet and such an estimate.
// A state with a new one leads away from a plateau (Lipovetzky and Geffner, AAAI 2017).
type novelty map[[2]int64]task.Set

func (n novelty) add(unmet, estimate int64, state task.Set) (isNovel bool) {
	key := [2]int64{unmet, estimate}
	if n[key] == nil {
		n[key] = make(task.Set, len(state))
	}
	seen := n[key]
	for w, word := range state {
		isNovel = isNovel || word&^seen[w] != 0
		seen[w] |= word
	}
	return isNovel
}

// pathTo returns the sequence that leads to a state, which the next call overwrites.
func (b *bestFirst) pathTo(state int32) []task.Step {
	b.path = b.path[:0]
	for n := b.states.Node(state); n.from >= 0; n = b.states.Node(n.from) {
		b.path = append(b.path, task.Step{Action: n.action})
	}
	slices.Reverse(b.path)
	return b.path
}

// replay puts the path to a state on the timeline.
func (b *bestFirst) replay(state int32) {
	b.line.Reset()
	for _, s := range b.pathTo(state) {
		b.line.Place(&b.Task.Actions[s.Action])
	}
	b.guide.work += 8 * int64(len(b.path))
}
