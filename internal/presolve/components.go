package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// solveComponents fixes an independent part of the model at its best assignment, if the part is
// tiny or its equations have few solutions, as a subset sum has. It lists each half of the
// variables and matches their sums (Horowitz and Sahni, 1974). It keeps an optimal solution.
func solveComponents(p *edit.Editor) {
	const passes, mostWork = 64, 1 << 21
	if p.PassWork > mostWork {
		return
	}
	s := &matcher{Editor: p, weights: make([]uint64, len(p.Domains)), values: make([]int64, len(p.Domains))}
	for x, d := range p.Domains {
		s.values[x] = d.Min()
	}
	objective, open := findLocks(p).objective, Measure(&flat.Model{Domains: p.Domains}).Variables
	if objective != nil {
		s.objective = costSum(p, objective).Terms
		open--
	}
	budget, listable := float64(p.Allowance(passes, mostWork)), float64(2*mostHalf)
	for _, part := range split(p, objective, mostHalf*mostHalf) {
		p.Poll()
		if objective != nil && slices.Contains(part.vars, p.Cost) {
			continue // the other parts decide it
		}
		sizes, outcomes := s.begin(part)
		assignments, terms := sizes[0]*sizes[1], float64(Measure(&part.Model).Terms+1)
		isTiny := assignments <= fewAssignments && !slices.Contains(part.vars, p.Cost) && len(part.vars) < open // the whole is for the search
		switch {
		case isTiny && assignments*terms <= budget:
			budget -= assignments * terms
			s.solve()
		case assignments <= mostMatches*outcomes && terms <= largestMatched && max(sizes[0], sizes[1]) <= mostHalf && sizes[0]+sizes[1] <= listable:
			listable -= sizes[0] + sizes[1]
			s.solve()
		}
	}
}

// matcher solves one part after another.
type matcher struct {
	*edit.Editor
	objective []flat.Term // the cost as a sum, if the parts may lower it each by itself
	weights   []uint64    // by variable: its coefficients in the equations, hashed linearly
	values    []int64

	part       *part
	halves     [2][]flat.Var
	target     uint64   // the constants of the equations, hashed likewise
	definition flat.Sum // of the cost, if that is in the part but in neither half
}

// begin returns the assignments of each half, and about how many values the sums of the
// equations take together, or 0 if none of those is long.
func (s *matcher) begin(part *part) (sizes [2]float64, outcomes float64) {
	s.part, s.halves, s.target, s.definition = part, [2][]flat.Var{}, 0, flat.Sum{}
	part.Cost = s.Cost
	definition := structure.CostEquation(&part.Model)
	if definition != nil && !s.Fixed(s.Cost) {
		s.definition = costSum(s.Editor, definition)
	}
	isDerived := func(x flat.Var) bool { return x == s.Cost && s.definition.Terms != nil }
	sizes = [2]float64{1, 1}
	for _, x := range part.vars {
		if smaller := slices.Index(sizes[:], min(sizes[0], sizes[1])); !isDerived(x) {
			s.halves[smaller], sizes[smaller] = append(s.halves[smaller], x), sizes[smaller]*float64(s.Domains[x].Size())
		}
	}
	outcomes, long := 1, false
	for i, r := range part.Rows {
		if r.IsEquation() && !slices.ContainsFunc(r.Terms, func(t flat.Term) bool { return isDerived(t.Var) }) {
			outcomes *= s.hash(&r, flat.Mix(flat.Mix(1, uint64(i)), 0)|1)
			long = long || len(r.Terms) >= longEquation
		}
	}
	if !long {
		return sizes, 0
	}
	return sizes, outcomes
}

// hash adds a multiple of an equation, and returns about how many values its sum takes.
func (s *matcher) hash(r *flat.Row, factor uint64) (outcomes float64) {
	s.target += factor * uint64(r.Constant)
	variance := 0.0
	for _, t := range r.Terms {
		if s.Fixed(t.Var) {
			s.target -= factor * uint64(t.Coef*s.Min(t.Var))
			continue
		}
		s.weights[t.Var] += factor * uint64(t.Coef)
		spread := float64(t.Coef) * float64(s.Max(t.Var)-s.Min(t.Var)) / 2
		variance += spread * spread
	}
	return max(math.Sqrt(2*math.Pi*variance), 1)
}

// halfSum is the hashed sum of an assignment of one half, and that assignment's number.
type halfSum struct {
	sum    uint64
	number int32
}

// sums lists the assignments of the variables, sorted by sum. The first variable changes fastest in their numbers.
func (s *matcher) sums(vars []flat.Var, start, sign uint64) []halfSum {
	list := []halfSum{{sum: start}}
	for _, x := range vars {
		longer := make([]halfSum, 0, len(list)*int(s.Domains[x].Size()))
		for v := range s.Domains[x].Values() {
			for _, h := range list {
				longer = append(longer, halfSum{h.sum + sign*s.weights[x]*uint64(v), int32(len(longer))})
			}
		}
		list = longer
	}
	slices.SortFunc(list, func(a, b halfSum) int { return cmp.Compare(a.sum, b.sum) })
	return list
}

func (s *matcher) assign(vars []flat.Var, number int32) {
	for _, x := range vars {
		size := int32(s.Domains[x].Size())
		s.values[x] = s.Domains[x].Nth(int64(number % size))
		number /= size
	}
}

// solve fixes the part at its best solution or refutes it, unless there are too many matches.
func (s *matcher) solve() {
	var best []int64
	cost, least := s.partCost(), int64(math.MaxInt64)
	wanted, matches := s.sums(s.halves[1], s.target, math.MaxUint64), 0
	for _, first := range s.sums(s.halves[0], 0, 1) {
		for len(wanted) > 0 && wanted[0].sum < first.sum {
			wanted = wanted[1:]
		}
		for i := 0; i < len(wanted) && wanted[i].sum == first.sum && (best == nil || len(cost) > 0); i++ {
			s.Poll()
			matches++
			if matches > mostMatches {
				return
			}
			s.assign(s.halves[0], first.number)
			s.assign(s.halves[1], wanted[i].number)
			if s.completes() && flat.Evaluate(cost, s.values) < least {
				best, least = best[:0], flat.Evaluate(cost, s.values)
				for _, x := range s.part.vars {
					best = append(best, s.values[x])
				}
			}
		}
	}
	if best == nil {
		s.Refute()
	}
	for i, v := range best {
		s.Require(flat.EQ(s.part.vars[i], v))
	}
}

// partCost returns the part's share of the cost.
func (s *matcher) partCost() (cost []flat.Term) {
	for _, x := range s.part.vars {
		if x == s.Cost {
			return []flat.Term{{Coef: 1, Var: x}}
		}
		if coef := flat.Coefficient(s.objective, x); coef != 0 {
			cost = append(cost, flat.Term{Coef: coef, Var: x})
		}
	}
	return cost
}

// completes gives a derived cost its value, and reports whether the part holds.
func (s *matcher) completes() bool {
	if s.definition.Terms == nil {
		return s.part.Holds(s.values)
	}
	s.values[s.Cost] = flat.Evaluate(s.definition.Terms, s.values) + s.definition.Offset
	return s.Domains[s.Cost].Contains(s.values[s.Cost]) && s.part.Holds(s.values)
}
