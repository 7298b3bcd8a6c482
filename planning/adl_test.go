package planning_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/testing/plantest"
	"github.com/regatta-solver/regatta/planning"
)

func valueOf(m planning.Measures) float64 {
	if m.MinimizesCost {
		return m.Cost
	}
	return m.Makespan
}

func measure(t *testing.T, p *planning.Problem, plan string) (planning.Measures, error) {
	return planning.PDDL21.MeasureFile(t.Context(), p, planning.File{Name: "plan", Text: strings.NewReader(plan)})
}

// solveADL stops at the first plan of a temporal problem, since the search for overlap may
// not end. That search takes part only if it may, and there is a plan to find.
func solveADL(t *testing.T, toy *plantest.ADL, p *planning.Problem, mayOverlap bool) (*planning.Result, error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	options := []planning.Option{planning.WithWorkers(1)}
	if toy.Durative && mayOverlap {
		_, _, mayOverlap = toy.Best(1)
	}
	switch {
	case toy.Durative && mayOverlap:
		options = append(options, planning.WithProgress(func(r *planning.Result) {
			if r.Plan != nil {
				cancel()
			}
		}))
	case toy.Durative:
		options = append(options, planning.WithMix("greedy,astar,steps,pocl:learn=true"))
	}
	return planning.Solve(ctx, p, options...)
}

// disagreement returns what is wrong with the answer to a random problem, or "".
func disagreement(t *testing.T, toy *plantest.ADL, p *planning.Problem, r *planning.Result) string {
	plan, least, found := toy.Best(2)
	if found {
		m, err := measure(t, p, plan)
		if err != nil || valueOf(m) != least || r.Status == planning.Unsatisfiable || r.Bound > least {
			return fmt.Sprintf("this plan has the value %v, and its check gives %+v, %v:\n%s", least, m, err, plan)
		}
	}
	if toy.Durative {
		return ""
	}
	plan, least, found = toy.Best(1)
	value := valueOf(planning.Measures{Makespan: r.Makespan, MinimizesCost: r.MinimizesCost, Cost: r.Cost})
	if found != (r.Plan != nil) || toy.Costs && value != least || value > least && !toy.Wide {
		return fmt.Sprintf("the best sequence, if any, has the value %v:\n%s", least, plan)
	}
	return ""
}

func TestADLAgreesWithBruteForce(t *testing.T) {
	for _, shape := range []plantest.Shape{
		{}, {Wide: true}, {Costs: true}, {Costs: true, Wide: true},
		{Durative: true}, {Durative: true, Wide: true}, {Durative: true, Costs: true}, {Durative: true, Timed: true},
	} {
		t.Run(fmt.Sprintf("%+v", shape), func(t *testing.T) {
			count, met := *toyCount/5, map[planning.Status]uint64{}
			if shape.Durative {
				count /= 4
			}
			for seed := *firstToy; seed < *firstToy+count; seed++ {
				toy := plantest.RandomADL(seed, shape)
				p := read(t, toy.Domain, toy.Problem)
				r, err := solveADL(t, toy, p, seed%2 == 0)
				if shape.Timed && err != nil && strings.Contains(err.Error(), "disjunctive goals on facts that timed") {
					continue
				}
				if err != nil || r.Faults != nil {
					t.Fatalf("seed %d: got %+v, %v\n%s\n%s", seed, r, err, toy.Domain, toy.Problem)
				}
				if wrong := disagreement(t, toy, p, r); wrong != "" {
					t.Fatalf("seed %d: got %+v, but %s\n%s\n%s", seed, r, wrong, toy.Domain, toy.Problem)
				}
				checkEachForm(t, p, r)
				met[r.Status]++
			}
			t.Log(met)
			solved := met[planning.Optimum]
			if shape.Durative {
				solved += met[planning.Satisfiable]
			}
			if solved < count/20 || !shape.Durative && solved < count/4 || met[planning.Unsatisfiable] < count/4 {
				t.Error("too few problems get an answer")
			}
		})
	}
}

// The small problem is split into variants, and the large one keeps its conditional effects.
func TestFormulasOverManyObjects(t *testing.T) {
	const domain = `(define (domain d) (:types cup room) (:predicates (in ?r - room) (at ?c - cup ?r - room) (loaded ?c - cup) (lidded ?c - cup))
		(:action load :parameters (?c - cup ?r - room) :precondition (and (in ?r) (at ?c ?r)) :effect (and (loaded ?c) (increase (total-cost) 1)))
		(:action lid :parameters (?c - cup) :effect (and (lidded ?c) (increase (total-cost) 0.25)))
		(:action carry :parameters (?a ?b - room) :precondition (and (in ?a) (forall (?c - cup) (imply (loaded ?c) (lidded ?c))))
			:effect (and (not (in ?a)) (in ?b) (increase (total-cost) 10)
				(forall (?c - cup) (when (loaded ?c) (and (not (at ?c ?a)) (at ?c ?b)))))))`
	for _, cups := range []int{2, 14} {
		var objects, init string
		for i := range cups {
			objects, init = fmt.Sprintf("%s c%d", objects, i), fmt.Sprintf("%s (at c%d hall)", init, i)
		}
		problem := fmt.Sprintf(`(define (problem p) (:objects hall den - room%s - cup) (:init (= (total-cost) 100) (in hall)%s)
			(:goal (and (at c0 hall) (exists (?c - cup) (at ?c den)))) (:metric minimize (total-cost)))`, objects, init)
		r := solve(t, read(t, domain, problem))
		if r.Status != planning.Optimum || r.Cost != 111.25 || r.Bound != 111.25 || len(r.Plan) != 3 {
			t.Errorf("%d cups: got %+v", cups, r)
		}
		r = solve(t, read(t, domain, strings.Replace(problem, "minimize (total-cost)", "minimize (total-time)", 1)))
		if r.Makespan != 2 || r.Bound < 1 || r.MinimizesCost {
			t.Errorf("%d cups, for the makespan: got %+v", cups, r)
		}
	}
}

// VAL lets these two share a step, though either would spoil the other if it came first.
func TestNoVerdictDeniesConditionsThatChangeAsTheyAreTested(t *testing.T) {
	p := read(t, `(define (domain d) (:predicates (p) (q) (bad))
		(:action a :effect (and (p) (when (q) (bad)))) (:action b :effect (and (q) (when (p) (bad)))))`,
		"(define (problem p) (:goal (and (p) (q) (not (bad)))))")
	if m, err := measure(t, p, "0: (a) 0: (b)"); err != nil || m.Makespan != 1 {
		t.Errorf("the check gives %+v, %v", m, err)
	}
	if r := solve(t, p); r.Status == planning.Unsatisfiable || r.Bound > 1 {
		t.Errorf("got %+v", r)
	}
	if r := solve(t, p, planning.WithTimeModel(planning.CPT)); r.Status != planning.Unsatisfiable {
		t.Errorf("under cpt: got %+v", r)
	}
}
