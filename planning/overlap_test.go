package planning_test

import (
	"fmt"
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
		{"burning", planning.PDDL21, planning.Optimum, 10, 10},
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

// Each plan gains from one kind of overlap, which the random problems seldom have.
func TestEachKindOfOverlapIsFound(t *testing.T) {
	act := func(name string, duration int, condition, effect string) string {
		return fmt.Sprintf("(:durative-action %s :duration (= ?duration %d) :condition (and %s) :effect (and %s))", name, duration, condition, effect)
	}
	for kind, c := range map[string]struct{ actions, plan string }{
		"an action overlaps itself": {
			act("a", 2, "(at start (p))", "(at end (not (p))) (at end (q))") +
				act("b", 1, "(at start (q))", "(at start (not (q))) (at end (g))") + act("c", 1, "(at start (q))", "(at start (not (q))) (at end (h))"),
			"0: (a) 0.02: (a) 2.01: (b) 2.03: (c)",
		},
		"a condition comes only at the end": {
			act("a", 3, "", "(at end (q)) (at end (h))") + act("b", 3, "(at end (q))", "(at end (g))"), "0: (a) 0.01: (b)",
		},
		"a start is used at once": {
			act("a", 3, "", "(at start (q)) (at end (h))") + act("b", 3, "(over all (q))", "(at end (g))"), "0: (a) 0: (b)",
		},
		"a condition is deleted after its moment": {
			act("a", 3, "(at start (p))", "(at end (q)) (at end (h))") + act("b", 3, "(at start (not (q)))", "(at end (not (p))) (at end (g))"), "0: (a) 0: (b)",
		},
		"two starts support each other": {
			act("a", 3, "(over all (r))", "(at start (q)) (at end (h))") + act("b", 3, "(over all (q))", "(at start (r)) (at end (g))"), "0: (a) 0: (b)",
		},
		"two ends must coincide": {
			act("a", 3, "(over all (p))", "(at end (q)) (at end (h))") + act("b", 2, "(over all (not (q)))", "(at end (not (p))) (at end (g))"), "0: (a) 1: (b)",
		},
		"an end waits for what its start allows": {
			act("a", 3, "(at end (r))", "(at start (q)) (at end (h))") + act("b", 1, "(at start (q))", "(at end (r)) (at end (g))"), "0: (a) 0.01: (b)",
		},
		"a fact is deleted and added at once": {
			act("a", 3, "(over all (p))", "(at end (h))") + act("b", 1, "", "(at end (not (p))) (at end (p)) (at end (g))"), "0: (a) 0: (b)",
		},
	} {
		p := read(t, "(define (domain d) (:predicates (p) (q) (r) (g) (h))"+c.actions+")", "(define (problem p) (:init (p)) (:goal (and (g) (h))))")
		makespan, err := p.CheckFile(t.Context(), planning.File{Text: strings.NewReader(c.plan)})
		if r := solve(t, p); err != nil || r.Plan == nil || r.Makespan > makespan || r.Bound > makespan {
			t.Errorf("%s: the plan gives %v, %v, but got %+v", kind, makespan, err, r)
		}
	}
}
