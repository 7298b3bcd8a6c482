package cuts

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

const never = math.MaxInt64

func sumAt(terms []exact.Term, point []int64) *big.Int {
	sum := new(big.Int)
	for _, t := range terms {
		sum.Add(sum, new(big.Int).Mul(big.NewInt(t.Coef), big.NewInt(point[t.Col])))
	}
	return sum
}

func holds(r *exact.Row, point []int64) bool {
	sum := sumAt(r.Terms, point)
	return sum.Cmp(big.NewInt(r.Lo)) >= 0 && sum.Cmp(big.NewInt(r.Hi)) <= 0
}

// points returns the integer points of the box that are wanted.
func points(box exact.Box, wanted func([]int64) bool) (all [][]int64) {
	point := slices.Clone(box.Lo)
	for {
		if wanted(point) {
			all = append(all, slices.Clone(point))
		}
		col := 0
		for ; col < len(point) && point[col] == box.Hi[col]; col++ {
			point[col] = box.Lo[col]
		}
		if col == len(point) {
			return all
		}
		point[col]++
	}
}

// anyValues returns a point of the box with columns at bounds, at halves and in between.
func anyValues(r *rand.Rand, box exact.Box) []float64 {
	values := make([]float64, len(box.Lo))
	for col := range values {
		share := [...]float64{0, 1, 0.5, r.Float64(), r.Float64()}[r.IntN(5)]
		values[col] = float64(box.Lo[col]) + share*float64(box.Span(int32(col)))
	}
	return values
}

// tally counts the cuts that were checked, by family.
type tally map[string]int

// check takes the candidates out of the separator, and holds them against the solutions.
func (n tally) check(t *testing.T, seed uint64, s *Separator, family string, solutions [][]int64) {
	t.Helper()
	n[family] += min(len(solutions), 1) * len(s.candidates)
	for _, cut := range s.candidates {
		for _, solution := range solutions {
			if !holds(&cut.Row, solution) {
				t.Fatalf("seed %d: the %s cut %+v removes the solution %v", seed, family, cut.Row, solution)
			}
		}
	}
	s.candidates = s.candidates[:0]
}

func (n tally) want(t *testing.T, families ...string) {
	t.Helper()
	for _, f := range families {
		if n[f] < 50 {
			t.Errorf("only %d %s cuts were checked", n[f], f)
		}
	}
}

// rowsThrough returns rows that are about tight at the values.
func rowsThrough(r *rand.Rand, box exact.Box, values []float64, largest int64) (rows []*relax.Row) {
	for range 1 + r.IntN(4) {
		row := exact.Row{Lo: exact.NoLo}
		for range 2 + r.IntN(6) {
			coef := []int64{1, -1, r.Int64N(2*largest+1) - largest}[min(r.IntN(8), 2)]
			row.Terms = append(row.Terms, exact.Term{Coef: coef, Col: r.Int32N(int32(len(values)))})
		}
		if row.Hi = int64(math.Ceil(row.At(values))); r.IntN(6) == 0 {
			row.Lo = row.Hi - r.Int64N(2)
		}
		if row.Normalise(box) == exact.Useful {
			rows = append(rows, &relax.Row{Row: row})
		}
	}
	return rows
}

func TestCutsFromRowsKeepEverySolution(t *testing.T) {
	n := tally{}
	var s Separator
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		magnitude := [...][2]int64{{1, 0}, {3, -2}, {20, 0}, {20, 0}, {1 << 30, 5}, {1 << 56, 0}, {7, 1 << 45}}[r.IntN(7)]
		var box exact.Box
		for col := range 6 {
			lo, span := int64(0), int64(1)
			if col < 2 && r.IntN(2) == 0 {
				lo, span = magnitude[1], 1+r.Int64N(4)
			}
			box.Lo, box.Hi = append(box.Lo, lo), append(box.Hi, lo+span)
		}
		values := anyValues(r, box)
		rows := rowsThrough(r, box, values, magnitude[0])
		solutions := points(box, func(point []int64) bool {
			return !slices.ContainsFunc(rows, func(row *relax.Row) bool { return !holds(&row.Row, point) })
		})
		s.Begin(box, values, rows)
		s.Roundings(0, never)
		n.check(t, seed, &s, "Rounding", solutions)
		s.Covers(0, never)
		n.check(t, seed, &s, "Cover", solutions)
		s.ZeroHalves(never)
		n.check(t, seed, &s, "ZeroHalf", solutions)
		var multipliers []Multiplier
		for row := range int32(len(rows)) {
			value := [...]float64{r.NormFloat64(), 1.0 / 3, 0.5 / float64(magnitude[0]), 1e30, math.NaN()}[r.IntN(50)%min(3+2*r.IntN(2), 5)]
			multipliers = append(multipliers, Multiplier{row, value})
		}
		s.Gomory(multipliers)
		n.check(t, seed, &s, "Gomory", solutions)
	}
	n.want(t, "Rounding", "Cover", "ZeroHalf", "Gomory")
}

