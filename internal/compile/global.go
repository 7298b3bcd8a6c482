package compile

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
	"github.com/regatta-solver/regatta/internal/propagator/distinct"
	"github.com/regatta-solver/regatta/internal/propagator/graph"
	"github.com/regatta-solver/regatta/internal/propagator/packing"
	"github.com/regatta-solver/regatta/internal/propagator/schedule"
	"github.com/regatta-solver/regatta/internal/propagator/table"
)

const (
	matchableSpan  = 4096 // the most values that a matching spans
	matchedChannel = 256  // the longest channel that gets a matching too
	shortList      = 4    // on which bounds add nothing to a matching
)

func (c *compiler) postGlobal(g *flat.Global) {
	c.setOrigin(g.Origin)
	switch b := g.Body.(type) {
	case *flat.Maximum:
		arithmetic.Maximum(c.Net, b.Result, b.List)
	case *flat.Operation:
		c.postOperation(b)
	case *flat.Parity:
		arithmetic.Parity(c.Net, b.Lits, b.Odd)
	case *flat.NotAllEqual:
		arithmetic.NotAllEqual(c.Net, b.List)
	case *flat.Lex:
		arithmetic.Lex(c.Net, b.Lesser, b.Greater, b.Strict)
	case *flat.Element:
		c.postElement(b)
	case *flat.Lookup:
		c.postLookup(b)
	case *flat.Table:
		c.tables.Add(c.Net, slices.Clone(b.List), b.Tuples, b.Conflicts)
	case *flat.Regular:
		if !c.encodeRegular(b) {
			c.tables.AddRegular(c.Net, b.List, b.Automaton)
		}
	case *flat.Formula:
		c.postImpliedPair(b)
	case *flat.Checked:
		c.postChecked(b)
	case *flat.AllDifferent:
		c.postAllDifferent(b)
	case *flat.NValues:
		distinct.NValues(c.Net, b.List, b.Except, b.Result)
	case *flat.DifferentRows:
		distinct.Rows(c.Net, b.Width, b.Cells, b.Except)
	case *flat.Precedence:
		distinct.Precedence(c.Net, b.List, b.Values)
	case *flat.Channel:
		c.postChannel(b)
	case *flat.Circuit:
		graph.Circuit(c.Net, b.Next, b.Base, b.MayBeEmpty)
		c.Successors = append(c.Successors, Tour{b.Next, b.Base})
	case *flat.Cumulative:
		schedule.Cumulative(c.Net, b.Tasks, b.Capacity)
		c.noteStarts(b.Tasks, b.Implied)
	case *flat.Disjunctive:
		if len(b.Tasks) > 2 { // lowering has ordered a single pair
			schedule.Disjunctive(c.Net, b.Tasks)
		}
		c.noteStarts(b.Tasks, false)
	case *flat.NoOverlap:
		packing.NoOverlap(c.Net, b.Boxes, b.ZeroIgnored)
	case *flat.BinPacking:
		packing.BinPacking(c.Net, b.Bins, b.Base, b.Sizes, b.Loads, false)
	default:
		panic(fmt.Sprintf("compile: no propagator for %T", b))
	}
}

func (c *compiler) noteStarts(tasks []flat.Task, shadows bool) {
	for _, t := range tasks {
		if !shadows {
			c.Starts = append(c.Starts, t.Start)
		}
	}
}

func (c *compiler) postOperation(b *flat.Operation) {
	if b.Op == ir.OpMul {
		arithmetic.Product(c.Net, b.A, b.B, b.Result)
	} else {
		arithmetic.Evaluation(c.Net, b.Op, b.A, b.B, b.Result)
	}
}

func (c *compiler) postImpliedPair(b *flat.Formula) {
	if x, y := b.Scope[0], b.Scope[1]; x != y {
		table.SmallPair(c.Net, x, y, b.Expr.Holds)
	}
}

func (c *compiler) postChecked(b *flat.Checked) {
	var vars []engine.Var
	positions := make([]engine.Var, len(b.Scope))
	for i, x := range b.Scope {
		at := slices.Index(vars, x)
		if at < 0 {
			at, vars = len(vars), append(vars, x)
		}
		positions[i] = engine.Var(at)
	}
	table.Checker(c.Net, vars, b.Over(positions))
}

func (c *compiler) postAllDifferent(b *flat.AllDifferent) {
	if !b.Implied {
		distinct.AllDifferent(c.Net, b.List, b.Except)
	}
	if len(b.Except) > 0 || len(b.List) < 3 {
		return
	}
	matchable := c.matchable(b.List)
	if !matchable || len(b.List) > shortList {
		distinct.AllDifferentBounds(c.Net, b.List)
	}
	// Beside the clauses of a permutation, a matching adds little but long explanations.
	if matchable && (!b.Covered || !c.presolved) {
		distinct.AllDifferentMatching(c.Net, b.List)
	}
}

func (c *compiler) matchable(list []flat.Shifted) bool {
	values := c.Flat.Values(list)
	return values.Max()-values.Min() < matchableSpan
}

func (c *compiler) postChannel(b *flat.Channel) {
	distinct.Channel(c.Net, b.X, b.Y, b.XBase, b.YBase)
	if x := flat.Unshifted(b.X); len(x) >= 3 && len(b.Y) <= matchedChannel && c.matchable(x) {
		distinct.AllDifferentMatching(c.Net, x)
	}
}
