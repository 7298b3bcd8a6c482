package relax

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/simplex"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

func of(m *flat.Model) *Relaxation { return Of(structure.Of(m), m.Domains, func() {}) }

// reachable reports whether the row can hold within the box.
func reachable(r *exact.Row, box exact.Box) bool {
	least, most := new(big.Int), new(big.Int)
	for _, t := range r.Terms {
		lo, hi := box.Lo[t.Col], box.Hi[t.Col]
		if t.Coef < 0 {
			lo, hi = hi, lo
		}
		least.Add(least, new(big.Int).Mul(big.NewInt(t.Coef), big.NewInt(lo)))
		most.Add(most, new(big.Int).Mul(big.NewInt(t.Coef), big.NewInt(hi)))
	}
	return least.Cmp(big.NewInt(r.Hi)) <= 0 && most.Cmp(big.NewInt(r.Lo)) >= 0
}

// extends reports whether the open columns from col on have values that satisfy every row.
func extends(r *Relaxation, box exact.Box, col int) bool {
	if !reachable(&r.Cost, box) || slices.ContainsFunc(r.Rows, func(row Row) bool { return !reachable(&row.Row, box) }) {
		return false
	}
	for col < len(box.Lo) && box.Lo[col] == box.Hi[col] {
		col++
	}
	if col == len(box.Lo) {
		return true
	}
	lo, hi := box.Lo[col], box.Hi[col]
	defer func() { box.Lo[col], box.Hi[col] = lo, hi }()
	for v := lo; v <= hi; v++ {
		if box.Lo[col], box.Hi[col] = v, v; extends(r, box, col) {
			return true
		}
	}
	return false
}

func admits(r *Relaxation, solution []int64) bool {
	box := r.Box.Clone()
	for col, c := range r.Columns {
		if c.Kind == Auxiliary {
			continue
		}
		v := c.Of(solution[c.Lit.Var])
		if v < box.Lo[col] || v > box.Hi[col] {
			return false
		}
		box.Lo[col], box.Hi[col] = v, v
	}
	return !r.Impossible && extends(r, box, 0)
}

func TestEverySolutionSatisfiesTheRelaxation(t *testing.T) {
	solved := map[string]int{}
	for seed := range uint64(2500) {
		m := flattest.Mixed(seed)
		if seed%10 == 0 {
			m = flattest.Linear(seed)
		}
		r, solutions := of(m), flattest.Solutions(m)
		for i := 0; i < len(solutions); i += 1 + len(solutions)/40 {
			if !admits(r, solutions[i]) {
				t.Fatalf("seed %d: %v is cut off by %+v", seed, solutions[i], r)
			}
		}
		for _, g := range m.Globals {
			solved[fmt.Sprintf("%T", g.Body)] += min(len(solutions), 1)
		}
	}
	for kind, models := range solved {
		if models < 10 {
			t.Errorf("only %d models with a %s had a solution", models, kind)
		}
	}
}

func TestEverySolutionSatisfiesTheRowsOfCommonForms(t *testing.T) {
	for name, generate := range map[string]func(uint64) *flat.Model{"curve": flattest.Curve, "comparisons": flattest.Comparisons} {
		for seed := range uint64(200) {
			m := generate(seed)
			r := of(m)
			for _, solution := range flattest.Solutions(m) {
				if !admits(r, solution) {
					t.Fatalf("%s, seed %d: %v is cut off by %+v", name, seed, solution, r)
				}
			}
		}
	}
}

func TestAConvexLookupHasFewColumnsAndItsHull(t *testing.T) {
	small := 0
	for seed := range uint64(200) {
		m, optimum := flattest.Curve(seed), int64(math.MaxInt64)
		for _, s := range flattest.Solutions(m) {
			optimum = min(optimum, s[m.Cost])
		}
		r := of(m)
		if bound := relaxedCost(r); math.Abs(bound-float64(optimum)) > 1e-6 {
			t.Errorf("seed %d: the bound is %g and the optimum %d", seed, bound, optimum)
		}
		if len(r.Columns) <= 3 {
			small++
		}
	}
	if small < 100 {
		t.Errorf("only %d of 200 lookups have no column for each value", small)
	}
}

