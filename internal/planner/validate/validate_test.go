package validate

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

const (
	domain = `(define (domain d) (:types room key) (:predicates (in ?r - room) (lit ?r - room) (swept ?r - room) (line) (busy))
  (:functions (far ?a ?b - room))
  (:action light :parameters (?r - room) :effect (lit ?r))
  (:action dim :parameters (?r - room) :effect (not (lit ?r)))
  (:action read :parameters (?r - room) :precondition (lit ?r) :effect (line))
  (:action call :precondition (line) :effect (and (not (line)) (line)))
  (:durative-action go :parameters (?a ?b - room) :duration (= ?duration (/ (far ?a ?b) 3))
    :condition (and (at start (in ?a)) (at start (not (= ?a ?b)))) :effect (and (at start (not (in ?a))) (at end (in ?b))))
  (:durative-action sweep :parameters (?r - room) :duration (= ?duration 2)
    :condition (and (over all (in ?r)) (at start (not (busy))) (over all (busy)))
    :effect (and (at start (busy)) (at end (not (busy))) (at end (swept ?r)))))`
	problem = `(define (problem p) (:objects a b c - room k - key)
  (:init (in a) (lit a) (line) (= (far a b) 6) (= (far a a) 3) (= (far b a) 1)) (:goal (swept b)))`
	valid = "0: (go a b) [2] 2: (sweep b) [2] "
)

func read(t *testing.T, plan string) (*pddl.Problem, []pddl.Step) {
	t.Helper()
	return readWith(t, domain, problem, plan)
}

func readWith(t *testing.T, domain, problem, plan string) (*pddl.Problem, []pddl.Step) {
	t.Helper()
	d, err := pddl.ReadDomain(t.Context(), strings.NewReader(domain), "d")
	if err != nil {
		t.Fatal(err)
	}
	p, err := pddl.ReadProblem(t.Context(), strings.NewReader(problem), "p", d)
	if err != nil {
		t.Fatal(err)
	}
	steps, err := pddl.ReadPlan(t.Context(), strings.NewReader(plan), "plan")
	if err != nil {
		t.Fatal(err)
	}
	return p, steps
}

func TestCheck(t *testing.T) {
	for plan, want := range map[string]string{
		valid:                                     "4",
		"(go a b) (light b) (sweep b)":            "5",
		"2: (sweep b) 0: (go a b) [2.0004]":       "4",
		valid + "0: (light a) 0: (read a)":        "4",
		valid + "0: (call) 1: (call)":             "4",
		valid + "4: (go b a) 4.333333: (sweep a)": "6.333333",
		valid + "4: (go b a) 4.333: (sweep a)":    "(sweep a) at 4.333 needs (in a)",
		"":                                        "the goal (swept b) does not hold",
		"0: (sweep b)":                            "(sweep b) at 0 needs (in b)",
		"0: (go a a)":                             "needs (not (= a a))",
		"0: (go a b) 1.999: (sweep b)":            "needs (in b)",
		valid + "3: (go b a)":                     "interfere on (in b)",
		valid + "3: (sweep b)":                    "interfere on (busy)",
		valid + "0: (light b) 0.5: (dim b)":       "interfere on (lit b)",
		valid + "0: (read a) 0: (dim a)":          "interfere on (lit a)",
		valid + "0: (call) 0: (call)":             "interfere on (line)",
		valid + "0: (dim a) 1: (read a)":          "needs (lit a)",
		"0: (go a b) [3]":                         "lasts 2, not 3",
		"0: (go a c)":                             "has no duration",
		"-1: (go a b)":                            "starts before time 0",
		"0: (fly a b)":                            "is not an action",
		"0: (go a)":                               "has 1 arguments, but takes 2",
		"0: (light k)":                            "names k, which is not of type room",
		"0: (light z)":                            "names z, which is not an object",
	} {
		check(t, plan, pddl.CPT, want)
	}
}

func TestCheckUnderPDDL21(t *testing.T) {
	const apart = "0: (go a b) [2] 2.01: (sweep b) [2] "
	for plan, want := range map[string]string{
		valid:                                     "4",
		valid + "4: (light c) [1]":                "4",
		valid + "4: (dim a) 4: (light a)":         "4",
		"(go a b) (light b) (sweep b)":            "4",
		apart + "9: (light c)":                    "9",
		apart + "0: (light b) 0.5: (dim b)":       "4.01",
		"0: (go a b) [1.995] 1.997: (sweep b)":    "3.997",
		"0: (go a b) [1.98] 1.997: (sweep b)":     "lasts 2, not 1.98",
		"0: (go a b) 1.9995: (sweep b)":           "3.9995",
		"0: (go a b) 1.99: (sweep b)":             "needs (in b) throughout, which does not hold after 1.99",
		apart + "3: (go b a)":                     "(sweep b) at 2.01 needs (in b) throughout, which does not hold after 3",
		apart + "3: (sweep b)":                    "(sweep b) at 3 needs (not (busy))",
		apart + "0: (dim a) 1: (read a)":          "needs (lit a)",
		valid + "4: (go b a) 7: (read b)":         "(read b) at 7 needs (lit b)",
		apart + "4.01: (sweep b) 4.01: (sweep b)": "needs (not (busy))",
		"0: (go a b) 0: (go a b)":                 "interfere on (in a) at 0",
	} {
		check(t, plan, pddl.Standard, want)
	}
}

// check wants a makespan, or a part of a violation.
func check(t *testing.T, plan string, model pddl.TimeModel, want string) {
	t.Helper()
	p, steps := read(t, plan)
	makespan, err := Check(p, steps, model)
	wantsValid := want[0] >= '0' && want[0] <= '9'
	if wantsValid && (err != nil || Decimal(makespan) != want) || !wantsValid && (err == nil || !strings.Contains(err.Error(), want)) {
		t.Errorf("%s: got %v, %v; want %s", plan, makespan, err, want)
	}
}

func TestSeparateDelaysOnlyWhatDepends(t *testing.T) {
	p, plan := read(t, valid+"0: (light a) 0: (read a) 0: (light c) 1: (dim a) 1: (light b) 4: (go b a)")
	separated, err := Separate(p, plan, big.NewRat(1, 100))
	if err != nil {
		t.Fatal(err)
	}
	got := ""
	for _, s := range separated {
		got += fmt.Sprintf("%s%v ", Decimal(s.Start), s.Action)
	}
	const want = "0(go a b) 0(light a) 0(light c) 0.01(read a) 1(light b) 1.01(dim a) 2.01(sweep b) 4.02(go b a) "
	if _, err := Check(p, separated, pddl.CPT); got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}
