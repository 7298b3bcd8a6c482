package explain

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/testing/hunt"
)

// solvable is brute force on some constraints of p.
func solvable(p *ir.Problem, subset []int) bool {
	values := make([]int64, len(p.Vars))
	var extend func(x int) bool
	extend = func(x int) bool {
		if x == len(values) {
			return !slices.ContainsFunc(subset, func(c int) bool { return !p.Constraints[c].Body.Holds(values) })
		}
		for v := range p.Vars[x].Domain.Values() {
			if values[x] = v; extend(x + 1) {
				return true
			}
		}
		return false
	}
	return extend(0)
}

func verify(t *testing.T, r *Result) {
	t.Helper()
	if r.Status != race.Unsatisfiable || len(r.Faults) > 0 || solvable(r.problem, r.core) {
		t.Fatalf("not a core: %+v %v", r, r.Members())
	}
	for i, c := range r.core {
		if r.Minimal && !solvable(r.problem, slices.Delete(slices.Clone(r.core), i, i+1)) {
			t.Fatalf("constraint %d is not needed in %v", c, r.Members())
		}
	}
}

// tightened adds loose random constraints to p until it has no solution. It returns
// nil if p is too large for brute force.
func tightened(p *ir.Problem, random *rand.Rand) *ir.Problem {
	size := 1.0
	for _, x := range p.Vars {
		size *= float64(x.Domain.Size())
	}
	if size == 0 || size > 1500 {
		return nil
	}
	solutions, _ := hunt.BruteForce(p)
	for len(solutions) > 0 {
		victim := solutions[random.IntN(len(solutions))]
		nogood, table := ir.Apply(ir.OpOr), &constraint.Table[*ir.Expr]{Tuples: &ir.Tuples{}, Conflicts: true}
		for range 1 + random.IntN(3) {
			x := random.IntN(len(p.Vars))
			nogood.Args = append(nogood.Args, ir.Apply(ir.OpNe, ir.Var(x), ir.Const(victim[x])))
			table.List, table.Tuples.Cells = append(table.List, ir.Var(x)), append(table.Tuples.Cells, victim[x])
			table.Tuples.Arity++
		}
		global := &constraint.AllDifferent[*ir.Expr]{List: nogood.Args[0].Args}
		body := []ir.Body{nogood, nogood, nogood, nogood, table, global}[random.IntN(6)]
		p.Constraints = append(p.Constraints, ir.Constraint{Body: body})
		solutions = slices.DeleteFunc(solutions, func(s []int64) bool { return !body.Holds(s) })
	}
	return p
}

func TestCoresAreUnsatisfiableAndMinimal(t *testing.T) {
	tried, shrunk := 0, 0
	for seed := range uint64(700) {
		p := tightened(hunt.Small(seed), rand.New(rand.NewPCG(seed, 0)))
		if p == nil {
			continue
		}
		config := Config{Race: race.Config{Workers: 1 + int(seed%2), Seed: seed}, NoPresolve: seed%5 == 0}
		r, err := Run(t.Context(), p, config)
		if err != nil || !r.Minimal {
			t.Fatalf("seed %d: %v, %+v", seed, err, r)
		}
		verify(t, r)
		for _, m := range r.Members() {
			if m.Text == "" || strings.Contains(m.Text, "constraint on") {
				t.Fatalf("seed %d: a %s reads %q", seed, m.Kind, m.Text)
			}
		}
		if tried++; len(r.core) > 2 && len(r.core) < len(p.Constraints) {
			shrunk++
		}
	}
	if shrunk < tried/4 || tried < 300 {
		t.Fatalf("only %d of %d problems were a real test", shrunk, tried)
	}
}

// pigeons has one pigeon too many, and as many constraints again that play no part.
func pigeons(n int) *ir.Problem {
	p := &ir.Problem{}
	for i := range n {
		p.Vars = append(p.Vars, ir.Variable{Name: fmt.Sprint("p", i), Domain: ir.Range(1, int64(n-1))})
		for j := range i {
			idle := ir.Apply(ir.OpLe, ir.Var(i), ir.Apply(ir.OpAdd, ir.Var(j), ir.Const(int64(n))))
			p.Constraints = append(p.Constraints,
				ir.Constraint{Body: ir.Apply(ir.OpNe, ir.Var(j), ir.Var(i)), Kind: "apart"}, ir.Constraint{Body: idle})
		}
	}
	return p
}

func TestRacesTakeOverWhenAssumptionsStall(t *testing.T) {
	const n = 12 // too many for clause learning, but a race finds the clique
	r, err := Run(t.Context(), pigeons(n), Config{Race: race.Config{Workers: 1}})
	if err != nil || !r.Minimal || len(r.core) != n*(n-1)/2 ||
		slices.ContainsFunc(r.Members(), func(m Member) bool { return m.Kind != "apart" }) {
		t.Fatalf("%v, %+v", err, r)
	}
}

