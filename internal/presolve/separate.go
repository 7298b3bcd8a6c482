package presolve

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// Separation is a model as components that only the sum of their costs ties together. It leaves
// out the domain of that sum, so it is a relaxation.
type Separation struct {
	// Offset is what the cost has beside the components.
	Offset int64

	whole *flat.Model // without the equations that define the cost
	parts []*part
	cost  []flat.Term
	owner []int // by variable: one of the problem that it stands for, or -1
}

// Component is a model with variables of its own, all of which are its Vars.
type Component struct {
	*flat.Model
	// Owners has, for each of Vars, a variable of the problem that it stands for, or -1.
	Owners []int

	inWhole []flat.Var
}

// Separate presolves a model short of symmetry, which would tie equal components together, and
// takes it apart. It keeps an optimal solution. It returns nil unless Run would report the model
// as separable, or once stop is set.
func Separate(m *flat.Model, needed []flat.Var, stop *atomic.Bool) *Separation {
	defer interrupt.Catch()
	p := newRunner(m, AnOptimum, needed, stop)
	p.runAll(dearRules())
	p.Finish()
	s := separation(p.Editor)
	if s == nil || stop.Load() {
		return nil
	}
	s.owner = slices.Repeat([]int{-1}, len(m.Domains))
	for i, x := range m.Vars {
		s.owner[x] = i
	}
	return s
}

// separation returns nil unless two components or more have a cost, and none is nearly the whole.
// It leaves the editor's model as it is.
func separation(p *edit.Editor) *Separation {
	if p.Cost == flat.NoVar || p.Infeasible || p.PassWork > largestSeparated {
		return nil
	}
	view, whole := *p, *p.Model
	view.Model, whole.Rows, whole.Domains, whole.Eliminated = &whole, slices.Clone(p.Rows), slices.Clone(p.Domains), slices.Clone(p.Eliminated)
	sum := openCost(&view)
	if len(sum.Terms) < 2 || whole.Magnitude(sum) > flat.Small {
		return nil
	}
	s := &Separation{Offset: sum.Offset, whole: &whole, parts: split(&view, nil, math.Inf(1)), cost: sum.Terms}
	for _, t := range sum.Terms {
		if whole.Fixed(t.Var) {
			s.Offset += t.Coef * whole.Min(t.Var)
		}
	}
	priced, largest, total := 0, 0, 0
	for _, part := range s.parts {
		if slices.ContainsFunc(part.vars, func(x flat.Var) bool { return flat.Coefficient(s.cost, x) != 0 }) {
			priced++
		}
		largest, total = max(largest, len(part.vars)), total+len(part.vars)
	}
	if priced < 2 || float64(largest) > largestComponent*float64(total) {
		return nil
	}
	return s
}

// openCost eliminates the cost, and each variable that it is only a multiple of, and returns the sum behind them.
func openCost(p *edit.Editor) flat.Sum {
	sum := flat.Sum{Terms: []flat.Term{{Coef: 1, Var: p.Cost}}}
	for len(sum.Terms) == 1 {
		scale := sum.Terms[0].Coef
		p.Cost = sum.Terms[0].Var
		r := structure.CostEquation(p.Model)
		if r == nil || countUses(p)[p.Cost] > 1 {
			break
		}
		inner := costSum(p, r)
		if float64(edit.Abs(scale))*p.Magnitude(inner) > flat.Small {
			break
		}
		sum = flat.Sum{Terms: edit.AppendScaled(nil, scale, inner.Terms), Offset: sum.Offset + scale*inner.Offset}
		p.Eliminated = append(p.Eliminated, flat.Elimination{Var: p.Cost, Terms: inner.Terms, Constant: inner.Offset})
		p.Domains[p.Cost] = ir.Range(0, 0)
		p.Rows = edit.Sift(p, p.Rows, func(_ int, other *flat.Row) bool { return other != r })
	}
	return sum
}

// Len returns the number of components.
func (s *Separation) Len() int { return len(s.parts) }

// Component builds one of them. It has a cost, which may be fixed at 0.
func (s *Separation) Component(i int) *Component {
	c := &Component{Model: s.parts[i].Clone()}
	c.NewVar(ir.Range(0, 0))
	local := map[flat.Var]flat.Var{flat.Zero: flat.Zero}
	rename := func(x *flat.Var) {
		if _, known := local[*x]; !known {
			y := c.NewVar(s.whole.Domains[*x])
			local[*x], c.Primary[y] = y, s.whole.Primary[*x]
			c.Vars, c.inWhole, c.Owners = append(c.Vars, y), append(c.inWhole, *x), append(c.Owners, s.owner[*x])
		}
		*x = local[*x]
	}
	var cost []flat.Term
	for _, x := range s.parts[i].vars {
		coef := flat.Coefficient(s.cost, x)
		rename(&x)
		if coef != 0 {
			cost = append(cost, flat.Term{Coef: coef, Var: x})
		}
	}
	renameItems(c.Model, rename)
	c.Cost = c.NewVar(ir.Domain{c.Activity(cost)})
	c.Rows = append(c.Rows, flat.Row{Terms: append(cost, flat.Term{Coef: -1, Var: c.Cost}), Relation: flat.Equal, Origin: flat.NoOrigin})
	c.Vars = append(c.Vars, c.Cost)
	return c
}

func renameItems(m *flat.Model, rename func(*flat.Var)) {
	(&edit.Editor{Model: m, Stop: new(atomic.Bool)}).EachLiteral(func(l *flat.Lit) { rename(&l.Var) })
	for i := range m.Rows {
		r := &m.Rows[i]
		for k := range r.Terms {
			rename(&r.Terms[k].Var)
		}
		r.Terms = flat.MergeTerms(r.Terms)
	}
	for i := range m.Indicators {
		rename(&m.Indicators[i].Var)
		rename(&m.Indicators[i].Lit.Var)
	}
	for _, g := range m.Globals {
		g.Body.EachOperand(rename)
	}
}

// Join returns the problem's assignment, given a solution of each component.
func (s *Separation) Join(components []*Component, solutions [][]int64) []int64 {
	values := collect.Map(s.whole.Domains, ir.Domain.Min)
	for i, c := range components {
		for k, x := range c.inWhole {
			values[x] = solutions[i][k]
		}
	}
	return s.whole.Restore(values)
}
