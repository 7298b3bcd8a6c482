package greedy

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

const (
	// boost is how many extra turns the relaxed plans' moves get after progress
	// (Richter and Helmert, ICAPS 2009).
	boost = 1000
	// A move's key is its state's estimate, and then its age in this many bits.
	ageBits       = 36
	bytesPerEntry = 16 // of a queue
)

// ending is why a run ended.
type ending uint8

const (
	foundPlan ending = iota
	outOfWork
	outOfMemory
	raceOver
)

// bestFirst is one run. It evaluates a state only when it takes the move that leads there.
type bestFirst struct {
	*planner
	allowed, spent int64 // work

	states         *states
	all, preferred collect.Heap[move]
	credit         int // turns owed to the preferred moves
	age, least     int64

	// A state is looked ahead from if its estimate is at most lastTaken: no worse
	// than its parent's or, if that too was looked ahead from, better.
	looksAhead bool
	lastTaken  int64
	ahead      int32   // where the last look ahead ended, or -1
	needed     []int32 // by atom: how many of its pending actions need it

	line *task.Timeline
	path []task.Step
}

func (p *planner) newRun(allowed int64, looksAhead bool) *bestFirst {
	t := p.Task
	p.Solver.Stats.Restarts++
	states := newStates(task.NewSet(t.Atoms, t.Init...), p.Stop())
	return &bestFirst{
		planner: p, allowed: allowed, states: states, least: task.Never, line: t.NewTimeline(),
		looksAhead: looksAhead, lastTaken: task.Never, ahead: -1, needed: make([]int32, t.Atoms),
	}
}

func (b *bestFirst) search() ending {
	state := task.NewSet(b.Task.Atoms)
	for current := int32(0); ; {
		if b.states.at(current).HasAll(b.Task.Goal) {
			b.Offer(b.states.path(nil, current))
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
		var found bool
		current, found = b.nextState(state)
		if !found {
			b.Prove(task.Never)
			return raceOver
		}
	}
}

// nextState takes moves until one leads to a state that has not been expanded, or the
// race is over. It reports false when every reachable one has been.
func (b *bestFirst) nextState(scratch task.Set) (number int32, found bool) {
	if b.ahead >= 0 {
		number, b.ahead = b.ahead, -1
		return number, true
	}
	for len(b.all) > 0 {
		m := b.next()
		number = m.from
		if m.action != stay {
			copy(scratch, b.states.at(m.from))
			b.Task.Actions[m.action].Apply(scratch)
			number, _ = b.states.add(scratch, m)
		}
		b.guide.work += int64(20 + len(scratch))
		if !b.states.expanded[number] || b.Stop().Load() {
			return number, true
		}
	}
	return 0, false
}

func (b *bestFirst) key(estimate int64) int64 {
	b.age++
	return estimate<<ageBits + b.age
}

func (b *bestFirst) bytes() int64 {
	return int64(b.states.bytes() + bytesPerEntry*(cap(b.all)+cap(b.preferred)))
}

func (b *bestFirst) next() move {
	queue := &b.all
	if b.credit > 0 && len(b.preferred) > 0 {
		queue = &b.preferred
		b.credit--
	} else {
		b.credit = max(b.credit, 1)
	}
	key, m := queue.Pop()
	b.lastTaken = key >> ageBits
	return m
}

func (b *bestFirst) expand(current int32) {
	b.Solver.Stats.Decisions++
	b.states.expanded[current] = true
	if b.guide.timed {
		b.replay(current)
	}
	estimate, solvable := b.guide.evaluate(b.states.at(current), b.line)
	if !solvable {
		b.Solver.Stats.Conflicts++
		return
	}
	if estimate < b.least {
		b.least, b.credit = estimate, b.credit+boost
	}
	moves := b.guide.applicable
	b.Rand.Shuffle(len(moves), func(i, j int) { moves[i], moves[j] = moves[j], moves[i] })
	for _, a := range moves {
		key := b.key(estimate)
		b.all.Push(key, move{current, a})
		if b.guide.chosen.Has(a) {
			b.preferred.Push(key, move{current, a})
		}
	}
	b.guide.work += 6 * int64(len(moves))
	if b.looksAhead && estimate <= b.lastTaken {
		b.lookAhead(current, estimate)
		b.lastTaken = estimate - 1
	}
}

// replay puts the path to a state on the timeline.
func (b *bestFirst) replay(state int32) {
	b.line.Reset()
	b.path = b.states.path(b.path, state)
	for _, s := range b.path {
		b.line.Place(&b.Task.Actions[s.Action])
	}
	b.guide.work += 8 * int64(len(b.path))
}
