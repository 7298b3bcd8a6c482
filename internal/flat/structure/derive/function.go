package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// functions returns the rules of the indicators and the globals.
func (d *deriver) functions() (rules []*rule) {
	m := d.model
	for i, ind := range m.Indicators {
		rules = append(rules, d.function(flat.Item{Index: int32(i), Kind: flat.InIndicator}, ind.Var)...)
	}
	for i, g := range m.Globals {
		d.markPermutation(g.Body)
		if !g.Implied {
			rules = append(rules, d.rulesOf(flat.Item{Index: int32(i), Kind: flat.InGlobal}, g.Body)...)
		}
	}
	for _, r := range rules {
		for _, def := range r.results {
			d.ruled[def.Var] = d.ruled[def.Var] || !r.backward
		}
	}
	return rules
}

func (d *deriver) rulesOf(item flat.Item, body flat.Body) []*rule {
	if t, isTally := constraint.AsTally[flat.Var](body); isTally {
		return d.tally(item, t.Items, t.Totals, false)
	}
	switch c := body.(type) {
	case *constraint.Table[flat.Var]:
		return d.tableRules(item, c)
	case *constraint.Channel[flat.Var]:
		if len(c.X) == len(c.Y) {
			return slices.Concat(d.tally(item, c.X, c.Y, false), d.tally(item, c.Y, c.X, true))
		}
	case *constraint.Total[flat.Var]:
		return d.function(item, c.Result)
	case *constraint.Calendar[flat.Var]:
		rules := d.function(item, c.Task.Length)
		for _, r := range rules {
			r.keeps = nil // it says where the task may start, too
		}
		return rules
	case *flat.Formula:
		for side := 0; c.Expr.Op == ir.OpEq && side < 2; side++ {
			if x := sideOf(c, side); x != flat.NoVar {
				return d.function(item, x)
			}
		}
	case *flat.Parity:
		if last := len(c.Lits) - 1; last >= 0 && d.span(c.Lits[last].Var) == 1 && !d.model.Primary[c.Lits[last].Var] {
			rules := d.function(item, c.Lits[last].Var)
			for _, r := range rules {
				r.results[0].Rule = Greatest
			}
			return rules
		}
	}
	return d.function(item, structure.ResultOf(body))
}

// function returns the rule by which an item computes x, if x occurs just once there.
func (d *deriver) function(item flat.Item, x flat.Var) []*rule {
	if d.states[x] != unknown {
		return nil
	}
	times := 0
	d.eachLock(item, func(y flat.Var, _ lock) {
		if y == x {
			times++
		}
	})
	if times > 1 {
		return nil
	}
	items := []flat.Item{item}
	return []*rule{{inputs: d.others(item, x), results: []Definition{{Var: x, Items: items}}, keeps: items}}
}

// tally returns the rule of a global that computes one list from another.
func (d *deriver) tally(item flat.Item, from, to []flat.Var, backward bool) []*rule {
	r, isInput := &rule{inputs: from, backward: backward}, map[flat.Var]bool{}
	for _, x := range from {
		isInput[x] = true
	}
	for _, x := range to {
		if !isInput[x] {
			r.results = append(r.results, Definition{Var: x, Items: []flat.Item{item}})
		}
	}
	return []*rule{r}
}

// markPermutation marks the variables of a constraint that swaps can keep satisfied.
func (d *deriver) markPermutation(body flat.Body) {
	c, isDifferent := body.(*flat.AllDifferent)
	if !isDifferent || d.model.Values(c.List).Size() > int64(len(c.List)) {
		return
	}
	for _, x := range c.List {
		d.permuted[x.Var] = true
	}
}
