package shop

import "math"

// targets turns a cost into due dates, since a sweep knows only how late a path is. The target of an
// operation that is late trails its recent starts, by more the more its lateness costs. Where two
// compete, the dearer then wins, as it does under the gradient of a smoothed cost.
type targets struct {
	recent    []float64 // by charged operation: a moving average of its starts
	leads     []float64 // by charged operation, in temperatures
	meanSlope float64
	hottest   float64
	// pressure is, by operation, how much sooner than its deadline it aims. It grows while that is missed.
	pressure  []float64
	pressed   []int32
	late      []int32 // the nodes that have missed their targets in the last pass
	modeCosts int64
}

func (w *sweep) nodeOf(o int32) *node { return &w.nodes[w.places[o]] }

// startOf returns the start of an operation after a pass forward.
func (w *sweep) startOf(o int32) int64 {
	n := w.nodeOf(o)
	return n.mode.startFor(n.time)
}

func (w *sweep) beginTargets() {
	w.recent, w.leads = w.recent[:0], make([]float64, len(w.charged))
	w.pressure, w.pressed = make([]float64, len(w.operations)), nil
	for _, o := range w.charged {
		w.recent = append(w.recent, float64(w.startOf(o)))
	}
	w.weigh()
}

// compete reports whether several operations are past their due dates.
func (w *sweep) compete() bool {
	late := 0
	for i, start := range w.recent {
		if start > float64(w.nodeOf(w.charged[i]).mode.Due) {
			late++
		}
	}
	return late > 1
}

// weigh sets the leads from the slopes of the costs.
func (w *sweep) weigh() {
	var total, count float64
	for i, o := range w.charged {
		w.leads[i] = w.slope(o, w.nodeOf(o).choice, int64(w.recent[i]))
		if w.leads[i] > 0 {
			total, count = total+w.leads[i], count+1
		}
	}
	w.meanSlope = max(total, 1) / max(count, 1)
	w.hottest = hottest
	if w.flexible || w.compete() {
		w.hottest = hottestFluid
	}
	for i, slope := range w.leads {
		w.leads[i] = leadBase + leadFactor*math.Log(max(slope/w.meanSlope, leastSlope)) + leadNoise*w.heat*w.random.NormFloat64()
	}
}

// aim sets the targets for a pass backward.
func (w *sweep) aim() {
	if w.passes%weighPasses == 0 {
		w.weigh()
	}
	for _, o := range w.pressed {
		w.setTarget(o, w.nodeOf(o).mode.deadline)
	}
	for i, o := range w.charged {
		m := w.nodeOf(o).mode
		w.recent[i] += recentRate * (float64(w.startOf(o)) - w.recent[i])
		target := max(float64(m.Due)-dueMargin*w.temperature, w.recent[i]-w.leads[i]*w.temperature)
		w.setTarget(o, int64(target))
	}
}

func (w *sweep) setTarget(o int32, start int64) {
	n := w.nodeOf(o)
	n.limit[backward] = -min(start, n.mode.deadline-int64(w.pressure[o])) - n.length
	n.outer[backward] = n.limit[backward]
}

// measure returns the cost after a pass forward, or a far greater number if a deadline is missed.
func (w *sweep) measure() float64 {
	cost, missed := w.modeCosts, int64(0)
	for _, o := range w.charged {
		cost += w.charge(o, w.nodeOf(o).choice, w.startOf(o))
	}
	for _, o := range w.pressed {
		w.pressure[o] *= pressureDecay
	}
	for _, i := range w.late {
		o := w.nodes[i].operation
		if late := w.startOf(o) - w.nodes[i].mode.deadline; late > 0 {
			if w.pressure[o] == 0 {
				w.pressed = append(w.pressed, o)
			}
			w.pressure[o] += pressureStep * w.temperature
			missed += late
		}
	}
	w.work += targetWork * int64(len(w.charged)+len(w.late)+len(w.pressed))
	if missed > 0 {
		return far * (1 + float64(missed))
	}
	return float64(cost)
}
