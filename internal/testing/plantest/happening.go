package plantest

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

// run is an action that has started. An empty place has no ticks left.
type run struct {
	action, left uint8
	live         uint8 // the effects whose conditions have held so far
}

// situation is the state of a plan between two ticks.
type situation struct {
	state   facts
	running [2]run
	tick    uint8 // until the last timed literal
}

// snap is what an action reads and changes at one moment.
type snap struct {
	reads facts
	change
}

func (s snap) disturbs(other snap) bool {
	return (s.add|s.del)&other.reads != 0 || s.add&other.del != 0
}

// pass tests the conditions of a moment, and reports whether the action's own hold. As in
// VAL, an effect whose condition is false reads nothing.
func (p *ADL) pass(r *run, moment int, state facts) (s snap, ok bool) {
	for i, e := range p.actions[r.action].effects {
		if r.live>>i&1 == 0 || !e.conditions[moment].holds(state) {
			r.live &^= 1 << i
			continue
		}
		s = snap{s.reads | e.conditions[moment].mention, change{s.add | e.changes[moment].add, s.del | e.changes[moment].del}}
	}
	return s, r.live&1 != 0
}

// after returns what follows a tick in which the actions start, and the cost of those that end.
func (p *ADL) after(now situation, starts []uint8) (next situation, cost int, ok bool) {
	snaps, running := []snap{{change: p.timed[int(now.tick)]}}, make([]run, 0, 4)
	ok = true
	reach := func(r run, moment int) {
		if moment != 1 {
			s, holds := p.pass(&r, moment, now.state)
			ok = ok && holds && !slices.ContainsFunc(snaps, func(other snap) bool { return s.disturbs(other) || other.disturbs(s) })
			snaps = append(snaps, s)
		}
		if r.left > 0 {
			running = append(running, r)
			return
		}
		for i, e := range p.actions[r.action].effects {
			cost += e.cost * int(r.live>>i&1)
		}
	}
	for _, r := range now.running {
		if r.left > 0 {
			r.left--
			reach(r, 2-int(min(r.left, 1)))
		}
	}
	for _, a := range starts {
		reach(run{a, uint8(p.actions[a].ticks), 0xff}, 0)
	}
	next.state = now.state
	for _, s := range snaps {
		next.state = next.state&^s.del | s.add
	}
	for i := range running {
		_, holds := p.pass(&running[i], 1, next.state)
		ok = ok && holds
	}
	if p.Timed {
		next.tick = min(now.tick+1, lastTick)
	}
	copy(next.running[:], running)
	return next, cost, ok && len(running) <= len(next.running)
}

// lastTick is after every timed literal.
const lastTick = 3*ticksPerUnit + 1

func (p *ADL) isGoal(s situation) bool {
	for tick := int(s.tick); tick < lastTick; tick++ {
		s.state = s.state&^p.timed[tick].del | p.timed[tick].add
	}
	return s.running[0].left == 0 && p.goal.holds(s.state)
}

// Best returns the best plan that VAL accepts and its value, among those that start at most so
// many actions, 1 or 2, at a time. With durations, two may run at once, and start only at quarters.
func (p *ADL) Best(atOnce int) (plan string, value float64, found bool) {
	type path struct {
		situation
		ticks int
		plan  string
	}
	choices := [][]uint8{nil}
	for a := range uint8(len(p.actions)) {
		choices = append(choices, []uint8{a})
		for b := uint8(0); b < a && atOnce > 1; b++ {
			choices = append(choices, []uint8{a, b})
		}
	}
	var queue collect.Heap[path]
	queue.Push(0, path{situation: situation{state: p.init}})
	least := map[situation]int64{{state: p.init}: 0}
	for len(queue) > 0 {
		spent, now := queue.Pop()
		if spent > least[now.situation] {
			continue
		}
		if p.isGoal(now.situation) {
			return now.plan, p.valueOf(spent), true
		}
		for _, starts := range choices {
			next, cost, ok := p.after(now.situation, starts)
			if !p.Costs {
				cost = 1
			}
			if known, seen := least[next]; !ok || seen && known <= spent+int64(cost) {
				continue
			}
			least[next] = spent + int64(cost)
			queue.Push(least[next], path{next, now.ticks + 1, now.plan + p.lines(starts, now.ticks)})
		}
	}
	return "", 0, false
}

func (p *ADL) valueOf(spent int64) float64 {
	switch {
	case p.Costs:
		return float64(spent) / 2
	case p.Durative:
		return float64(max(spent-1, 0)) / ticksPerUnit
	}
	return float64(spent)
}

func (p *ADL) lines(starts []uint8, tick int) (text string) {
	time := float64(tick)
	if p.Durative {
		time /= ticksPerUnit
	}
	for _, a := range starts {
		text += fmt.Sprintf("%v: %s", time, p.actions[a].name)
		if ticks := p.actions[a].ticks; ticks > 0 {
			text += fmt.Sprintf(" [%d]", ticks/ticksPerUnit)
		}
		text += "\n"
	}
	return text
}
