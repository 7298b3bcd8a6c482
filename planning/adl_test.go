package planning_test

import (
	"fmt"
	"strings"
	"testing"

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
		{Durative: true}, {Durative: true, Wide: true}, {Durative: true, Costs: true},
	} {
		t.Run(fmt.Sprintf("%+v", shape), func(t *testing.T) {
			count, met := *toyCount/5, map[planning.Status]uint64{}
			if shape.Durative {
				count /= 4
			}
			for seed := *firstToy; seed < *firstToy+count; seed++ {
				toy := plantest.RandomADL(seed, shape)
				p := read(t, toy.Domain, toy.Problem)
				r, err := planning.Solve(t.Context(), p, planning.WithWorkers(1))
				if err != nil && strings.Contains(err.Error(), "too many conditional effects") {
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
			if met[planning.Optimum] < count/8 || met[planning.Unsatisfiable] < count/20 {
				t.Error("too few problems get a verdict")
			}
		})
	}
}
