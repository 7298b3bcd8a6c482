package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// locks counts, for each variable, the items that a rise of it may violate, and those
// that a fall may. A higher cost counts as a violation.
type locks struct {
	rise, fall []int32
	// objective is the equation that gives the cost as a sum, or nil. If it is there,
	// nothing else minds that sum falling.
	objective *flat.Row
}

// hold locks the moves that may make a literal false.
func (s *locks) hold(l flat.Lit) {
	if l.Op != flat.OpGE {
		s.rise[l.Var]++
	}
	if l.Op != flat.OpLE {
		s.fall[l.Var]++
	}
}

// holdDown locks the move that raises a term.
func (s *locks) holdDown(t flat.Term) { s.hold(edit.IsOne(t).Not()) }

func (s *locks) pin(x flat.Var) { s.hold(flat.EQ(x, 0)) }

func findLocks(p *edit.Editor) *locks {
	s := &locks{rise: make([]int32, len(p.Domains)), fall: make([]int32, len(p.Domains))}
	for _, c := range p.Clauses {
		for _, l := range c.Lits {
			s.hold(l)
		}
	}
	for _, c := range p.AtMostOnes {
		for _, l := range c.Lits {
			s.hold(l.Not())
		}
	}
	(&flat.Model{Indicators: p.Indicators, Globals: p.Globals}).EachUse(func(_ flat.Item, x flat.Var) { s.pin(x) })
	for i := range p.Rows {
		r := &p.Rows[i]
		s.hold(r.When.Not())
		for _, t := range r.Terms {
			s.holdDown(t)
			if r.Relation != flat.AtMost {
				s.hold(edit.IsOne(t))
			}
		}
	}
	if p.Cost != flat.NoVar {
		s.rise[p.Cost]++
		unlockObjective(p, s)
	}
	return s
}

// costSum solves an equation for the cost.
func costSum(p *edit.Editor, r *flat.Row) flat.Sum {
	return r.SolvedFor(flat.Term{Coef: 1, Var: p.Cost})
}

// unlockObjective frees the terms of the cost to fall, if the cost can follow them.
func unlockObjective(p *edit.Editor, s *locks) {
	r := structure.CostEquation(p.Model)
	if r == nil || s.fall[p.Cost] != 1 || len(p.Domains[p.Cost]) != 1 {
		return
	}
	sum := costSum(p, r)
	if p.Activity(sum.Terms).Lo+sum.Offset < p.Min(p.Cost) {
		return
	}
	s.objective = r
	for _, t := range sum.Terms {
		if t.Coef > 0 {
			s.fall[t.Var]--
		} else {
			s.rise[t.Var]--
		}
	}
}
