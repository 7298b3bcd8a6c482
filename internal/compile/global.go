package compile

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
	"github.com/regatta-solver/regatta/internal/propagator/custom"
	"github.com/regatta-solver/regatta/internal/propagator/distinct"
	"github.com/regatta-solver/regatta/internal/propagator/graph"
	"github.com/regatta-solver/regatta/internal/propagator/packing"
	"github.com/regatta-solver/regatta/internal/propagator/schedule"
	"github.com/regatta-solver/regatta/internal/propagator/table"
)

// shortList is the longest on which bounds add nothing to a matching.
const shortList = 4

func (c *compiler) postGlobal(g *flat.Global) {
	c.setOrigin(g.Origin)
	switch b := g.Body.(type) {
	case *flat.Maximum:
		arithmetic.Maximum(c.Net, b.Result, b.List)
	case *flat.Operation:
		if b.Op == ir.OpMul {
			arithmetic.Product(c.Net, b.A, b.B, b.Result)
		} else {
			arithmetic.Evaluation(c.Net, b.Op, b.A, b.B, b.Result)
		}
	case *flat.Parity:
		arithmetic.Parity(c.Net, b.Lits, b.Odd)
	case *flat.NotAllEqual:
		arithmetic.NotAllEqual(c.Net, b.List)
	case *flat.Element:
		c.postElement(b)
	case *flat.Lookup:
		c.postLookup(b)
	case constraint.Listing[flat.Var]:
		list, tuples, forbidden := b.Listed()
		c.tables.Add(c.Net, slices.Clone(list), tuples, forbidden)
	case *constraint.Regular[flat.Var]:
		if !c.encodeRegular(b) {
			c.tables.AddRegular(c.Net, b.List, b.Automaton)
		}
	case *flat.Formula:
		if x, y := b.Scope[0], b.Scope[1]; x != y { // lowering leaves only implied pairs
			table.SmallPair(c.Net, x, y, b.Expr.Holds)
		}
	case *flat.Conditional:
		c.postConditional(b)
	case *flat.AllDifferent:
		c.postAllDifferent(b, g.Implied)
	case *flat.Legs:
		graph.Legs(c.Net, b)
	case *flat.NValues:
		distinct.NValues(c.Net, b.List, b.Except, b.Result)
	case constraint.Composite:
		if !g.Implied { // else lowering has stated its links
			c.postByFamily(b.(constraint.Global[flat.Var]))
		}
	case constraint.Resource[flat.Var]:
		tasks, capacity := b.Demand()
		schedule.Cumulative(c.Net, tasks, capacity)
	case *constraint.Calendar[flat.Var]:
		schedule.Calendar(c.Net, b)
	case *constraint.Setups[flat.Var]:
		c.postSetups(b)
	case *flat.Disjunctive:
		if len(b.Tasks) > 2 { // lowering has ordered a single pair
			schedule.Disjunctive(c.Net, b)
		}
		if b.Changeovers != nil && !g.Paired {
			schedule.Changeovers(c.Net, b)
		}
	default:
		c.postByFamily(b.(constraint.Global[flat.Var]))
	}
}

// postByFamily falls back on the definition, for a global that no family has a propagator for.
func (c *compiler) postByFamily(g constraint.Global[flat.Var]) {
	for _, post := range []func(*engine.Network, constraint.Global[flat.Var]) bool{arithmetic.Post, distinct.Post, graph.Post, packing.Post, custom.Post} {
		if post(c.Net, g) {
			return
		}
	}
	custom.Checker(c.Net, g)
}

// postConditional compiles the global on its own, as a problem over its scope.
func (c *compiler) postConditional(b *flat.Conditional) {
	alone := &ir.Problem{Constraints: []ir.Constraint{{Body: b.Then}}}
	for _, x := range b.Scope {
		alone.Vars = append(alone.Vars, ir.Variable{Domain: c.Flat.Domains[x]})
	}
	plan := Prepare(alone, presolve.AsWritten, c.stop)
	if plan == nil {
		return
	}
	if inner := plan.Compile(c.Flavour, c.stop); inner != nil {
		custom.Conditional(c.Net, b, inner.Net, inner.Vars)
	}
}

func (c *compiler) postAllDifferent(b *flat.AllDifferent, implied bool) {
	if !implied {
		distinct.AllDifferent(c.Net, b.List, b.Except)
	}
	if len(b.Except) > 0 || len(b.List) < 3 {
		return
	}
	matchable := distinct.Matchable(c.Net, b.List)
	if !matchable || len(b.List) > shortList {
		distinct.AllDifferentBounds(c.Net, b.List)
	}
	// Beside the clauses of a permutation, a matching adds little but long explanations.
	if matchable && (!b.Covered || !c.presolved) {
		distinct.AllDifferentMatching(c.Net, b.List)
	}
}
