package local

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

func newVar(p *ir.Problem, lo, hi int64) *ir.Expr {
	p.Vars = append(p.Vars, ir.Variable{Domain: ir.Range(lo, hi)})
	return ir.Var(len(p.Vars) - 1)
}

func plus(terms ...*ir.Expr) *ir.Expr { return ir.Apply(ir.OpAdd, terms...) }
func atMost(a, b *ir.Expr) *ir.Expr   { return ir.Apply(ir.OpLe, a, b) }
func implies(a, b *ir.Expr) *ir.Expr  { return ir.Apply(ir.OpImp, a, b) }

// judgeOf decides the first variables of a problem.
func judgeOf(t *testing.T, p *ir.Problem, decided int) (*Judge, []flat.Var) {
	env, _ := newEnv(t, p, 1)
	vars := env.Structure().Model().Vars[:decided]
	return NewJudge(env, env.Structure(), vars, nil), vars
}

// Each case adds variables to three times, and returns the cost and its least value at those times.
func TestTheJudgeWorksOutTheRestWithoutSearch(t *testing.T) {
	a, b, c := ir.Var(0), ir.Var(1), ir.Var(2)
	for name, build := range map[string]func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64){
		"lateness and makespan": func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64) {
			late, last := newVar(p, 0, 1e6), newVar(p, 0, 1e6)
			post(p, ir.All{atMost(a, plus(late, ir.Const(40000))), atMost(plus(b, ir.Const(7)), last), atMost(c, last), atMost(late, last)})
			return plus(times(3, late), last), func(a, b, c int64) int64 { return 3*max(a-40000, 0) + max(b+7, c, a-40000) }
		},
		"used, and whole shifts": func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64) {
			used, shifts := newVar(p, 0, 1), newVar(p, 0, 1e3)
			post(p, ir.All{implies(atMost(a, b), used), atMost(c, plus(ir.Const(50000), times(1e5, used))), atMost(plus(a, b), times(480, shifts))})
			return plus(times(9, used), shifts), func(a, b, c int64) int64 { return 9*oneIf(a <= b || c > 50000) + ir.CeilDiv(a+b, 480) }
		},
		"excess and shortfall": func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64) {
			over, under := newVar(p, 0, 1e6), newVar(p, 0, 1e6)
			post(p, equal(plus(a, under), plus(b, over)))
			return plus(times(2, over), times(5, under), c), func(a, b, c int64) int64 { return 2*max(a-b, 0) + 5*max(b-a, 0) + c }
		},
		"day and hour": func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64) {
			day, hour := ir.Apply(ir.OpDiv, a, ir.Const(24)), ir.Apply(ir.OpMod, b, ir.Const(24))
			return plus(day, hour, c), func(a, b, c int64) int64 { return a/24 + b%24 + c }
		},
		"half-reified under a gate": func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64) {
			first, second, both := newVar(p, 0, 1), newVar(p, 0, 1), newVar(p, 0, 1)
			post(p, ir.All{implies(first, atMost(a, b)), implies(second, atMost(b, c)), ir.Apply(ir.OpIff, both, ir.Apply(ir.OpAnd, first, second))})
			return plus(a, times(-4, both)), func(a, b, c int64) int64 { return a - 4*oneIf(a <= b && b <= c) }
		},
		"a bound by a table of numbers": func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64) {
			slot, start := ir.Apply(ir.OpDiv, a, ir.Const(1000)), newVar(p, 0, 500)
			post(p, atMost(ir.Element(listOf(101, func(i int) *ir.Expr { return ir.Const(int64(i * i % 97)) }), slot, 0), start))
			return start, func(a, _, _ int64) int64 { return (a / 1000) * (a / 1000) % 97 }
		},
		"orders that exclude each other": func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64) {
			before, after, meet := newVar(p, 0, 1), newVar(p, 0, 1), newVar(p, 0, 1)
			post(p, ir.All{implies(before, atMost(plus(a, ir.Const(2e4)), b)), implies(after, atMost(plus(b, ir.Const(2e4)), a))})
			post(p, ir.All{ir.Apply(ir.OpOr, before, after, meet), atMost(plus(before, after), ir.Const(1))})
			return plus(meet, c), func(a, b, c int64) int64 { return oneIf(max(a-b, b-a) < 2e4) + c }
		},
		"a sum read backward": func(p *ir.Problem) (*ir.Expr, func(a, b, c int64) int64) {
			wait := newVar(p, -2e5, 2e5)
			post(p, equal(c, plus(a, b, wait)))
			return ir.Apply(ir.OpAbs, wait), func(a, b, c int64) int64 { return max(c-a-b, a+b-c) }
		},
	} {
		p, random := problemOver(3, ir.Range(0, 1e5)), rand.New(rand.NewPCG(1, 2))
		cost, least := build(p)
		p.Objectives = []ir.Objective{{Expr: cost}}
		j, vars := judgeOf(t, p, 3)
		if len(j.search.leaves) > 0 {
			t.Errorf("%s: %d variables are free", name, len(j.search.leaves))
		}
		for range 50 {
			j.Set(vars[random.IntN(3)], random.Int64N(1e5))
			want := Score{Cost: least(j.Value(vars[0]), j.Value(vars[1]), j.Value(vars[2]))}
			if got := j.Score(); got != want || !j.Submit() {
				t.Fatalf("%s: the score is %v, want %v", name, got, want)
			}
		}
	}
}

