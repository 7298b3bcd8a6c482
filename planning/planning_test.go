package planning_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/race/machine"
	"github.com/regatta-solver/regatta/planning"
)

func Example() {
	ctx := context.Background()
	problem, err := planning.ReadFiles(ctx, "../examples/planning/bakery-domain.pddl", "../examples/planning/bakery-problem.pddl")
	if err != nil {
		panic(err)
	}
	result, err := planning.Solve(ctx, problem)
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Status, result.Makespan)
	// Output: optimum 67.5
}

// chain is a problem whose only plan has actions of these durations, one after another.
func chain(t *testing.T, durations ...string) *planning.Problem {
	predicates, actions := "(p0)", ""
	for i, d := range durations {
		predicates += fmt.Sprintf(" (p%d)", i+1)
		actions += fmt.Sprintf("(:durative-action a%d :duration (= ?duration %s) :condition (at start (p%[1]d)) :effect (at end (p%[3]d)))", i, d, i+1)
	}
	return read(t, "(define (domain d) (:predicates "+predicates+")\n"+actions+")",
		fmt.Sprintf("(define (problem p) (:init (p0)) (:goal (p%d)))", len(durations)))
}

func TestFractionsAreExact(t *testing.T) {
	for want, durations := range map[float64][]string{0.3: {"0.1", "0.2"}, 1: {"(/ 1 3)", "(/ 1 6)", "0.5"}, 1000.00001: {"1000", "0.00001"}, 0: {}} {
		p := chain(t, durations...)
		r := solve(t, p)
		if r.Status != planning.Optimum || r.Makespan != want || r.Bound != want || r.Plan == nil || r.Notes != nil {
			t.Errorf("%v: got %+v", durations, r)
		}
		if makespan, err := p.Check(r.Plan); err != nil || math.Abs(makespan-want) > 1e-9 {
			t.Errorf("%v: the check gives %v, %v", durations, makespan, err)
		}
	}
}

func TestAWrittenPlanIsReadBack(t *testing.T) {
	p := chain(t, "2", "0.5")
	for epsilon, want := range map[float64]string{0: "2: (a1) [0.5]\n", 0.25: "2.25: (a1) [0.5]\n"} {
		var text strings.Builder
		if err := solve(t, p).WritePlan(&text, epsilon); err != nil || !strings.HasSuffix(text.String(), "0: (a0) [2]\n"+want) {
			t.Errorf("epsilon %v: got %q, %v", epsilon, &text, err)
		}
		makespan, err := p.CheckFile(t.Context(), planning.File{Name: "plan", Text: strings.NewReader(text.String())})
		if err != nil || makespan != 2.5+epsilon {
			t.Errorf("epsilon %v: the check gives %v, %v", epsilon, makespan, err)
		}
	}
}

func TestRoundingIsReportedAndProvesNoOptimum(t *testing.T) {
	r := solve(t, chain(t, "(/ 1000000 1000003)", "(/ 1000000 1000033)", "(/ 1000000 1000037)"))
	want := 1e6/1000003 + 1e6/1000033 + 1e6/1000037
	if r.Status != planning.Satisfiable || len(r.Notes) != 1 || r.Bound > want || r.Bound < want-1e-9 || r.Makespan > want+1e-9 {
		t.Errorf("got %+v", r)
	}
}

func TestDurationsMustBePositive(t *testing.T) {
	_, err := planning.Solve(t.Context(), chain(t, "1", "(- 2 2)"))
	if err == nil || !strings.HasPrefix(err.Error(), "domain:2: the duration of (a1) is 0") {
		t.Errorf("got %v", err)
	}
}

func TestActionsOverlapWhereTheyMust(t *testing.T) {
	r := solve(t, read(t, `(define (domain d) (:predicates (light) (mended))
		(:durative-action burn :duration (= ?duration 5) :effect (and (at start (light)) (at end (not (light)))))
		(:durative-action mend :duration (= ?duration 2) :condition (over all (light)) :effect (at end (mended))))`,
		"(define (problem p) (:goal (mended)))"))
	if r.Status != planning.Optimum || r.Makespan != 5 || len(r.Plan) != 2 {
		t.Errorf("got %+v", r)
	}
}

