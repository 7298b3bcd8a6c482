package planning_test

import (
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/planning"
)

func readCase(t *testing.T, name string) *planning.Problem {
	t.Helper()
	p, err := planning.ReadFiles(t.Context(), "testdata/"+name+"-domain.pddl", "testdata/"+name+"-problem.pddl")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestVerdictsUnderEachTimeModel(t *testing.T) {
	for _, c := range []struct {
		name            string
		model           planning.TimeModel
		status          planning.Status
		makespan, bound float64
	}{
		{"warming", planning.PDDL21, planning.Optimum, 10, 10},
		{"warming", planning.CPT, planning.Optimum, 20, 20},
		{"burning", planning.PDDL21, planning.Unknown, 0, 2},
		{"burning", planning.CPT, planning.Unsatisfiable, 0, 0},
		{"glued-walk", planning.PDDL21, planning.Optimum, 2, 2},
		{"glued-walk", planning.CPT, planning.Optimum, 2, 2},
	} {
		r := solve(t, readCase(t, c.name), planning.WithTimeModel(c.model))
		if r.Status != c.status || r.Makespan != c.makespan || r.Bound != c.bound {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}

func TestCheckTakesOverlapUnlessConservative(t *testing.T) {
	p := readCase(t, "burning")
	plan := func() planning.File { return planning.File{Text: strings.NewReader("0: (burn) [10] 0.01: (cook) [2]")} }
	if makespan, err := p.CheckFile(t.Context(), plan()); err != nil || makespan != 10 {
		t.Errorf("got %v, %v", makespan, err)
	}
	if _, err := planning.CPT.CheckFile(t.Context(), p, plan()); err == nil {
		t.Error("the conservative model takes it too")
	}
}

func TestAPlainActionAmongDurativeOnesTakesNoTime(t *testing.T) {
	p := read(t, `(define (domain d) (:predicates (open) (filled) (sealed))
		(:action open :effect (open))
		(:durative-action fill :duration (= ?duration 5) :condition (at start (open)) :effect (at end (filled)))
		(:action seal :precondition (filled) :effect (sealed)))`, "(define (problem p) (:goal (sealed)))")
	r := solve(t, p)
	var text strings.Builder
	err := r.WritePlan(&text, planning.DefaultEpsilon)
	if err != nil || r.Status != planning.Optimum || r.Makespan != 5 || !strings.HasSuffix(text.String(), "0: (open)\n0.01: (fill) [5]\n5.02: (seal)\n") {
		t.Errorf("got %+v, %v\n%s", r, err, &text)
	}
	if r := solve(t, p, planning.WithTimeModel(planning.CPT)); r.Makespan != 7 {
		t.Errorf("the conservative model gives %+v", r)
	}
}

// As in the Satellite domain, focusing needs the telescope's aim only when it starts.
func TestATurnMayStartWhileTheTelescopeFocuses(t *testing.T) {
	r := solve(t, read(t, `(define (domain d) (:constants guide) (:predicates (faces ?s) (focused) (seen ?s))
		(:durative-action turn :parameters (?a ?b) :duration (= ?duration 5)
			:condition (at start (faces ?a)) :effect (and (at start (not (faces ?a))) (at end (faces ?b))))
		(:durative-action focus :duration (= ?duration 5) :condition (at start (faces guide)) :effect (at end (focused)))
		(:durative-action look :parameters (?s) :duration (= ?duration 7)
			:condition (and (over all (faces ?s)) (over all (focused))) :effect (at end (seen ?s))))`,
		"(define (problem p) (:objects a b) (:init (faces guide)) (:goal (and (seen a) (seen b))))"))
	if r.Status != planning.Optimum || r.Makespan != 24 {
		t.Errorf("got %+v", r)
	}
}
