package validate

import (
	"maps"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// checkConservative runs a plan by the rules of CPT. An action's conditions must
// hold when it starts, its effects count from its end, and no two that interfere may overlap.
// The same conditional effects then happen as if the steps ran one after another.
func (w *world) checkConservative(steps []*occurrence) (*big.Rat, *Violation) {
	slack, now, makespan := slackOf(steps), maps.Clone(w.initial), new(big.Rat)
	var running []*occurrence
	for _, o := range steps {
		running = now.finish(running, new(big.Rat).Add(o.start, slack))
		if v := o.checkAgainst(running); v != nil {
			return nil, v
		}
		if v := o.checkIn(now); v != nil {
			return nil, v
		}
		running = append(running, o)
		makespan = later(makespan, o.end())
	}
	now.finish(running, makespan)
	return makespan, w.checkGoal(now)
}

// finish applies the actions that have ended by the given time, and returns the
// others. Their order does not matter, because they do not interfere.
func (s state) finish(running []*occurrence, by *big.Rat) []*occurrence {
	var still []*occurrence
	for _, o := range running {
		if o.end().Cmp(by) > 0 {
			still = append(still, o)
			continue
		}
		s.apply(o.effects, pddl.AtStart)
		s.apply(o.effects, pddl.AtEnd)
	}
	return still
}

func (o *occurrence) checkIn(now state) *Violation {
	started := state{}
	started.apply(o.effects, pddl.AtStart)
	holds := func(l literal) bool {
		if _, changed := started[l.fact]; changed && l.when != pddl.AtStart {
			return started.holds(l)
		}
		return now.holds(l)
	}
	for _, when := range []pddl.Moment{pddl.AtStart, pddl.OverAll, pddl.AtEnd} {
		if c := unmet(o.needs, when, holds); c != nil {
			return o.violation("needs %v, which does not hold", c)
		}
	}
	return nil
}

func (o *occurrence) checkAgainst(running []*occurrence) *Violation {
	for _, other := range running {
		fact := o.spoils(other)
		if fact == "" {
			fact = other.spoils(o)
		}
		if fact != "" {
			return o.violation("overlaps %v, which ends at %s, and they interfere on %s", other.action, Decimal(other.end()), fact)
		}
	}
	return nil
}

// spoils returns a fact that o sets against a condition or an effect of the other, or "".
func (o *occurrence) spoils(other *occurrence) string {
	for _, e := range o.effects {
		opposes := func(l literal) bool { return l.fact == e.fact && l.negated != e.negated }
		if slices.ContainsFunc(other.conditions, opposes) || slices.ContainsFunc(other.effects, opposes) {
			return e.fact
		}
	}
	return ""
}
