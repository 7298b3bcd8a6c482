package structure

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

func TestLeastTotalIsNoMoreThanTheShortestRoutes(t *testing.T) {
	const visits, nodes, cases = 4, 6, 80
	tight := 0
	for seed := range uint64(cases) {
		random, m := rand.New(rand.NewPCG(seed, 1)), flat.NewModel()
		capacity, demands := 3+random.Int64N(4), make([]int64, nodes)
		load := &constraint.Accumulation[flat.Var]{Least: constraint.Matrices{{Places: nodes, To: demands}}}
		for node := range nodes {
			arcs, level := ir.Range(0, nodes-1), m.NewVar(ir.Range(0, capacity))
			if node >= visits || random.IntN(8) > 0 {
				arcs = flat.Without(arcs, ir.DomainOf(int64(node)))
			}
			load.Next, load.Leaving, load.Arriving = append(load.Next, m.NewVar(arcs)), append(load.Leaving, flat.Zero), append(load.Arriving, level)
			if node < visits {
				load.Leaving[node], demands[node] = level, random.Int64N(4)
			}
		}
		lengths := constraint.Tabulate(nodes, func(from, to int) int64 { return random.Int64N(3) + 5*int64(max(from, to)/visits-min(from, to)/visits) })
		circuit := &constraint.Circuit[flat.Var]{Next: load.Next}
		total := &constraint.Total[flat.Var]{Next: load.Next, Values: constraint.Matrices{{Places: nodes, Cells: lengths}}}
		m.Globals = []flat.Global{{Body: circuit}, {Body: load}}
		shortest, values := int64(math.MaxInt64), make([]int64, len(m.Domains))
		ir.EachAssignment(m.DomainsOf(load.Next), func(next []int64) {
			for node, to := range next {
				values[load.Next[node]] = to
			}
			overloaded := func(at int64) bool {
				var sum int64
				for ; at < visits; at = next[at] {
					sum += demands[at]
				}
				return sum > capacity
			}
			if circuit.Holds(values) && !slices.ContainsFunc(next[visits:], overloaded) {
				length, _ := total.Sum(values)
				shortest = min(shortest, length)
			}
		})
		least, known := Of(m).Sequences()[0].LeastTotal(total)
		if !known || least > shortest {
			t.Fatalf("seed %d: the bound is %d (%t), and the shortest routes have %d", seed, least, known, shortest)
		}
		if 3*least > 2*shortest {
			tight++
		}
	}
	if tight < cases/2 {
		t.Errorf("only %d of %d bounds are within a third", tight, cases)
	}
}
