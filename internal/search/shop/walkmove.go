package shop

import (
	"math"
	"math/rand/v2"
	"slices"
)

// reach returns a distance from 1 to most, each doubling of which is as likely as the next.
func reach(random *rand.Rand, most int) int {
	return min(most, int(math.Pow(float64(most+1), random.Float64())))
}

// move changes the next plan, which is a copy of the present one. It reports whether it has.
func (w *walk) move() bool {
	o, critical := w.choose()
	op, draw := &w.operations[o], w.random.Float64()
	w.held = false
	if holds := w.next.holds; len(holds) > 0 && w.random.Float64() < holdRate {
		w.next.holds = holds[:0]
	}
	if w.early && w.random.Float64() < promptRate {
		w.next.prompt = !w.next.prompt
	}
	switch {
	case (w.early || w.doubt > 0 || len(w.now.holds) > 0) && w.random.Float64() < holdRate:
		return w.hold(o)
	case len(op.modes) > 1 && (draw < modeRate || op.job == none):
		return w.changeMode(o)
	case op.job == none:
		return false
	case w.oneOrder && draw < 1-jobRate || draw > 1-w.jobRate:
		return w.moveJob(op.job)
	case critical && w.now.table.causes[o].machine != none:
		return w.overtake(o, w.now.table.causes[o].machine, backward)
	}
	uses := w.modeIn(w.now.plan, o).uses
	if len(uses) == 0 {
		return false
	}
	return w.overtake(o, int32(uses[w.random.IntN(len(uses))].Resource), w.random.IntN(2))
}

// choose returns an operation: as a rule one on the critical path to one that is late.
func (w *walk) choose() (o int32, critical bool) {
	t := w.now.table
	o = w.now.list[w.random.IntN(len(w.now.list))]
	blind := blindRate
	if w.doubt > 0 || w.irregular {
		blind = doubtfulBlindRate
	}
	switch {
	case w.random.Float64() < blind:
		return o, false
	case len(t.violators) > 0:
		o = t.violators[w.random.IntN(len(t.violators))]
	case len(w.charged) > 0:
		o = w.late()
	}
	w.path = w.path[:0]
	for at := o; at != none; at = t.causes[at].operation {
		if t.causes[at].machine != none || len(w.operations[at].modes) > 1 {
			w.path = append(w.path, at)
		}
	}
	w.work += int64(len(w.path))
	if len(w.path) == 0 {
		return o, false
	}
	return w.path[w.random.IntN(len(w.path))], true
}

// late returns a charged operation that is past its due date, or any if there is none.
func (w *walk) late() (o int32) {
	w.path = w.path[:0]
	for _, o := range w.charged {
		if w.now.table.starts[o] > w.modeIn(w.now.plan, o).Due {
			w.path = append(w.path, o)
		}
	}
	if len(w.path) == 0 {
		return w.charged[w.random.IntN(len(w.charged))]
	}
	return w.path[w.random.IntN(len(w.path))]
}

// overtake takes an operation past some of its neighbours on a machine, or the farthest of them past it.
func (w *walk) overtake(o, machine int32, direction int) bool {
	line := w.now.table.lines[machine]
	at := slices.IndexFunc(line, func(t entry) bool { return t.operation == o })
	room, sign := len(line)-1-at, 1
	if direction == backward {
		room, sign = at, -1
	}
	if room == 0 {
		return false
	}
	distance := 1
	if w.random.IntN(2) == 0 {
		distance = reach(w.random, room)
	}
	other, places := line[at+sign*distance].operation, w.now.table.places
	switch draw := w.random.IntN(5); {
	case draw == 0 && distance > 1:
		w.shift(o, int(places[other]), machine)
		w.shift(other, int(places[o]), machine)
	case draw <= 2:
		w.shift(o, int(places[other]), machine)
	default:
		w.shift(other, int(places[o]), machine)
	}
	return true
}

// shift takes an operation to a place in the next list. It takes along what must stay on that side of it:
// those that arcs or machines put there, but for one machine of its own, or all of them half the time.
func (w *walk) shift(o int32, to int, machine int32) {
	list := w.next.list
	from := slices.Index(list, o)
	to = max(w.opening, min(to, len(list)-w.closing-1))
	direction, sign := forward, 1
	if to < from {
		direction, sign = backward, -1
	}
	w.mark++
	w.marks[o], w.moved, w.stayed = w.mark, w.moved[:0], w.stayed[:0]
	alone := w.random.IntN(2) == 0
	for i := from; i != to+sign; i += sign {
		at := list[i]
		uses := w.modeIn(w.next.plan, at).uses
		along := w.marks[at] == w.mark
		for _, u := range uses {
			along = along || w.machineMarks[u.Resource] == w.mark
		}
		if !along {
			w.stayed = append(w.stayed, at)
			continue
		}
		w.moved = append(w.moved, at)
		for _, a := range w.operations[at].arcs[direction] {
			w.marks[a.other] = w.mark
		}
		for _, u := range uses {
			if int32(u.Resource) != machine && (at != o || !alone) {
				w.machineMarks[u.Resource] = w.mark
			}
		}
	}
	for i, at := range append(w.stayed, w.moved...) {
		list[from+sign*i] = at
	}
	w.work += int64(len(w.stayed) + len(w.moved))
}

