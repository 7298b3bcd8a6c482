package solve

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
	"github.com/regatta-solver/regatta/internal/race"
)

var openModels = flag.Uint64("open-models", 300, "how many random models with unbounded variables to solve")

func read(t *testing.T, text string) *ir.Problem {
	t.Helper()
	m, err := fzn.Read(t.Context(), strings.NewReader(text), "m.fzn")
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return m.Problem
}

func run(ctx context.Context, t *testing.T, p *ir.Problem, config race.Config) *race.Result {
	t.Helper()
	s, err := New(p, true)
	if err != nil {
		t.Fatal(err)
	}
	config.Workers = 1
	result, err := s.Run(ctx, config, Goal{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// model writes FlatZinc over x and y, which are shown, z, which is not, and Booleans a and b.
func model(integers [3]string, constraints, goal string) string {
	return fmt.Sprintf("var %s: x :: output_var; var %s: y :: output_var; var %s: z; var bool: a; var bool: b;\n", integers[0], integers[1], integers[2]) +
		"constraint " + strings.ReplaceAll(constraints, ";", "; constraint") + "; solve " + goal + ";"
}

func outline(r *race.Result) string {
	text := r.Status.String()
	if r.Status == race.Optimum {
		text += fmt.Sprint(" ", r.Best.Objective)
	}
	if r.Status == race.Satisfiable && r.Complete {
		text += fmt.Sprint(" ", r.Solutions)
	}
	if len(r.Faults) > 0 && strings.HasPrefix(r.Faults[0], "no verdict") {
		text += ", with the reason"
	}
	return text
}

func TestVerdictsPastTheAssumedRange(t *testing.T) {
	const pigeons = "int_le(0, x); int_le(x, 1); int_ne(x, a); int_ne(x, b); int_ne(a, b)"
	for _, c := range []struct{ name, constraints, goal, want string }{
		{"bounded by the best so far", "int_le(7, y); int_lt(y, x)", "minimize x", "optimum 8"},
		{"bounded by a combination of rows", "int_lin_le([-1, 1], [x, y], -3); int_minus(x, y, z)", "minimize z", "optimum 3"},
		{"two equations", "int_plus(x, y, 35); int_lin_eq([2, 4], [x, y], 94)", "satisfy", "satisfiable 1"},
		{"a quadratic", "int_times(x, x, z); int_lin_eq([1, -5], [z, x], -6); int_eq(y, 0)", "satisfy", "satisfiable 2"},
		{"a cycle", "int_lt(x, y); int_lt(y, z); int_lt(z, x)", "satisfy", "unsatisfiable"},
		{"parity", "int_lin_eq([2, -2], [x, y], 1)", "satisfy", "unsatisfiable"},
		{"refuted by the bounded part", pigeons + "; int_ne(y, z)", "satisfy", "unsatisfiable"},
		{"a hidden slack", "set_in(x, 1..3); set_in(y, 1..2); int_lin_le([1, 1, -1], [x, y, z], 0)", "satisfy", "satisfiable 6"},
		{"found by widening", "int_times(y, y, x); int_ne(y, 0); int_lin_eq([100000, -1], [z, y], 0)", "minimize x", "optimum 10000000000"},
		{"a better one by widening", "int_le(0, y); int_times(y, y, z); int_div(z, 100000, x); int_min(x, 100000, a)", "maximize a", "optimum 1"},
		{"listed across both boxes", "set_in(x, 0..1); int_lin_eq([100000, -1], [x, y], -1); int_times(y, y, z)", "satisfy", "satisfiable 2"},
		{"unbounded", "int_le(0, x); int_plus(x, x, y)", "maximize x", "satisfiable, with the reason"},
	} {
		text := model([3]string{"int", "int", "int"}, c.constraints, c.goal)
		listing := race.Config{All: true, OnSolution: func(race.Solution) bool { return true }}
		for _, config := range []race.Config{{All: true}, listing} {
			if got := outline(run(t.Context(), t, read(t, text), config)); got != c.want {
				t.Errorf("%s: %s, want %s", c.name, got, c.want)
			}
		}
	}
}

func TestAssumptionsAndLaterObjectivesReachPastTheRange(t *testing.T) {
	p := read(t, model([3]string{"int", "int", "0..0"}, "int_le(x, y)", "minimize x"))
	p.Objectives = append(p.Objectives, ir.Objective{Expr: ir.Var(1)})
	result := run(t.Context(), t, p, race.Config{Assume: []race.Assumption{{Var: 0, Op: engine.OpGE, Value: 1 << 40}}})
	if result.Status != race.Optimum || result.Best.Values[0] != 1<<40 || result.Best.Values[1] != 1<<40 {
		t.Fatalf("got %+v, %+v", result, result.Best)
	}
	if err := p.Check(result.Best.Values); err != nil {
		t.Error(err)
	}
}

func randomConstraints(random *rand.Rand) string {
	templates := []string{
		"int_eq(#, #)", "int_le(#, #)", "int_lt(#, #)", "int_ne(#, #)", "int_plus(#, #, #)", "int_times(#, #, #)", "int_div(#, #, #)",
		"int_mod(#, #, #)", "int_pow(#, #, #)", "int_pow_fixed(#, 3, #)", "int_abs(#, #)", "int_min(#, #, #)", "int_max(#, #, #)",
		"int_lin_eq([2, -3, 1], [#, #, #], 1)", "int_lin_le([-2, 3], [#, #], -1)", "int_lin_le([1, 1, 1], [#, #, #], 9)",
		"int_le(-9, #); int_le(#, 9)", "array_var_int_element(#, [#, #], #)", "int_le_reif(#, #, @)", "int_eq_reif(#, #, @)",
		"int_eq_imp(#, #, a); int_lin_eq_imp([1, -2], [#, #], 1, b); bool_clause([a, b], [])", "bool_xor(a, b)", "set_in_reif(#, {-7, 2, 8}, @)",
		"regatta_all_different([#, #, #], {})", "regatta_count([#, #], #, #)", "regatta_cumulative([#, #], [2, 3], [1, 1], 1)",
	}
	parts := make([]string, 1+random.IntN(4))
	for i := range parts {
		parts[i] = templates[random.IntN(len(templates))]
	}
	text := strings.Join(parts, "; ")
	for strings.ContainsAny(text, "#@") {
		text = strings.Replace(text, "#", []string{"x", "y", "z", fmt.Sprint(random.IntN(17) - 8)}[random.IntN(4)], 1)
		text = strings.Replace(text, "@", []string{"a", "b"}[random.IntN(2)], 1)
	}
	return text
}

func eachSolution(p *ir.Problem, visit func(values []int64)) {
	values := make([]int64, len(p.Vars))
	var assign func(x int)
	assign = func(x int) {
		if x < len(values) {
			for values[x] = range p.Vars[x].Domain.Values() {
				assign(x + 1)
			}
			return
		}
		for _, c := range p.Constraints {
			if !c.Body.Holds(values) {
				return
			}
		}
		visit(values)
	}
	assign(0)
}

// Most models get an assumed range of only ±2, so that brute force sees well past it.
func TestBruteForceOverAWiderRangeContradictsNoVerdict(t *testing.T) {
	var verdicts, outside int
	for seed := range *openModels {
		random := rand.New(rand.NewPCG(seed, 12))
		open, wide := [3]string{"int", "int", "int"}, [3]string{"-10..10", "-10..10", "-10..10"}
		for range random.IntN(3) {
			x := random.IntN(3)
			open[x], wide[x] = "-2..3", "-2..3"
		}
		constraints, goal := randomConstraints(random), []string{"satisfy", "satisfy", "minimize x", "maximize y", "minimize z"}[random.IntN(5)]
		text := model(open, constraints, goal)
		p := read(t, text)
		if seed%4 > 0 {
			ranges.Settle(t.Context(), p, 2)
		}
		if !p.IsOpen() && seed%4 > 0 {
			continue
		}
		seen := watch(t, text, p, random.IntN(2) == 0)
		if seen.result.Complete {
			verdicts++
		}
		if best := seen.result.Best; best != nil && ranges.Outside(p).Holds(best.Values) {
			outside++
		}
		eachSolution(read(t, model(wide, constraints, goal)), func(values []int64) {
			if fault := seen.contradiction(p, values); fault != "" {
				t.Fatalf("seed %d: %v contradicts %s\n%s", seed, values, fault, text)
			}
		})
	}
	t.Logf("%d verdicts; %d runs ended outside the first range", verdicts, outside)
	if n := int(*openModels); verdicts < n/5 || outside < n/20 {
		t.Errorf("only %d verdicts, and %d runs that ended outside the first range", verdicts, outside)
	}
}

// watched is everything that a run claimed.
type watched struct {
	result *race.Result
	bounds []int64
	listed map[[2]int64]bool // nil unless all solutions were asked for
}

func watch(t *testing.T, text string, p *ir.Problem, all bool) *watched {
	const enough = 150 // solutions
	w, solutions := &watched{}, 0
	config := race.Config{ConflictLimit: 500, All: all && len(p.Objectives) == 0}
	if config.All {
		w.listed = map[[2]int64]bool{}
	}
	config.OnSolution = func(s race.Solution) bool {
		shown := [2]int64(s.Values)
		if err := p.Check(s.Values); err != nil && !strings.Contains(err.Error(), "overflow") || w.listed[shown] {
			t.Errorf("%v is wrong or repeated: %v\n%s", s.Values, err, text)
		}
		if config.All {
			w.listed[shown] = true
		}
		solutions++
		return solutions < enough
	}
	config.OnProgress = func(p race.Progress) bool {
		if p.HasBound {
			w.bounds = append(w.bounds, p.Bound)
		}
		return true
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Second) // bounds may creep across a wide range without a conflict
	defer cancel()
	w.result = run(ctx, t, p, config)
	config.OnProgress(w.result.Progress)
	return w
}

// contradiction names the claim that a solution refutes, if any.
func (w *watched) contradiction(p *ir.Problem, values []int64) string {
	r := w.result
	switch {
	case r.Status == race.Unsatisfiable:
		return "that there is no solution"
	case r.Status == race.Optimum && Better(p, values, r.Best.Values):
		return fmt.Sprint("the optimum ", r.Best.Objective)
	case r.Complete && w.listed != nil && (!w.listed[[2]int64(values)] || r.Solutions != int64(len(w.listed))):
		return "the complete list"
	}
	for _, bound := range w.bounds {
		if cost := Costs(p, values)[0]; cost != bound && (cost > bound) == p.Objectives[0].Maximize {
			return fmt.Sprint("the bound ", bound)
		}
	}
	return ""
}
