package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// testProgram mirrors a solver's program in plain form, to check its certificates.
type testProgram struct {
	solver  *Solver
	columns []testColumn
	rows    []testRow
}

type testColumn struct{ lower, upper, cost, unit, planted float64 }

type testRow struct {
	lower, upper float64
	entries      []Entry
}

func newTestProgram() *testProgram { return &testProgram{solver: New()} }

func (p *testProgram) addColumn(c testColumn) int32 {
	if c.unit == 0 {
		c.unit = 1
	}
	p.columns = append(p.columns, c)
	return int32(p.solver.AddColumn(c.lower, c.upper, c.cost))
}

func (p *testProgram) addRow(lower, upper float64, entries ...Entry) {
	p.rows = append(p.rows, testRow{lower, upper, entries})
	p.solver.AddRow(lower, upper, entries)
}

func (p *testProgram) setBounds(column int, lower, upper float64) {
	p.columns[column].lower, p.columns[column].upper = lower, upper
	p.solver.SetColumnBounds(column, lower, upper)
}

func (p *testProgram) removeRows(remove []bool) {
	p.solver.RemoveRows(remove)
	for row := len(remove) - 1; row >= 0; row-- {
		if remove[row] {
			p.rows = slices.Delete(p.rows, row, row+1)
		}
	}
}

// shape describes a family of random programs.
type shape struct {
	name          string
	columns, rows int
	rowLength     int
	coefficient   int     // the largest magnitude
	width         int     // of a column's range
	costs         int     // the largest magnitude
	slack         int     // of a row at the planted point
	wrongRows     float64 // the share of rows that cut the planted point off
	decades       int     // rows and columns are scaled by up to this power of ten
}

func (sh shape) unit(r *rand.Rand) float64 {
	return math.Pow(10, float64(r.IntN(2*sh.decades+1)-sh.decades))
}

func (sh shape) addColumn(p *testProgram, r *rand.Rand) {
	unit := sh.unit(r)
	lower, width := float64(-r.IntN(sh.width)), 1+r.IntN(sh.width)
	p.addColumn(testColumn{
		lower: lower * unit, upper: (lower + float64(width)) * unit, unit: unit,
		cost:    float64(r.IntN(2*sh.costs+1)-sh.costs) / unit,
		planted: (lower + float64(r.IntN(width+1))) * unit,
	})
}

func (sh shape) addRow(p *testProgram, r *rand.Rand) {
	unit, activity := sh.unit(r), 0.0
	var entries []Entry
	for range 1 + r.IntN(sh.rowLength) {
		column := r.IntN(len(p.columns))
		c := p.columns[column]
		if sh.decades > 0 && placeOf(entries, int32(column)) != none {
			continue // repeated entries would not cancel exactly
		}
		coefficient := float64(r.IntN(2*sh.coefficient+1) - sh.coefficient)
		entries = append(entries, Entry{int32(column), coefficient * unit / c.unit})
		activity += coefficient * math.Round(c.planted/c.unit)
	}
	if r.Float64() < sh.wrongRows {
		activity += float64(r.IntN(4*sh.coefficient) - 2*sh.coefficient)
	}
	lower, upper := activity-float64(r.IntN(sh.slack+1)), activity+float64(r.IntN(sh.slack+1))
	switch r.IntN(8) {
	case 0, 1, 2:
		lower = math.Inf(-1)
	case 3, 4, 5:
		upper = math.Inf(1)
	case 6:
		lower, upper = activity, activity
	}
	p.addRow(lower*unit, upper*unit, entries...)
}

func (sh shape) generate(r *rand.Rand) *testProgram {
	p := newTestProgram()
	for range 1 + r.IntN(sh.columns) {
		sh.addColumn(p, r)
	}
	for range r.IntN(sh.rows + 1) {
		sh.addRow(p, r)
	}
	return p
}

// boundFrom returns the lower bound on costWeight·cost·x that the multipliers
// prove, and the size of the terms that it was summed from.
func (p *testProgram) boundFrom(t *testing.T, multipliers []Entry, costWeight float64) (bound, size float64) {
	t.Helper()
	reduced := make([]float64, len(p.columns))
	for j, c := range p.columns {
		reduced[j] = costWeight * c.cost
	}
	for _, y := range multipliers {
		row := p.rows[y.Index]
		side := row.lower
		if y.Value < 0 {
			side = row.upper
		}
		if math.IsInf(side, 0) {
			t.Fatalf("multiplier %g leans on an infinite side of row %d", y.Value, y.Index)
		}
		bound += y.Value * side
		size += math.Abs(y.Value * side)
		for _, e := range row.entries {
			reduced[e.Index] -= y.Value * e.Value
		}
	}
	for j, c := range p.columns {
		term := min(reduced[j]*c.lower, reduced[j]*c.upper)
		bound += term
		size += math.Abs(term)
	}
	return bound, size
}

const checkTolerance = 1e-6

// check holds a verdict against its certificate, which needs no other solver.
func (p *testProgram) check(t *testing.T, status Status) {
	t.Helper()
	s := p.solver
	if status == Failed {
		t.Fatal("the solver failed")
	}
	if status == Infeasible {
		if bound, _ := p.boundFrom(t, s.Ray(nil), 0); !(bound > 0) {
			t.Fatalf("the ray proves only 0 >= %g", bound)
		}
		return
	}
	bound, size := p.boundFrom(t, s.Duals(nil), 1)
	if !(math.Abs(bound-s.Objective()) <= checkTolerance*(1+size)) {
		t.Fatalf("%v: the duals prove %g, but Objective is %g", status, bound, s.Objective())
	}
	if status != Optimal {
		return
	}
	cost := p.checkFeasible(t)
	if !(math.Abs(cost-bound) <= checkTolerance*(1+size)) {
		t.Fatalf("the values cost %g, but the duals prove %g", cost, bound)
	}
}

// checkFeasible returns the cost of the solver's values.
func (p *testProgram) checkFeasible(t *testing.T) (cost float64) {
	t.Helper()
	s := p.solver
	for j, c := range p.columns {
		x := s.Value(j)
		if !(max(c.lower-x, x-c.upper) <= 10*checkTolerance*(c.unit+math.Abs(x))) {
			t.Fatalf("column %d is %g, outside %g..%g", j, x, c.lower, c.upper)
		}
		cost += c.cost * x
	}
	for i, row := range p.rows {
		activity, size := 0.0, 1e-3
		for _, e := range row.entries {
			activity += e.Value * s.Value(int(e.Index))
			size += math.Abs(e.Value) * (p.columns[e.Index].unit + math.Abs(s.Value(int(e.Index))))
		}
		logical := s.rowVariable[i]
		reported := s.primal[logical].value * s.scale[logical]
		wrong := max(row.lower-activity, activity-row.upper, math.Abs(activity-reported))
		if !(wrong <= 10*checkTolerance*size) {
			t.Fatalf("row %d is %g, reported as %g, for sides %g..%g", i, activity, reported, row.lower, row.upper)
		}
	}
	return cost
}

func (p *testProgram) solve(t *testing.T, limits Limits) Status {
	t.Helper()
	status := p.solver.Solve(limits)
	p.check(t, status)
	return status
}