// changeMode gives an operation another mode. It may send one from its new machine
// to its old one, or give it another place.
func (w *walk) changeMode(o int32) bool {
	op, p := &w.operations[o], w.next.plan
	old := w.modeIn(p, o)
	w.setMode(o, (int(p.modes[o])+1+w.random.IntN(len(op.modes)-1))%len(op.modes))
	uses := w.modeIn(p, o).uses
	if len(uses) == 0 || op.job == none || len(w.now.table.lines[uses[0].Resource]) == 0 {
		return true
	}
	line, places := w.now.table.lines[uses[0].Resource], w.now.table.places
	at, _ := slices.BinarySearchFunc(line, places[o], func(t entry, place int32) int { return int(places[t.operation] - place) })
	at += (reach(w.random, len(line)) - 1) * (2*w.random.IntN(2) - 1)
	other := line[max(0, min(at-w.random.IntN(2), len(line)-1))].operation
	draw := w.random.IntN(4)
	if draw&1 == 0 && len(old.uses) > 0 && other != o {
		k := w.operations[other].modeOn(old.uses[0].Resource)
		if k == none || w.random.IntN(4) == 0 {
			k = w.random.IntN(len(w.operations[other].modes))
		}
		w.setMode(other, k)
	}
	if draw&2 == 0 && !w.oneOrder {
		w.shift(o, int(places[other]), int32(uses[0].Resource))
	}
	return true
}

// setMode gives an operation a mode, and those that are tied to it, directly or not, one that agrees.
func (w *walk) setMode(o int32, k int) {
	w.mark++
	w.next.modes[o], w.marks[o] = int32(k), w.mark
	for queue := append(w.moved[:0], o); len(queue) > 0; queue = queue[1:] {
		for _, t := range w.Activities[queue[0]].Ties {
			value := t.Own[w.next.modes[queue[0]]]
			for _, other := range t.Tie {
				a := other.Activity
				agreeing := slices.Index(other.Values, value)
				if w.marks[a] != w.mark && agreeing >= 0 && other.Values[w.next.modes[a]] != value {
					w.next.modes[a], w.marks[a], queue = int32(agreeing), w.mark, append(queue, int32(a))
				}
			}
		}
	}
}

// moveJob takes all of a job's operations some way along the list, or puts them together before another job begins.
func (w *walk) moveJob(job int32) bool {
	list, places := w.middle(w.next.list), w.now.table.places
	distance := reach(w.random, len(list)) * (2*w.random.IntN(2) - 1)
	together := w.oneOrder || w.random.IntN(2) == 0
	goal := func(o int32) int { return int(places[o]) - w.opening + distance }
	if together {
		at := len(list)
		if near := goal(w.jobs[job][0]); near < len(list) {
			at = int(places[w.jobs[w.operations[list[max(0, near)]].job][0]]) - w.opening
		}
		goal = func(int32) int { return at }
	}
	w.moved, w.stayed = w.moved[:0], w.stayed[:0]
	for _, o := range list {
		if w.operations[o].job == job {
			w.moved = append(w.moved, o)
		}
	}
	rest := w.moved
	for i, o := range list {
		for ; len(rest) > 0 && goal(rest[0]) <= i; rest = rest[1:] {
			w.stayed = append(w.stayed, rest[0])
		}
		if w.operations[o].job != job {
			w.stayed = append(w.stayed, o)
		}
	}
	copy(list, append(w.stayed, rest...))
	w.work += int64(len(list))
	return true
}

// hold has an operation wait until near its start or its due date, or lets it go.
func (w *walk) hold(o int32) bool {
	if !w.operations[o].task {
		return false
	}
	p := w.next.plan
	for len(p.holds) < len(w.operations) {
		p.holds = append(p.holds, never)
	}
	w.held = p.holds[o] == never
	step, start := int64(reach(w.random, int(min(holdReach*w.unit, math.MaxInt32)))), w.now.table.starts[o]
	switch draw := w.random.IntN(4); {
	case p.holds[o] != never && draw < 2:
		p.holds[o] = never
	case p.holds[o] == start && draw == 2:
		p.holds[o] = start - step
	case w.Activities[o].Early && draw%2 == 0:
		p.holds[o] = w.modeIn(p, o).Due
	default:
		p.holds[o] = start + step
	}
	return true
}
