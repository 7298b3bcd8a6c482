package simplex

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var seeds = flag.Int("seeds", 60, "random programs of each shape")

var shapes = []shape{
	{name: "tiny", columns: 4, rows: 4, rowLength: 3, coefficient: 3, width: 4, costs: 3, slack: 2, wrongRows: 0.3},
	{name: "sparse", columns: 150, rows: 150, rowLength: 6, coefficient: 9, width: 10, costs: 20, slack: 9, wrongRows: 0.01},
	{name: "dense", columns: 40, rows: 40, rowLength: 60, coefficient: 99, width: 10, costs: 99, slack: 50, wrongRows: 0.05},
	{name: "degenerate", columns: 150, rows: 200, rowLength: 8, coefficient: 1, width: 1, costs: 1},
	{name: "no costs", columns: 100, rows: 100, rowLength: 8, coefficient: 2, width: 2, slack: 1, wrongRows: 0.02},
	{name: "infeasible", columns: 40, rows: 80, rowLength: 6, coefficient: 5, width: 5, costs: 5, slack: 1, wrongRows: 0.4},
	{name: "long rows", columns: 600, rows: 4, rowLength: 900, coefficient: 50, width: 1, costs: 50, slack: 5},
	{name: "wide bounds", columns: 40, rows: 60, rowLength: 5, coefficient: 9, width: 1e9, costs: 9, slack: 1000},
	{name: "badly scaled", columns: 50, rows: 50, rowLength: 8, coefficient: 9, width: 9, costs: 9, slack: 5, wrongRows: 0.03, decades: 4},
}

func forRandomPrograms(t *testing.T, test func(*testing.T, shape, *testProgram, *rand.Rand)) {
	for _, sh := range shapes {
		for seed := range *seeds {
			t.Run(fmt.Sprint(sh.name, "/", seed), func(t *testing.T) {
				r := rand.New(rand.NewPCG(uint64(seed), 1))
				test(t, sh, sh.generate(r), r)
			})
		}
	}
}

func TestVerdictsHaveCertificates(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, sh shape, p *testProgram, _ *rand.Rand) {
		status := p.solve(t, Limits{})
		if status != Optimal && (status != Infeasible || sh.wrongRows == 0) {
			t.Fatalf("status %v", status)
		}
	})
}

// change makes one random change of those that a search makes.
func change(sh shape, p *testProgram, r *rand.Rand, original []testColumn, saved *Basis) {
	column := r.IntN(len(original))
	c := original[column]
	switch r.IntN(12) {
	case 0:
		sh.addRow(p, r)
	case 1:
		remove := make([]bool, len(p.rows))
		for row := range remove {
			remove[row] = r.IntN(8) == 0
		}
		p.removeRows(remove)
	case 2:
		sh.addColumn(p, r)
	case 3:
		p.columns[column].cost = float64(r.IntN(9)-4) / c.unit
		p.solver.SetCost(column, p.columns[column].cost)
	case 4:
		p.solver.SaveBasis(saved)
	case 5:
		p.solver.RestoreBasis(saved)
	case 7:
		p.setBounds(column, c.planted, c.planted)
	case 8:
		p.setBounds(column, c.planted, c.upper)
	case 9:
		p.setBounds(column, c.lower, c.lower)
	default:
		p.setBounds(column, c.lower, c.upper)
	}
}

func TestWarmRestarts(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, sh shape, p *testProgram, r *rand.Rand) {
		original := slices.Clone(p.columns)
		var saved Basis
		for range 25 {
			p.solve(t, Limits{Iterations: int64(r.IntN(2) * r.IntN(9))})
			for range 1 + r.IntN(4) {
				change(sh, p, r, original, &saved)
			}
		}
	})
}

func TestStoppedSolvesGoOnAndCutoffsHold(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, _ shape, p *testProgram, _ *rand.Rand) {
		status := Stopped
		for status == Stopped {
			status = p.solve(t, Limits{Work: 5000})
		}
		if status != Optimal {
			return
		}
		optimum := p.solver.Objective()
		margin := 1 + 1e-3*math.Abs(optimum)
		p.solver.RestoreBasis(&Basis{})
		status = p.solve(t, Limits{HasCutoff: true, Cutoff: optimum - margin})
		if status != CutOff || p.solver.Objective() <= optimum-margin {
			t.Fatalf("%v at %g under a cutoff below the optimum %g", status, p.solver.Objective(), optimum)
		}
		status = p.solve(t, Limits{HasCutoff: true, Cutoff: optimum + margin})
		if status != Optimal {
			t.Fatalf("%v under a cutoff above the optimum", status)
		}
	})
}

