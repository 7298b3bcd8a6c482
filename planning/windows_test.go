package planning_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/planning"
)

// printed returns the plan as it is written with a gap, which the validator must accept.
func printed(t *testing.T, p *planning.Problem, r *planning.Result, epsilon float64) string {
	t.Helper()
	var text strings.Builder
	if err := r.WritePlan(&text, epsilon); err != nil {
		t.Fatal(err)
	}
	if _, err := p.CheckFile(t.Context(), planning.File{Text: strings.NewReader(text.String())}); err != nil {
		t.Fatalf("%v\n%s", err, &text)
	}
	return text.String()
}

const tide = `(define (domain tide) (:predicates (deep) (laden) (gone) (docked))
	(:durative-action stow :duration (= ?duration 4) :effect (at end (laden)))
	(:durative-action sail :duration (= ?duration 3) :condition (and (at start (laden)) (over all (deep))) :effect (at end (gone))))`

func TestTimedLiteralsOpenAndCloseWindows(t *testing.T) {
	for _, c := range []struct {
		init, goal string
		status     planning.Status
		makespan   float64
	}{
		{"(deep) (at 5 (not (deep))) (at 12 (deep))", "(gone)", planning.Optimum, 15},
		{"(at 6 (deep)) (at 9 (not (deep))) (at 12 (deep))", "(gone)", planning.Optimum, 9},
		{"(at 6 (deep)) (at 8.5 (not (deep)))", "(gone)", planning.Unsatisfiable, 0},
		{"(deep) (at 50 (docked))", "(and (gone) (docked))", planning.Optimum, 7},
		{"(deep) (at 50 (not (gone)))", "(gone)", planning.Satisfiable, 50},
		{"(at 6 (deep))", "(or (gone) (docked))", planning.Optimum, 9},
	} {
		p := read(t, tide, fmt.Sprintf("(define (problem p) (:init %s) (:goal %s))", c.init, c.goal))
		r := solve(t, p)
		if r.Status != c.status || r.Makespan != c.makespan {
			t.Errorf("%+v: got %+v", c, r)
		}
		checkEachForm(t, p, r)
	}
}

func TestThePlanFitsItsWindowWithTheGapsAskedFor(t *testing.T) {
	p := read(t, tide, "(define (problem p) (:init (deep) (at 7.25 (not (deep))) (at 12 (deep))) (:goal (gone)))")
	r := solve(t, p)
	if text := printed(t, p, r, 0.25); r.Makespan != 7 || !strings.HasSuffix(text, "\n4.25: (sail) [3]\n") {
		t.Errorf("got %+v\n%s", r, text)
	}
	if text := printed(t, p, r, 0.5); !strings.HasPrefix(text, "; the plan has no room for gaps of 0.5\n") {
		t.Errorf("got\n%s", text)
	}
	r = solve(t, p, planning.WithEpsilon(0.5))
	if text := printed(t, p, r, 0.5); r.Status != planning.Satisfiable || r.Bound != 7 || !strings.HasSuffix(text, "\n12.5: (sail) [3]\n") {
		t.Errorf("got %+v\n%s", r, text)
	}
	if _, err := planning.Solve(t.Context(), p, planning.WithEpsilon(-1)); err == nil {
		t.Error("a negative gap is taken")
	}
}

func TestRoundedDurationsRuleOutNoDeadline(t *testing.T) {
	r := solve(t, read(t, `(define (domain d) (:predicates (open) (half) (done))
		(:durative-action a :duration (= ?duration (/ 1 3000000000001)) :effect (at end (half)))
		(:durative-action b :duration (= ?duration (- 1 (/ 1 3000000000001))) :condition (over all (and (half) (open))) :effect (at end (done))))`,
		"(define (problem p) (:init (open) (at 1 (not (open)))) (:goal (done)))"))
	if r.Status == planning.Unsatisfiable || r.Bound > 1 {
		t.Errorf("got %+v", r)
	}
}

// Each match burns for two fuses, so none may be wasted.
func TestEveryFuseIsMendedByTheLightOfAMatch(t *testing.T) {
	p := read(t, `(define (domain d) (:types match fuse) (:predicates (free) (used ?m - match) (lit ?m - match) (mended ?f - fuse))
		(:durative-action strike :parameters (?m - match) :duration (= ?duration 5) :condition (at start (not (used ?m)))
			:effect (and (at start (used ?m)) (at start (lit ?m)) (at end (not (lit ?m)))))
		(:durative-action mend :parameters (?f - fuse ?m - match) :duration (= ?duration 2) :condition (and (at start (free)) (over all (lit ?m)))
			:effect (and (at start (not (free))) (at end (free)) (at end (mended ?f)))))`,
		"(define (problem p) (:objects m n - match a b c d - fuse) (:init (free)) (:goal (forall (?f - fuse) (mended ?f))))")
	for _, workers := range []int{1, 3} {
		r := solve(t, p, planning.WithMix("overlap"), planning.WithWorkers(workers))
		if len(r.Plan) != 6 || workers == 1 && r.Makespan != 8 {
			t.Errorf("got %+v", r)
		}
		printed(t, p, r, planning.DefaultEpsilon)
	}
}

// The effect on twelve lamps is too large to be split into cases.
func TestAConditionalEffectHappensInAWindow(t *testing.T) {
	p := read(t, `(define (domain d) (:predicates (power) (wired ?l) (lit ?l))
		(:durative-action wire :parameters (?l) :duration (= ?duration 2) :effect (at end (wired ?l)))
		(:durative-action switch :duration (= ?duration 1) :condition (over all (power))
			:effect (forall (?l) (when (at end (wired ?l)) (at end (lit ?l))))))`,
		"(define (problem p) (:objects a b c d e f g h i j k l) (:init (wired c) (at 3 (power))) (:goal (and (lit a) (lit b) (lit c) (not (lit d)))))")
	r := solve(t, p)
	if r.Makespan != 4 || len(r.Plan) != 3 {
		t.Errorf("got %+v", r)
	}
	printed(t, p, r, planning.DefaultEpsilon)
}

func TestAPlanInAWindowHasItsCost(t *testing.T) {
	r := solve(t, read(t, `(define (domain d) (:predicates (cheap) (done)) (:functions (total-cost))
		(:durative-action now :duration (= ?duration 1) :effect (and (at end (done)) (at end (increase (total-cost) 9))))
		(:durative-action later :duration (= ?duration 1) :condition (over all (cheap)) :effect (and (at end (done)) (at end (increase (total-cost) 2)))))`,
		"(define (problem p) (:init (= (total-cost) 0) (at 20 (cheap))) (:goal (done)) (:metric minimize (total-cost)))"))
	if r.Status != planning.Optimum || r.Cost != 2 || r.Makespan != 21 {
		t.Errorf("got %+v", r)
	}
}

func TestOverlapAloneIsRefusedWhereItHasNothingToSearch(t *testing.T) {
	_, err := planning.Solve(t.Context(), readCase(t, "burning"), planning.WithMix("overlap"), planning.WithTimeModel(planning.CPT))
	if err != nil {
		t.Errorf("a problem that grounding settles gives %v", err)
	}
	_, err = planning.Solve(t.Context(), readCase(t, "warming"), planning.WithMix("overlap"), planning.WithTimeModel(planning.CPT))
	if err == nil || !strings.Contains(err.Error(), "nothing to search") {
		t.Errorf("got %v", err)
	}
}
