package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// findWishes finds the locks on each variable other than its own inequalities': those of the
// items that give no bound on it, of the cost, and of the variables that it is an input of.
func (d *deriver) findWishes() {
	m := d.model
	d.wishes = make([]lock, len(m.Domains))
	if m.Cost != flat.NoVar {
		d.wishes[m.Cost] = rise | dearRise
	}
	passing := make([]bool, d.items())
	for _, y := range d.defaults.Order {
		item, _ := d.defaults.Item(y)
		passing[d.number(item)] = true
	}
	inequalities := make([]lock, len(m.Domains))
	for x := range flat.Var(len(m.Domains)) {
		for _, use := range d.uses(x) {
			if !passing[use.item] && use.locks&opaque != 0 {
				d.wishes[x] |= both
			} else if !passing[use.item] {
				inequalities[x] |= use.locks
			}
		}
	}
	for _, y := range slices.Backward(d.defaults.Order) {
		locks := d.wishes[y] | inequalities[y]
		if d.states[y] == given || !d.isPlain(y) {
			locks |= both
		}
		d.passOn(y, locks)
		d.wishes[y] |= both
	}
}

// passOn gives the inputs of a defined variable its locks, and those of its bounds.
func (d *deriver) passOn(y flat.Var, locks lock) {
	m := d.model
	bounded := func(lo, hi, least, most int64) (l lock) {
		if least < lo {
			l |= fall
		}
		if most > hi {
			l |= rise
		}
		return l
	}
	if r := d.defaults.Equation(y); r != nil {
		sum := r.SolvedFor(flat.Term{Coef: 1, Var: y})
		reach := m.Activity(sum.Terms)
		locks |= bounded(m.Min(y), m.Max(y), reach.Lo+sum.Offset, reach.Hi+sum.Offset)
		for _, t := range sum.Terms {
			d.wishes[t.Var] |= locks.through(t.Coef)
		}
		return
	}
	c, isMaximum := d.defaults.Global(y).(*flat.Maximum)
	if !isMaximum {
		for _, x := range d.defaults.Inputs(y) {
			d.wishes[x] |= both
		}
		return
	}
	lo, hi := d.rangeOf(c.Result)
	least, most := d.rangeOf(c.List[0])
	for _, v := range c.List {
		own, top := d.rangeOf(v)
		least, most = max(least, own), max(most, top)
	}
	locks = locks.through(signOf(c.Result)) | bounded(lo, hi, least, most)
	for _, v := range c.List {
		d.wishes[v.Var] |= locks.through(signOf(v))
	}
}

func signOf(v flat.View) int64 { return v.Of(1) - v.Of(0) }

func (d *deriver) rangeOf(v flat.View) (lo, hi int64) {
	a, b := v.Of(d.model.Min(v.Var)), v.Of(d.model.Max(v.Var))
	return min(a, b), max(a, b)
}

// against returns the lock of the items that a rule takes its value from.
func against(r Rule) lock {
	if r == Least {
		return fall
	}
	return rise
}

// mayHold reports whether nothing but inequalities minds x going as far as the rule takes it.
func (d *deriver) mayHold(x flat.Var, r Rule) bool { return !d.ruled[x] && d.wishes[x]&against(r) == 0 }

func (use use) supports(r Rule) bool { return use.locks&opaque == 0 && use.locks&against(r) != 0 }

// countSupports counts, for each variable and direction, the inequalities that must be closed first.
func (d *deriver) countSupports() {
	d.counted = make([]bool, d.items())
	for x := range flat.Var(len(d.states)) {
		for _, r := range [...]Rule{Least, Greatest} {
			d.pending[x][r-Least] = int32(len(d.uses(x))) + 1
			if d.states[x] != unknown || !d.mayHold(x, r) {
				continue
			}
			d.pending[x][r-Least] = 1
			for _, use := range d.uses(x) {
				if use.supports(r) {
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
		if d.uses(x)[at].supports(r) {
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
		if !use.supports(def.Rule) {
			continue
		}
		def.Items = append(def.Items, d.item(use.item))
		d.kept[use.item] = use.locks != both && d.item(use.item).Kind != flat.InAtMostOne
	}
	d.define(def)
}
