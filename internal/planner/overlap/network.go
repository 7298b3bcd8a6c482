package overlap

import "github.com/regatta-solver/regatta/internal/planner/task"

// origin is the step that starts at time 0 and cannot move. The timed literals are its moments.
const origin = 0

// none ends a list, or stands for no snap.
const none = -1

// moment is a time, so long after the start of a step, and the snap that happens then.
type moment struct {
	step, snap int32
	offset     int64
}

// order puts one moment at least a gap after another.
type order struct {
	before, after moment
	gap           int64
	next          int64 // the previous order that leaves the same step
}

// network is a simple temporal network that keeps the earliest start of each step.
// All its changes can be undone.
type network struct {
	limit int64 // when every step must have ended
	work  int64

	// cells has those of the owner, and then for each step its start, its duration and its last order.
	cells    []int64
	reserved int
	orders   []order
	trail    []change
	queue    []int32
}

type change struct {
	cell int
	old  int64
}

// The cells of a step.
const (
	startCell = iota
	durationCell
	ordersCell
	cellsPerStep
)

func (n *network) cell(step int32, which int) int {
	return n.reserved + cellsPerStep*int(step) + which
}

func (n *network) steps() int32 { return int32((len(n.cells) - n.reserved) / cellsPerStep) }

func (n *network) time(m moment) int64 { return n.cells[n.cell(m.step, startCell)] + m.offset }

func (n *network) end(step int32) int64 {
	return n.cells[n.cell(step, startCell)] + n.cells[n.cell(step, durationCell)]
}

func (n *network) makespan() (latest int64) {
	for step := int32(origin + 1); step < n.steps(); step++ {
		latest = max(latest, n.end(step))
	}
	return latest
}

func (n *network) set(cell int, value int64) {
	n.trail = append(n.trail, change{cell, n.cells[cell]})
	n.cells[cell] = value
}

func (n *network) addStep(duration int64) int32 {
	n.cells = append(n.cells, 0, duration, none)
	return n.steps() - 1
}

// order adds an order, and reports whether the network still has a solution. The
// moments of one step are in order already.
func (n *network) order(before, after moment, gap int64) bool {
	if before.step == after.step {
		return true
	}
	last := n.cell(before.step, ordersCell)
	n.orders = append(n.orders, order{before, after, gap, n.cells[last]})
	n.set(last, int64(len(n.orders)-1))
	n.queue = n.queue[:0]
	// Any cycle that is too long has the new order in it, and so delays that order's first step.
	isFixed := func(step int32) bool { return step == before.step || step == origin || n.end(step) > n.limit }
	return n.enforce(&n.orders[len(n.orders)-1], isFixed) && n.propagate(isFixed)
}

// enforce delays the later step of an order as needed, and reports false if that step is fixed.
func (n *network) enforce(o *order, isFixed func(step int32) bool) bool {
	n.work += 3
	delay := n.time(o.before) + o.gap - n.time(o.after)
	if delay <= 0 {
		return true
	}
	n.delay(o.after.step, delay)
	return !isFixed(o.after.step)
}

func (n *network) delay(step int32, by int64) {
	start := n.cell(step, startCell)
	n.set(start, n.cells[start]+by)
	n.queue = append(n.queue, step)
}

func (n *network) propagate(isFixed func(step int32) bool) bool {
	for i := 0; i < len(n.queue); i++ {
		for o := n.cells[n.cell(n.queue[i], ordersCell)]; o != none; o = n.orders[o].next {
			if !n.enforce(&n.orders[o], isFixed) {
				return false
			}
		}
	}
	return true
}

// pushAway starts a step at task.Never. Whatever must follow it then shows by how much.
func (n *network) pushAway(step int32) {
	n.queue = n.queue[:0]
	n.delay(step, task.Never-n.time(moment{step: step}))
	n.propagate(func(int32) bool { return false })
}

// size is how far a network has grown.
type size struct{ cells, orders, trail int }

func (n *network) size() size { return size{len(n.cells), len(n.orders), len(n.trail)} }

func (n *network) shrink(to size) {
	for i := len(n.trail) - 1; i >= to.trail; i-- {
		n.cells[n.trail[i].cell] = n.trail[i].old
	}
	n.cells, n.orders, n.trail = n.cells[:to.cells], n.orders[:to.orders], n.trail[:to.trail]
}
