package overlap

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/snap"
)

// Plan is steps, and the orders between their moments that make them a plan.
type Plan struct {
	Steps []*snap.Action

	problem *Problem
	orders  []order
	// cushioned is the same orders, with a gap on all that have room for one. PDDL 2.1 asks
	// for none beside an invariant, but a validator's rounding may.
	cushioned []order
}

func (l *timeline) plan() *Plan {
	p := &Plan{problem: l.Problem, orders: slices.Clone(l.orders), cushioned: slices.Clone(l.orders)}
	for _, action := range l.actions[origin+1:] {
		p.Steps = append(p.Steps, &l.Actions[action])
	}
	whole, limit := l.size(), l.limit
	l.limit = horizon
	for i, o := range p.orders {
		before := l.size()
		fits := l.order(o.before, o.after, l.gap)
		if fits {
			p.cushioned[i].gap = l.gap
		} else {
			l.shrink(before)
		}
	}
	l.shrink(whole)
	l.limit = limit
	return p
}

// Starts returns the earliest starts of the steps under their exact durations, with dependent
// moments a gap apart. It reports false if they do not fit so. That takes a wider gap
// than the problem's, or durations that were rounded.
func (p *Plan) Starts(gap *big.Rat) (starts []*big.Rat, fits bool) {
	starts, fits = p.solve(p.cushioned, gap)
	if !fits {
		return p.solve(p.orders, gap)
	}
	return starts, true
}

func (p *Plan) solve(orders []order, gap *big.Rat) (starts []*big.Rat, fits bool) {
	starts = slices.Repeat([]*big.Rat{new(big.Rat)}, len(p.Steps)+1)
	distances := make([]*big.Rat, len(orders))
	for i, o := range orders {
		distances[i] = new(big.Rat).Sub(p.offset(o.before), p.offset(o.after))
		if o.gap > 0 {
			distances[i].Add(distances[i], gap)
		}
	}
	// This is Bellman-Ford. A start that rests on more orders than there are steps rests on a cycle.
	chain := make([]int, len(starts))
	for moved := true; moved; {
		moved = false
		for i, o := range orders {
			from, to := o.before.step, o.after.step
			start := new(big.Rat).Add(starts[from], distances[i])
			if start.Cmp(starts[to]) <= 0 {
				continue
			}
			starts[to], chain[to], moved = start, chain[from]+1, true
			if to == origin || chain[to] > len(starts) {
				return nil, false
			}
		}
	}
	return starts[origin+1:], true
}

func (p *Plan) offset(m moment) *big.Rat {
	switch a := p.problem.action(m.snap); {
	case a.IsTimed():
		return a.Time
	case isEnd(m.snap):
		return a.Exact
	}
	return new(big.Rat)
}
