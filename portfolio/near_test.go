package portfolio_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"log/slog"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/xcsp3"
	. "github.com/regatta-solver/regatta/portfolio"
)

func names(broken []Culprit) (list []string) {
	for _, c := range broken {
		list = append(list, c.Name)
	}
	return list
}

func TestNearChangesLittle(t *testing.T) {
	m, x := permutations(12)
	before := must(t)(Solve(t.Context(), m)).Best

	rebuilt := model.New()
	rebuilt.Bool("new")
	y := rebuilt.Ints("x", 12, 0, 11)
	rebuilt.Add(model.AllDifferent(y...), model.Named("moved", model.Ne(y[0], before.Value(x[0]))))
	after := must(t)(Solve(t.Context(), rebuilt, Near(before)))
	if after.Status != Optimum || after.Best.Objective != 2 || distance(before.Values(x), after.Best.Values(y)) != 2 {
		t.Errorf("%v became %v, with %+v", before.Values(x), after.Best.Values(y), after)
	}
	if got := names(after.BrokenByHint); !slices.Equal(got, []string{"moved"}) {
		t.Errorf("the old solution breaks %v", got)
	}
	if got := after.Best.Value(before.Changes(rebuilt.Vars()...)); got != 2 {
		t.Errorf("Changes is %d", got)
	}
	if got := must(t)(Solve(t.Context(), rebuilt, Near(before), Over(y[1:6]...))).Best.Objective; got != 0 {
		t.Errorf("%d of the variables that count have changed", got)
	}

	rebuilt.Maximize(model.Eq(y[1], before.Value(x[2])))
	for s, err := range Improving(t.Context(), rebuilt, Near(before)) {
		if after.Best = s; err != nil {
			t.Fatal(err)
		}
	}
	if got := after.Best.Objectives(); !slices.Equal(got, []int64{1, 3}) {
		t.Errorf("with an objective of its own, got %v", got)
	}
}

// ward returns a roster with wishes, and its cost.
func ward(nurses, days int) (*model.Model, [][]model.Expr, model.Expr) {
	m, random := model.New(), rand.New(rand.NewPCG(1, 1))
	shift := m.IntGrid("shift", nurses, days, 0, 3)
	var costs []model.Expr
	for day := range days {
		for kind := 1; kind <= 3; kind++ {
			short := model.Sub(nurses/(kind+3), model.Count(model.Column(shift, day), kind))
			costs = append(costs, model.Mul(30, model.Max(model.Const(0), short)))
		}
	}
	for _, row := range shift {
		m.Add(model.Between(model.Count(row, 0), days/3, days/2))
		for day := range days - 1 {
			m.Add(model.Forbidden(row[day:day+2], [][]int{{2, 1}, {3, 1}, {3, 2}}))
			if random.IntN(3) == 0 {
				costs = append(costs, model.Mul(1+random.IntN(4), model.Ne(row[day], random.IntN(4))))
			}
		}
	}
	return m, shift, model.Sum(costs...)
}

func TestNearKeepsChangesFewWithoutAProof(t *testing.T) {
	m, shift, cost := ward(20, 10)
	m.Minimize(cost)
	before := must(t)(Solve(t.Context(), m, WithWorkers(1))).Best
	absences := func(m *model.Model, shift [][]model.Expr) {
		for i := range 9 {
			m.Add(model.Eq(shift[i/3*5][i], 0))
		}
	}
	absences(m, shift)
	m.Minimize(before.Changes(m.Vars()...))
	want := must(t)(Solve(t.Context(), m, WithWorkers(1))).Best.Objectives()

	// Beside the roster stands a best ruler of 13 marks, whose proof is out of reach.
	m, shift, cost = ward(20, 10)
	ruler := []int64{0, 2, 5, 25, 37, 43, 59, 70, 85, 89, 98, 99, 106}
	marks, stored := addRuler(m, len(ruler)), before.ByName()
	for i, mark := range ruler {
		stored[fmt.Sprintf("mark[%d]", i)] = mark
	}
	m.Minimize(model.Add(cost, marks[len(marks)-1]))
	previous, err := NewSolutionByName(m, stored)
	if err != nil {
		t.Fatal(err)
	}
	near := func(options ...Option) []int64 {
		r := must(t)(Solve(t.Context(), m, append(options, Near(previous), WithWorkers(1), WithConflictLimit(10_000))...))
		if r.Status != Satisfiable || r.HasBound && r.Bound > r.Best.Objective {
			t.Fatalf("got %+v", r)
		}
		return r.Best.Objectives()
	}
	if got := near(); !slices.Equal(got, []int64{before.Objective + 106, 0}) {
		t.Errorf("the unchanged model gave %v", got)
	}
	absences(m, shift)
	for _, got := range [][]int64{near(), near(WithTarget(want[0] + 106))} {
		if got[0] != want[0]+106 || got[1] > want[1]+4 {
			t.Errorf("got %v, where the roster alone has %v", got, want)
		}
	}
}

