package shop

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// charge returns the cost of a charged operation's start.
func (s *shop) charge(o, k int32, start int64) int64 {
	switch m, a := &s.operations[o].modes[k], &s.Activities[o]; {
	case start <= m.Due && !a.Early:
		return m.least
	case start >= m.Due && m.linear:
		return m.least + (min(start, m.deadline)-m.Due)*m.Weight
	default:
		return a.Cost(int(k), min(start, m.deadline))
	}
}

// slope returns what a charged operation's cost rises by in a unit of time, around a start or its due date.
func (s *shop) slope(o, k int32, start int64) float64 {
	m, span := &s.operations[o].modes[k], int64(s.unit)
	if m.linear {
		return float64(m.Weight)
	}
	from := max(start-span, m.Due)
	return max(0, float64(s.charge(o, k, from+2*span)-s.charge(o, k, from))/float64(2*span))
}

func (t *timetable) addCosts(p *plan) {
	t.cost = 0
	for _, o := range t.charged {
		t.cost += t.charge(o, p.modes[o], t.starts[o])
	}
	for r, line := range t.lines {
		if n := t.machines[r].Neighbours; n != nil {
			t.cost += n.Total(len(line), func(place int) int { return int(line[place].slot) })
		}
	}
}

// addViolations adds the costs of the modes too, since it goes through them.
func (t *timetable) addViolations(p *plan) {
	t.violation, t.violators = 0, t.violators[:0]
	for _, o := range p.list {
		m := t.modeIn(p, o)
		t.cost += m.cost
		t.blame(o, t.starts[o]-m.deadline)
		for _, l := range t.operations[o].loose {
			t.blame(o, t.earliest(p, l, t.starts[o])-t.starts[l.To])
		}
	}
	for _, b := range t.Budgets {
		excess := -b.Limit
		for _, spender := range b.Spenders {
			excess += spender.Values[p.modes[spender.Activity]]
		}
		t.blame(none, excess)
	}
	t.blame(none, int64(t.unit)*structure.Disagreements(t.Ties, p.modes))
	for r, line := range t.lines {
		leader := t.machines[r].leader
		if leader != r && !slices.EqualFunc(line, t.lines[leader], func(a, b entry) bool { return a.slot == b.slot }) {
			t.blame(none, int64(t.unit))
		}
	}
}

func (t *timetable) blame(o int32, excess int64) {
	if excess <= 0 {
		return
	}
	t.violation = min(t.violation+excess, math.MaxInt64/4)
	if o != none {
		t.violators = append(t.violators, o)
	}
}
