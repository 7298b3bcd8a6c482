package relax

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// Outcome is a value that an operand has, or at most has, where Taken is 1.
type Outcome struct {
	Value int64
	Taken exact.Affine
}

// Extremum says that Result is at most the greatest outcome that is taken. The greatest come first.
type Extremum struct {
	Result   exact.Affine
	Outcomes []Outcome
}

// extremum restates a maximum in terms of the choices behind its operands, for cuts.
func (b *builder) extremum(c *flat.Maximum) {
	if b.model.Cost == flat.NoVar || len(c.List) < 2 || b.model.Domains[c.Result.Var].Size() <= 2 {
		return
	}
	var outcomes []Outcome
	chosen := 0
	for _, v := range c.List {
		choices, known := b.choicesOf(v.Var)
		if !known {
			outcomes = append(outcomes, Outcome{max(v.Of(b.model.Min(v.Var)), v.Of(b.model.Max(v.Var))), exact.Constant(1)})
		}
		for _, choice := range choices {
			outcomes = append(outcomes, Outcome{v.Of(choice.value), choice.taken})
		}
		chosen += len(choices)
	}
	if chosen >= fewestOutcomes && b.afford(int64(len(outcomes))) {
		slices.SortStableFunc(outcomes, func(a, b Outcome) int { return cmp.Compare(b.Value, a.Value) })
		b.Extrema = append(b.Extrema, Extremum{b.view(c.Result), outcomes})
	}
}

// choicesOf returns the ways in which x gets a value, if those have columns or there are only two.
func (b *builder) choicesOf(x flat.Var) (choices []choice, known bool) {
	lookup := b.structure.Definitions().Lookup(x)
	if lookup != nil && b.encoded[lookup.Index.Var] {
		choices = b.positions(lookup.Index, len(lookup.Values))
		for i, at := range choices {
			choices[i].value = lookup.Values[at.value]
		}
		return slices.DeleteFunc(choices, func(c choice) bool { return !b.model.Domains[x].Contains(c.value) }), true
	}
	if b.encoded[x] || b.model.Domains[x].Size() <= 2 {
		return b.values(x), true
	}
	return nil, false
}
