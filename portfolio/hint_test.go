package portfolio_test

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/flatzinc"
	. "github.com/regatta-solver/regatta/portfolio"
)

// ended returns a context under which nothing is compiled or searched.
func ended(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

func assignment(vars []model.Expr, values ...int64) model.Assignment {
	a := model.Assignment{}
	for i, v := range values {
		a[vars[i]] = v
	}
	return a
}

func wantHint(t *testing.T, r *Result, objective int64) {
	t.Helper()
	if r.Status != Satisfiable || r.Best == nil || r.Best.Finder != "hint" || r.Best.Objective != objective {
		t.Errorf("got %+v with %+v; want the hint, at cost %d", r, r.Best, objective)
	}
}

func readFlatZinc(t *testing.T, text string) *model.Model {
	m, err := flatzinc.Read(t.Context(), strings.NewReader(text), "m.fzn", flatzinc.WithWarnings(func(string) {}))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAValidHintIsTheFirstSolution(t *testing.T) {
	m, marks := golomb(6)
	hint := WithHint(assignment(marks, 0, 1, 3, 7, 12, 20))
	for _, mix := range []string{"auto", "sls", "wdeg/dom", "lns"} {
		wantHint(t, must(t)(Solve(ended(t), m, hint, WithMix(mix))), 20)
	}
	wantHint(t, must(t)(Solve(t.Context(), m, hint, WithTarget(20))), 20)
	if r := must(t)(Solve(ended(t), m, hint, WithAssumptions(model.Ne(marks[1], 1)))); r.Best != nil {
		t.Errorf("a hint against an assumption gave %v", r.Best.Values(marks))
	}
	if _, err := Solve(t.Context(), m, hint, WithTarget(20), WithMix("nonesuch")); err == nil {
		t.Error("the hint hides a wrong mix")
	}

	m.Maximize(marks[1])
	for workers := 1; workers <= 2; workers++ {
		var costs [][]int64
		for s, err := range Improving(t.Context(), m, hint, WithWorkers(workers)) {
			if err != nil {
				t.Fatal(err)
			}
			costs = append(costs, s.Objectives())
		}
		if !slices.Equal(costs[0], []int64{20, 1}) || costs[1][0] >= 20 || !slices.Equal(costs[len(costs)-1], []int64{17, 5}) {
			t.Errorf("the costs are %v", costs)
		}
	}
}

func TestAHintAnswersASatisfactionProblemButIsNotCountedTwice(t *testing.T) {
	m, x := permutations(4)
	hint := WithHint(assignment(x, 2, 0, 3, 1))
	r := must(t)(Solve(t.Context(), m, hint))
	wantHint(t, r, 0)
	if !r.Complete || r.Solutions != 1 || !slices.Equal(r.Best.Values(x), []int64{2, 0, 3, 1}) {
		t.Errorf("got %+v", r)
	}
	if n := must(t)(Count(t.Context(), m, hint)).Solutions; n != 24 {
		t.Errorf("counted %d", n)
	}
}

func TestAHintOfSuccessorsDefinesTheRoutes(t *testing.T) {
	const places = 60
	m := model.New()
	routes := m.Routes("van", model.Fleet{Places: places, Vehicles: 2})
	load := routes.Accumulate("load", model.Quantity{Step: func(_, to int) int { return to % 3 }, Window: func(int) (int, int) { return 0, 99 }})
	m.Add(model.Eq(load.Start(0), 0), model.Eq(load.Start(1), 0))
	m.Minimize(routes.Total(func(from, to int) int { return (from*to + 7*to) % 50 }))
	first := must(t)(Solve(t.Context(), m, WithTarget(1e6), WithWorkers(1))).Best
	next, _ := m.Array("van_next")
	wantHint(t, must(t)(Solve(ended(t), m, WithHint(assignment(next, first.Values(next)...)))), first.Objective)
}

func TestAHintNeedsOnlyWhatAFlatZincModelShows(t *testing.T) {
	const shown = "var 0..9: x :: output_var; var 0..9: y :: output_var; var 0..99: cost;\n"
	defined := readFlatZinc(t, shown+`var bool: b; var 0..1: i; var 0..81: p;
		constraint int_lin_le([3, 1, -1], [i, p, cost], 0); constraint bool2int(b, i); constraint int_lt_reif(x, y, b);
		constraint int_times(x, y, p); solve minimize cost;`)
	wantHint(t, must(t)(Solve(ended(t), defined, WithHint(assignment(defined.Vars(), 4, 5)))), 23)

	// Only a search finds these hidden values, and the first that fit are not the best.
	free := readFlatZinc(t, shown+`var 0..9: u; var 0..9: v; constraint regatta_all_different([x, y, u, v], {});
		constraint int_lin_eq([1, 1, 1, 2, -1], [x, y, u, v, cost], 0); solve maximize cost;`)
	var last *Solution
	for s, err := range Improving(t.Context(), free, WithHint(assignment(free.Vars(), 0, 9))) {
		if err != nil || last == nil && s.Finder != "hint" {
			t.Fatalf("got %+v, %v", s, err)
		}
		if s.Finder == "hint" {
			last = s
		}
	}
	if last.Objective != 32 {
		t.Errorf("the hint was completed at %d, want 32", last.Objective)
	}
}

func TestAHintPastAnAssumedRange(t *testing.T) {
	m := readFlatZinc(t, "var int: x :: output_var; var int: y; constraint int_lin_eq([1, -3], [x, y], 1); solve maximize x;")
	const far = 1 << 59 / 3 * 3
	hint := WithHint(assignment(m.Vars(), far+1))
	wantHint(t, must(t)(Solve(ended(t), m, hint)), far+1)
	if r := must(t)(Solve(t.Context(), m, hint, WithConflictLimit(500))); r.Status != Satisfiable || r.Best.Objective <= far {
		t.Errorf("got %v at %d", r.Status, r.Best.Objective)
	}
}

func TestAStoredSolution(t *testing.T) {
	m, marks := golomb(5)
	found := must(t)(Solve(t.Context(), m)).Best
	text, _ := json.Marshal(found.ByName())
	var stored map[string]int64
	if err := json.Unmarshal(text, &stored); err != nil {
		t.Fatal(err)
	}
	stored["gone"] = 1

	again, same := golomb(5)
	s, err := NewSolutionByName(again, stored)
	if err != nil || s.Objective != 11 || !maps.Equal(s.ByName(), found.ByName()) {
		t.Fatalf("got %+v, %v", s, err)
	}
	wantHint(t, must(t)(Solve(ended(t), again, WithHint(s.Assignment()))), 11)
	if got := must(t)(Solve(t.Context(), again, Near(s))).Best.Values(same); !slices.Equal(got, found.Values(marks)) {
		t.Errorf("%v became %v", found.Values(marks), got)
	}

	// These values are too few, break a constraint, and leave a domain.
	s, err = NewSolution(again, assignment(same, 0, 0, 99))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.Eval(same[3]); err == nil || len(s.Assignment()) != 3 || s.Value(same[2]) != 99 {
		t.Errorf("got %v, and %v for a missing value", s.ByName(), err)
	}
	if got := found.Value(s.Changes(marks...)); got != 2 {
		t.Errorf("%d changes, want 2", got)
	}
	if r := must(t)(Solve(t.Context(), again, Near(s))); r.Status != Optimum || !slices.Equal(r.Best.Objectives(), []int64{11, 2}) {
		t.Errorf("got %v at %v", r.Status, r.Best.Objectives())
	}
}

func TestAStoredSolutionRefusesNonsense(t *testing.T) {
	m, x := permutations(2)
	_, foreign := permutations(2)
	for _, values := range []model.Assignment{{foreign[0]: 0}, {model.Neg(x[0]): 0}, {x[0]: 1 << 62}} {
		if _, err := NewSolution(m, values); err == nil {
			t.Errorf("%v is accepted", values)
		}
	}
	if _, err := NewSolutionByName(m, map[string]int64{"X0": 1}); err == nil {
		t.Error("only unknown names are accepted")
	}
}

func TestAGapOfOneOrMoreIsRefused(t *testing.T) {
	m, _ := golomb(4)
	for gap, want := range map[float64]string{1: "for 1%, write 0.01", 5: "for 5%, write 0.05", 2.2: "write 0.022", 500: "such as 0.05"} {
		if _, err := Solve(t.Context(), m, WithGap(gap)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("WithGap(%v) gave %v", gap, err)
		}
	}
}
