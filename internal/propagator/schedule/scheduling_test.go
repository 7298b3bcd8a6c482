package schedule

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/packing"
)

// A greedy schedule of many tasks never fails on a long horizon, so it shows that
// the structures hold at size. Once they have grown, it allocates nothing.
func TestResourcePropagatorsAtSize(t *testing.T) {
	const n = 150
	for name, post := range map[string]func(*engine.Network, []flat.Task) ir.Body{
		"cumulative": func(net *engine.Network, tasks []flat.Task) ir.Body {
			capacity := net.NewVar(ir.Range(12, 12))
			Cumulative(net, tasks, capacity)
			return constraint.Convert(&constraint.Cumulative[engine.Var]{Tasks: tasks, Capacity: capacity}, engine.Var.Expr)
		},
		"disjunctive": func(net *engine.Network, tasks []flat.Task) ir.Body {
			Disjunctive(net, &flat.Disjunctive{Tasks: tasks})
			return tasksApart(tasks)
		},
		"no overlap": func(net *engine.Network, tasks []flat.Task) ir.Body {
			var boxes []flat.Box
			for _, t := range tasks {
				boxes = append(boxes, flat.Box{Origin: []engine.Var{t.Start}, Length: []engine.Var{t.Length}})
			}
			packing.NoOverlap(net, boxes, true)
			return tasksApart(tasks)
		},
	} {
		r, net := rand.New(rand.NewPCG(1, 6)), engine.NewNetwork()
		tasks := make([]flat.Task, n)
		for i := range tasks {
			length, height := 1+r.Int64N(20), 1+r.Int64N(6)
			tasks[i] = flat.Task{Start: net.NewVar(ir.Range(r.Int64N(200), 1e9)), Length: net.NewVar(ir.DomainOf(length)), Height: net.NewVar(ir.DomainOf(height))}
		}
		meaning := post(net, tasks)
		e, values := engine.New(net, nil), make([]int64, net.Vars())
		e.Record(0)
		alive := e.Propagate()
		schedule := func() {
			for _, task := range tasks {
				e.Push()
				alive = alive && e.Fix(task.Start, e.Min(task.Start), engine.Decided()) && e.Propagate()
			}
			for x := range values {
				values[x] = e.Min(engine.Var(x))
			}
			e.Backtrack(0)
		}
		if allocations := testing.AllocsPerRun(2, schedule); allocations != 0 || !alive || !meaning.Holds(values) {
			t.Errorf("%s: %v allocations, alive %t, valid %t", name, allocations, alive, meaning.Holds(values))
		}
	}
}

func tasksApart(tasks []flat.Task) ir.Body {
	return constraint.Convert(&flat.Disjunctive{Tasks: tasks}, flat.Var.Expr)
}