func TestOnlyAsManyEqualAVariableAsFitItsBin(t *testing.T) {
	m := flat.NewModel()
	items := collect.Times(4, func() flat.Var { return m.NewVar(ir.Range(0, 2)) })
	loads := collect.Times(3, func() flat.Var { return m.NewVar(ir.Range(0, 2)) })
	m.Globals = []flat.Global{{Body: &constraint.BinPacking[flat.Var]{Bins: items, Sizes: []int64{1, 1, 1, 1}, Loads: loads}}}
	cost := flat.Row{Relation: flat.Equal}
	for _, y := range items[1:] {
		same := m.NewVar(ir.Range(0, 1))
		m.Rows = append(m.Rows, flat.Row{When: flat.GE(same, 1), Terms: []flat.Term{{Coef: 1, Var: items[0]}, {Coef: -1, Var: y}}, Relation: flat.Equal})
		cost.Terms = append(cost.Terms, flat.Term{Coef: -1, Var: same})
	}
	m.Cost = m.NewVar(ir.Range(-3, 0))
	cost.Terms = append(cost.Terms, flat.Term{Coef: -1, Var: m.Cost})
	m.Rows = append(m.Rows, cost)
	if bound := relaxedCost(of(m)); math.Abs(bound+1) > 1e-6 {
		t.Errorf("the bound is %g, want -1", bound)
	}
}

func TestTailsHoldInEverySolution(t *testing.T) {
	found := 0
	for seed := range uint64(300) {
		m := flattest.Schedule(seed)
		r := of(m)
		for _, solution := range flattest.Solutions(m) {
			at := func(a exact.Affine) int64 {
				if a.Coef == 0 {
					return a.Offset
				}
				return a.Coef*solution[r.Columns[a.Col].Lit.Var] + a.Offset
			}
			for _, task := range r.Resources[0].Tasks {
				if task.HasTail {
					found++
				}
				if task.HasTail && at(task.Start)+task.Tail > at(r.Resources[0].Makespan) {
					t.Fatalf("seed %d: %+v is wrong in %v", seed, task, solution)
				}
			}
		}
	}
	if found < 1000 {
		t.Errorf("checked only %d tails", found)
	}
}

func TestAnIndexIntoAMatrixNamesItsRowAndColumn(t *testing.T) {
	m := flat.NewModel()
	row, column, index, entry := m.NewVar(ir.Range(0, 2)), m.NewVar(ir.Range(0, 2)), m.NewVar(ir.Range(0, 8)), m.NewVar(ir.Range(0, 9))
	m.Cost = m.NewVar(ir.Range(0, 9))
	m.Rows = []flat.Row{
		{Terms: []flat.Term{{Coef: 3, Var: row}, {Coef: 1, Var: column}, {Coef: -1, Var: index}}, Relation: flat.Equal},
		{Terms: []flat.Term{{Coef: 1, Var: entry}, {Coef: -1, Var: m.Cost}}, Relation: flat.Equal},
	}
	m.Globals = []flat.Global{{Body: &flat.Lookup{Index: flat.Shifted{Var: index}, Values: []int64{0, 7, 9, 9, 6, 9, 9, 8, 0}, Result: entry}}}
	m.Clauses = []flat.Clause{{Lits: []flat.Lit{flat.EQ(column, 1)}}}
	r := of(m)
	if bound := relaxedCost(r); math.Abs(bound-6) > 1e-6 {
		t.Errorf("the bound is %g, want the least of the middle column", bound)
	}
	for _, solution := range flattest.Solutions(m) {
		if !admits(r, solution) {
			t.Errorf("%v is cut off", solution)
		}
	}
}