func TestStoppingLeavesACore(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := pigeons(5)
	r, err := Run(ctx, p, Config{Race: race.Config{Workers: 1}, OnShrink: func(r *Result) {
		if verify(t, r); len(r.core) < len(p.Constraints) {
			cancel()
		}
	}})
	if err != nil || r.Minimal || len(r.core) == len(p.Constraints) {
		t.Fatalf("%v, %+v", err, r)
	}
	verify(t, r)
	if r, err = Run(ctx, p, Config{}); err != nil || r.Status != race.Unknown || r.Minimal || len(r.Members()) > 0 {
		t.Fatalf("stopped from the start: %v, %+v", err, r)
	}
}

func TestRotationSavesSearches(t *testing.T) {
	s := newShrinker(pigeons(5), Config{})
	s.start(&race.Result{Blame: make([]int64, 20)})
	s.learnFrom(t.Context(), []int64{1, 1, 2, 3, 4}, []int{0})
	if left := s.undecided(); !slices.Equal(left, []int{1, 3, 5, 7, 9, 11, 13, 15, 17, 19}) {
		t.Fatalf("undecided: %v", left)
	}
}

func TestSuspectsComeFirst(t *testing.T) {
	p := &ir.Problem{Vars: make([]ir.Variable, 7)}
	for x := range 6 {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(ir.OpLt, ir.Var(x), ir.Var(x+1))})
	}
	s := newShrinker(p, Config{})
	s.start(&race.Result{FAC: []int{6}, Blame: []int64{0, 0, 0, 0, 9, 0}})
	if !slices.Equal(s.core, []int{4, 5, 3, 2, 1, 0}) {
		t.Fatalf("order: %v", s.core)
	}
}

func TestText(t *testing.T) {
	p := &ir.Problem{Vars: []ir.Variable{{Name: "x"}, {Name: "y\x1b\n"}, {Name: "c", Symbolic: true}}, Symbols: []string{"red", "green"}}
	x, c, one := ir.Var(0), ir.Var(2), ir.Const(1)
	sum, ratio := ir.Apply(ir.OpAdd, x, one), ir.Apply(ir.OpDiv, one, x)
	for want, body := range map[string]ir.Body{
		`y\x1b\n >= 1`:                        ir.Apply(ir.OpLe, one, ir.Var(1)),
		"x - (x + 1) < (x + 1) * x":           ir.Apply(ir.OpLt, ir.Apply(ir.OpSub, x, sum), ir.Apply(ir.OpMul, sum, x)),
		"c != green or x in {1..5}":           ir.Apply(ir.OpOr, ir.Apply(ir.OpNe, c, one), ir.In(x, ir.Range(1, 5))),
		"[x, 1][x] = -(x + 1)":                ir.Apply(ir.OpEq, ir.Element([]*ir.Expr{x, one}, x, 0), ir.Apply(ir.OpNeg, sum)),
		"defined(1 / x)":                      ir.Apply(ir.OpEq, ratio, ratio),
		"(x, c) not in {(*, red)}":            &constraint.Table[*ir.Expr]{List: []*ir.Expr{x, c}, Tuples: &ir.Tuples{Arity: 2, Cells: []int64{ir.Star, 0}}, Conflicts: true},
		"x + x + x + x + ... 45 more ... + x": ir.Apply(ir.OpAdd, slices.Repeat([]*ir.Expr{x}, 50)...),
	} {
		if got := render(p, body); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for range 100 {
		sum = ir.Apply(ir.OpAdd, sum, sum)
	}
	if got := render(p, sum); len(got) > longText+3 || !strings.HasSuffix(got, "...") {
		t.Errorf("a huge expression reads %s", got)
	}
}

func TestNoCoreRestsOnASearchThatLeftOutSolutions(t *testing.T) {
	p := &ir.Problem{Vars: []ir.Variable{{Domain: ir.Range(0, 3)}}, Curtailed: new(atomic.Bool)}
	x, two := ir.Var(0), ir.Const(2)
	p.Constraints = []ir.Constraint{{Body: ir.Apply(ir.OpLe, x, two)}, {Body: ir.Apply(ir.OpLt, x, two)}, {Body: ir.Apply(ir.OpLt, two, x)}}
	r, err := Run(t.Context(), p, Config{OnShrink: func(*Result) { p.Curtailed.Store(true) }})
	if err != nil || len(r.core) != 3 || r.Minimal {
		t.Errorf("got %+v and %v, want the whole problem, which was refuted before", r, err)
	}
}