// The last scale is too large for a blend of the cost and the changes.
func TestNearAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(90) {
		random, m := rand.New(rand.NewPCG(seed, 4)), model.New()
		x := m.Ints("x", 5, 0, 2)
		dot := func() model.Expr {
			return model.Dot([]int{random.IntN(3), random.IntN(3) - 1, random.IntN(2), -random.IntN(2), 0}, x)
		}
		m.Add(model.Ne(dot(), 0), model.Le(dot(), 2), model.Ne(x[4], x[random.IntN(4)]))
		previous, err := NewSolution(m, assignment(x, 1, random.Int64N(3), 0, random.Int64N(3), 2))
		if err != nil {
			t.Fatal(err)
		}
		costs := []model.Expr{model.Mul([]int{1, 7, 1 << 56}[seed%3], dot()), dot()}[:1+seed%2]
		var want []int64
		for s, err := range All(t.Context(), m, WithWorkers(1)) {
			if err != nil {
				t.Fatal(err)
			}
			values := s.Values(append(slices.Clip(costs), previous.Changes(x...)))
			values[0] = -values[0]
			if want == nil || slices.Compare(values, want) < 0 {
				want = values
			}
		}
		m.Maximize(costs[0])
		for _, cost := range costs[1:] {
			m.Minimize(cost)
		}
		r := must(t)(Solve(t.Context(), m, Near(previous), WithWorkers(1+int(seed/6%2))))
		if want == nil {
			if r.Status != Unsatisfiable {
				t.Errorf("seed %d: %v without a solution", seed, r.Status)
			}
			continue
		}
		want[0] = -want[0]
		if r.Status != Optimum || !slices.Equal(r.Best.Objectives(), want) || r.Bound != want[0] {
			t.Errorf("seed %d: %v at %v with the bound %d, want %v", seed, r.Status, r.Best.Objectives(), r.Bound, want)
		}
	}
}

func TestNearMatchesSymbolsByName(t *testing.T) {
	read := func(symbols, constraints string) *model.Model {
		text := `<instance><variables><var id="c" type="symbolic">%s</var></variables><constraints>%s</constraints></instance>`
		m, err := xcsp3.Read(t.Context(), strings.NewReader(fmt.Sprintf(text, symbols, constraints)), "c.xml")
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	before := must(t)(Solve(t.Context(), read("red green", "<intension>eq(c,red)</intension>"))).Best
	m := read("blue green red", "")
	if got := must(t)(Solve(t.Context(), m, Near(before))).Best.Symbol(m.Vars()[0]); got != "red" {
		t.Errorf("got %s", got)
	}
}

func TestNearEndsAtADeadlineThatHasPassed(t *testing.T) {
	m, x := permutations(12)
	before := must(t)(Solve(t.Context(), m)).Best
	m.Add(model.Ne(x[0], before.Value(x[0])))
	m.Minimize(x[1])
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	if r, _ := Solve(ctx, m, Near(before)); r == nil || r.Status != Unknown {
		t.Errorf("got %+v", r)
	}
}

func TestNearRefusesNonsense(t *testing.T) {
	m, x := permutations(2)
	before := must(t)(Solve(t.Context(), m)).Best
	if _, err := Solve(t.Context(), m, Near(nil)); err == nil {
		t.Error("no solution is accepted")
	}
	if _, err := Count(t.Context(), m, Near(before)); err == nil {
		t.Error("a count is accepted")
	}
	if m.Minimize(before.Changes(model.Neg(x[0]))); m.Err() == nil {
		t.Error("the changes of an expression are accepted")
	}
}

func TestAHintSaysWhatItBreaks(t *testing.T) {
	m := model.New()
	x := m.Ints("x", 4, 0, 5)
	m.Add(model.Named("apart", model.AllDifferent(x...)), model.Named("small", model.Le(model.Sum(x...), 7)),
		model.Named("one 1", model.Le(model.Count(x, 1), 1)), model.Named("pair", model.Forbidden(x[2:], [][]int{{2, 3}})))
	for _, c := range []struct {
		hint []int64
		want []string
	}{
		{[]int64{3, 2, 1, 0}, nil},
		{[]int64{0, 1, 2, 3}, []string{"pair"}},
		{[]int64{1, 1}, []string{"apart", "one 1"}},
		{[]int64{5, 4}, []string{"small"}},
		{[]int64{9, 2, 2}, []string{"x[0]", "apart"}},
	} {
		hint := model.Assignment{}
		for i, v := range c.hint {
			hint[x[i]] = v
		}
		result := must(t)(Solve(t.Context(), m, WithHint(hint)))
		if got := names(result.BrokenByHint); result.Status != Satisfiable || !slices.Equal(got, c.want) {
			t.Errorf("%v breaks %v, want %v; the status is %v", c.hint, got, c.want, result.Status)
		}
	}
}

func TestLogger(t *testing.T) {
	m, marks := golomb(6)
	var text bytes.Buffer
	must(t)(Solve(t.Context(), m, WithLogger(slog.New(slog.NewTextHandler(&text, nil))), WithHint(model.Assignment{marks[0]: 1})))
	for _, want := range []string{
		`level=INFO msg="race started" variables=6 constraints=3`, `level=WARN msg="hint is infeasible" broken=1`, `first.text="mark[0] = 0"`,
		"msg=solution finder=", "objective=17\n", `msg="race ended" status=optimum complete=true`, "objective=17 bound=17\n",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}
	if _, err := Solve(t.Context(), m, WithLogger(nil)); err == nil {
		t.Error("no logger is accepted")
	}
}

func ExampleSolution_Broken() {
	m := model.New()
	start := m.Ints("start", 2, 8, 12)
	m.Add(model.Ge(model.Dist(start[0], start[1]), 3))
	m.Minimize(model.Sum(
		m.Soft("Ada after 10", 5, model.Ge(start[0], 10)),
		m.Soft("Bo after 10", 2, model.Ge(start[1], 10)),
	))
	result, err := Solve(context.Background(), m)
	if err != nil {
		log.Fatal(err)
	}
	for _, breach := range result.Best.Broken() {
		fmt.Println(breach.Name, breach.Weight)
	}
	// Output: Bo after 10 2
}