// relaxedCost solves the whole relaxation.
func relaxedCost(r *Relaxation) float64 {
	s, objective := simplex.New(), len(r.Columns)-1
	for col := range objective {
		s.AddColumn(float64(r.Box.Lo[col]), float64(r.Box.Hi[col]), 0)
	}
	for _, t := range r.Cost.Terms[:len(r.Cost.Terms)-1] {
		s.SetCost(int(t.Col), float64(t.Coef))
	}
	for _, row := range r.Rows {
		var entries []simplex.Entry
		for _, t := range row.Terms {
			entries = append(entries, simplex.Entry{Index: t.Col, Value: float64(t.Coef)})
		}
		s.AddRow(float64(row.Lo), float64(row.Hi), entries)
	}
	if s.Solve(simplex.Limits{}) != simplex.Optimal {
		return math.Inf(1)
	}
	c := r.Columns[objective]
	return (s.Objective()-float64(r.Cost.Hi))*float64(c.Step) + float64(c.Lit.Value)
}

// Each of these relaxations is a convex hull, or is tight for this cost.
func TestTightRelaxationsReachTheOptimum(t *testing.T) {
	const x, y, z = flat.Var(1), flat.Var(2), flat.Var(3)
	xyz := []flat.Var{x, y, z}
	climbing := &ir.Automaton{States: 3, Finals: []int32{2}, Transitions: []ir.Transition{
		{From: 0, To: 0, Value: 2}, {From: 0, To: 1, Value: 1}, {From: 1, To: 1, Value: 0}, {From: 1, To: 2, Value: 2}, {From: 2, To: 2, Value: 1},
	}}
	for _, body := range []flat.Body{
		&flat.Maximum{Result: flat.View{Var: x}, List: []flat.View{{Var: y, Offset: 1}, {Var: z}}},
		&flat.Operation{Op: ir.OpMul, A: y, B: z, Result: x},
		&flat.Lookup{Index: flat.Shifted{Var: y}, Values: []int64{2, 0, 2}, Result: x},
		&flat.Element{Index: flat.Shifted{Var: z, Offset: -2}, List: []flat.Var{y}, Result: x},
		&flat.NValues{List: []flat.Var{y, z}, Result: x},
		&constraint.Table[flat.Var]{List: xyz, Tuples: &ir.Tuples{Arity: 3, Cells: []int64{0, 0, 2, 2, 2, 0, 1, 0, 1, 2, 1, 1}}},
		&constraint.Table[flat.Var]{List: []flat.Var{x, y}, Tuples: &ir.Tuples{Arity: 2, Cells: []int64{0, 1, 0, 2}}, Conflicts: true},
		&constraint.Regular[flat.Var]{List: xyz, Automaton: climbing},
		&constraint.Circuit[flat.Var]{Next: xyz, MayBeEmpty: true},
		&constraint.BinPacking[flat.Var]{Bins: []flat.Var{y, z}, Sizes: []int64{1, 1}, Loads: []flat.Var{x}, Base: 2},
	} {
		m := flat.NewModel()
		for range xyz {
			m.NewVar(ir.Range(0, 2))
		}
		m.Cost = m.NewVar(ir.Range(-20, 20))
		m.Globals = []flat.Global{{Body: body}}
		m.Rows = []flat.Row{{Terms: []flat.Term{{Coef: 5, Var: x}, {Coef: -3, Var: y}, {Coef: -1, Var: z}, {Coef: -1, Var: m.Cost}}, Relation: flat.Equal}}
		optimum := int64(math.MaxInt64)
		for _, s := range flattest.Solutions(m) {
			optimum = min(optimum, s[m.Cost])
		}
		if bound := relaxedCost(of(m)); math.Abs(bound-float64(optimum)) > 1e-6 || optimum == -8 {
			t.Errorf("%T: the bound is %g and the optimum %d; without the constraint both are -8", body, bound, optimum)
		}
	}
}
