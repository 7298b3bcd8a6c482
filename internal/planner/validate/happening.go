package validate

import (
	"maps"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// windows returns how close moments may be and still count as one. For VAL that
// is a tenth of its tolerance, which is 0.01 by default and often set to 0.001 or less.
func windows() []*big.Rat { return []*big.Rat{big.NewRat(1, 1000), big.NewRat(1, 10000), new(big.Rat)} }

// snap is the start or the end of a step. A plain action has only a start, and so has a timed literal.
type snap struct {
	*occurrence
	when pddl.Moment
	time *big.Rat
}

// snapsOf returns the snaps in order of time. As in VAL, a stated duration sets the end.
func (w *world) snapsOf(steps []*occurrence) []snap {
	var snaps []snap
	for _, l := range w.Timed {
		change := binding{}.literal(l.Literal)
		name := pddl.Atom{Name: "at", Args: []string{Decimal(l.Time), change.String()}}
		o := &occurrence{index: noStep, action: name, start: l.Time, possible: []effect{{literals: []literal{change}}}}
		snaps = append(snaps, snap{o, pddl.AtStart, l.Time})
	}
	for _, o := range steps {
		snaps = append(snaps, snap{o, pddl.AtStart, o.start})
		if o.durative {
			snaps = append(snaps, snap{o, pddl.AtEnd, new(big.Rat).Add(o.start, o.stated)})
		}
	}
	slices.SortStableFunc(snaps, func(a, b snap) int { return a.time.Cmp(b.time) })
	return snaps
}

// checkHappenings runs a plan by the rules of PDDL 2.1. A happening is the snaps of
// one moment. Their conditions hold before it, none changes a fact that another
// mentions, and after it the invariants of the running steps hold. Without durative
// actions the makespan is the number of happenings. As in VAL, the goal must hold after the
// last timed literal, but that does not count for the makespan.
func (w *world) checkHappenings(steps []*occurrence, window *big.Rat) (*big.Rat, *Violation) {
	now, makespan := maps.Clone(w.initial), new(big.Rat)
	timed := pddl.Standard.UsesSnaps(w.Problem)
	var running []*occurrence
	for snaps := w.snapsOf(steps); len(snaps) > 0; {
		size := slices.IndexFunc(snaps, func(s snap) bool { return !isNear(s.time, snaps[0].time, window) })
		if size < 0 {
			size = len(snaps)
		}
		happening := snaps[:size]
		snaps = snaps[size:]
		if v := now.checkSnaps(happening); v != nil {
			return nil, v
		}
		running = now.happen(happening, running)
		if v := now.checkInvariants(running, happening[0].time); v != nil {
			return nil, v
		}
		if !timed {
			makespan.Add(makespan, big.NewRat(1, 1))
			continue
		}
		for _, sn := range happening {
			if sn.index != noStep {
				makespan = sn.time
			}
		}
	}
	return makespan, w.checkGoal(now)
}

// role is what a snap does with a fact. Snaps that have different ones cannot happen together.
type role uint8

const (
	reads role = iota
	adds
	deletes
)

// use is a fact, and what is done with it.
type use struct {
	fact string
	role role
}

// uses returns what the step does at a moment: its conditions, its deletions, and then its additions.
func (o *occurrence) uses(when pddl.Moment) []use {
	var conditions, deletions, additions []use
	for _, c := range o.conditions {
		if c.when == when {
			conditions = append(conditions, use{c.fact, reads})
		}
	}
	for _, e := range o.effects {
		switch {
		case e.when != when:
		case e.negated:
			deletions = append(deletions, use{e.fact, deletes})
		default:
			additions = append(additions, use{e.fact, adds})
		}
	}
	return slices.Concat(conditions, deletions, additions)
}

func (s state) checkSnaps(happening []snap) *Violation {
	users := map[use]*occurrence{}
	for _, sn := range happening {
		if c := unmet(sn.needs, sn.when, s.holds); c != nil {
			return sn.violationAt(sn.time, "needs %v%s, which does not hold", c, sn.place())
		}
		if sn.when == pddl.AtStart {
			sn.restart()
		}
		sn.reach(sn.when, s.holds)
		uses := sn.uses(sn.when)
		for _, u := range uses {
			for _, r := range []role{reads, adds, deletes} {
				if other := users[use{u.fact, r}]; other != nil && r != u.role {
					return sn.interference(other, u.fact)
				}
			}
		}
		for _, u := range uses {
			users[u] = sn.occurrence
		}
	}
	return nil
}

// interference blames a step rather than a timed literal.
func (s snap) interference(other *occurrence, fact string) *Violation {
	blamed := s.occurrence
	if blamed.index == noStep {
		blamed, other = other, blamed
	}
	return blamed.violationAt(s.time, "and %v interfere on %s at %s", other.action, fact, Decimal(s.time))
}

func (s snap) place() string {
	if s.when == pddl.AtEnd {
		return " at its end"
	}
	return ""
}

// happen applies the snaps, and returns the steps that then run.
func (s state) happen(happening []snap, running []*occurrence) []*occurrence {
	for _, sn := range happening {
		s.apply(sn.effects, sn.when)
		if sn.when == pddl.AtEnd {
			running = slices.DeleteFunc(running, func(o *occurrence) bool { return o == sn.occurrence })
		} else if sn.durative {
			running = append(running, sn.occurrence)
		}
	}
	return running
}

func (s state) checkInvariants(running []*occurrence, time *big.Rat) *Violation {
	for _, o := range running {
		if c := unmet(o.needs, pddl.OverAll, s.holds); c != nil {
			return o.violationAt(time, "needs %v throughout, which does not hold after %s", c, Decimal(time))
		}
		o.reach(pddl.OverAll, s.holds)
	}
	return nil
}
