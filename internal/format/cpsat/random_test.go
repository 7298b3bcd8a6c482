package cpsat_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

var (
	first   = flag.Uint64("cpsat.first", 0, "the seed of the first random model")
	models  = flag.Uint64("cpsat.count", 2000, "how many random models to try")
	answers = flag.String("cpsat.answers", "", "a file for the models and their answers, as lines of JSON")
)

// answer is what python/tests compares with CP-SAT.
type answer struct {
	Seed      uint64       `json:"seed"`
	Text      string       `json:"text"`
	Outcome   string       `json:"outcome"`
	Invalid   string       `json:"invalid"`   // the reader's reason
	Solutions []assignment `json:"solutions"` // by brute force, as is the optimum
	Optimum   *float64     `json:"optimum"`
}

func TestRandomModelsAgreeWithBruteForce(t *testing.T) {
	out := io.Discard
	if *answers != "" {
		file, err := os.Create(*answers)
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		out = file
	}
	outcomes := map[string]uint64{}
	for seed := *first; seed < *first+*models && outcomes["wrong"] < 10; seed++ {
		g := generate(seed)
		p := g.model()
		a := answer{Seed: seed, Text: p.text}
		outcome, err := g.judge(t, p.binary, &a)
		if err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, p.text)
			outcome = "wrong"
		}
		a.Outcome = outcome
		outcomes[outcome]++
		if err := json.NewEncoder(out).Encode(a); err != nil {
			t.Fatal(err)
		}
	}
	t.Log(outcomes)
	if *models >= 1000 && (outcomes["feasible"] < *models/3 || outcomes["infeasible"] < *models/10 || outcomes["past the limit"] > *models/20) {
		t.Errorf("too few models were compared: %v", outcomes)
	}
}

// judge compares the solver with brute force, and notes the answer.
func (g *generator) judge(t *testing.T, binary []byte, a *answer) (outcome string, err error) {
	m, err := cpsat.Parse(t.Context(), binary, "")
	if err := sameAsText(t, m, err, a.Text); err != nil {
		return "", err
	}
	refusal, refused := errors.AsType[*ir.Error](err)
	if refused && !refusal.Unsupported {
		a.Invalid = refusal.Cause
		return "invalid", nil
	}
	solutions := g.solutions()
	a.Solutions = solutions
	if g.objective != nil && len(solutions) > 0 {
		costs := collect.Map(solutions, g.objective)
		a.Optimum = new(slices.Min(costs))
		if g.maximize {
			*a.Optimum = slices.Max(costs)
		}
	}
	if err == nil {
		err = g.compare(t, m, a)
	}
	switch {
	case g.huge && (refused || errors.Is(err, errNoVerdict)), g.loose && refused && strings.Contains(refusal.Cause, "(reservoir)"):
		return "past the limit", nil
	case len(solutions) == 0:
		return "infeasible", err
	}
	return "feasible", err
}

func sameAsText(t *testing.T, m *cpsat.Model, err error, text string) error {
	other, otherErr := cpsat.ParseText(t.Context(), []byte(text), "")
	if err != nil || otherErr != nil {
		if fmt.Sprint(":1: ", err) != fmt.Sprint(otherErr) && fmt.Sprint(err) != fmt.Sprint(otherErr) {
			return fmt.Errorf("the binary form gives %w, and the text %w", err, otherErr)
		}
		return nil
	}
	same := reflect.DeepEqual(m.Problem.Vars, other.Problem.Vars) &&
		slices.EqualFunc(m.Problem.Constraints, other.Problem.Constraints, func(a, b ir.Constraint) bool { return reflect.DeepEqual(a.Body, b.Body) })
	if !same {
		return errors.New("the binary form and the text give different problems")
	}
	return nil
}

var errNoVerdict = errors.New("no verdict")

func (g *generator) compare(t *testing.T, m *cpsat.Model, a *answer) error {
	solutions := a.Solutions
	config := race.Config{Workers: 1, Seed: a.Seed, Mix: pick(g, "", "", "", "learn", "pick/dom", "annotated", "routes,shop,project,sls,learn", "lp,core,lns,learn")}
	presolve := !g.oneIn(5)
	run := func(p *ir.Problem, config race.Config) (*race.Result, error) {
		solver, err := solve.New(p, presolve)
		if err != nil {
			return nil, err
		}
		result, err := solver.Run(t.Context(), config, solve.Goal{})
		switch {
		case err != nil:
			return nil, err
		case result.Best != nil && !slices.ContainsFunc(solutions, func(v assignment) bool { return slices.Equal(v, result.Best.Values[:m.Variables]) }):
			return nil, fmt.Errorf("%v is no solution", result.Best.Values)
		case len(result.Faults) > 0 && !p.IsOpen():
			return nil, fmt.Errorf("faults: %q", result.Faults)
		case !result.Complete && p.IsOpen():
			return nil, errNoVerdict
		case (result.Status == race.Unsatisfiable) != (len(solutions) == 0) || result.Status == race.Unknown:
			return nil, fmt.Errorf("the status is %v, with %d solutions", result.Status, len(solutions))
		}
		return result, nil
	}
	result, err := run(m.Problem, config)
	if err != nil {
		return err
	}
	if a.Optimum != nil {
		near := func(v float64) bool { return math.Abs(v-*a.Optimum) <= g.tolerance+1e-12*(1+math.Abs(v)) }
		if cost, bound := m.Objective(result.Best.Values), m.Scaled(result.Bound); result.Status != race.Optimum || !near(cost) || !near(bound) {
			return fmt.Errorf("%v at %v with the bound %v, but the optimum is %v", result.Status, cost, bound, *a.Optimum)
		}
	}
	all := *m.Problem
	all.Objectives, config.All = nil, true
	result, err = run(&all, config)
	if err == nil && result.Solutions != int64(len(solutions)) {
		return fmt.Errorf("%d solutions were counted, of %d", result.Solutions, len(solutions))
	}
	return err
}
