package validate

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// effect is what a step does if some conditions hold, each at its moment.
type effect struct {
	conditions []formula
	literals   []literal
	cost       *big.Rat // nil if the problem leaves it undefined
}

// effects returns the ground forms of an action's effects, but for those whose conditions never hold.
func (w *world) effects(schema *pddl.Action, b binding) (list []effect) {
	mayHold := func(literal) bool { return true }
	for _, e := range schema.Effects {
		w.each(e.Variables, b, func() {
			all := formula{parts: w.formulas(nil, e.Conditions, b)}
			if !all.evaluate(mayHold) {
				return
			}
			ground := effect{conditions: all.parts, cost: w.sum(e.Costs, b)}
			for _, l := range e.Literals {
				ground.literals = append(ground.literals, b.literal(l))
			}
			list = append(list, ground)
		})
	}
	return list
}

func (w *world) sum(costs []*pddl.Expression, b binding) *big.Rat {
	sum := new(big.Rat)
	for _, cost := range costs {
		value := w.Evaluate(cost, b.fill)
		if value == nil {
			return nil
		}
		sum.Add(sum, value)
	}
	return sum
}

// reads returns the literals of the effect's conditions, and their negations, since it depends on both.
func (e *effect) reads() []literal {
	all := formula{parts: e.conditions}
	list := all.mentions(nil)
	for _, l := range list {
		list = append(list, literal{l.fact, !l.negated, l.when})
	}
	return list
}

// restart makes the step one that has not begun.
func (o *occurrence) restart() {
	all := formula{parts: o.needs}
	o.conditions, o.effects, o.live = all.mentions(nil), nil, slices.Clone(o.possible)
}

// reach takes the step to one of its moments. The effects whose conditions have all
// held so far stay live. As in VAL, only those count as reading their conditions.
func (o *occurrence) reach(when pddl.Moment, holds func(literal) bool) {
	o.live = slices.DeleteFunc(o.live, func(e effect) bool { return unmet(e.conditions, when, holds) != nil })
	if when == pddl.OverAll {
		return
	}
	isOfOtherMoment := func(l literal) bool { return l.when != when }
	for _, e := range o.live {
		o.conditions = append(o.conditions, slices.DeleteFunc(e.reads(), isOfOtherMoment)...)
		o.effects = append(o.effects, slices.DeleteFunc(slices.Clone(e.literals), isOfOtherMoment)...)
	}
}

// runAlone takes the step through all its moments with nothing in between, and has it read the
// conditions of all its effects.
func (o *occurrence) runAlone(now state) {
	o.restart()
	reads := slices.Clip(o.conditions)
	for _, when := range []pddl.Moment{pddl.AtStart, pddl.OverAll, pddl.AtEnd} {
		o.reach(when, now.holds)
		now.apply(o.effects, when)
	}
	for _, e := range o.possible {
		reads = append(reads, e.reads()...)
	}
	o.conditions = reads
}

// totalCost returns the cost of the steps that have run, or nil if the problem has no such metric.
func totalCost(p *pddl.Problem, steps []*occurrence) (*big.Rat, error) {
	total := new(big.Rat)
	for _, o := range steps {
		for _, e := range o.live {
			if e.cost == nil {
				return nil, o.violation("has no cost in this problem")
			}
			total.Add(total, e.cost)
		}
	}
	if p.InitialCost == nil {
		return nil, nil
	}
	return total.Add(total, p.InitialCost), nil
}
