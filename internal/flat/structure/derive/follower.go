package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// widestFollowed is the most variables of an item that a follower reads. Each of them may.
const widestFollowed = 16

func (d *deriver) follow(def Definition) {
	d.Followers = append(d.Followers, Follower{Definition: def, List: []flat.Var{def.Var}})
}

// findFollowers has a free variable follow what an element wants of it, if the index is given or
// in a permutation, or else its inequalities. A Boolean that is only a choice is left to the search.
func (d *deriver) findFollowers() {
	m, follows := d.model, make([]bool, len(d.states))
	for _, f := range d.Followers {
		follows[f.Var] = true
	}
	for i, g := range m.Globals {
		c, isElement := g.Body.(*flat.Element)
		isOpen := func(x flat.Var) bool { return d.states[x] == free }
		if !isElement || d.states[c.Index.Var] != given && !d.permuted[c.Index.Var] || !slices.ContainsFunc(c.List, isOpen) || follows[c.Result] {
			continue
		}
		wanted := Definition{Var: c.Result, Rule: Known}
		if d.Keeps(flat.Item{Index: int32(i), Kind: flat.InGlobal}) {
			wanted = d.bounds(c.Result)
			wanted.Always = slices.ContainsFunc(wanted.Items, d.isOpenCondition)
		}
		if wanted.Rule != Known && len(wanted.Items) == 0 {
			continue
		}
		d.Followers = append(d.Followers, Follower{wanted, c.Index, c.List})
		for _, x := range c.List {
			follows[x] = true
		}
	}
	for x := range flat.Var(len(d.states)) {
		if d.states[x] != free || follows[x] {
			continue
		}
		isChoice := d.span(x) == 1 && m.Primary[x] && !d.isCostly(x) && !slices.ContainsFunc(d.uses(x), func(u use) bool { return d.isCondition(x, u) })
		if wanted := d.bounds(x); len(wanted.Items) > 0 && !isChoice {
			d.follow(wanted)
		}
	}
}

// bounds returns the cheapest value that the short items which define nothing allow x. For
// a Boolean that is the condition of some rows, it is their truth.
func (d *deriver) bounds(x flat.Var) Definition {
	def := Definition{Var: x, Rule: Least}
	if d.wishes[x]&(dearRise|dearFall) == dearFall {
		def.Rule = Greatest
	}
	isCondition := func(u use) bool { return d.isCondition(x, u) }
	first := slices.IndexFunc(d.uses(x), isCondition)
	if first >= 0 && d.uses(x)[first].locks != against(def.Rule) {
		def.Rule = Least + Greatest - def.Rule
	}
	for _, use := range d.uses(x) {
		r := d.row(use.item)
		bounds := d.supports(use, def.Rule) || r != nil && r.IsEquation() && d.span(x) > 1
		if bounds && isCondition(use) == (first >= 0) && !d.defining[use.item] && len(d.Scope(use.item)) <= widestFollowed {
			def.Items = append(def.Items, d.Item(use.item))
		}
	}
	return def
}

// isOpenCondition reports whether a row's condition depends on free variables. It may then be
// false only because the row is.
func (d *deriver) isOpenCondition(item flat.Item) bool {
	r := d.row(d.Number(item))
	return r != nil && d.states[r.When.Var] != given
}

// isCondition reports whether a use of x is as a Boolean that switches a row on.
func (d *deriver) isCondition(x flat.Var, u use) bool {
	r := d.row(u.item)
	return d.span(x) == 1 && r != nil && r.When.Var == x && u.locks&opaque == 0
}
