package project

import (
	"math"
	"slices"
)

// move changes a genome at the place that the sweep has reached, and returns the part of the order that it touches.
func (a *annealer) move(g *genome) (from, to int) {
	at, rest := a.at, g.list[a.at:]
	i := rest[0]
	own := &a.activities[i]
	distance := min(int(math.Pow(float64(len(g.list)), reachPower*a.random.Float64())), len(rest)-1)
	waits := a.early || a.judging
	switch draw := a.random.Float64(); {
	case draw < modeMoves && !a.coarse() && len(own.modes) > 1:
		return a.moveMode(g, i)
	case draw > 1-waitMoves && waits && !own.computed:
		a.moveWait(g, i)
		return at, at + 1
	case a.coarse() || a.random.Float64() < jobMoves:
		distance = a.jobEnd(rest, min(distance*jobReach, len(rest)-1))
		a.moveJob(rest[:distance+1])
	case a.random.IntN(2) == 0:
		a.push(rest[:distance+1])
	default:
		a.pull(rest[:distance+1])
	}
	if a.random.Float64() < freeMoves {
		for _, moved := range a.spare {
			g.free[moved] = len(a.activities[moved].modes) > 1
		}
	}
	return at, at + distance + 1
}

// moveMode pins an activity to another mode.
func (a *annealer) moveMode(g *genome, i int32) (from, to int) {
	changed := 0
	pin := func(other int32) { g.free[other], changed = false, changed+1 }
	a.changeMode(g.schedule, i, a.otherMode(g.schedule, i), pin)
	a.balance(g.schedule, i, balanceChoices, pin)
	if changed > 1 {
		return 0, len(g.list)
	}
	return a.at, a.at + 1
}

// moveWait has an activity start a little later or sooner than it does, or wait no longer.
func (a *annealer) moveWait(g *genome, i int32) {
	shift := int64(math.Pow(float64(a.horizon-a.origin+2), a.random.Float64()))
	switch {
	case g.waits[i] == never || a.random.IntN(3) == 0:
		g.waits[i] = min(g.starts[i]+shift, a.horizon)
	case a.random.IntN(2) == 0:
		g.waits[i] -= shift
	default:
		g.waits[i] = never
	}
}

// moveJob pulls a whole job to the front of a part of the order, or pushes the one that is there back, or both.
func (a *annealer) moveJob(list []int32) {
	switch first := list[0]; a.random.IntN(3) {
	case 0:
		a.push(list)
	case 1:
		a.pull(list)
	default:
		a.pull(list)
		a.push(list[slices.Index(list, first):])
	}
}

// jobEnd returns the place of the last task on a chain of successors from the activity at a place.
func (a *annealer) jobEnd(list []int32, at int) int {
	for i, next := list[at], list[at]; ; i = next {
		a.activities[i].eachLater(func(later int32) {
			if !a.activities[later].milestone || len(a.activities[later].Into) <= mostJoined {
				next = later
			}
		})
		if next == i {
			return at + slices.Index(list[at:], i)
		}
	}
}

// push moves the first activity of a list to the end, with those in it that follow it.
func (a *annealer) push(list []int32) { a.carry(list, (*activity).eachLater) }

// pull moves the last activity of a list to the front, with those in it that it follows.
func (a *annealer) pull(list []int32) {
	slices.Reverse(list)
	a.carry(list, (*activity).eachEarlier)
	slices.Reverse(list)
}

func (a *annealer) carry(list []int32, eachNext func(*activity, func(int32))) {
	carried, stay := a.spare[:0], list[:0]
	a.moved[list[0]] = true
	for _, i := range list {
		if !a.moved[i] {
			stay = append(stay, i)
			continue
		}
		carried = append(carried, i)
		eachNext(&a.activities[i], func(next int32) { a.moved[next] = true })
	}
	copy(list[len(stay):], carried)
	clear(a.moved)
	a.spare = carried
}
