package shape

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// mostRefusals is how many values may fail before a proposal is given up.
const mostRefusals = 100

// Completer turns the values of some variables into a solution.
type Completer struct {
	env     *strategy.Env
	program *compile.Program
	e       *engine.Engine
}

// NewCompleter returns nil if it is stopped, or if the problem plainly has no solution.
func NewCompleter(env *strategy.Env) *Completer {
	p := env.Program(compile.ForMAC)
	if p == nil {
		return nil
	}
	c := &Completer{env: env, program: p, e: env.NewSymmetricEngine(p)}
	if !c.e.Propagate() {
		return nil
	}
	return c
}

// Has reports whether a variable of the problem still has the value, after propagation.
func (c *Completer) Has(variable int, value int64) bool {
	if x := c.program.Vars[variable]; !c.program.Eliminated(variable) {
		return value >= c.e.Min(x) && value <= c.e.Max(x) && c.e.Has(x, value)
	}
	return c.env.Problem.Vars[variable].Domain.Contains(value)
}

// Broken reports whether the completer can do no more.
func (c *Completer) Broken() bool { return c.e.Interrupted() || c.e.Stopped() }

// Propose submits a solution that keeps as much of the proposal as it can, if it
// finds one without search. It returns the work that this took, and whether it kept all.
func (c *Completer) Propose(proposal []ir.Assignment) (work int64, whole bool) {
	start := c.e.Work()
	var wanted []engine.Lit
	for _, a := range proposal {
		if x := c.program.Vars[a.Var]; !c.program.Eliminated(a.Var) {
			wanted = append(wanted, engine.EQ(x, a.Value))
		}
	}
	whole = c.try(wanted...)
	refusals := 0
	for i := 0; !whole && i < len(wanted) && refusals < mostRefusals && !c.Broken(); i++ {
		if !c.try(wanted[i]) {
			refusals++
		}
	}
	solved := refusals < mostRefusals && c.fixTheRest()
	if solved {
		c.env.Submit(c.program.Values(c.e))
	}
	c.e.Backtrack(0)
	return c.e.Work() - start, whole && solved
}

// try makes the literals hold on a new level, or else changes nothing.
func (c *Completer) try(lits ...engine.Lit) bool {
	level, ok := c.e.Level(), !c.Broken()
	c.e.Push()
	for i := 0; ok && i < len(lits); i++ {
		ok = c.e.Set(lits[i], engine.Given())
	}
	if ok {
		ok = c.e.Propagate()
	}
	if !ok {
		c.e.Backtrack(level)
	}
	return ok
}

// fixTheRest gives every open variable its least value that propagation allows.
func (c *Completer) fixTheRest() bool {
	e, refusals := c.e, 0
	c.try(engine.LE(c.program.Cost, e.Min(c.program.Cost)))
	for x := range engine.Var(c.program.Net.Vars()) {
		for !e.Fixed(x) {
			least := engine.LE(x, e.Min(x))
			if c.try(least) {
				break
			}
			refusals++
			if refusals > mostRefusals || !c.try(least.Not()) {
				return false
			}
		}
	}
	return !c.Broken()
}
