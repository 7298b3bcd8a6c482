package simplex

import "math"

// solution is the dual side of what the last Solve found, for the true costs.
type solution struct {
	reduced []float64 // by variable; that of a logical is its row's dual
	bound   float64
	ray     []Entry
}

// noiseDual is the scaled magnitude below which a multiplier is reported as zero.
const noiseDual = 1e-13

// extractDuals computes the bound that the current duals give. A dual that
// leans on an infinite side is dropped.
func (s *Solver) extractDuals() {
	reduced := s.solution.reduced
	for v, d := range s.reduced {
		reduced[v] = d + (s.cost[v] - s.workingCost[v])
	}
	for row, logical := range s.rowVariable {
		y := reduced[logical]
		if y == 0 || s.isUsable(logical, y) {
			continue
		}
		for _, e := range s.rows[row] {
			reduced[e.Index] += y * e.Value
		}
		s.work += int64(len(s.rows[row]))
	}
	bound := 0.0
	for v, d := range reduced {
		if d > 0 {
			bound += d * s.primal[v].lower
		} else if d < 0 {
			bound += d * s.primal[v].upper
		}
	}
	s.solution.bound = bound
	s.work += 3 * int64(len(reduced))
}

// isUsable reports whether a multiplier is more than noise, and leans on a finite side.
func (s *Solver) isUsable(logical int32, y float64) bool {
	p := &s.primal[logical]
	return (y > noiseDual && !math.IsInf(p.lower, 0)) || (y < -noiseDual && !math.IsInf(p.upper, 0))
}

func (s *Solver) extractRay(sign float64) {
	for _, e := range s.inverseRow {
		logical := s.rowVariable[e.Index]
		if s.isUsable(logical, sign*e.Value) {
			s.solution.ray = append(s.solution.ray, Entry{e.Index, sign * e.Value / s.scale[logical]})
		}
	}
}

// Objective returns the lower bound that the duals give, which is the optimum
// after Optimal. Like all that describes the last Solve, it is to be read before
// the program is changed.
func (s *Solver) Objective() float64 { return s.solution.bound * s.costScale }

// Value returns the value of a column. It may be out of bounds unless Solve returned Optimal.
func (s *Solver) Value(column int) float64 {
	v := s.columnVariable[column]
	return s.primal[v].value * s.scale[v]
}

// ReducedCost returns the cost of a column less its product with the duals.
func (s *Solver) ReducedCost(column int) float64 { return s.reducedCostOf(s.columnVariable[column]) }

func (s *Solver) reducedCostOf(v int32) float64 {
	return s.solution.reduced[v] * s.costScale / s.scale[v]
}

// Duals appends the nonzero duals, by row.
func (s *Solver) Duals(dst []Entry) []Entry {
	for row, logical := range s.rowVariable {
		if s.solution.reduced[logical] != 0 {
			dst = append(dst, Entry{int32(row), s.reducedCostOf(logical)})
		}
	}
	return dst
}

// Ray appends, after Infeasible, multipliers y by row such that (yᵀA)·x stays
// below Σ y[i]·side[i] for every x within the columns' bounds.
func (s *Solver) Ray(dst []Entry) []Entry { return append(dst, s.solution.ray...) }

// InverseRow appends multipliers y, by row, such that yᵀA has 1 at the given
// basic column and 0 at every other. They are 0 on basic rows. It appends
// nothing for a nonbasic column.
func (s *Solver) InverseRow(column int, dst []Entry) []Entry {
	v := s.columnVariable[column]
	if s.status[v] != Basic || !s.factored {
		return dst
	}
	s.output = s.factor.solveLeaving(v, &s.density.row, s.output)
	for _, e := range s.output {
		logical := s.rowVariable[e.Index]
		if s.status[logical] != Basic {
			dst = append(dst, Entry{e.Index, e.Value * s.scale[v] / s.scale[logical]})
		}
	}
	return dst
}

// InverseNorm estimates the squared norm of a basic column's scaled InverseRow, in constant time.
func (s *Solver) InverseNorm(column int) float64 {
	return s.primal[s.columnVariable[column]].weight
}
