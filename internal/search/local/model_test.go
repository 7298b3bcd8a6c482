package local

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// board is a port that keeps the best solution.
type board struct {
	strategy.Port
	best *strategy.Solution
}

func (b *board) Best() *strategy.Solution { return b.best }

func costOf(p *ir.Problem, values []int64) int64 {
	if len(p.Objectives) == 0 {
		return 0
	}
	v, _ := p.Objectives[0].Expr.Eval(values)
	return v * (1 - 2*oneIf(p.Objectives[0].Maximize))
}

// newSearch searches a problem with no help from propagation.
func newSearch(t testing.TB, p *ir.Problem, seed uint64, assumptions ...engine.Lit) (*Search, *board) {
	return newSearchWith(t, p, seed, Plain, assumptions...)
}

func newSearchWith(t testing.TB, p *ir.Problem, seed uint64, aids Aids, assumptions ...engine.Lit) (*Search, *board) {
	program := &compile.Program{Problem: p, Net: engine.NewNetwork()}
	for _, x := range p.Vars {
		program.Vars = append(program.Vars, program.Net.NewVar(x.Domain))
	}
	b := &board{}
	env := &strategy.Env{Problem: p, Port: b, Rand: rand.New(rand.NewPCG(seed, 1)), Stop: new(atomic.Bool), Assumptions: assumptions}
	env.Submit = func(values []int64) {
		if err := p.Check(values); err != nil {
			t.Fatalf("seed %d: submitted %v: %v", seed, values, err)
		}
		b.best = &strategy.Solution{Values: values, Cost: costOf(p, values)}
	}
	return New(env, program, env.NewEngine(program), aids), b
}

func eachAssignment(p *ir.Problem, values []int64, visit func([]int64)) {
	if len(values) == len(p.Vars) {
		visit(values)
		return
	}
	for v := range p.Vars[len(values)].Domain.Values() {
		eachAssignment(p, append(values, v), visit)
	}
}

func TestViolationsAgreeWithTheDefinitions(t *testing.T) {
	for seed := range uint64(8000) {
		p, g := randomProblem(seed, 4, 1+int(seed%3))
		s, _ := newSearch(t, p, seed)
		for round := 0; round < 25; round++ {
			before := slices.Clone(s.nodes)
			for range 1 + g.IntN(3) {
				s.set(g.IntN(len(p.Vars)), g.small())
			}
			if round%3 == 0 {
				s.settle()
				if s.undo(); !slices.Equal(before, s.nodes) {
					t.Fatalf("seed %d: undo left a trace", seed)
				}
			}
			s.keep()
			values := s.appendValues(nil)
			for i, c := range p.Constraints {
				blamed := slices.ContainsFunc(s.violated, func(r int32) bool { return int(s.origins[r]) == i })
				if blamed == c.Body.Holds(values) || !p.Vars[i].Domain.Contains(values[i]) {
					t.Fatalf("seed %d: constraint %d (%T) at %v: violated is %v", seed, i, c.Body, values, blamed)
				}
			}
			if solved := p.Check(values) == nil; solved != (s.Violations() == 0) || solved && s.cost() != costOf(p, values) {
				t.Fatalf("seed %d at %v: %d violations at cost %d, solved is %v", seed, values, s.Violations(), s.cost(), solved)
			}
		}
	}
}

func TestDefinitionsLoseNoSolution(t *testing.T) {
	for seed := range uint64(3000) {
		p, _ := randomProblem(seed, 4, 2)
		s, _ := newSearch(t, p, seed)
		eachAssignment(p, nil, func(values []int64) {
			if p.Check(values) != nil {
				return
			}
			for x, v := range values {
				s.set(x, v)
			}
			if s.keep(); !slices.Equal(s.appendValues(nil), values) {
				t.Fatalf("seed %d: the leaves of %v give %v", seed, values, s.appendValues(nil))
			}
		})
	}
}

// minimalCores returns the minimal unsatisfiable sets of constraints, as bits.
func minimalCores(p *ir.Problem) (cores []int) {
	satisfiable := make([]bool, 1<<len(p.Constraints))
	eachAssignment(p, nil, func(values []int64) {
		held := 0
		for i, c := range p.Constraints {
			held |= int(oneIf(c.Body.Holds(values))) << i
		}
		for set := range satisfiable {
			satisfiable[set] = satisfiable[set] || set&^held == 0
		}
	})
	for set, ok := range satisfiable {
		if !ok && !slices.ContainsFunc(cores, func(core int) bool { return core&^set == 0 }) {
			cores = append(cores, set)
		}
	}
	return cores
}

func TestFACVariablesLieInEveryMinimalCore(t *testing.T) {
	checked := 0
	for seed := range uint64(600) {
		p, _ := randomProblem(seed, 5, 4)
		p.Objectives = nil
		s, _ := newSearch(t, p, seed)
		s.FAC = NewFAC(p, true)
		for i := 0; i < 100 && !s.Finished(); i++ {
			s.Step()
		}
		for _, core := range minimalCores(p) {
			var vars []int
			for i, c := range p.Constraints {
				if core>>i&1 == 1 {
					vars = append(vars, ir.Scope(c.Body)...)
				}
			}
			for _, x := range s.FAC.Found {
				if checked++; !slices.Contains(vars, x) {
					t.Fatalf("seed %d: FAC variable %d is not in the core %b", seed, x, core)
				}
			}
		}
	}
	if checked < 200 {
		t.Errorf("only %d pairs of a core and a FAC variable were met", checked)
	}
}

func TestSeparateCoresHaveOnlyRelaxedFACVariables(t *testing.T) {
	p := problemOver(8, ir.Range(0, 1))
	for _, edge := range [][2]int{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {6, 7}} {
		post(p, ir.Apply(ir.OpNe, ir.Var(edge[0]), ir.Var(edge[1])))
	}
	s, _ := newSearch(t, p, 1)
	s.FAC = NewFAC(p, true)
	for range 500 {
		s.Step()
	}
	if len(s.FAC.Found) > 0 || !slices.Equal(slices.Sorted(slices.Values(s.FAC.Nearly)), []int{0, 1, 2, 3, 4, 5}) {
		t.Errorf("found %v, and nearly %v", s.FAC.Found, s.FAC.Nearly)
	}
}