func TestInverseRows(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, _ shape, p *testProgram, r *rand.Rand) {
		p.solve(t, Limits{})
		column := r.IntN(len(p.columns))
		sums := make([]float64, len(p.columns))
		for _, y := range p.solver.InverseRow(column, nil) {
			for _, e := range p.rows[y.Index].entries {
				sums[e.Index] += y.Value * e.Value
			}
		}
		sums[column]--
		for j, sum := range sums {
			isWrong := math.Abs(sum)*p.columns[j].unit > checkTolerance*p.columns[column].unit
			if isWrong && p.solver.status[p.solver.columnVariable[j]] == Basic {
				t.Fatalf("the row of column %d is off by %g at column %d", column, sum, j)
			}
		}
	})
}

func TestRollback(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, sh shape, p *testProgram, r *rand.Rand) {
		status := p.solve(t, Limits{})
		p.solver.Checkpoint()
		original := slices.Clone(p.columns)
		for range 4 {
			for range 3 {
				column := r.IntN(len(original))
				p.setBounds(column, original[column].planted, original[column].planted)
			}
			p.solve(t, Limits{})
			if !p.solver.Rollback() {
				t.Fatal("no rollback after changes of bounds")
			}
			copy(p.columns, original)
			p.check(t, status)
		}
		sh.addRow(p, r)
		if p.solver.Rollback() {
			t.Fatal("a rollback across a new row")
		}
	})
}

// assignment returns the highly degenerate program of matching n with n.
func assignment(n int, cost func(i, j int) float64) *testProgram {
	p := newTestProgram()
	lines := make([][]Entry, 2*n)
	for i := range n {
		for j := range n {
			e := Entry{p.addColumn(testColumn{upper: 1, cost: cost(i, j)}), 1}
			lines[i] = append(lines[i], e)
			lines[n+j] = append(lines[n+j], e)
		}
	}
	for _, line := range lines {
		p.addRow(1, 1, line...)
	}
	return p
}

func productCost(i, j int) float64 { return float64((i + 1) * (j + 1)) }

func TestAssignmentHasItsKnownOptimum(t *testing.T) {
	const n = 40
	p := assignment(n, productCost)
	status := p.solve(t, Limits{})
	// By the rearrangement inequality, i goes with n+1-i.
	const want = n * (n + 1) * (n + 2) / 6
	if status != Optimal || math.Abs(p.solver.Objective()-want) > 1e-6 {
		t.Fatalf("%v at %g, want %d", status, p.solver.Objective(), want)
	}
}

func TestInterruption(t *testing.T) {
	p := assignment(30, productCost)
	status := p.solve(t, Limits{Interrupted: func() bool { return p.solver.iterations >= 10 }})
	if status != Stopped || p.solver.iterations > 10+pollInterval {
		t.Fatalf("%v after %d iterations", status, p.solver.iterations)
	}
}

func TestRestoredOptimumNeedsNoPivot(t *testing.T) {
	p := assignment(12, productCost)
	p.solve(t, Limits{})
	var optimal Basis
	p.solver.SaveBasis(&optimal)
	p.setBounds(0, 1, 1)
	p.solve(t, Limits{})
	p.setBounds(0, 0, 1)
	p.addRow(0, 5, Entry{3, 1}, Entry{4, 1})
	p.solver.RestoreBasis(&optimal)
	before := p.solver.iterations
	status := p.solve(t, Limits{})
	if status != Optimal || p.solver.iterations != before {
		t.Fatalf("%v after %d pivots", status, p.solver.iterations-before)
	}
}

func TestSolvingAllocatesNothing(t *testing.T) {
	s := assignment(20, productCost).solver
	dive := func() {
		for _, upper := range []float64{0, 1} {
			for column := 19; column < 380; column += 19 {
				s.SetColumnBounds(column, 0, upper)
				s.Solve(Limits{})
			}
		}
	}
	for range 20 {
		dive()
	}
	before := s.iterations
	allocations := testing.AllocsPerRun(20, dive)
	if allocations != 0 || s.iterations == before {
		t.Fatalf("%g allocations a dive, in %d pivots", allocations, s.iterations-before)
	}
}
