package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// findWishes finds the locks on each variable other than its own inequalities': those of the
// items that give no bound on it, of the cost, and of the variables that it is an input of.
func (d *deriver) findWishes(tests []*rule) {
	m, testOf := d.model, map[flat.Var]Definition{}
	d.wishes, d.passing = make([]lock, len(m.Domains)), make([]bool, d.Len())
	d.dropExclusions()
	d.wishing = slices.Clone(d.defaults.Order)
	for _, y := range d.defaults.Order {
		item, _ := d.defaults.Item(y)
		d.passing[d.Number(item)] = true
	}
	for _, r := range tests {
		def := r.results[0]
		if _, isTotal := d.defaults.Item(def.Var); isTotal || len(r.keeps) == len(def.Items) {
			continue // it is not known to be exact
		}
		testOf[def.Var], d.wishing = def, append(d.wishing, def.Var)
		for _, item := range r.keeps {
			d.passing[d.Number(item)] = true
		}
	}
	inequalities := make([]lock, len(m.Domains))
	for x := range flat.Var(len(m.Domains)) {
		for _, use := range d.uses(x) {
			if !d.passing[use.item] && use.locks&opaque != 0 {
				d.wishes[x] |= both
			} else if !d.passing[use.item] {
				inequalities[x] |= use.locks
			}
		}
	}
	d.wishes[max(m.Cost, flat.Zero)] |= rise | dearRise
	// A variable comes up again only when it gains a lock.
	for len(d.wishing) > 0 {
		y := d.wishing[len(d.wishing)-1]
		d.wishing = d.wishing[:len(d.wishing)-1]
		locks := d.wishes[y] | inequalities[y]
		if def, isTest := testOf[y]; isTest {
			d.passThrough(def, locks)
		} else if d.states[y] == given || !d.isPlain(y) {
			d.passOn(y, locks|both)
		} else {
			d.passOn(y, locks)
		}
	}
	for _, y := range d.defaults.Order {
		d.wishes[y] |= both
	}
}

func (d *deriver) isCostly(x flat.Var) bool { return d.wishes[x]&(dearRise|dearFall) != 0 }

func (d *deriver) wish(x flat.Var, locks lock) {
	if locks&^d.wishes[x] != 0 {
		d.wishes[x], d.wishing = d.wishes[x]|locks, append(d.wishing, x)
	}
}

// passThrough gives the inputs of a test the locks of its Boolean.
func (d *deriver) passThrough(test Definition, locks lock) {
	if test.Rule == Least {
		locks = locks.turned()
	}
	d.eachLock(test.Items[0], func(x flat.Var, own lock) {
		if x != test.Var {
			d.passTo(x, own, locks)
		}
	})
}

// passTo gives x the locks of a truth, which the changes in own may make false.
func (d *deriver) passTo(x flat.Var, own, locks lock) {
	if own&fall != 0 {
		d.wish(x, locks)
	}
	if own&rise != 0 {
		d.wish(x, locks.turned())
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
			d.wish(t.Var, locks.through(t.Coef))
		}
		return
	}
	if l, isIndicator := d.defaults.Indicated(y); isIndicator {
		d.passTo(l.Var, d.locksOf(l), locks)
		return
	}
	c, isMaximum := d.defaults.Global(y).(*flat.Maximum)
	if !isMaximum {
		for _, x := range d.defaults.Inputs(y) {
			d.wish(x, both)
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
		d.wish(v.Var, locks.through(signOf(v)))
	}
}

func signOf(v flat.View) int64 { return v.Of(1) - v.Of(0) }

func (d *deriver) rangeOf(v flat.View) (lo, hi int64) {
	a, b := v.Of(d.model.Min(v.Var)), v.Of(d.model.Max(v.Var))
	return min(a, b), max(a, b)
}
