package components

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/search/core"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/relaxed"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

const (
	// Presolving and compiling a component takes about workPerTerm and bytesPerTerm for each of its terms.
	workPerTerm, bytesPerTerm = 400, 256
	// sliceWork is what a strategy gets of a component's turn.
	sliceWork = 1 << 19
)

// component is a small race with a board of its own.
type component struct {
	*presolve.Component
	outer   *strategy.Env
	port    strategy.Port
	program *compile.Program // nil once it is closed
	solvers []*solver        // the next one first
	adopted *strategy.Solution
	refuted bool
}

type solver struct {
	kind     strategy.Kind
	env      *strategy.Env
	strategy strategy.Strategy // nil until its first slice
}

func newComponent(outer *strategy.Env, model *presolve.Component) *component {
	kinds := []strategy.Kind{learn.Kinds()[0], relaxed.Kinds()[0], core.Kind()}
	ports := strategy.Sharing(sharing.Everything()).Board(len(kinds)+1, false)
	c := &component{Component: model, outer: outer, port: ports[len(kinds)]}
	c.port.Prove(model.Min(model.Cost))
	outer.Stats.Work += int64(workPerTerm * presolve.Measure(model.Model).Terms)
	c.program, c.Model = compile.Alone(model.Model, outer.Stop), nil
	for i, kind := range kinds {
		c.solvers = append(c.solvers, &solver{kind: kind, env: &strategy.Env{
			Problem: &ir.Problem{}, Port: ports[i], Rand: outer.Rand, Stop: outer.Stop, Room: outer.Room, Optional: true, Submit: c.submit,
			Program:   func(compile.Flavour) *compile.Program { return c.program },
			Structure: func() *structure.Structure { return c.program.Structure },
		}})
	}
	return c
}

// submit takes the values of the component's Vars, of which the cost is the last.
func (c *component) submit(values []int64) {
	c.port.Offer(&strategy.Solution{Values: values, Cost: values[len(values)-1]})
}

// play runs the next strategy for a slice. What it concludes counts only if the race has not been stopped.
func (c *component) play() {
	if c.program == nil {
		return
	}
	c.adopt()
	s := c.solvers[0]
	c.solvers = c.solvers[1:]
	before := s.env.Stats
	if s.strategy == nil {
		s.strategy = s.kind.New(s.env, strategy.Defaults(s.kind.Keys))
	}
	if s.strategy == nil {
		return
	}
	status := s.strategy.Run(1 + int64(sliceWork*(1-before.Discount)))
	c.outer.Stats.Work += s.env.Stats.Work - before.Work + 1
	c.outer.Stats.Decisions += s.env.Stats.Decisions - before.Decisions
	c.outer.Stats.Conflicts += s.env.Stats.Conflicts - before.Conflicts
	best := c.port.Best()
	switch {
	case status == strategy.Exhausted && best == nil:
		c.refuted = true
	case status == strategy.Exhausted:
		c.port.Prove(best.Cost)
	case status == strategy.Paused:
		c.solvers = append(c.solvers, s)
	}
	if len(c.solvers) == 0 || best != nil && c.port.Bound() >= best.Cost {
		c.program, c.solvers = nil, nil
	}
}

// adopt offers the component's share of the race's best solution, if presolve has left that.
func (c *component) adopt() {
	best, p := c.outer.Port.Best(), c.program
	if best == c.adopted {
		return
	}
	c.adopted = best
	e := c.solvers[0].env.NewSymmetricEngine(p)
	ok := true
	for i, owner := range c.Owners {
		if ok && owner >= 0 && !e.Fixed(p.Vars[i]) { // presolve may have fixed it, or eliminated it
			ok = e.Fix(p.Vars[i], best.Values[owner], engine.Given())
		}
	}
	if ok && strategy.Complete(p, e, p.CostTerms) && !e.Stopped() {
		c.submit(p.Values(e))
	}
	c.outer.Stats.Work += e.Work()
}
