package schedule

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestChangeovers(t *testing.T) {
	proptest.Check(t, 400, func(g *proptest.Gen) {
		n := 2 + g.Rand.IntN(2)
		machine := &flat.Disjunctive{Tasks: constraint.Tasks(g.SomeWideVars(n, 0, 6), g.Vars(n, 0, 2), nil), Changeovers: &ir.Tuples{Arity: n}}
		for i, task := range machine.Tasks {
			if g.Rand.IntN(3) == 0 {
				machine.Tasks[i] = task.When(g.Var(0, 1))
			}
			for range n {
				machine.Changeovers.Cells = append(machine.Changeovers.Cells, g.Rand.Int64N(3))
			}
		}
		Changeovers(g.Net, machine)
		g.Expect(constraint.Convert(constraint.Global[engine.Var](machine), g.Expr))
	})
}

func TestChangeoversOrderAPairAndLeaveOutATask(t *testing.T) {
	from := proptest.ValueLists{{0, 1}, {1, 2, 3, 4}, {1, 2}, {0, 1}, {1}}
	to := proptest.ValueLists{{0, 1}, {3, 4}, {1, 2}, {0}, {1}}
	from.FiltersTo(t, to, func(net *engine.Network, x []engine.Var) {
		tasks := constraint.Tasks(x[:3], []engine.Var{x[4], x[4], x[4]}, nil)
		tasks[2] = tasks[2].When(x[3])
		Changeovers(net, &flat.Disjunctive{Tasks: tasks, Changeovers: &ir.Tuples{Arity: 3, Cells: []int64{0, 2, 2, 2, 0, 2, 2, 2, 0}}})
	})
}
