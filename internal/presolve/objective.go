package presolve

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// objective is the cost as a sum, while it is rewritten.
type objective struct {
	*edit.Editor
	weights  []int64 // by variable
	constant int64
	size     float64
}

// rewriteObjective makes the bounds of the cost's terms say more about the cost. It
// subtracts a multiple of an equation, so that one of several options costs at least the
// cheapest; and it names a part of the sum that an inequality limits. It keeps every
// solution.
func rewriteObjective(p *edit.Editor) {
	definition := structure.CostEquation(p.Model)
	if definition == nil {
		return
	}
	sum := costSum(p, definition)
	o := &objective{Editor: p, weights: make([]int64, len(p.Domains)), constant: sum.Offset, size: p.Weight(definition)}
	for _, t := range sum.Terms {
		o.weights[t.Var] = t.Coef
	}
	changes := p.Changes
	for i := range p.Rows {
		r := &p.Rows[i]
		switch {
		case !edit.Always(r) || len(r.Terms) < 2 || flat.Coefficient(r.Terms, p.Cost) != 0:
		case r.Relation == flat.Equal:
			o.subtract(r)
		case r.Relation == flat.AtMost:
			o.name(r)
		}
	}
	if p.Changes == changes {
		return
	}
	o.weights[p.Cost] = -1
	definition.Terms, definition.Constant = nil, -o.constant
	for x, weight := range o.weights {
		if weight != 0 {
			definition.Terms = append(definition.Terms, flat.Term{Coef: weight, Var: flat.Var(x)})
		}
	}
	boundByRow(p, definition)
}

// subtract takes an equation whose coefficients have one sign.
func (o *objective) subtract(r *flat.Row) {
	direction, times := edit.Sign(r.Terms[0].Coef), int64(math.MaxInt64)
	for _, t := range r.Terms {
		if edit.Sign(t.Coef) != direction {
			return
		}
		times = min(times, ir.FloorDiv(o.weights[t.Var], edit.Abs(t.Coef)))
	}
	times *= direction
	if times == 0 || !o.afford(times, r) {
		return
	}
	gain := times * r.Constant
	for _, t := range r.Terms {
		before, _ := o.Range(flat.Term{Coef: o.weights[t.Var], Var: t.Var})
		after, _ := o.Range(flat.Term{Coef: o.weights[t.Var] - times*t.Coef, Var: t.Var})
		gain += after - before
	}
	if gain <= 0 {
		return
	}
	for _, t := range r.Terms {
		o.weights[t.Var] -= times * t.Coef
	}
	o.constant += times * r.Constant
	o.Changes++
}

// afford reports whether the sum stays light when a multiple of a row is added.
func (o *objective) afford(times int64, r *flat.Row) bool {
	size := o.size + 2*float64(edit.Abs(times))*o.Weight(r)
	if size <= edit.HeavySize {
		o.size = size
	}
	return size <= edit.HeavySize
}

// name gives the sum of an inequality a variable, if the cost gains by raising that sum.
func (o *objective) name(r *flat.Row) {
	const shortest = 3
	first := r.Terms[0]
	times := o.weights[first.Var] / first.Coef
	if times >= 0 || len(r.Terms) < shortest {
		return
	}
	differs := func(t flat.Term) bool { return o.weights[t.Var]%t.Coef != 0 || o.weights[t.Var]/t.Coef != times }
	least := o.Activity(r.Terms).Lo
	if slices.ContainsFunc(r.Terms, differs) || least > r.Constant || !o.afford(times, r) {
		return
	}
	for _, t := range r.Terms {
		o.weights[t.Var] = 0
	}
	sum := o.NewVar(ir.Range(least, r.Constant))
	o.weights = append(o.weights, times)
	r.Terms, r.Constant, r.Relation = append(slices.Clip(r.Terms), flat.Term{Coef: -1, Var: sum}), 0, flat.Equal
	o.Changes++
}
