package knapsack

import (
	"fmt"
	"math"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
)

// decomposition is the cost over blocks of variables, under rows that link the blocks.
type decomposition struct {
	blocks []*block
	links  []flat.Row
	// The cost is offset plus a multiple of step.
	offset, step int64
	// The price of a link is at most mostPrice, and is rounded to a multiple of 1/scale.
	mostPrice float64
	scale     int64
}

// block is a knapsack, or one variable that is in none.
type block struct {
	vars []flat.Var
	row  flat.Row // has no terms if it is no knapsack
	*shape
}

// shape is all that blocks which are alike have in common.
type shape struct {
	costs    []int64   // by place in vars
	entries  [][]entry // likewise
	patterns [][]int64 // the values of vars that pricing has found
	reach    float64   // bounds the cost of a pattern at any prices
}

// entry is a variable's coefficient in a link.
type entry struct {
	link int
	coef int64
}

// decompose returns nil if the model has no such form, or its sums might overflow.
func decompose(p *compile.Program) *decomposition {
	found := p.Structure.Blocks(mostLinks)
	if found == nil {
		return nil
	}
	m, cost := p.Flat, p.Structure.Cost().Floor
	d := &decomposition{links: found.Links, offset: cost.Offset, step: max(flat.CommonFactor(cost.Terms), 1)}
	entries := make([][]entry, len(m.Domains))
	for i, r := range d.links {
		for _, t := range r.Terms {
			entries[t.Var] = append(entries[t.Var], entry{i, t.Coef})
		}
	}
	placed, shapes := make([]bool, len(m.Domains)), map[string]*shape{}
	add := func(row flat.Row, vars []flat.Var) {
		s := &shape{}
		for _, x := range vars {
			s.costs, s.entries, placed[x] = append(s.costs, flat.Coefficient(cost.Terms, x)), append(s.entries, entries[x]), true
		}
		key := fmt.Sprint(s, row.Constant, collect.Map(row.Terms, func(t flat.Term) int64 { return t.Coef }))
		if shapes[key] == nil {
			shapes[key] = s
		}
		d.blocks = append(d.blocks, &block{vars, row, shapes[key]})
	}
	packed := 0
	for _, r := range found.Knapsacks {
		add(r, collect.Map(r.Terms, func(t flat.Term) flat.Var { return t.Var }))
		packed += len(r.Terms)
	}
	for x := range flat.Var(len(m.Domains)) {
		if len(d.blocks) > min(packed, mostBlocks) {
			return nil
		}
		if !placed[x] && (entries[x] != nil || flat.Coefficient(cost.Terms, x) != 0) {
			add(flat.Row{}, []flat.Var{x})
		}
	}
	if !d.chooseScale(m) {
		return nil
	}
	return d
}

// chooseScale reports whether there is one at which no sum overflows.
func (d *decomposition) chooseScale(m *flat.Model) bool {
	size := func(x flat.Var) float64 { return max(m.Size(flat.Term{Coef: 1, Var: x}), 1) }
	for _, b := range d.blocks {
		dearest := 1.0
		for i, x := range b.vars {
			dearest += math.Abs(float64(b.costs[i])) * size(x)
		}
		d.mostPrice = max(d.mostPrice, priceMargin*dearest)
	}
	total := math.Abs(float64(d.offset))
	for _, r := range d.links {
		total += d.mostPrice * (1 + math.Abs(float64(r.Constant)))
	}
	for _, b := range d.blocks {
		reach := 0.0
		for i, x := range b.vars {
			reach += math.Abs(float64(b.costs[i])) * size(x)
			for _, e := range b.entries[i] {
				reach += d.mostPrice * math.Abs(float64(e.coef)) * size(x)
			}
		}
		b.reach, total = max(b.reach, reach), total+reach
	}
	d.scale = int64(min(finestScale, flat.Small/(4*total+1)))
	return d.scale >= 1
}
