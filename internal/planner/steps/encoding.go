package steps

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// workPerClause is about what adding one costs, in the engine's units.
const workPerClause = 60

// encoding is an engine with variables for so many ticks, and the clauses of the first of them.
type encoding struct {
	layout
	task           *task.Task
	earliest       []int64 // start of each action
	deleters       [][]int32
	engine         *engine.Engine
	ticks, encoded int64
	clause         []engine.Lit
	ok             bool
	stop           *atomic.Bool
}

// newEncoding returns nil if it is told to stop.
func newEncoding(t *task.Task, earliest []int64, r *rivals, ticks int64, stop *atomic.Bool) *encoding {
	c := &encoding{layout: newLayout(t), task: t, earliest: earliest, ticks: ticks, encoded: -1, ok: true, stop: stop}
	c.deleters = t.Invert(t.Atoms, func(a *task.Action) []int32 { return a.Del })
	net, count, boolean := engine.NewNetwork(), int(c.width)*int(ticks+1), ir.Range(0, 1)
	net.Reserve(count+firstVar, 1)
	for range count {
		if stop.Load() {
			return nil
		}
		net.NewVar(boolean)
	}
	net.Add(&exclusion{layout: &c.layout, rivals: r, ticks: ticks, stop: stop})
	c.engine = engine.New(net, stop)
	if stop.Load() {
		return nil
	}
	c.engine.Charge(workPerClause * count)
	return c
}

func (c *encoding) variables() []engine.Var {
	all := make([]engine.Var, c.engine.Network().Vars())
	for x := range all {
		all[x] = engine.Var(x)
	}
	return all[firstVar:]
}

func (c *encoding) require(lits ...engine.Lit) {
	c.engine.Charge(workPerClause)
	c.ok = c.ok && !c.stop.Load() && c.engine.AddClause(lits, 0)
}

// addTick states how the next tick follows from those before. The engine is at
// its root. It reports false if that was told to stop.
func (c *encoding) addTick() bool {
	c.encoded++
	now := c.encoded
	if now == 0 {
		c.addInitialState()
	} else {
		c.addChange(now)
	}
	for _, p := range c.task.Goal {
		c.require(c.goalAt(now).Not(), c.holds(p, now))
	}
	return c.ok && c.engine.Propagate()
}

func (c *encoding) addInitialState() {
	initial := task.NewSet(c.task.Atoms, c.task.Init...)
	for p := range c.atoms {
		if initial.Has(p) {
			c.require(c.holds(p, 0))
		} else {
			c.require(c.holds(p, 0).Not())
		}
	}
	for a := range c.actions {
		for tick := range min(c.earliest[a], c.ticks+1) {
			c.require(c.starts(a, tick).Not())
			c.require(c.runs(a, tick).Not())
		}
	}
}

func (c *encoding) addChange(now int64) {
	for a := range c.actions {
		if c.ok && now > c.earliest[a] {
			c.addRunning(a, now-1)
			c.addEnding(a, now)
		}
	}
	for p := range c.atoms {
		c.addFrame(c.holds(p, now-1), c.holds(p, now).Not(), c.task.Adders[p], now)
		c.addFrame(c.holds(p, now-1).Not(), c.holds(p, now), c.deleters[p], now)
	}
}

// addRunning states that preconditions hold while an action runs: whatever would
// delete one interferes with it.
func (c *encoding) addRunning(a int32, tick int64) {
	action, idle := &c.task.Actions[a], c.runs(a, tick).Not()
	for _, p := range action.Pre {
		c.require(idle, c.holds(p, tick))
		if !slices.Contains(action.Del, p) {
			c.require(idle, c.holds(p, tick+1))
		}
	}
	if action.Duration == 1 {
		return
	}
	c.clause = append(c.clause[:0], idle)
	for start := max(tick-action.Duration+1, c.earliest[a]); start <= tick; start++ {
		c.require(c.starts(a, start).Not(), c.runs(a, tick))
		c.clause = append(c.clause, c.starts(a, start))
	}
	c.require(c.clause...)
}

// ends returns the literal that an action ends at a tick.
func (c *encoding) ends(a int32, tick int64) engine.Lit {
	start := tick - c.task.Actions[a].Duration
	if start < c.earliest[a] {
		return engine.False()
	}
	return c.starts(a, start)
}

func (c *encoding) addEnding(a int32, now int64) {
	action, notEnding := &c.task.Actions[a], c.ends(a, now).Not()
	for _, p := range action.Add {
		c.require(notEnding, c.holds(p, now))
	}
	for _, p := range action.Del {
		c.require(notEnding, c.holds(p, now).Not())
	}
}

// addFrame states that an atom changes only when one of its causes ends.
func (c *encoding) addFrame(before, after engine.Lit, causes []int32, now int64) {
	c.clause = append(c.clause[:0], before, after)
	for _, a := range causes {
		c.clause = append(c.clause, c.ends(a, now))
	}
	c.require(c.clause...)
}

// plan returns the steps of the engine's solution that end within the horizon.
func (c *encoding) plan(horizon int64) []task.Step {
	var steps []task.Step
	for a := range c.actions {
		for start := range horizon - c.task.Actions[a].Duration + 1 {
			if c.engine.IsTrue(c.starts(a, start)) {
				steps = append(steps, task.Step{Action: a, Start: start})
			}
		}
	}
	return steps
}
