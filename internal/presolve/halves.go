package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const (
	// mostHalf is the most assignments of each half of the variables.
	mostHalf = 1 << 18
	// mostMatches is how many solutions of the equations are checked against the rest, and
	// largestMatched how large a model may be for that.
	mostMatches, largestMatched = 1 << 13, 1 << 11
	// longEquation is the fewest terms of an equation on which search does badly.
	longEquation = 4
)

// halving is a model's open variables, but for its cost, in two parts.
type halving struct {
	*edit.Editor
	halves  [2][]flat.Var
	weights []uint64 // by variable: its coefficients in the equations, hashed linearly
	target  uint64   // their constants, likewise
	values  []int64
}

// meetInTheMiddle solves a small linear model whose equations have few solutions, such as a
// subset sum, by Horowitz and Sahni's method: it lists each half of the variables, and matches
// their sums. It keeps an optimal solution.
func meetInTheMiddle(p *edit.Editor) {
	if len(p.Globals) > 0 || p.PassWork > largestMatched || p.Canonical != flat.True() {
		return
	}
	definition := structure.CostEquation(p.Model)
	h := &halving{Editor: p, weights: make([]uint64, len(p.Domains)), values: make([]int64, len(p.Domains))}
	assignments, fits := h.divide(definition != nil)
	if !fits || assignments/h.hashEquations(definition) > mostMatches {
		return
	}
	best, finished := h.bestMatch(definition)
	switch {
	case !finished:
	case best == nil:
		p.Refute()
	default:
		for x, v := range best {
			p.Restrict(flat.Var(x), ir.Range(v, v))
		}
	}
}

// divide gives each variable to the half that has fewer assignments so far.
func (h *halving) divide(definedCost bool) (assignments float64, fits bool) {
	sizes := [2]float64{1, 1}
	for i, d := range h.Domains {
		x, smaller := flat.Var(i), 0
		if sizes[1] < sizes[0] {
			smaller = 1
		}
		h.values[x] = d.Min()
		if !h.Fixed(x) && (x != h.Cost || !definedCost) {
			h.halves[smaller], sizes[smaller] = append(h.halves[smaller], x), sizes[smaller]*float64(d.Size())
		}
	}
	return sizes[0] * sizes[1], max(sizes[0], sizes[1]) <= mostHalf
}

// hashEquations returns about how many values their sums take together, or 0 if none is long.
func (h *halving) hashEquations(definition *flat.Row) (outcomes float64) {
	outcomes, long := 1, false
	for i := range h.Rows {
		r := &h.Rows[i]
		if !edit.Equation(r) || definition != nil && flat.Coefficient(r.Terms, h.Cost) != 0 {
			continue
		}
		factor, variance := flat.Mix(flat.Mix(1, uint64(i)), 0)|1, 0.0
		for _, t := range r.Terms {
			h.weights[t.Var] += factor * uint64(t.Coef)
			spread := float64(t.Coef) * float64(h.Max(t.Var)-h.Min(t.Var)) / 2
			variance += spread * spread
		}
		h.target += factor * uint64(r.Constant)
		outcomes, long = outcomes*max(math.Sqrt(2*math.Pi*variance), 1), long || len(r.Terms) >= longEquation
	}
	if !long {
		return 0
	}
	return outcomes
}

// halfSum is the hashed sum of an assignment of one half, and that assignment's number.
type halfSum struct {
	sum    uint64
	number int32
}

// sums lists the assignments of the variables, sorted by sum. The first variable changes fastest in their numbers.
func (h *halving) sums(vars []flat.Var, start, sign uint64) []halfSum {
	list := []halfSum{{sum: start}}
	for _, x := range vars {
		longer := make([]halfSum, 0, len(list)*int(h.Domains[x].Size()))
		for v := range h.Domains[x].Values() {
			for _, s := range list {
				longer = append(longer, halfSum{s.sum + sign*h.weights[x]*uint64(v), int32(len(longer))})
			}
		}
		list = longer
	}
	slices.SortFunc(list, func(a, b halfSum) int { return cmp.Compare(a.sum, b.sum) })
	return list
}

func (h *halving) assign(vars []flat.Var, number int32) {
	for _, x := range vars {
		size := int32(h.Domains[x].Size())
		skip := int64(number % size)
		for _, part := range h.Domains[x] {
			if h.values[x] = part.Lo + skip; h.values[x] <= part.Hi {
				break
			}
			skip -= part.Hi - part.Lo + 1
		}
		number /= size
	}
}

// bestMatch returns the best solution or nil, unless there are too many matches to finish.
func (h *halving) bestMatch(definition *flat.Row) (best []int64, finished bool) {
	rest := h.target
	for x, v := range h.values {
		if h.Fixed(flat.Var(x)) {
			rest -= h.weights[x] * uint64(v)
		}
	}
	wanted, matches := h.sums(h.halves[1], rest, math.MaxUint64), 0
	for _, first := range h.sums(h.halves[0], 0, 1) {
		for len(wanted) > 0 && wanted[0].sum < first.sum {
			wanted = wanted[1:]
		}
		for i := 0; i < len(wanted) && wanted[i].sum == first.sum; i++ {
			if matches++; matches > mostMatches {
				return nil, false
			}
			h.assign(h.halves[0], first.number)
			h.assign(h.halves[1], wanted[i].number)
			if !h.solved(definition) {
				continue
			}
			if h.Cost == flat.NoVar {
				return h.values, true
			}
			if best == nil || h.values[h.Cost] < best[h.Cost] {
				best = slices.Clone(h.values)
			}
		}
	}
	return best, true
}

// solved gives the cost its value, and checks the whole model.
func (h *halving) solved(definition *flat.Row) bool {
	if definition != nil {
		terms, constant := costSum(h.Editor, definition)
		h.values[h.Cost] = flat.Evaluate(terms, h.values) + constant
		if !h.Domains[h.Cost].Contains(h.values[h.Cost]) {
			return false
		}
	}
	return h.Holds(h.values)
}
