package race

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

// sumOf adds the variables first, first+stride and so on, each times its coefficient.
func sumOf(first, stride int, coefs ...int64) *ir.Expr {
	sum := ir.Apply(ir.OpAdd)
	for i, coef := range coefs {
		sum.Args = append(sum.Args, ir.Apply(ir.OpMul, ir.Const(coef), ir.Var(first+i*stride)))
	}
	return sum
}

func countOf(first, stride, n int) *ir.Expr {
	sum := ir.Apply(ir.OpAdd)
	for i := range n {
		sum.Args = append(sum.Args, ir.Var(first+i*stride))
	}
	return sum
}

// table has a variable for each row and column. Rows sum to at most, and columns to at least, their entries.
func table(most int64, rows, columns []int64) *ir.Problem {
	var bodies []ir.Body
	for i, limit := range rows {
		bodies = append(bodies, ir.Apply(ir.OpLe, countOf(i*len(columns), 1, len(columns)), ir.Const(limit)))
	}
	for j, need := range columns {
		bodies = append(bodies, ir.Apply(ir.OpLe, ir.Const(need), countOf(j, len(columns), len(rows))))
	}
	return problemOf(len(rows)*len(columns), most, bodies...)
}

// fiveNurses asks five nurses, with four shifts each and one a day, to cover three shifts on seven days.
func fiveNurses() *ir.Problem {
	const nurses, days, shifts = 5, 7, 3
	var bodies []ir.Body
	for instance := range days * shifts {
		bodies = append(bodies, ir.Apply(ir.OpEq, countOf(instance, days*shifts, nurses), ir.Const(1)))
	}
	for day := range nurses * days {
		bodies = append(bodies, ir.Apply(ir.OpLe, countOf(day*shifts, 1, shifts), ir.Const(1)))
	}
	for nurse := range nurses {
		bodies = append(bodies, ir.Apply(ir.OpLe, countOf(nurse*days*shifts, 1, days*shifts), ir.Const(4)))
	}
	return problemOf(nurses*days*shifts, 1, bodies...)
}

func minimising(p *ir.Problem, costs ...int64) *ir.Problem {
	p.Objectives = []ir.Objective{{Expr: sumOf(0, 1, costs...)}}
	return p
}

// Propagation and learning alone are slow to add up rows.
func TestTheDefaultMixSettlesLinearProblems(t *testing.T) {
	skipLongAndSerial(t)
	transport := table(1000, []int64{479, 470, 494}, []int64{180, 460, 580, 140})
	fleet := problemOf(5, 10000, ir.Apply(ir.OpLe, ir.Const(12347), sumOf(0, 1, 4, 7, 9, 16, 53)))
	for name, c := range map[string]struct {
		problem *ir.Problem
		status  Status
		optimum int64
	}{
		"five nurses":   {fiveNurses(), Unsatisfiable, 0},
		"short-staffed": {table(1, []int64{4, 4, 4, 4, 4, 4, 4, 4}, []int64{5, 5, 5, 5, 5, 5, 5}), Unsatisfiable, 0},
		"transport":     {minimising(transport, 16, 17, 14, 8, 5, 17, 2, 14, 15, 2, 16, 10), Optimum, 7366},
		"fleet":         {minimising(fleet, 41, 70, 92, 158, 520), Optimum, 121148},
	} {
		r := mustRun(t, c.problem, Config{Workers: 1, ConflictLimit: 50_000})
		if r.Status != c.status || r.Status == Optimum && r.Best.Objective != c.optimum {
			t.Errorf("%s: got %+v", name, r)
		}
	}
}
