package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// against returns the lock of the items that a rule takes its value from.
func against(r Rule) lock {
	if r == Least {
		return fall
	}
	return rise
}

// mayHold reports whether nothing but inequalities minds x going as far as the rule takes it.
func (d *deriver) mayHold(x flat.Var, r Rule) bool {
	isSpared := d.spare >= Booleans && d.model.Primary[x] && d.span(x) == 1 && d.isCostly(x)
	return !isSpared && !d.ruled[x] && d.wishes[x]&against(r) == 0
}

// supports reports whether a use bounds its variable on the side that a rule needs.
func (d *deriver) supports(u use, r Rule) bool {
	return u.locks&opaque == 0 && u.locks&against(r) != 0 && !d.passing[u.item]
}

// countSupports counts, for each variable and direction, the inequalities that must be closed first.
func (d *deriver) countSupports() {
	d.counted = make([]bool, d.Len())
	for x := range flat.Var(len(d.states)) {
		for _, r := range [...]Rule{Least, Greatest} {
			d.pending[x][r-Least] = int32(len(d.uses(x))) + 1
			if d.states[x] != unknown || !d.mayHold(x, r) {
				continue
			}
			d.pending[x][r-Least] = 1
			for _, use := range d.uses(x) {
				if d.supports(use, r) {
					d.pending[x][r-Least]++
				}
			}
			d.countDown(x, r)
		}
	}
}

// supported notes that x is the last unknown variable of an item.
func (d *deriver) supported(x flat.Var, number int32) {
	if d.counted[number] {
		return
	}
	d.counted[number] = true
	at, _ := slices.BinarySearchFunc(d.uses(x), number, func(u use, number int32) int { return int(u.item - number) })
	for _, r := range [...]Rule{Least, Greatest} {
		if d.supports(d.uses(x)[at], r) {
			d.countDown(x, r)
		}
	}
}

func (d *deriver) countDown(x flat.Var, r Rule) {
	d.pending[x][r-Least]--
	if d.pending[x][r-Least] == 0 {
		d.held = append(d.held, Definition{Var: x, Rule: r})
	}
}

// hold defines a variable by its inequalities. A conditional equation is one of those, but
// bounds it on the other side too.
func (d *deriver) hold(def Definition) {
	if d.states[def.Var] != unknown {
		return
	}
	for _, use := range d.uses(def.Var) {
		if !d.supports(use, def.Rule) {
			continue
		}
		def.Items = append(def.Items, d.Item(use.item))
		d.kept[use.item] = use.locks != both && d.Item(use.item).Kind != flat.InAtMostOne
	}
	d.define(def)
}