// ferry carries so many cars one at a time, and so crosses again and again.
func ferry(t *testing.T, cars int) *planning.Problem {
	var objects, init, goal string
	for i := range cars {
		objects, init, goal = objects+fmt.Sprintf(" c%d", i), init+fmt.Sprintf(" (at c%d west)", i), goal+fmt.Sprintf(" (at c%d east)", i)
	}
	return read(t, `(define (domain d) (:types car bank) (:predicates (at ?c - car ?b - bank) (moored ?b - bank) (on ?c - car) (full))
		(:action cross :parameters (?a ?b - bank) :precondition (moored ?a) :effect (and (not (moored ?a)) (moored ?b)))
		(:action board :parameters (?c - car ?b - bank) :precondition (and (moored ?b) (at ?c ?b) (not (full))) :effect (and (on ?c) (full) (not (at ?c ?b))))
		(:action land :parameters (?c - car ?b - bank) :precondition (and (moored ?b) (on ?c)) :effect (and (at ?c ?b) (not (full)) (not (on ?c)))))`,
		"(define (problem p) (:objects east west - bank"+objects+" - car) (:init (moored west)"+init+") (:goal (and"+goal+")))")
}

func TestWorkersAgree(t *testing.T) {
	for _, mix := range []string{"auto", "steps", "pocl:learn=true", "greedy,pocl"} {
		if r := solve(t, ferry(t, 3), planning.WithMix(mix), planning.WithWorkers(6)); r.Status != planning.Optimum || r.Makespan != 11 {
			t.Errorf("%s: got %+v", mix, r)
		}
	}
}

func TestOneWorkerRepeatsItsRun(t *testing.T) {
	a, b := solve(t, ferry(t, 5), planning.WithSeed(7)), solve(t, ferry(t, 5), planning.WithSeed(7))
	sameEffort := func(x, y planning.Effort) bool { return x.Decisions == y.Decisions }
	if a.Makespan != 19 || !slices.Equal(a.Plan, b.Plan) || !slices.EqualFunc(a.Strategies, b.Strategies, sameEffort) {
		t.Errorf("got %+v and %+v", a, b)
	}
}

func TestStoppingKeepsThePlanAndABound(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	p := ferry(t, 30)
	r, err := planning.Solve(ctx, p, planning.WithProgress(func(r *planning.Result) {
		if r.Plan != nil {
			cancel()
		}
	}))
	if err != nil || r.Status != planning.Satisfiable || r.Bound < 2 || r.Bound >= r.Makespan {
		t.Fatalf("got %+v, %v", r, err)
	}
	_, err = p.Check(r.Plan[1:])
	if v, ok := errors.AsType[*planning.Violation](err); !ok || v.Step < 0 {
		t.Errorf("without its first step: %v", err)
	}
	r, err = planning.Solve(ctx, p)
	if err != nil || r.Status != planning.Unknown {
		t.Errorf("after the end: got %+v, %v", r, err)
	}
}

func TestACallbacksPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "in the callback" {
			t.Errorf("recovered %v", cause)
		}
	}()
	solve(t, ferry(t, 30), planning.WithProgress(func(r *planning.Result) {
		if r.Plan != nil {
			panic("in the callback")
		}
	}))
}

func TestTheMemoryLimitKeepsThePlan(t *testing.T) {
	debug.FreeOSMemory()
	const room = 64 << 20
	var ballast []byte
	r := solve(t, ferry(t, 30), planning.WithMemoryLimit(machine.InUse()+room), planning.WithProgress(func(r *planning.Result) {
		if r.Plan != nil && ballast == nil {
			ballast = make([]byte, 2*room)
		}
	}))
	runtime.KeepAlive(ballast)
	if r.Status != planning.Satisfiable || len(r.Notes) != 1 || !strings.Contains(r.Notes[0], "memory limit") {
		t.Errorf("got %+v", r)
	}
}
