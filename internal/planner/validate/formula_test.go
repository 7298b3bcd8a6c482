package validate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

const (
	harbour = `(define (domain d) (:types boat) (:predicates (deep) (towed) (laden ?b - boat) (gone ?b - boat) (wet ?b - boat) (shut))
  (:functions (fee ?b - boat) (total-cost))
  (:action stow :parameters (?b - boat) :effect (and (laden ?b) (increase (total-cost) (fee ?b))))
  (:action tow :effect (towed))
  (:action wash :effect (forall (?b - boat) (when (exists (?b - boat) (laden ?b)) (and (wet ?b) (increase (total-cost) 1)))))
  (:action shut :precondition (forall (?b - boat) (imply (laden ?b) (gone ?b))) :effect (shut))
  (:durative-action sail :parameters (?b - boat) :duration (= ?duration 3) :condition (over all (or (deep) (towed)))
    :effect (and (at end (increase (total-cost) ?duration)) (when (and (at start (laden ?b)) (over all (not (wet ?b)))) (at end (gone ?b))))))`
	tide = `(define (problem p) (:objects a b - boat) (:init (deep) (= (fee a) 0.5) (= (total-cost) 10) (at 5 (not (deep))) (at 12 (deep)))
  (:goal (and (deep) (exists (?b - boat) (gone ?b)))) (:metric minimize (total-cost)))`
)

func TestMeasureWithFormulasCostsAndTimedLiterals(t *testing.T) {
	for plan, want := range map[string]string{
		"0: (stow a) 2: (sail a)":                     "ends at 5, costs 13.5",
		"0: (stow a) 12: (sail a)":                    "ends at 15, costs 13.5",
		"0: (stow a) 3: (sail a) 4: (tow)":            "ends at 6, costs 13.5",
		"0: (wash) 0: (stow a) 1: (sail a) 6: (wash)": "ends at 6, costs 15.5",
		"0: (stow a) 1: (sail a) 4.01: (shut)":        "ends at 4.01, costs 13.5",
		"0: (stow a) 3: (sail a)":                     "(sail a) at 3 needs (or (deep) (towed)) throughout, which does not hold after 5",
		"0: (stow a) 1: (sail a) 2: (wash)":           "the goal (or (gone a) (gone b)) does not hold",
		"0: (sail a) 1: (stow a)":                     "the goal (or (gone a) (gone b)) does not hold",
		"0: (stow a) 1: (sail a) 2: (shut)":           "(shut) at 2 needs (or (not (laden a)) (gone a))",
		"0: (shut) 0: (stow a) 1: (sail a)":           "interfere on (laden a)",
		"0: (stow a) 0: (stow b) 1: (sail a)":         "(stow b) at 0 has no cost in this problem",
	} {
		p, steps := readWith(t, harbour, tide, plan)
		m, err := Measure(p, steps, pddl.Standard)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("ends at %s, costs %s", Decimal(m.Makespan), Decimal(m.Cost))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", plan, got, want)
		}
	}
}

func TestTheGoalMustOutlastTheTimedLiterals(t *testing.T) {
	p, steps := readWith(t, harbour, strings.Replace(tide, "(at 12 (deep))", "", 1), "0: (stow a) 1: (sail a)")
	if _, err := Check(p, steps, pddl.Standard); err == nil || !strings.Contains(err.Error(), "the goal (deep)") {
		t.Errorf("got %v", err)
	}
}