// tour has successors, and times that are least at the end. It spells their links in one of three ways.
func tour(n int, spelling string) (p *ir.Problem, legs [][]int64) {
	p, random := problemOver(n, ir.Range(0, int64(n-1))), rand.New(rand.NewPCG(3, 4))
	next := listOf(n, ir.Var)
	post(p, &constraint.Circuit[*ir.Expr]{Next: next})
	arriving := listOf(n, func(int) *ir.Expr { return newVar(p, 0, 1e6) })
	leaving := append([]*ir.Expr{ir.Const(0)}, arriving[1:]...)
	for from := range n {
		legs = append(legs, collect.Times(n, func() int64 { return 1 + random.Int64N(99) }))
		// A square is no step of a quantity, so no lift takes these.
		after := plus(leaving[from], ir.Element(collect.Map(legs[from], ir.Const), next[from], 0), ir.Apply(ir.OpMul, newVar(p, 0, 1), newVar(p, 0, 1)))
		switch spelling {
		case "successors":
			post(p, atMost(after, ir.Element(arriving, next[from], 0)))
		case "arcs":
			for to := range n {
				post(p, implies(equal(next[from], ir.Const(int64(to))), atMost(after, arriving[to])))
			}
		}
	}
	if spelling == "accumulation" {
		post(p, &constraint.Accumulation[*ir.Expr]{Next: next, Leaving: leaving, Arriving: arriving, Least: constraint.Matrices{constraint.MatrixOf(legs)}})
	}
	p.Objectives = []ir.Objective{{Expr: arriving[0]}}
	return p, legs
}

func TestLevelsFollowTheirArcs(t *testing.T) {
	const n = 20
	for _, spelling := range []string{"successors", "arcs", "accumulation"} {
		p, legs := tour(n, spelling)
		j, next := judgeOf(t, p, n)
		random := rand.New(rand.NewPCG(5, 6))
		for round := range 30 {
			kept, order, want := j.Score(), random.Perm(n), Score{}
			for i, from := range order {
				j.Set(next[from], int64(order[(i+1)%n]))
				want.Cost += legs[from][order[(i+1)%n]]
			}
			if got := j.Score(); got != want || !j.Submit() {
				t.Fatalf("%s, round %d: the score is %v, want %v", spelling, round, got, want)
			}
			if round%2 == 0 {
				j.Keep()
				continue
			}
			j.Undo()
			if got := j.Score(); got != kept {
				t.Fatalf("%s: undo gave %v for %v", spelling, got, kept)
			}
		}
	}
}

func TestTheGraphGrowsWithTheModelAndAMoveDoesNot(t *testing.T) {
	measure := func(n int) (building, moving int64) {
		p := problemOver(n, ir.Range(0, int64(n-1)))
		levels := listOf(n, func(int) *ir.Expr { return newVar(p, 0, 1e6) })
		steps := constraint.Matrices{{Places: n, To: make([]int64, n)}}
		post(p, &constraint.Accumulation[*ir.Expr]{Next: listOf(n, ir.Var), Leaving: levels, Arriving: levels, Least: steps})
		j, vars := judgeOf(t, p, 2*n)
		for i := range int64(n) {
			j.Set(vars[i], (i+1)%int64(n))
		}
		j.Keep()
		building = j.Work()
		j.Set(vars[3], 5)
		j.Set(vars[n+7], 9)
		if j.Score().Violation == 0 {
			t.Errorf("a level falls, and nothing is violated")
		}
		return building, j.Work() - building
	}
	building, moving := measure(1000)
	moreBuilding, moreMoving := measure(10_000)
	if moreBuilding > 11*building || moreMoving != moving {
		t.Errorf("building takes %d and then %d, and a move %d and then %d", building, moreBuilding, moving, moreMoving)
	}
}
