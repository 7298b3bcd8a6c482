package relax

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// fewestOffers is how many values the operands of a maximum need, for a row to say more than its own.
const fewestOffers = 4

// Offer is a value that is on offer where Taken is 1.
type Offer struct {
	Value int64
	Taken exact.Affine
}

// Contest says that Result is one of the values on offer. The greatest come first.
type Contest struct {
	Result exact.Affine
	Offers []Offer
}

// findContests restates each maximum of lookups and two-valued variables, such as the
// distance to the nearest open site, in terms of the choices behind its operands.
func (b *builder) findContests() {
	lookups := map[flat.Var]*flat.Lookup{}
	for _, g := range b.model.Globals {
		if c, isLookup := g.Body.(*flat.Lookup); isLookup && b.encoded[c.Index.Var] {
			lookups[c.Result] = c
		}
	}
	for _, g := range b.model.Globals {
		if c, isMaximum := g.Body.(*flat.Maximum); isMaximum && !b.full() && b.model.Domains[c.Result.Var].Size() > 2 {
			b.contest(c, lookups)
		}
	}
}

func (b *builder) contest(c *flat.Maximum, lookups map[flat.Var]*flat.Lookup) {
	var count int64
	for _, v := range c.List {
		size := b.model.Domains[v.Var].Size()
		if lookup := lookups[v.Var]; lookup != nil {
			size = b.model.Domains[lookup.Index.Var].Size()
		} else if size > 2 {
			return
		}
		count += size
	}
	if count < fewestOffers || len(c.List) < 2 || !b.afford(count) {
		return
	}
	contest := Contest{Result: b.view(c.Result)}
	for _, v := range c.List {
		for _, choice := range b.choicesOf(v.Var, lookups[v.Var]) {
			if v.Negated {
				choice.value = -choice.value
			}
			contest.Offers = append(contest.Offers, Offer{choice.value + v.Offset, choice.taken})
		}
	}
	slices.SortStableFunc(contest.Offers, func(a, b Offer) int { return cmp.Compare(b.Value, a.Value) })
	b.Contests = append(b.Contests, contest)
}

// choicesOf returns the ways in which x gets a value: by its lookup, if that is not nil.
func (b *builder) choicesOf(x flat.Var, lookup *flat.Lookup) []choice {
	if lookup == nil {
		return b.values(x)
	}
	choices := b.positions(lookup.Index, len(lookup.Values))
	for i, at := range choices {
		choices[i].value = lookup.Values[at.value]
	}
	return slices.DeleteFunc(choices, func(c choice) bool { return !b.model.Domains[x].Contains(c.value) })
}