// implications returns all that the solutions say follows from each setting.
func implications(box exact.Box, solutions [][]int64) Implications {
	all := make(Implications, 2*len(box.Lo))
	for i := range all {
		own := Setting(i).Column()
		for col := range int32(len(box.Lo)) {
			reach := Range{box.Hi[col], box.Lo[col], col}
			for _, s := range solutions {
				if s[own] == int64(i%2) {
					reach.Lo, reach.Hi = min(reach.Lo, s[col]), max(reach.Hi, s[col])
				}
			}
			switch {
			case box.Hi[own] != 1 || col == own || reach.Lo > reach.Hi:
			case box.Hi[col] != 1:
				all[i].Ranges = append(all[i].Ranges, reach)
			case reach.Lo == reach.Hi:
				all[i].Excluded = append(all[i].Excluded, Set(col, 1-reach.Lo))
			}
		}
	}
	return all
}

// rowsAround returns rows whose sides some of the solutions reach.
func rowsAround(r *rand.Rand, box exact.Box, solutions [][]int64) (rows []*relax.Row) {
	for range 4 {
		row := exact.Row{Lo: exact.NoHi, Hi: exact.NoLo}
		for col := range int32(len(box.Lo)) {
			row.Terms = append(row.Terms, exact.Term{Coef: r.Int64N(9) - 4, Col: col})
		}
		for _, solution := range solutions {
			sum := sumAt(row.Terms, solution).Int64()
			row.Lo, row.Hi = min(row.Lo, sum), max(row.Hi, sum)
		}
		if len(solutions) > 0 && row.Normalise(box) == exact.Useful {
			rows = append(rows, &relax.Row{Row: row})
		}
	}
	return rows
}

func TestACapacityCountsAsFarAsItsSiteIsOpen(t *testing.T) {
	box := exact.Box{Lo: make([]int64, 4), Hi: []int64{1, 1, 1, 1}}
	row := relax.Row{Row: exact.Total(exact.Column(0), exact.Column(1), exact.Column(2)).AtMost(2)}
	row.Normalise(box)
	s := Separator{Implications: make(Implications, 8)}
	// Probing may list a column twice.
	s.Implications[Set(3, 0)].Excluded = []Setting{Set(0, 1), Set(1, 1), Set(2, 1), Set(0, 1)}
	s.Begin(box, []float64{0.5, 0.5, 0.5, 0.5}, []*relax.Row{&row})
	s.ImpliedSides(0, never)
	want := append(row.Terms, exact.Term{Coef: -2, Col: 3})
	if len(s.candidates) != 1 || !slices.Equal(s.candidates[0].Terms, want) || s.candidates[0].Hi != 0 {
		t.Errorf("found %+v", s.candidates)
	}
}

func TestCutsFromImplicationsKeepEverySolution(t *testing.T) {
	n := tally{}
	box := exact.Box{Lo: []int64{0, 0, 0, 0, 0, -3}, Hi: []int64{1, 1, 1, 1, 1, 4}}
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 1))
		solutions := points(box, func([]int64) bool { return r.IntN(50) == 0 })
		s := Separator{Implications: implications(box, solutions)}
		s.Begin(box, anyValues(r, box), rowsAround(r, box, solutions))
		s.ImpliedSides(int(seed), never)
		n.check(t, seed, &s, "ImpliedSide", solutions)
		s.Cliques(never)
		n.check(t, seed, &s, "Clique", solutions)
		s.ImpliedBounds()
		n.check(t, seed, &s, "ImpliedBound", solutions)
	}
	n.want(t, "Clique", "ImpliedBound", "ImpliedSide")
}

const nodes = 6

// arcsOf returns the columns of the successors' arcs, and how many cycles of two or more they form.
func arcsOf(next []int) (point []int64, cycles int) {
	point = make([]int64, nodes*nodes)
	seen := make([]bool, nodes)
	for from, to := range next {
		point[from*nodes+to] = 1
		if !seen[from] && to != from {
			cycles++
		}
		for node := from; !seen[node]; node = next[node] {
			seen[node] = true
		}
	}
	return point, cycles
}

