package compile

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

func declareAlike(p *ir.Problem, n int, lo, hi int64) []*ir.Expr {
	return collect.Times(n, func() *ir.Expr {
		p.Vars = append(p.Vars, ir.Variable{Domain: ir.Range(lo, hi)})
		return ir.Var(len(p.Vars) - 1)
	})
}

// compileLarge returns a learner's network, which may have a few constraints for each variable.
func compileLarge(t *testing.T, p *ir.Problem) *Program {
	t.Helper()
	stop := new(atomic.Bool)
	program := Prepare(p, presolve.EverySolution, stop).Compile(ForLearning, stop)
	if n := program.Net.Constraints(); n > 3*len(p.Vars) {
		t.Errorf("%d variables have %d constraints", len(p.Vars), n)
	}
	return program
}

// accepts reports whether propagation lets the first variables take the values.
func accepts(program *Program, values []int64) (*engine.Engine, bool) {
	e := engine.New(program.Net, nil)
	for i, v := range values {
		if !e.Fix(program.Vars[i], v, engine.Given()) {
			return e, false
		}
	}
	return e, e.Propagate()
}

func TestLargeRoutesAreCompiledWholeAndBounded(t *testing.T) {
	const visits, nodes, capacity = 298, 300, 150
	p := &ir.Problem{}
	next, lists := declareAlike(p, nodes, 0, nodes-1), declareAlike(p, visits, 0, 1)
	loads, length := declareAlike(p, nodes, 0, capacity), declareAlike(p, 1, 0, 1<<20)[0]
	spot := func(node int) int64 { return int64(node+1) * int64(1-node/visits) } // on a line, from the depot at 0
	distances := constraint.Tabulate(nodes, func(from, to int) int64 { return max(spot(from)-spot(to), spot(to)-spot(from)) })
	demands := constraint.Matrices{{Places: nodes, To: append(slices.Repeat([]int64{1}, visits), 0, 0)}}
	for _, body := range []ir.Body{
		&constraint.Sequence[*ir.Expr]{Next: next, List: lists, Optional: make([]bool, visits)},
		&constraint.Accumulation[*ir.Expr]{Next: next, Leaving: append(slices.Clone(loads[:visits]), ir.Const(0), ir.Const(0)), Arriving: loads, Least: demands, Most: demands},
		&constraint.Total[*ir.Expr]{Next: next, Result: length, Values: constraint.Matrices{{Places: nodes, Cells: distances}}},
	} {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: body})
	}
	p.Objectives = []ir.Objective{{Expr: length}}
	program := compileLarge(t, p)
	const best = 2*visits + 2*(visits-capacity)
	if e, _ := accepts(program, nil); e.Min(program.Cost) != best {
		t.Errorf("the bound is %d, want %d", e.Min(program.Cost), best)
	}
	for near, fits := range map[int64]bool{capacity - 1: true, capacity + 1: false} {
		var successors []int64
		for node := range int64(visits) {
			successors = append(successors, node+1)
		}
		successors[near-1], successors[visits-1] = visits+1, visits
		e, accepted := accepts(program, append(successors, 0, near))
		if want := 2*near + 2*visits; accepted != fits || fits && (e.Min(program.Cost) != want || e.Max(program.Cost) != want) {
			t.Errorf("%d visits on the first route: accepted is %t, at the cost %d", near, accepted, e.Min(program.Cost))
		}
	}
}

func TestLargeMachinesKeepTheirChangeoversWithoutPairs(t *testing.T) {
	const n = 150
	p, times := &ir.Problem{}, &ir.Tuples{Arity: n, Cells: make([]int64, n*n)}
	var starts []int64
	for task := range n {
		copy(times.Row(task)[task+1:], slices.Repeat([]int64{2}, n))
		starts = append(starts, 3*int64(task))
	}
	tasks := constraint.Tasks(declareAlike(p, n, 0, 3*n), slices.Repeat([]*ir.Expr{ir.Const(1)}, n), nil)
	p.Constraints = []ir.Constraint{{Body: &constraint.Disjunctive[*ir.Expr]{Tasks: tasks, Changeovers: times}}}
	program := compileLarge(t, p)
	if _, accepted := accepts(program, starts); !accepted {
		t.Error("a schedule that keeps every changeover is refused")
	}
	starts[n/2]--
	if _, accepted := accepts(program, starts); accepted {
		t.Error("a changeover that is cut short is accepted")
	}
}
