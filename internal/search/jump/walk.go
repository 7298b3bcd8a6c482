package jump

import (
	"math"
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/flat"
)

// walk is an assignment, and the weighted violations of the rows under it.
type walk struct {
	*model
	random   *rand.Rand
	values   []int64
	movedAt  []int64
	states   []rowState
	violated []int32 // other than the cost's row
	steps    int64
	work     int64
}

type rowState struct {
	sum      int64
	isActive bool
	place    int32 // in violated, or -1
	weight   float64
}

// move is a variable's new value, and by how much that lessens the weighted violation.
type move struct {
	x     flat.Var
	value int64
	gain  float64
}

func newWalk(m *model, random *rand.Rand) *walk {
	n := len(m.domains)
	return &walk{model: m, random: random, values: make([]int64, n), movedAt: make([]int64, n), states: make([]rowState, len(m.rows))}
}

// restart takes the present values, and forgets the weights.
func (w *walk) restart() {
	w.violated = w.violated[:0]
	for i := range w.rows {
		r := &w.rows[i]
		w.states[i] = rowState{isActive: r.when.at(w.values[r.when.x]) == 1, place: -1, weight: r.scale}
	}
	for x, occurrences := range w.occurrences {
		for i := range occurrences {
			w.states[occurrences[i].row].sum += occurrences[i].at(w.values[x])
		}
		w.work += int64(1 + 4*len(occurrences))
	}
	for i := range w.rows {
		w.review(int32(i))
	}
	if w.cost.row >= 0 {
		w.states[w.cost.row].weight = 0 // until the rows have been satisfied
	}
}

func (o *occurrence) at(v int64) (sum int64) {
	for i := range o.parts {
		sum += o.parts[i].coef * o.parts[i].at(v)
	}
	return sum
}

func (r *row) violation(sum int64, isActive bool) float64 {
	switch {
	case !isActive:
	case r.differs:
		if sum == r.lo {
			return 1
		}
	case sum < r.lo:
		return max(float64(r.lo)-float64(sum), 1)
	case sum > r.hi:
		return max(float64(sum)-float64(r.hi), 1)
	}
	return 0
}

// review brings the list of violated rows up to date for one.
func (w *walk) review(number int32) {
	s := &w.states[number]
	isViolated := number != w.cost.row && w.rows[number].violation(s.sum, s.isActive) > 0
	if isViolated && s.place < 0 {
		s.place = int32(len(w.violated))
		w.violated = append(w.violated, number)
	} else if !isViolated && s.place >= 0 {
		last := w.violated[len(w.violated)-1]
		w.violated[s.place], w.states[last].place = last, s.place
		w.violated, s.place = w.violated[:len(w.violated)-1], -1
	}
}

// after returns the state of an occurrence's row once its variable has jumped.
func (w *walk) after(o *occurrence, from, to int64) (sum int64, isActive bool) {
	s := &w.states[o.row]
	sum, isActive = s.sum-o.at(from)+o.at(to), s.isActive
	if o.conditions {
		isActive = w.rows[o.row].when.at(to) == 1
	}
	return sum, isActive
}

func (w *walk) gain(x flat.Var, to int64) (gain float64) {
	occurrences, from := w.occurrences[x], w.values[x]
	for i := range occurrences {
		o := &occurrences[i]
		r, s := &w.rows[o.row], &w.states[o.row]
		sum, isActive := w.after(o, from, to)
		if sum != s.sum || isActive != s.isActive {
			gain += s.weight * (r.violation(s.sum, s.isActive) - r.violation(sum, isActive))
		}
		w.work += int64(2 + len(o.parts))
	}
	return gain
}

func (w *walk) apply(m move) {
	occurrences := w.occurrences[m.x]
	for i := range occurrences {
		o := &occurrences[i]
		s := &w.states[o.row]
		s.sum, s.isActive = w.after(o, w.values[m.x], m.value)
		w.review(o.row)
	}
	w.work += int64(4 * len(occurrences))
	w.values[m.x], w.movedAt[m.x] = m.value, w.steps
}

// choose returns the best of some jumps. Its variable is NoVar if none gains.
func (w *walk) choose() move {
	w.steps++
	w.work += 10
	best := move{x: flat.NoVar, gain: leastGain}
	for range min(sampledRows, len(w.violated)) {
		w.sample(w.violated[w.random.IntN(len(w.violated))], &best)
	}
	if best.x == flat.NoVar && w.cost.row >= 0 && w.states[w.cost.row].weight > 0 {
		w.sample(w.cost.row, &best)
	}
	return best
}

