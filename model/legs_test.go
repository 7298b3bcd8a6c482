package model_test

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/fleettest"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/xcsp3"
	"github.com/regatta-solver/regatta/portfolio"
)

func problemOf(t *testing.T, m *model.Model) *ir.Problem {
	t.Helper()
	p, err := (*ir.Handle)(m).Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestMatricesKeepTheirNumbersAndShareTheirCells(t *testing.T) {
	for seed := range uint64(24) {
		random, places := rand.New(rand.NewPCG(seed, 5)), 1+int(seed%6)
		numbers := random.Perm(places*places + places)
		drive := func(from, to int) int { return numbers[from*places+to] * numbers[from*places+to] }
		service := func(place int) int { return numbers[places*places+place] - 9 }
		m := model.New()
		routes := m.Routes("r", model.Fleet{Places: places, Vehicles: 1})
		var stored []*constraint.Matrix
		for k, value := range []func(from, to int) int{
			drive, func(from, to int) int { return service(from) + drive(from, to) + 2*service(to) },
			func(_, to int) int { return service(to) }, func(from, to int) int { return (1 + drive(from, to)) << 40 },
		} {
			total, _, _ := ir.Term(routes.Total(value)).Open()
			for _, c := range problemOf(t, m).Constraints {
				if body, is := c.Body.(*constraint.Total[*ir.Expr]); is && body.Result.Value == total.Value {
					stored = append(stored, body.Values[0])
				}
			}
			for arc := range places * places {
				from, to := arc/places, arc%places // the depot is the last node
				if got, want := stored[k].At(from, to), value((from+1)%places, (to+1)%places); from != to && got != int64(want) || from == to && got != 0 {
					t.Fatalf("seed %d, function %d: the arc from %d to %d has %d, want %d", seed, k, from, to, got, want)
				}
			}
		}
		if places > 3 && (stored[0].Cells.Narrow == nil || stored[1].Cells != stored[0].Cells || stored[2].Cells != nil || stored[2].From != nil) {
			t.Errorf("seed %d: the matrices are %+v, %+v and %+v", seed, stored[0], stored[1], stored[2])
		}
	}
}

func TestNoVerdictRestsOnALegThatIsLeftOut(t *testing.T) {
	const places = 3001
	m := model.New()
	routes := m.Routes("r", model.Fleet{Places: places, Vehicles: 1})
	m.Minimize(routes.Total(func(from, _ int) int { return 1 + 1<<40*(1-min(from, 1)) })) // the first leg is dear
	for place := 1; place < places; place++ {
		m.Add(model.Eq(routes.Next(place), (place+1)%places))
	}
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithWorkers(1), portfolio.WithMix("learn"))
	if err != nil || result.Status != portfolio.Unknown || len(result.Faults) != 1 {
		t.Errorf("got %+v and %v, want no verdict and a warning", result, err)
	}
}

func TestLargeRoutesKeepTheirFunction(t *testing.T) {
	const places = 4000
	m, calls := model.New(), 0
	routes := m.Routes("r", model.Fleet{Places: places, Vehicles: 2})
	total := routes.Total(func(from, to int) int {
		if calls++; from == 2 && to == 1 {
			return 1 << 40
		}
		return max(from-to, to-from)
	})
	stops := make([]int, places-1)
	for i := range stops {
		stops[i] = i + 1
	}
	plan, _ := routes.Hint([][]int{stops})
	s, err := portfolio.NewSolution(m, plan)
	if err != nil || m.Check(plan) != nil || s.Value(total) != 2*(places-1) || calls > 10*places {
		t.Fatalf("got the total %d after %d calls: %v, %v", s.Value(total), calls, err, m.Check(plan))
	}
	stops[0], stops[1] = 2, 1
	if plan, _ = routes.Hint([][]int{stops}); m.Check(plan) == nil {
		t.Error("a leg whose value is past 32 bits was taken")
	}
	if err := xcsp3.Write(io.Discard, m); err == nil || !strings.Contains(err.Error(), "takes at most 3000") {
		t.Errorf("writing: got %v", err)
	}
	if _, err := codec.Encode(problemOf(t, m)); err == nil || !strings.Contains(err.Error(), "keep their functions") {
		t.Errorf("encoding: got %v", err)
	}
}

func TestFleetsSurviveTheEncodingOfTheCluster(t *testing.T) {
	for seed := range uint64(40) {
		b := fleettest.Random(seed).Build()
		b.Minimize(b.Cost)
		data, err := codec.Encode(problemOf(t, b.Model))
		if err != nil {
			t.Fatal(err)
		}
		back, err := codec.Decode(data)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		cost := func(m *model.Model) (cost []int64) {
			if best := solved(t, m).Best; best != nil {
				cost = best.Objectives()
			}
			return cost
		}
		if diff := cmp.Diff(cost(b.Model), cost((*model.Model)(ir.NewHandle(back)))); diff != "" {
			t.Fatalf("seed %d: the optimum has changed\n%s", seed, diff)
		}
	}
}
