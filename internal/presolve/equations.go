package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
	"github.com/regatta-solver/regatta/internal/presolve/lattice"
)

// solveEquations solves, over the integers, each small system of equations that share wide
// variables, which may refute it. Where its solutions are so sparse that bounds would creep from
// one to the next, as with several congruences, it gives the variables as sums over new ones that
// number the solutions. It keeps every solution.
func solveEquations(p *edit.Editor) {
	p.RestoreHeavyRows()
	defer p.SetAsideHeavyRows()
	budget, replaced := latticeWork, make([]bool, len(p.Rows))
	for _, s := range wideSystems(p) {
		p.Poll()
		if len(s.vars) > largestSystem || budget <= 0 {
			continue
		}
		l := lattice.New(len(s.vars))
		for _, i := range s.rows {
			r := &p.Rows[i]
			if !l.Require(collect.Map(s.vars, func(x flat.Var) int64 { return flat.Coefficient(r.Terms, x) }), r.Constant) {
				p.Refute()
				return
			}
		}
		if (len(l.Basis) == 0 || s.sparsity >= leastSparsity) && parametrise(p, s.vars, l, budget) {
			for _, i := range s.rows {
				replaced[i] = true
			}
		}
		budget -= l.Work
	}
	p.DropRows(replaced)
}

// system is equations that share wide variables.
type system struct {
	rows     []int
	vars     []flat.Var // all of theirs, sorted
	sparsity float64    // about how many steps bounds take between two solutions
}

func wideSystems(p *edit.Editor) (systems []*system) {
	equations := wideEquations(p)
	if len(equations) == 0 {
		return nil
	}
	sets := collect.NewPartition(len(p.Domains))
	for _, e := range equations {
		for _, t := range e.wide {
			sets.Join(int32(e.wide[0].Var), int32(t.Var))
		}
	}
	numbers := map[int32]int{}
	for _, e := range equations {
		at := collect.Number(numbers, sets.Find(int32(e.wide[0].Var)))
		if at == len(systems) {
			systems = append(systems, &system{sparsity: 1})
		}
		s, step, slack := systems[at], 0.0, 1.0
		for _, t := range p.Rows[e.row].Terms {
			s.vars = append(s.vars, t.Var)
			if coef := float64(edit.Abs(t.Coef)); p.Narrow(t.Var) {
				slack += coef * float64(p.Max(t.Var)-p.Min(t.Var))
			} else {
				step = max(step, coef)
			}
		}
		s.rows, s.sparsity = append(s.rows, e.row), s.sparsity*max(step/slack, 1)
	}
	for _, s := range systems {
		slices.Sort(s.vars)
		s.vars = slices.Compact(s.vars)
	}
	return systems
}

// wideEquation is a row with two wide terms or more.
type wideEquation struct {
	row  int
	wide []flat.Term
}

// wideEquations leaves out those that only define a variable, such as the cost.
func wideEquations(p *edit.Editor) (equations []wideEquation) {
	uses := make([]int32, len(p.Domains))
	count := func(e wideEquation, step int32) {
		for _, t := range e.wide {
			uses[t.Var] += step
		}
	}
	for i, r := range p.Rows {
		if !r.IsEquation() || len(r.Terms) > longestSolved {
			continue
		}
		e := wideEquation{row: i}
		for _, t := range r.Terms {
			if !p.Narrow(t.Var) {
				e.wide = append(e.wide, t)
			}
		}
		if len(e.wide) > 1 {
			equations = append(equations, e)
			count(e, 1)
		}
	}
	for range deepestDefinition {
		equations = slices.DeleteFunc(equations, func(e wideEquation) bool {
			defines := slices.ContainsFunc(e.wide, func(t flat.Term) bool { return t.Unit() && uses[t.Var] == 1 })
			if defines {
				count(e, -1)
			}
			return defines
		})
	}
	return equations
}

// parametrise requires the variables to be a point of the lattice. It does nothing, and reports
// false, if a sum might overflow.
func parametrise(p *edit.Editor, vars []flat.Var, l *lattice.Lattice, work int) bool {
	ranges := l.Reduce(collect.Map(p.DomainsOf(vars), ir.Domain.Hull), work)
	first := flat.Var(len(p.Domains))
	rows := make([]flat.Row, len(vars))
	for i, x := range vars {
		r := flat.Row{Terms: []flat.Term{{Coef: 1, Var: x}}, Constant: lattice.Saturated(l.Origin[i]), Relation: flat.Equal, Origin: flat.NoOrigin}
		reach := ir.Point(r.Constant).Abs()
		for j, b := range l.Basis {
			if coef := lattice.Saturated(b[i]); coef != 0 && !ranges[j].Fixed() {
				r.Terms = append(r.Terms, flat.Term{Coef: -coef, Var: first + flat.Var(j)})
				reach = reach.Plus(ranges[j].Abs().Times(ir.Point(coef).Abs()))
			}
		}
		if reach.Open() && len(r.Terms) > 1 {
			return false
		}
		rows[i] = r
	}
	for _, multiplier := range ranges {
		p.NewVar(ir.Domain{multiplier})
	}
	for _, r := range rows {
		if len(r.Terms) == 1 {
			p.Require(flat.EQ(r.Terms[0].Var, r.Constant))
		} else {
			p.Rows = append(p.Rows, r)
		}
	}
	return true
}
