package portfolio_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/model"
	. "github.com/regatta-solver/regatta/portfolio"
)

func golomb(n int) (*model.Model, []model.Expr) {
	m := model.New()
	marks := addRuler(m, n)
	m.Minimize(marks[n-1])
	return m, marks
}

func addRuler(m *model.Model, n int) []model.Expr {
	marks := m.Ints("mark", n, 0, n*n)
	var distances []model.Expr
	for i := range marks {
		for j := range i {
			distances = append(distances, model.Sub(marks[i], marks[j]))
		}
	}
	m.Add(model.Eq(marks[0], 0), model.Increasing(marks...), model.AllDifferent(distances...))
	return marks
}

func permutations(n int) (*model.Model, []model.Expr) {
	m := model.New()
	x := m.Ints("x", n, 0, n-1)
	m.Add(model.AllDifferent(x...))
	return m, x
}

func must(t *testing.T) func(*Result, error) *Result {
	return func(r *Result, err error) *Result {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
}

func TestImprovingEndsAtTheOptimum(t *testing.T) {
	m, _ := golomb(7)
	last := int64(1000)
	for s, err := range Improving(t.Context(), m, WithWorkers(3)) {
		if err != nil || s.Objective >= last || m.Check(s.Assignment()) != nil {
			t.Fatalf("after %d came %+v, %v", last, s, err)
		}
		last = s.Objective
	}
	if last != 25 {
		t.Errorf("the last costs %d, want 25", last)
	}
}

func TestASequenceCutShortSaysSo(t *testing.T) {
	m, _ := golomb(13)
	var last error
	for _, last = range Improving(t.Context(), m, WithConflictLimit(50)) {
	}
	if !errors.Is(last, ErrIncomplete) {
		t.Errorf("got %v", last)
	}
}

func TestAllGivesEachSolutionOnce(t *testing.T) {
	m, x := permutations(5)
	for _, workers := range []int{1, 4} {
		for over, want := range map[int]int{5: 120, 2: 20} {
			seen := map[string]bool{}
			for s, err := range All(t.Context(), m, WithWorkers(workers), Over(x[5-over:]...)) {
				if err != nil {
					t.Fatal(err)
				}
				key := fmt.Sprint(s.Values(x[5-over:]))
				if seen[key] {
					t.Errorf("%s came twice", key)
				}
				seen[key] = true
			}
			if len(seen) != want {
				t.Errorf("%d workers over %d variables: %d solutions, want %d", workers, over, len(seen), want)
			}
		}
	}
}

func TestAssumptionsLastOneQuestion(t *testing.T) {
	m := model.New()
	x := m.Int("x", 0, 9)
	solver, err := NewSolver(m)
	if err != nil {
		t.Fatal(err)
	}
	m.Add(model.Eq(x, 0)) // too late for the solver
	for i, c := range []struct {
		e    model.Expr
		want int64
	}{
		{x, 9}, {model.Eq(x, 3), 1}, {model.Eq(12, x), 0}, {model.Ne(x, 3), 9},
		{model.Lt(x, 3), 3}, {model.Le(x, 3), 4}, {model.Gt(x, 3), 6}, {model.Ge(x, 3), 7},
	} {
		for e, want := range map[model.Expr]int64{c.e: c.want, model.Not(c.e): 10 - c.want} {
			if r := must(t)(solver.Count(t.Context(), WithAssumptions(e))); r.Solutions != want || !r.Complete {
				t.Errorf("case %d: %d solutions, want %d", i, r.Solutions, want)
			}
		}
	}
}

func TestLexicographicOptimaAgainstEnumeration(t *testing.T) {
	for seed := range uint64(40) {
		random, m := rand.New(rand.NewPCG(seed, 0)), model.New()
		x := m.Ints("x", 4, 0, 2)
		sum := func() model.Expr {
			return model.Dot([]int{random.IntN(3) - 1, random.IntN(2), random.IntN(3) - 1, 0}, x)
		}
		m.Add(model.Ne(sum(), x[3]))
		goals := []model.Expr{sum(), model.Div(sum(), x[random.IntN(4)]), model.Add(sum(), x[3])}
		var want []int64
		for s, err := range All(t.Context(), m, WithWorkers(1)) {
			if err != nil {
				t.Fatal(err)
			}
			if _, err := s.Eval(goals[1]); err == nil {
				if v := []int64{s.Value(goals[0]), -s.Value(goals[1]), s.Value(goals[2])}; want == nil || slices.Compare(v, want) < 0 {
					want = v
				}
			}
		}
		m.Minimize(goals[0])
		m.Maximize(goals[1])
		m.Minimize(goals[2])
		r := must(t)(Solve(t.Context(), m, WithSeed(seed)))
		if r.Status != Optimum || !r.Complete || len(r.Faults) > 0 {
			t.Fatalf("seed %d: %+v", seed, r)
		}
		got := r.Best.Objectives()
		if got[1] = -got[1]; !slices.Equal(got, want) || r.Bound != want[0] || r.Best.Objective != want[0] {
			t.Errorf("seed %d: got %v with bound %d, want %v", seed, got, r.Bound, want)
		}
	}
}

func TestGoalsEndARaceThatWouldNot(t *testing.T) {
	m, marks := golomb(14)
	if r := must(t)(Solve(t.Context(), m, WithTarget(190))); r.Status != Satisfiable || r.Complete || r.Best.Objective > 190 {
		t.Errorf("target: %+v", r)
	}
	m.Add(model.Ge(marks[13], 100))
	reported := false
	if r := must(t)(Solve(t.Context(), m, WithGap(0.5), WithProgress(func(Progress) { reported = true }))); r.Gap() > 0.5 || !reported {
		t.Errorf("gap: %+v", r)
	}
	up := model.New()
	up.Maximize(up.Int("x", 0, 1000))
	if r := must(t)(Solve(t.Context(), up, WithTarget(40), WithMix("lexico:value=min"))); r.Best.Objective < 40 {
		t.Errorf("a maximum stopped at %d", r.Best.Objective)
	}
}

func TestHints(t *testing.T) {
	m, marks := golomb(6)
	whole := model.Assignment{}
	for i, v := range []int64{0, 1, 4, 10, 12, 17} {
		whole[marks[i]] = v
	}
	if r := must(t)(Solve(t.Context(), m, WithHint(whole), WithWorkers(1), WithMix("pick/dom"))); r.Solutions != 1 {
		t.Errorf("%d solutions after an optimal hint", r.Solutions)
	}
	for _, hint := range []model.Assignment{{marks[2]: 9}, {marks[1]: 5, marks[2]: 5, marks[3]: -1 << 63}} {
		if r := must(t)(Solve(t.Context(), m, WithHint(hint))); r.Status != Optimum || r.Best.Objective != 17 {
			t.Errorf("hint %v: %+v", hint, r)
		}
	}
}

type lastFirst struct{ conflicts *atomic.Int64 }

func (lastFirst) Score(i int, _ Domains) float64 { return float64(i) }
func (lastFirst) Value(i int, d Domains) int64   { return d.Min(i) }
func (o lastFirst) Conflict(int)                 { o.conflicts.Add(1) }

type broken struct{}

func (broken) Score(int, Domains) float64 { panic("no score") }

func TestOwnOrdering(t *testing.T) {
	var conflicts atomic.Int64
	mine := func(x []model.Expr) Option {
		return WithOrdering("mine", x, func() Ordering { return lastFirst{&conflicts} })
	}
	m, x := permutations(5)
	r := must(t)(Solve(t.Context(), m, mine(x), WithMix("mine"), WithWorkers(1)))
	if got := r.Best.Values(x); !slices.Equal(got, []int64{4, 3, 2, 1, 0}) || r.Winner != "mine" {
		t.Errorf("%s found %v", r.Winner, got)
	}
	if r := must(t)(Count(t.Context(), m, mine(x[1:]), WithMix("mine"), WithWorkers(3), Over(x[:2]...))); r.Solutions != 20 {
		t.Errorf("counted %d, want 20", r.Solutions)
	}
	m, x = golomb(6)
	if r := must(t)(Solve(t.Context(), m, mine(x), WithMix("mine"))); r.Status != Optimum || conflicts.Load() == 0 {
		t.Errorf("%v after %d conflicts", r.Status, conflicts.Load())
	}
	r = must(t)(Solve(t.Context(), m, WithOrdering("broken", x, func() Ordering { return broken{} }), WithWorkers(1)))
	if r.Status != Optimum || r.Best.Objective != 17 || len(r.Faults) == 0 {
		t.Errorf("with an ordering that panics: %+v", r)
	}
}

func TestWrongOptionsAreErrors(t *testing.T) {
	m, x := permutations(3)
	foreign := model.New().Bool("b")
	for want, option := range map[string]Option{
		`did you mean "pick/dom"`: WithMix("pickdom"),
		"WithWorkers: needs":      WithWorkers(-1),
		"has no objective":        WithTarget(1),
		"another model":           WithHint(model.Assignment{foreign: 1}),
		"not a variable":          Over(model.Neg(x[0])),
		"assumption 2 does not":   WithAssumptions(x[0], model.Lt(x[0], x[1])),
		`"chs" is taken`:          WithOrdering("chs", x, func() Ordering { return broken{} }),
	} {
		if _, err := Solve(t.Context(), m, option); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	m.Minimize(x[0])
	if _, err := Count(t.Context(), m); err == nil {
		t.Error("a model with an objective was counted")
	}
}