func TestSubtourCutsKeepEveryCircuit(t *testing.T) {
	circuit := relax.Circuit{Nodes: nodes}
	for col := range int32(nodes * nodes) {
		circuit.Arcs = append(circuit.Arcs, relax.Arc{From: col / nodes, To: col % nodes, Taken: exact.Column(col)})
	}
	var solutions [][]int64
	for _, successors := range points(exact.Box{Lo: make([]int64, nodes), Hi: slices.Repeat([]int64{nodes - 1}, nodes)}, func([]int64) bool { return true }) {
		next := make([]int, nodes)
		for node, to := range successors {
			next[node] = int(to)
		}
		if slices.Sort(successors); len(slices.Compact(successors)) == nodes {
			if point, cycles := arcsOf(next); cycles <= 1 {
				solutions = append(solutions, point)
			}
		}
	}
	n := tally{}
	box := exact.Box{Lo: make([]int64, nodes*nodes), Hi: slices.Repeat([]int64{1}, nodes*nodes)}
	for seed := range uint64(250) {
		r, values := rand.New(rand.NewPCG(seed, 2)), make([]float64, nodes*nodes)
		mixed, cycles := 1+r.IntN(3), 0
		for range mixed {
			var point []int64
			point, cycles = arcsOf(r.Perm(nodes))
			for col, taken := range point {
				values[col] += float64(taken) / float64(mixed)
			}
		}
		var s Separator
		s.Begin(box, values, nil)
		s.Subtours(&circuit)
		if mixed == 1 && cycles > 1 && len(s.candidates) == 0 {
			t.Fatalf("seed %d: %d cycles, but no cut", seed, cycles)
		}
		n.check(t, seed, &s, "Subtour", solutions)
	}
	n.want(t, "Subtour")
}

func fits(resource *relax.Resource, point []int64) bool {
	at := func(a exact.Affine) int64 { return a.Coef*point[a.Col] + a.Offset }
	for _, first := range resource.Tasks {
		var use int64
		for _, t := range resource.Tasks {
			if at(t.Start) <= at(first.Start) && at(first.Start) < at(t.Start)+at(t.Length) {
				use += at(t.Height)
			}
		}
		if use > at(resource.Capacity) || first.HasTail && at(first.Start)+first.Tail > at(resource.Makespan) {
			return false
		}
	}
	return true
}

func TestResourceCutsKeepEverySchedule(t *testing.T) {
	n := tally{}
	for seed := range uint64(2500) {
		r := rand.New(rand.NewPCG(seed, 3))
		var box exact.Box
		operand := func(lo, span int64) exact.Affine {
			if span == 0 {
				return exact.Constant(lo)
			}
			box.Lo, box.Hi = append(box.Lo, 0), append(box.Hi, span)
			return exact.Affine{Coef: 1, Offset: lo, Col: int32(len(box.Lo) - 1)}
		}
		epoch := [...]int64{0, -5, 1 << 40, 1 << 59}[r.IntN(4)]
		resource := relax.Resource{Capacity: operand(1+r.Int64N(2), r.Int64N(2))}
		for range 3 {
			resource.Tasks = append(resource.Tasks, relax.Task{
				Start: operand(epoch+r.Int64N(3), 1+r.Int64N(3)), Length: operand(r.Int64N(4), r.Int64N(2)), Height: operand(r.Int64N(3), r.Int64N(2)),
			})
		}
		if seed%3 == 0 {
			resource.Makespan = operand(epoch+r.Int64N(5), 4)
			for i := range resource.Tasks {
				resource.Tasks[i].Tail, resource.Tasks[i].HasTail = r.Int64N(5), r.IntN(5) > 0
			}
		}
		var s Separator
		s.Begin(box, anyValues(r, box), nil)
		solutions := points(box, func(point []int64) bool { return fits(&resource, point) })
		s.Completions(&resource)
		n.check(t, seed, &s, "Completion", solutions)
		s.Makespans(&resource)
		s.Energies(&resource, never)
		n.check(t, seed, &s, "Energy", solutions)
	}
	n.want(t, "Completion", "Energy")
}

func TestSelectTakesTheDeeperOfParallelCuts(t *testing.T) {
	var s Separator
	s.Begin(exact.Box{Lo: []int64{0, 0}, Hi: []int64{9, 9}}, []float64{8, 8}, nil)
	x, y := exact.Column(0), exact.Column(1)
	for _, row := range []exact.Row{exact.Total(x).AtMost(7), exact.Total(x).AtMost(5), exact.Total(y).AtMost(6), exact.Total(x, y).AtMost(17)} {
		s.offer(row)
	}
	if chosen := s.Select(10, 10); len(chosen) != 2 || chosen[0].Hi != 5 || chosen[1].Hi != 6 {
		t.Errorf("chose %+v", chosen)
	}
}
