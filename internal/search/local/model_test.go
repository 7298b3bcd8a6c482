package local

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/flatten"
	"github.com/regatta-solver/regatta/internal/flat/structure"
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

// newEnv has a board that fails the test on an assignment that is no solution.
func newEnv(t testing.TB, p *ir.Problem, seed uint64) (*strategy.Env, *board) {
	b := &board{}
	env := &strategy.Env{Problem: p, Port: b, Rand: rand.New(rand.NewPCG(seed, 1)), Stop: new(atomic.Bool)}
	lifted := compile.Lift(p, env.Stop)
	env.Structure = func() *structure.Structure { return lifted }
	env.Submit = func(values []int64) {
		if err := p.Check(values); err != nil {
			t.Fatalf("seed %d: submitted %v: %v", seed, values, err)
		}
		b.best = &strategy.Solution{Values: values, Cost: costOf(p, values)}
	}
	return env, b
}

// newSearch searches a problem with no help from propagation.
func newSearch(t testing.TB, p *ir.Problem, seed uint64) (*Search, *board) {
	return newSearchWith(t, p, seed, Plain)
}

func newSearchWith(t testing.TB, p *ir.Problem, seed uint64, method Method) (*Search, *board) {
	env, b := newEnv(t, p, seed)
	return searchIn(env, method), b
}

// newUnliftedSearch keeps a tour by position as it is.
func newUnliftedSearch(t testing.TB, p *ir.Problem) (*Search, *board) {
	env, b := newEnv(t, p, 1)
	env.Structure = func() *structure.Structure { return structure.Of(flatten.Flatten(p, true, env.Stop)) }
	return searchIn(env, Plain), b
}

func searchIn(env *strategy.Env, method Method) *Search {
	program := &compile.Program{Problem: env.Problem, Net: engine.NewNetwork()}
	for _, x := range env.Problem.Vars {
		program.Vars = append(program.Vars, program.Net.NewVar(x.Domain))
	}
	return New(env, program, env.NewEngine(program), method)
}

func equal(a, b *ir.Expr) *ir.Expr { return ir.Apply(ir.OpEq, a, b) }

func eachAssignment(p *ir.Problem, values []int64, visit func([]int64)) {
	if len(values) == len(p.Vars) {
		visit(values)
		return
	}
	for v := range p.Vars[len(values)].Domain.Values() {
		eachAssignment(p, append(values, v), visit)
	}
}

func TestViolationsAgreeWithTheItems(t *testing.T) {
	for seed := range uint64(5000) {
		p, g := randomProblem(seed, 4, 1+int(seed%3))
		env, _ := newEnv(t, p, seed)
		m := NewJudge(env, env.Structure(), nil, nil).search
		for round := 0; round < 25; round++ {
			before, cells := slices.Clone(m.nodes), slices.Clone(m.cells)
			for range 1 + g.IntN(3) {
				m.set(flat.Var(g.IntN(len(m.domains))), g.small())
			}
			if round%3 == 0 {
				m.settle()
				m.undo()
				if !slices.Equal(before, m.nodes) || !slices.Equal(cells, m.cells) {
					t.Fatalf("seed %d: undo left a trace", seed)
				}
			}
			m.keep()
			values, solved := m.appendValues(nil), true
			for x, v := range values {
				solved = solved && m.domains[x].Contains(v)
			}
			solved = solved && m.lifted.Holds(values)
			if solved != (m.Violations() == 0) || solved && m.cost() != costOf(p, m.lifted.Restore(values)) {
				t.Fatalf("seed %d at %v: %d violations at cost %d, solved is %v", seed, values, m.Violations(), m.cost(), solved)
			}
		}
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
	for seed := range uint64(1200) {
		p, _ := randomProblem(seed, 5, 4)
		p.Objectives = nil
		s, _ := newSearch(t, p, seed)
		if s == nil {
			continue
		}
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
				checked++
				if !slices.Contains(vars, x) {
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
	p := problemOver(10, ir.Range(0, 2))
	for b := range 10 {
		for a := b / 4 * 4; a < b; a++ {
			post(p, ir.Apply(ir.OpNe, ir.Var(a), ir.Var(b)))
		}
	}
	s, _ := newSearch(t, p, 1)
	s.FAC = NewFAC(p, true)
	for range 500 {
		s.Step()
	}
	if len(s.FAC.Found) > 0 || !slices.Equal(slices.Sorted(slices.Values(s.FAC.Nearly)), []int{0, 1, 2, 3, 4, 5, 6, 7}) {
		t.Errorf("found %v, and nearly %v", s.FAC.Found, s.FAC.Nearly)
	}
}
