package local

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

func problemOver(n int, d ir.Domain) *ir.Problem {
	p := &ir.Problem{Vars: make([]ir.Variable, n)}
	for i := range p.Vars {
		p.Vars[i].Domain = d
	}
	return p
}

func post(p *ir.Problem, body ir.Body) {
	p.Constraints = append(p.Constraints, ir.Constraint{Body: body})
}

func listOf(n int, item func(i int) *ir.Expr) []*ir.Expr {
	list := make([]*ir.Expr, n)
	for i := range list {
		list[i] = item(i)
	}
	return list
}

func sumOf(n int, item func(i int) *ir.Expr) *ir.Expr { return ir.Apply(ir.OpAdd, listOf(n, item)...) }

func times(k int64, e *ir.Expr) *ir.Expr { return ir.Apply(ir.OpMul, ir.Const(k), e) }

func queens(n int) *ir.Problem {
	p := problemOver(n, ir.Range(0, int64(n-1)))
	for _, slope := range []int{0, 1, -1} {
		post(p, &constraint.AllDifferent[*ir.Expr]{List: listOf(n, func(i int) *ir.Expr { return ir.Apply(ir.OpAdd, ir.Var(i), ir.Const(int64(slope*i))) })})
	}
	return p
}

func magicSquare(n int) *ir.Problem {
	p := problemOver(n*n, ir.Range(1, int64(n*n)))
	post(p, &constraint.AllDifferent[*ir.Expr]{List: listOf(n*n, ir.Var)})
	line := func(first, stride int) {
		post(p, equal(sumOf(n, func(i int) *ir.Expr { return ir.Var(first + i*stride) }), ir.Const(int64(n*(n*n+1)/2))))
	}
	for i := range n {
		line(i*n, 1)
		line(i, n)
	}
	line(0, n+1)
	line(n-1, n-1)
	return p
}

// colouring has a planted solution.
func colouring(n, colours, edges int) *ir.Problem {
	p, random := problemOver(n, ir.Range(1, int64(colours))), rand.New(rand.NewPCG(1, 1))
	for len(p.Constraints) < edges {
		if a, b := random.IntN(n), random.IntN(n); a%colours != b%colours {
			post(p, ir.Apply(ir.OpNe, ir.Var(a), ir.Var(b)))
		}
	}
	return p
}

// gridAssignment is a quadratic assignment whose flows are the edges of the grid
// that it is laid out on, so at best each costs 1.
func gridAssignment(side int) (p *ir.Problem, optimum int64) {
	n := side * side
	p = problemOver(n, ir.Range(0, int64(n-1)))
	post(p, &constraint.AllDifferent[*ir.Expr]{List: listOf(n, ir.Var)})
	distance := func(a, b int) int { return max(a/side-b/side, b/side-a/side) + max(a%side-b%side, b%side-a%side) }
	matrix, cost := listOf(n*n, func(i int) *ir.Expr { return ir.Const(int64(distance(i/n, i%n))) }), ir.Apply(ir.OpAdd)
	for i := range n * n {
		if a, b := i/n, i%n; a < b && distance(a, b) == 1 {
			cost.Args = append(cost.Args, ir.Element(matrix, ir.Apply(ir.OpAdd, times(int64(n), ir.Var(a)), ir.Var(b)), 0))
		}
	}
	p.Objectives = []ir.Objective{{Expr: cost}}
	return p, int64(len(cost.Args))
}

func knapsack(n int) (p *ir.Problem, optimum int64) {
	p = problemOver(n, ir.Range(0, 1))
	random, best := rand.New(rand.NewPCG(2, 2)), make([]int64, 20*n+1)
	load, profit := ir.Apply(ir.OpAdd), ir.Apply(ir.OpAdd)
	for i := range n {
		size := 1 + random.IntN(100)
		worth := int64(size + random.IntN(30))
		load.Args, profit.Args = append(load.Args, times(int64(size), ir.Var(i))), append(profit.Args, times(worth, ir.Var(i)))
		for room := len(best) - 1; room >= size; room-- {
			best[room] = max(best[room], best[room-size]+worth)
		}
	}
	post(p, ir.Apply(ir.OpLe, load, ir.Const(int64(20*n))))
	p.Objectives = []ir.Objective{{Expr: profit, Maximize: true}}
	return p, -best[20*n]
}

