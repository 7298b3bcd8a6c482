package compile

import (
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// The most tuples for an equation with a coefficient, for a plain one, and for all together.
const (
	scaledEquationLimit = 1 << 12
	plainEquationLimit  = 1 << 9
	equationBudget      = 3 << 20
)

// tabulateEquation posts an equation as a table where holes matter: a scaled copy,
// or an index computed from a row and a column. It reports whether it did.
func (c *compiler) tabulateEquation(terms []flat.Term, value int64) bool {
	m := c.Flat
	if len(terms) < 2 || len(terms) > 3 || slices.ContainsFunc(terms, func(t flat.Term) bool { return !m.Narrow(t.Var) }) {
		return false
	}
	widest := -1
	for i, t := range terms {
		if t.Unit() && (widest < 0 || m.Domains[t.Var].Size() > m.Domains[terms[widest].Var].Size()) {
			widest = i
		}
	}
	if widest < 0 || terms[widest].Var == m.Cost {
		return false
	}
	if len(terms) == 2 && c.isQuantity(terms[widest].Var) {
		return false
	}
	inputs, size, scaled := slices.Delete(slices.Clone(terms), widest, widest+1), int64(1), false
	for _, t := range inputs {
		size *= m.Domains[t.Var].Size()
		scaled = scaled || !t.Unit() && m.Domains[t.Var].Size() > 2
	}
	const twoBooleans = 4
	if size > scaledEquationLimit || !scaled && (c.Flavour == ForLearning || size > plainEquationLimit || size <= twoBooleans) {
		return false
	}
	scope := collect.Map(inputs, func(t flat.Term) engine.Var { return t.Var })
	tuples := c.equationTuples(inputs, m.DomainsOf(scope), terms[widest].Coef, value, size)
	if tuples == nil {
		return false
	}
	c.tables.Add(c.Net, append(scope, terms[widest].Var), tuples, false)
	return true
}

// equationTuples lists each assignment of the inputs with the r that makes
// inputs + sign*r = value. Equations of one shape share them. It returns nil if the
// budget is spent.
func (c *compiler) equationTuples(inputs []flat.Term, domains []ir.Domain, sign, value, size int64) *ir.Tuples {
	key := binary.AppendVarint(binary.AppendVarint(nil, sign), value)
	for _, t := range inputs {
		key = flat.AppendDomain(binary.AppendVarint(key, t.Coef), c.Flat.Domains[t.Var])
	}
	tuples, exists := c.equations[string(key)]
	if exists || size > c.tuplesLeft {
		return tuples
	}
	c.tuplesLeft -= size
	tuples = &ir.Tuples{Arity: len(inputs) + 1}
	ir.EachAssignment(domains, func(values []int64) {
		left := value
		for i, t := range inputs {
			left -= t.Coef * values[i]
		}
		tuples.Cells = append(append(tuples.Cells, values...), sign*left)
	})
	c.equations[string(key)] = tuples
	return tuples
}