func (w *walk) sample(number int32, best *move) {
	members := w.rows[number].members
	for i := range min(sampledVariables, len(members)) {
		if len(members) > sampledVariables {
			i = w.random.IntN(len(members))
		}
		w.consider(members[i], best)
	}
}

// bump leaves a local minimum: the violated rows gain weight or, if there is none, the cost does.
func (w *walk) bump() {
	if len(w.violated) == 0 {
		w.states[w.cost.row].weight += w.rows[w.cost.row].scale
		return
	}
	first := w.random.IntN(len(w.violated))
	for i := range min(bumpedRows, len(w.violated)) {
		number := w.violated[(first+i)%len(w.violated)]
		w.states[number].weight += w.rows[number].scale
		w.work++
	}
}

// isDescent reports whether a jump keeps every row satisfied, which means that it lowers the cost.
func (w *walk) isDescent(m move) bool {
	if m.x == flat.NoVar {
		return false
	}
	for i := range w.occurrences[m.x] {
		o := &w.occurrences[m.x][i]
		if o.row != w.cost.row && w.rows[o.row].violation(w.after(o, w.values[m.x], m.value)) > 0 {
			return false
		}
	}
	return true
}

// consider looks for a variable's jump value, among those that help the member's row.
func (w *walk) consider(m member, best *move) {
	if w.movedAt[m.x] > 0 && w.steps-w.movedAt[m.x] <= tabuSteps {
		return
	}
	domain, occurrences := w.domains[m.x], w.occurrences[m.x]
	own := &occurrences[m.place]
	if domain.Size() <= fewValues {
		for _, interval := range domain {
			for v := interval.Lo; v <= interval.Hi; v++ {
				w.try(m.x, own, v, best)
			}
		}
		return
	}
	w.try(m.x, own, w.breakpoint(m.x, own), best)
	for range min(fewValues, 1+len(occurrences)) {
		w.try(m.x, own, w.breakpoint(m.x, &occurrences[w.random.IntN(len(occurrences))]), best)
	}
}

func (w *walk) try(x flat.Var, own *occurrence, value int64, best *move) {
	r, s := &w.rows[own.row], &w.states[own.row]
	w.work += int64(2 + len(own.parts))
	if r.violation(w.after(own, w.values[x], value)) >= r.violation(s.sum, s.isActive) {
		return
	}
	gain := w.gain(x, value)
	if gain > best.gain || (gain == best.gain && best.x != flat.NoVar && w.movedAt[x] < w.movedAt[best.x]) {
		*best = move{x, value, gain}
	}
}

// breakpoint returns a value of x at which an occurrence's row starts or stops
// being violated, or a random value where that is not plain.
func (w *walk) breakpoint(x flat.Var, o *occurrence) int64 {
	r, current := &w.rows[o.row], w.values[x]
	p := part{function: r.when}
	choices := len(o.parts)
	if o.conditions {
		choices++
	}
	if k := w.random.IntN(choices); k < len(o.parts) {
		p = o.parts[k]
	}
	switch {
	case p.lookup != nil:
	case p.isTest:
		wanted := p.test
		if wanted.Accepts(current) {
			wanted = wanted.Not()
		}
		if wanted.Op != flat.OpNE {
			return w.nearest(x, float64(wanted.Value))
		}
	case r.differs:
		return w.nearest(x, float64(current+2*w.random.Int64N(2)-1))
	default:
		return w.nearest(x, float64(current)+w.tightShift(o.row, p.coef))
	}
	return w.randomValue(x)
}

func (w *walk) randomValue(x flat.Var) int64 {
	d := w.domains[x]
	interval := d[w.random.IntN(len(d))]
	return interval.Lo + w.random.Int64N(interval.Hi-interval.Lo+1)
}

// tightShift returns the shift of a variable that brings a row just inside its nearer side.
func (w *walk) tightShift(number int32, coef int64) float64 {
	r, sum := &w.rows[number], float64(w.states[number].sum)
	toLo, toHi := float64(r.lo)-sum, float64(r.hi)-sum
	shift, roundsUp := toHi/float64(coef), coef < 0
	if math.Abs(toLo) < math.Abs(toHi) {
		shift, roundsUp = toLo/float64(coef), coef > 0
	}
	if roundsUp {
		return math.Ceil(shift)
	}
	return math.Floor(shift)
}

// nearest returns the least value of x from target on, or else the greatest.
func (w *walk) nearest(x flat.Var, target float64) int64 {
	d := w.domains[x]
	v := int64(min(max(target, float64(d.Min())), float64(d.Max())))
	v = min(v, d.Max()) // the float may have rounded it up
	return max(v, d[d.Locate(v)].Lo)
}

func (w *walk) presentCost() int64 { return w.states[w.cost.row].sum + w.cost.offset }
