// Package learn is lazy clause generation: search that learns a clause from each
// conflict, over the engine's bound and equality literals.
package learn

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

type mark uint8

const (
	unmarked  mark = iota
	needed         // its literal is in the clause so far
	resolved       // replaced by its explanation
	redundant      // implied by the clause's literals
	essential      // not known to be
)

// analysis derives the first-UIP clause of a conflict. It marks events, and keeps
// for each the weakest literal that serves everything it was cited for.
type analysis struct {
	e       *engine.Engine
	events  []engine.Event
	marks   []mark
	needs   []engine.Lit
	marked  []int32
	atLevel []int32 // needed events, by level
	stack   []engine.Lit
	kept    []int32
	ranges  []impliedRange
	serial  int64
	allowed int64 // the work at which minimisation gives up

	clause   []engine.Lit
	backjump int
	glue     int
}

// impliedRange is the bounds that a clause's later literals give one variable.
type impliedRange struct{ lo, hi, serial int64 }

func (a *analysis) reset() {
	for _, at := range a.marked {
		a.marks[at] = unmarked
	}
	a.marked, a.events = a.marked[:0], a.e.Events()
	if missing := len(a.events) - len(a.marks); missing > 0 {
		a.marks = append(a.marks, make([]mark, missing)...)
		a.needs = append(a.needs, make([]engine.Lit, missing)...)
	}
	a.atLevel = slices.Grow(a.atLevel[:0], a.e.Level()+1)[:a.e.Level()+1]
	clear(a.atLevel)
}

func (a *analysis) require(lits []engine.Lit) {
	for _, l := range lits {
		switch at := a.e.Position(l); {
		case at < 0:
		case a.marks[at] == needed:
			a.needs[at] = a.events[at].Merge(a.needs[at], l)
		default:
			a.marks[at], a.needs[at] = needed, l
			a.marked = append(a.marked, at)
			a.atLevel[a.events[at].Level]++
		}
	}
	a.stack = lits[:0]
}

// run analyses the engine's conflict. It reports false if that depends on no decision.
func (a *analysis) run() bool {
	start := a.e.Work()
	a.reset()
	a.require(a.e.AppendConflict(a.stack[:0]))
	for at := int32(len(a.events)) - 1; at >= 0; at-- {
		if a.marks[at] != needed {
			continue
		}
		level := a.events[at].Level
		if a.atLevel[level] == 1 {
			a.allowed = 2*a.e.Work() - start + minimisationWork
			a.finish(at)
			return true
		}
		a.marks[at] = resolved
		a.atLevel[level]--
		a.require(a.e.AppendExplanation(a.stack, at, a.needs[at]))
	}
	return false
}

func (a *analysis) finish(uip int32) {
	involved := len(a.marked)
	a.kept = a.kept[:0]
	for _, at := range a.marked[:involved] {
		if a.marks[at] == needed {
			a.kept = append(a.kept, at)
		}
	}
	slices.Sort(a.kept)
	a.e.Charge(8 * involved)

	if a.ranges == nil {
		a.ranges = make([]impliedRange, a.e.Network().Vars())
	}
	a.serial++
	a.clause, a.backjump, a.glue = a.clause[:0], 0, 0
	lastLevel := int32(-1)
	// Latest first, so that a literal is dropped only for earlier ones and for those that are
	// sure to stay. No two are then dropped for each other.
	for _, at := range slices.Backward(a.kept) {
		l, level := a.needs[at], a.events[at].Level
		if at != uip && (a.subsumed(l) || a.followsFromClause(at, l, 0)) {
			continue
		}
		a.keep(l)
		if len(a.clause) == 2 {
			a.backjump = int(level)
		}
		if level != lastLevel {
			a.glue++
			lastLevel = level
		}
	}
}

// followsFromClause reports whether other literals of the clause imply this one.
func (a *analysis) followsFromClause(at int32, l engine.Lit, depth int) bool {
	if a.events[at].IsDecision() || depth > deepestMinimisation || a.e.Work() > a.allowed {
		return false
	}
	base := len(a.stack)
	a.stack = a.e.AppendExplanation(a.stack, at, l)
	follows := true
	for i, end := base, len(a.stack); i < end && follows; i++ {
		follows = a.covered(a.stack[i], depth)
	}
	a.stack = a.stack[:base]
	return follows
}

func (a *analysis) covered(l engine.Lit, depth int) bool {
	at := a.e.Position(l)
	if at < 0 || a.subsumed(l) {
		return true
	}
	switch event := &a.events[at]; a.marks[at] {
	case needed, redundant:
		return event.Merge(a.needs[at], l) == a.needs[at]
	case unmarked:
		if a.atLevel[event.Level] == 0 {
			return false
		}
	default:
		return false
	}
	follows := a.followsFromClause(at, l, depth+1)
	a.marks[at], a.needs[at], a.marked = essential, l, append(a.marked, at)
	if follows {
		a.marks[at] = redundant
	}
	return follows
}

// keep puts the negation of l in the clause for good.
func (a *analysis) keep(l engine.Lit) {
	a.clause = append(a.clause, l.Not())
	r := &a.ranges[l.Var]
	if r.serial != a.serial {
		*r = impliedRange{a.e.RootMin(l.Var), a.e.RootMax(l.Var), a.serial}
	}
	if l.Op == engine.OpGE || l.Op == engine.OpEQ {
		r.lo = l.Value
	}
	if l.Op == engine.OpLE || l.Op == engine.OpEQ {
		r.hi = l.Value
	}
}

// subsumed reports whether the literals that were kept on its variable imply l.
func (a *analysis) subsumed(l engine.Lit) bool {
	switch r := &a.ranges[l.Var]; {
	case r.serial != a.serial:
		return false
	case l.Op == engine.OpNE:
		return l.Value < r.lo || l.Value > r.hi
	default:
		return l.Accepts(r.lo) && l.Accepts(r.hi)
	}
}

// appendDecisions appends the decisions from which some true literals follow. It keeps their slice.
func (a *analysis) appendDecisions(decisions, lits []engine.Lit, byLevel func(level int) engine.Lit) []engine.Lit {
	a.reset()
	a.require(lits)
	for at := int32(len(a.events)) - 1; at >= 0; at-- {
		if a.marks[at] != needed {
			continue
		}
		if a.events[at].IsDecision() {
			decisions = append(decisions, byLevel(int(a.events[at].Level)))
		}
		// Even a decision may rest on something: x != v moves a bound only if that was v.
		a.require(a.e.AppendExplanation(a.stack, at, a.needs[at]))
	}
	return decisions
}
