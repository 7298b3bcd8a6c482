package hunt

import (
	"iter"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Medium returns a problem of 15 to 30 variables that takes search. It has loose
// constraints of every kind, and then random nogoods until few solutions are
// expected. Half keep a planted solution.
func Medium(seed uint64) *ir.Problem {
	g := newGenerator(seed, 2)
	n, span := 15+g.IntN(16), g.between(3, 6)
	freedom := 0.0 // the logarithm of the expected number of solutions
	if g.oneIn(2) {
		freedom = g.permutation(5 + g.IntN(4))
	}
	for len(g.p.Vars) < n {
		d := oneOf(g.Rand, ir.Range(0, span), ir.Range(0, span), ir.Range(0, span), ir.Range(0, 1), ir.Range(-2, 2), ir.DomainOf(0, 1, 3, 6))
		witness := g.uniform(d)
		if g.oneIn(20) {
			d = ir.Union(append(d, ir.Interval{Lo: 40000, Hi: 40000})...)
		}
		g.declare(d, witness)
		freedom += math.Log2(float64(d.Size()))
	}
	planted, optimising := g.oneIn(2), g.oneIn(2)
	for until := freedom * oneOf(g.Rand, 0.7, 0.5, 0.35); freedom > until; {
		g.pool, g.made = g.Perm(n)[:4+g.IntN(7)], nil
		b := g.accepting(func() ir.Body { return g.body(1) }, 1)
		if !b.Holds(g.witness) || len(ir.Scope(b)) < 3 {
			continue
		}
		if share, prunes := g.looseness(b); share > 0.1 && share < 0.85 && !prunes {
			g.require(b)
			freedom += math.Log2(share)
		}
	}
	left := oneOf(g.Rand, -1.0, 2, 4)
	if optimising {
		left += 3
	}
	for turn := 0; freedom > left; turn++ {
		freedom += g.nogoods(turn%n, planted)
	}
	if g.pool, g.made = g.Perm(n), nil; optimising {
		g.optimise(func() *ir.Expr { return g.linear(3+g.IntN(12), g.IntN(2)) })
	}
	g.annotate()
	return g.p
}

// permutation starts the problem with a constraint that random values would
// seldom satisfy, and returns the logarithm of its number of solutions.
func (g *generator) permutation(n int) (freedom float64) {
	tour, next, previous := g.Perm(n), make([]int64, n), make([]int64, n)
	for i, node := range tour {
		next[node], previous[tour[(i+1)%n]] = int64(tour[(i+1)%n]), int64(node)
		freedom += math.Log2(float64(i + 1))
	}
	declare := func(values []int64) []*ir.Expr {
		return collect.Map(values, func(v int64) *ir.Expr { return g.declare(ir.Range(0, int64(n-1)), v) })
	}
	list, ones := declare(next), slices.Repeat([]*ir.Expr{ir.Const(1)}, n)
	switch g.IntN(5) {
	case 0:
		g.require(&constraint.AllDifferent[*ir.Expr]{List: list})
	case 1:
		g.require(&constraint.Channel[*ir.Expr]{X: list, Y: declare(previous)})
	case 2:
		g.require(&constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes(slices.Collect(slices.Chunk(list, 1)), slices.Collect(slices.Chunk(ones, 1)))})
	case 3:
		g.require(&constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(list, slices.Repeat([]*ir.Expr{ir.Const(2)}, n), ones), Capacity: ir.Const(2)})
		return freedom + 1
	default:
		g.require(&constraint.Circuit[*ir.Expr]{Next: list})
		return freedom - 1
	}
	return freedom
}

// nogoods forbids some values of x and two other variables together, and returns
// the logarithm of the share left.
func (g *generator) nogoods(x int, planted bool) float64 {
	scope := append(slices.DeleteFunc(g.Perm(len(g.p.Vars)), func(y int) bool { return y == x })[:2], x)
	values := func(k int) iter.Seq[int64] { return g.p.Vars[scope[k]].Domain.Values() }
	t := &constraint.Table[*ir.Expr]{List: []*ir.Expr{ir.Var(scope[0]), ir.Var(scope[1]), ir.Var(x)}, Tuples: &ir.Tuples{Arity: 3}, Conflicts: g.oneIn(2)}
	witness, all, allowed := [...]int64{g.witness[scope[0]], g.witness[scope[1]], g.witness[x]}, 0.0, 0.0
	for a := range values(0) {
		for b := range values(1) {
			for c := range values(2) {
				row := [...]int64{a, b, c}
				forbidden := g.oneIn(4) && (!planted || row != witness)
				if all++; !forbidden {
					allowed++
				}
				if forbidden == t.Conflicts {
					t.Tuples.Cells = append(t.Tuples.Cells, row[:]...)
				}
			}
		}
	}
	g.require(t)
	return math.Log2(allowed / all)
}

func (g *generator) uniform(d ir.Domain) int64 { return d.Nth(g.Int64N(d.Size())) }

// looseness estimates the share of assignments that the body accepts, and whether
// it rules out a variable's bound, which would leave little to search.
func (g *generator) looseness(b ir.Body) (share float64, prunes bool) {
	const samples = 96
	scope, values := ir.Scope(b), slices.Clone(g.witness)
	low, high := make([]bool, len(scope)), make([]bool, len(scope))
	accepted := 0
	for i := range samples {
		for _, x := range scope {
			values[x] = g.uniform(g.p.Vars[x].Domain)
		}
		if b.Holds(values) {
			accepted++
			for k, x := range scope {
				d := g.p.Vars[x].Domain
				low[k], high[k] = low[k] || values[x] == d.Min(), high[k] || values[x] == d.Max()
			}
		}
		if i == 23 && (accepted == 0 || accepted > i) {
			return 0, false
		}
	}
	return float64(accepted) / samples, slices.Contains(low, false) || slices.Contains(high, false)
}
