package compile

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/flatten"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
	"github.com/regatta-solver/regatta/internal/propagator/schedule"
	"github.com/regatta-solver/regatta/internal/propagator/table"
)

// pairwiseLimit is the longest at-most-one that is posted as binary clauses.
const pairwiseLimit = 4

type compiler struct {
	*Program
	stop            *atomic.Bool
	tables          table.Tables
	equations       map[string]*ir.Tuples
	tuplesLeft      int64  // for equations
	transitionsLeft int    // for automata
	entriesLeft     int    // for elements
	quantities      []bool // by variable, once an element needs it
	presolved       bool
	origin          flat.Origin
	clauseOrigins   []int32
}

// Compile returns the network of one flavour, or nil once stop is set.
func (plan *Plan) Compile(flavour Flavour, stop *atomic.Bool) *Program {
	defer interrupt.Catch()
	target := flatten.ForMAC
	if flavour == ForLearning {
		target = flatten.ForLearning
	}
	m := flatten.Lower(plan.Model, target, plan.keep != presolve.AsWritten, stop)
	if m == nil {
		return nil
	}
	c := &compiler{
		Program: newProgram(plan, m, flavour), stop: stop, presolved: plan.keep != presolve.AsWritten,
		equations: map[string]*ir.Tuples{}, tuplesLeft: equationBudget, transitionsLeft: transitionBudget, entriesLeft: entryBudget,
		origin: flat.NoOrigin,
	}
	c.Net.StopAt(stop)
	c.Net.Reserve(len(m.Domains), len(m.Rows)+len(m.Globals))
	for _, d := range m.Domains[1:] {
		c.Net.NewVar(d)
	}
	each(c, m.Rows, c.postRow)
	each(c, m.Globals, c.postGlobal)
	each(c, m.AtMostOnes, c.postAtMostOne)
	each(c, m.Indicators, c.postIndicator)
	each(c, m.Clauses, c.postClause)
	if stop.Load() {
		return nil
	}
	if c.presolved {
		c.setOrigin(flat.NoOrigin)
		schedule.Precedences(c.Net, c.Structure)
	}
	c.setOrigin(flat.NoOrigin)
	c.Origins = append(c.Origins, c.clauseOrigins...)
	c.Starts = structure.Starts(c.Structure.Stated())
	c.Net.Seal()
	return c.Program
}

func each[Item flat.Row | flat.Global | flat.AtMostOne | flat.Indicator | flat.Clause](c *compiler, items []Item, post func(*Item)) {
	for i := 0; i < len(items) && !c.stop.Load(); i++ {
		post(&items[i])
	}
}

// setOrigin closes the run of propagators and clauses that belong to the current origin.
func (c *compiler) setOrigin(next flat.Origin) {
	for len(c.Origins) < c.Net.Propagators() {
		c.Origins = append(c.Origins, int32(c.origin))
	}
	for len(c.clauseOrigins) < c.Net.Constraints()-c.Net.Propagators() {
		c.clauseOrigins = append(c.clauseOrigins, int32(c.origin))
	}
	c.origin = next
}

func (c *compiler) postClause(item *flat.Clause) {
	c.setOrigin(item.Origin)
	c.clause(item.Lits...)
}

// clause posts the literals that are still open. It may keep the slice.
func (c *compiler) clause(lits ...engine.Lit) {
	if slices.ContainsFunc(lits, c.Flat.Entails) {
		return
	}
	refuted := func(l engine.Lit) bool { return c.Flat.Entails(l.Not()) }
	if slices.ContainsFunc(lits, refuted) {
		lits = slices.DeleteFunc(slices.Clone(lits), refuted)
	}
	c.Net.AddClause(lits...)
}

func (c *compiler) postIndicator(item *flat.Indicator) {
	c.setOrigin(item.Origin)
	on, l := engine.GE(item.Var, 1), item.Lit
	if !c.Flat.Entails(l) && !c.Flat.Entails(l.Not()) {
		l = c.Flat.BoundForm(l)
	}
	c.clause(on.Not(), l)
	c.clause(on, l.Not())
}

func (c *compiler) postAtMostOne(item *flat.AtMostOne) {
	c.setOrigin(item.Origin)
	if len(item.Lits) > pairwiseLimit {
		arithmetic.AtMostOne(c.Net, item.Lits)
		return
	}
	for i, l := range item.Lits {
		for _, earlier := range item.Lits[:i] {
			c.clause(earlier.Not(), l.Not())
		}
	}
}
