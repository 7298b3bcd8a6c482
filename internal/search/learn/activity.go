package learn

import (
	"iter"
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Style is how an Activity branches.
type Style struct {
	// Guided makes the target, when there is one, override saved phases.
	Guided bool
	// Literals turns on branching on literals.
	Literals bool
	// Optimistic sends each term of the cost toward its best value, whatever its phase.
	Optimistic bool
}

// Activity branches on what took part in recent conflicts: on literals first, if
// asked to, and then on variables. Each goes toward its variable's phase, which
// is the value it last had, or the target's.
type Activity struct {
	Style

	program     *compile.Program
	e           *engine.Engine
	atoms, vars ranking
	phase       []int64
	target      []int64
	slope       []int8 // by variable: the sign of its term in the cost
	depth       targetPhase
	unit, runs  int64
	modes       modes
}

// NewActivity returns a brancher whose runs follow the Luby sequence times unit.
// Before any conflict it takes the primary variables in order or, with a random
// source, shuffled.
func NewActivity(p *compile.Program, e *engine.Engine, unit int64, shuffle *rand.Rand) *Activity {
	n := p.Net.Vars()
	a := &Activity{program: p, e: e, phase: strategy.Minima(nil, e), slope: make([]int8, n), unit: unit}
	a.vars.grow(n)
	a.forget(shuffle)
	for _, t := range p.CostTerms {
		a.slope[t.Var] = 1
		if t.Coef < 0 {
			a.slope[t.Var], a.phase[t.Var] = -1, e.Max(t.Var)
		}
	}
	return a
}

// forget ranks the variables as if there had been no conflict. The phases stay.
func (a *Activity) forget(shuffle *rand.Rand) {
	const declaredEarly, primary = 1e-9, 1e-6 // both far below one conflict's reward
	a.atoms.reset()
	a.vars.reset()
	n := len(a.vars.score)
	for x := range n {
		a.e.Poll()
		a.vars.score[x] = declaredEarly * float64(n-x) / float64(n)
	}
	for _, x := range a.program.Primary {
		a.e.Poll()
		a.vars.score[x] += primary
		if shuffle != nil {
			a.vars.score[x] += primary * shuffle.Float64()
		}
	}
	for x := range n {
		a.e.Poll()
		a.vars.insert(int32(x))
	}
}

// Branch implements strategy.Brancher.
func (a *Activity) Branch() (engine.Lit, bool) {
	e := a.e
	for a.Literals && len(a.atoms.heap) > 0 {
		l := e.Meaning(engine.Atom(2 * a.atoms.heap[0]))
		if e.IsFalse(l) {
			l = l.Not()
		} else if !e.IsTrue(l) {
			if !l.Accepts(a.wanted(l.Var)) {
				l = l.Not()
			}
			return l, true
		}
		e.Charge(12)
		a.atoms.park(e.TrueSince(l))
	}
	for len(a.vars.heap) > 0 {
		x := engine.Var(a.vars.heap[0])
		if !e.Fixed(x) {
			return a.toward(x, a.wanted(x)), true
		}
		e.Charge(12)
		a.vars.park(e.TrueSince(engine.EQ(x, e.Min(x))))
	}
	return engine.Lit{}, false
}

func (a *Activity) wanted(x engine.Var) int64 {
	v := a.phase[x]
	switch {
	case a.Optimistic && a.slope[x] > 0:
		return a.e.Min(x)
	case a.Optimistic && a.slope[x] < 0:
		return a.e.Max(x)
	case a.Guided && a.target != nil && !a.modes.focusing():
		v = a.target[x]
	}
	return max(a.e.Min(x), min(v, a.e.Max(x)))
}

func (a *Activity) toward(x engine.Var, v int64) engine.Lit {
	e := a.e
	switch {
	case x == a.program.Cost:
		return engine.LE(x, branch.Middle(e, x))
	case a.Optimistic && a.slope[x] != 0 && !a.small(x):
		return a.cheaper(x)
	case a.small(x) && e.Has(x, v):
		return engine.EQ(x, v)
	case v == e.Max(x):
		return engine.GE(x, v)
	}
	return engine.LE(x, v)
}

// cheaper returns the literal that a term of the cost is at its best or, if it is wide,
// in its better half: each failure would else cost it only one value.
func (a *Activity) cheaper(x engine.Var) engine.Lit {
	e := a.e
	var room int64
	if !a.small(x) {
		room = (e.Max(x) - e.Min(x) - 1) / 2
	}
	if a.slope[x] < 0 {
		return engine.GE(x, e.Max(x)-room)
	}
	return engine.LE(x, e.Min(x)+room)
}

func (a *Activity) small(x engine.Var) bool {
	return a.e.RootMax(x)-a.e.RootMin(x) < smallSpan
}

// Propagated implements strategy.Brancher. Conflicts reach it through reward.
func (a *Activity) Propagated(strategy.Step) {}

// Solved makes the engine's solution, or what it has of one, the target and the phases.
func (a *Activity) Solved() {
	a.depth.random = nil
	for x := range a.phase {
		a.phase[x] = a.wanted(engine.Var(x))
	}
	a.target = append(a.target[:0], a.phase...)
	a.e.Charge(len(a.phase))
}

// Toward replaces the target and the phases, and sets Guided.
func (a *Activity) Toward(values []int64, guided bool) {
	a.Guided = guided
	a.target = append(a.target[:0], values...)
	copy(a.phase, values)
	a.e.Charge(len(values) / 8)
}

// Restarted implements strategy.Brancher.
func (a *Activity) Restarted() int64 {
	a.rephase()
	a.modes.restarted()
	if a.modes.focused {
		return longestFocusedRun * a.unit
	}
	a.runs++
	return a.unit * int64(strategy.Luby(uint64(a.runs)))
}

func (a *Activity) reward(c *analysis) {
	a.recordTarget()
	for _, at := range c.marked {
		if c.marks[at] != needed && c.marks[at] != resolved {
			continue
		}
		l := c.needs[at]
		if l.Var == a.program.Cost {
			continue
		}
		a.vars.bump(int32(l.Var))
		if a.Literals && (c.marks[at] == needed || a.small(l.Var)) {
			atom := a.e.Intern(l)
			a.atoms.grow(a.e.Atoms() / 2)
			a.atoms.bump(int32(atom / 2))
		}
	}
	a.e.Charge(8 * len(c.marked))
	a.vars.decay(activityDecay)
	if a.Literals {
		a.atoms.decay(activityDecay)
	}
}

// backtrack saves phases, and returns what it reopens to the heaps.
func (a *Activity) backtrack(level int) {
	e := a.e
	changed := e.ChangedAbove(level)
	for i := range changed {
		x := changed[i].Var
		a.phase[x] = max(e.Min(x), min(a.phase[x], e.Max(x)))
	}
	e.Charge(2 * len(changed))
	e.Backtrack(level)
	a.atoms.backtrack(level)
	a.vars.backtrack(level)
}

// Follow aims at values of some of the problem's variables, and at what they imply for
// the others. The engine is at a fixpoint at its root, and is left there.
func (a *Activity) Follow(values iter.Seq2[int, int64]) {
	strategy.Suppose(a.program, a.e, values)
	a.Solved()
	a.e.Backtrack(0)
	for i, v := range values {
		a.target[a.program.Vars[i]], a.phase[a.program.Vars[i]] = v, v
	}
}
