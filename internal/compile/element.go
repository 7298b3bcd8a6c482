package compile

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
	"github.com/regatta-solver/regatta/internal/propagator/table"
)

// shortestDistance is the fewest values for which an absolute value is filtered on bounds.
const shortestDistance = 64

// entryBudget is how many entries, of all elements together, may become clauses.
const entryBudget = 1 << 16

// postElement posts one whose result is known, as where two arrays are each other's inverse,
// as a clause for each entry. Those filter the same, and sleep through other changes.
func (c *compiler) postElement(b *flat.Element) {
	if !c.Flat.Fixed(b.Result) || c.Flavour != ForLearning || len(b.List) > c.entriesLeft {
		table.Element(c.Net, b.Index, b.List, b.Result, c.filtering(b.Result))
		return
	}
	c.entriesLeft -= len(b.List)
	c.confineIndex(b.Index, len(b.List))
	for i, entry := range b.List {
		c.clause(engine.NE(b.Index.Var, int64(i)-b.Index.Offset), engine.EQ(entry, c.Flat.Min(b.Result)))
	}
}

func (c *compiler) confineIndex(index flat.Shifted, entries int) {
	c.clause(engine.GE(index.Var, -index.Offset))
	c.clause(engine.LE(index.Var, int64(entries)-1-index.Offset))
}

func (c *compiler) postLookup(b *flat.Lookup) {
	signed, isDistance := asDistance(c.Flat, b)
	if isDistance && c.isQuantity(b.Result) && (c.Flavour == ForLearning || c.isQuantity(b.Index.Var)) {
		c.clause(engine.GE(b.Result, 0))
		arithmetic.Maximum(c.Net, flat.View{Var: b.Result}, []flat.View{signed, signed.Neg()})
		c.confineIndex(b.Index, len(b.Values))
		return
	}
	table.ElementConst(c.Net, b.Index, b.Values, b.Result, c.filtering(b.Result))
}

// asDistance returns that of which a long lookup lists the absolute value, if it does.
func asDistance(m *flat.Model, b *flat.Lookup) (signed flat.View, found bool) {
	if len(b.Values) < shortestDistance || !m.Narrow(b.Index.Var) {
		return signed, false
	}
	zero := int64(slices.Index(b.Values, 0))
	for v := range m.Domains[b.Index.Var].Values() {
		i := v + b.Index.Offset
		if i >= 0 && i < int64(len(b.Values)) && b.Values[i] != max(i-zero, zero-i) {
			return signed, false
		}
	}
	return flat.View{Var: b.Index.Var, Offset: b.Index.Offset - zero}, true
}

// filtering returns how much an element should filter its result.
func (c *compiler) filtering(result engine.Var) table.Filtering {
	if c.isQuantity(result) {
		return table.OnBounds
	}
	return table.OnValues
}

// isQuantity is false without presolve, where every constraint keeps its usual strength.
func (c *compiler) isQuantity(x engine.Var) bool {
	if c.presolved && c.quantities == nil {
		c.quantities = findQuantities(c.Flat)
	}
	return c.presolved && c.quantities[x]
}