// ringTour is a travelling salesman whose cities lie on a circle.
func ringTour(n int) (p *ir.Problem, optimum int64) {
	p = problemOver(n, ir.Range(0, int64(n-1)))
	chord := func(steps int) int64 { return int64(1000 * math.Abs(math.Sin(math.Pi*float64(steps)/float64(n)))) }
	post(p, &constraint.Circuit[*ir.Expr]{Next: listOf(n, ir.Var)})
	for i := range p.Vars {
		p.Vars[i].Domain = p.Vars[i].Domain.Intersect(ir.DomainOf(int64(i)).Complement())
	}
	p.Objectives = []ir.Objective{{Expr: sumOf(n, func(i int) *ir.Expr {
		return ir.Element(listOf(n, func(j int) *ir.Expr { return ir.Const(chord(i - j)) }), ir.Var(i), 0)
	})}}
	return p, int64(n) * chord(1)
}

func wideEquation() *ir.Problem {
	p := problemOver(3, ir.Range(0, 1e9))
	post(p, equal(ir.Apply(ir.OpAdd, times(3, ir.Var(0)), times(7, ir.Var(1))), ir.Const(2_345_678_901)))
	post(p, ir.Apply(ir.OpLt, times(2, ir.Var(1)), ir.Var(2)))
	return p
}

// reach reports whether the search gets to the cost within the work.
func reach(s *Search, cost, work int64) bool {
	for s.Exchange(); s.bound > cost && s.work < work; {
		s.Step()
	}
	s.Exchange()
	return s.bound <= cost
}

func TestSolvesWhatLocalSearchIsGoodAt(t *testing.T) {
	for name, build := range map[string]func() (*ir.Problem, int64){
		"queens":     func() (*ir.Problem, int64) { return queens(200), 0 },
		"magic":      func() (*ir.Problem, int64) { return magicSquare(12), 0 },
		"colouring":  func() (*ir.Problem, int64) { return colouring(300, 5, 1700), 0 },
		"wide":       func() (*ir.Problem, int64) { return wideEquation(), 0 },
		"assignment": func() (*ir.Problem, int64) { return gridAssignment(5) },
		"knapsack":   func() (*ir.Problem, int64) { return knapsack(50) },
		"tour":       func() (*ir.Problem, int64) { return ringTour(40) },
	} {
		p, optimum := build()
		s, b := newSearch(t, p, 1)
		if !reach(s, optimum, 500_000_000) || b.best.Cost != optimum {
			t.Errorf("%s: %d violations and the bound %d, want the cost %d", name, s.Violations(), s.bound, optimum)
		}
	}
}

func TestMovesStayWithinTheRootDomains(t *testing.T) {
	p := problemOver(2, ir.Range(0, 1e9))
	p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpAdd, ir.Var(0), ir.Apply(ir.OpDist, ir.Var(1), ir.Const(500)))}}
	program := &compile.Program{Problem: p, Net: engine.NewNetwork()}
	program.Vars = []engine.Var{program.Net.NewVar(ir.Range(7, 1e9)), program.Net.NewVar(ir.Range(501, 1e9))}
	env, b := newEnv(t, p, 1)
	s := New(env, program, env.NewEngine(program), Plain)
	if reach(s, 7, 2_000_000) || b.best.Cost != 8 {
		t.Errorf("the best is %v, want the cost 8", b.best)
	}
}

func TestStepsAllocateNothing(t *testing.T) {
	s, _ := newSearch(t, colouring(60, 3, 400), 1)
	s.weights[objective], s.bound = 0, -1
	for range 200 {
		s.Step()
	}
	if n := testing.AllocsPerRun(200, func() { s.Step() }); n > 0 {
		t.Errorf("%v allocations a step", n)
	}
}
