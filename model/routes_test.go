package model_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// trips is a random problem of routes with one quantity.
type trips struct {
	model.Fleet
	waits       bool
	steps       [][]int
	lows, highs []int
}

func randomTrips(random *rand.Rand, places, vehicles int) *trips {
	p := &trips{Fleet: model.Fleet{Places: places, Vehicles: vehicles}, waits: random.IntN(2) == 0}
	optional := random.IntN(3) // none, some or all
	for place := range places {
		low := random.IntN(4)
		p.lows, p.highs = append(p.lows, low), append(p.highs, low+2+random.IntN(5))
		row := make([]int, places)
		for to := range row {
			row[to] = random.IntN(5) - 1
		}
		p.steps = append(p.steps, row)
		if place > 0 && random.IntN(2) < optional {
			p.Optional = append(p.Optional, place)
		}
	}
	return p
}

// drive returns the total of a vehicle's steps, and whether some levels suit its stops.
func (p *trips) drive(stops []int) (total int, allowed bool) {
	if len(stops) == 0 {
		return 0, true
	}
	from, lo, hi := 0, p.lows[0], p.highs[0]
	for _, to := range append(slices.Clone(stops), 0) {
		step := p.steps[from][to]
		lo, hi = max(lo+step, p.lows[to]), min(hi+step, p.highs[to])
		if p.waits {
			hi = p.highs[to]
		}
		if lo > hi {
			return 0, false
		}
		from, total = to, total+step
	}
	return total, true
}

// plans lists the stops and the total of every solution that adds the places from one on.
func (p *trips) plans(stops [][]int, place int) (plans []string) {
	if place == p.Places {
		sum := 0
		for _, route := range stops {
			total, allowed := p.drive(route)
			if !allowed {
				return nil
			}
			sum += total
		}
		return []string{fmt.Sprint(stops, sum)}
	}
	if slices.Contains(p.Optional, place) {
		plans = p.plans(stops, place+1)
	}
	for v, route := range stops {
		for at := range len(route) + 1 {
			stops[v] = slices.Insert(slices.Clone(route), at, place)
			plans = append(plans, p.plans(stops, place+1)...)
		}
		stops[v] = route
	}
	return plans
}

func TestRandomRoutes(t *testing.T) {
	const problems = 72
	solved := 0
	for seed := range problems {
		p := randomTrips(rand.New(rand.NewPCG(uint64(seed), 8)), 1+seed%4, 1+seed/4%3)
		m, step := model.New(), func(a, b int) int { return p.steps[a][b] }
		routes := m.Routes("r", p.Fleet)
		levels := routes.Accumulate("q", model.Quantity{Step: step, Window: func(a int) (int, int) { return p.lows[a], p.highs[a] }, Waits: p.waits})
		next, _ := m.Array("r_next")
		var got []string
		for s, err := range portfolio.All(t.Context(), m, portfolio.Over(next...), portfolio.WithWorkers(1)) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, fmt.Sprint(routes.Stops(s.Value), s.Value(routes.Total(step))))
			p.checkAccessors(t, s, routes, levels)
		}
		slices.Sort(got)
		want := p.plans(make([][]int, p.Vehicles), 1)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d, %+v: got %v, want %v", seed, p.Fleet, got, want)
		}
		back := writtenAndRead(t, m)
		namesakes, _ := back.Array("r_next")
		if !slices.Equal(listed(t, back, namesakes), listed(t, m, next)) {
			t.Fatalf("seed %d: the file has other routes", seed)
		}
		solved += min(len(got), 1)
	}
	if solved < problems/2 {
		t.Errorf("only %d problems have routes", solved)
	}
}

func (p *trips) checkAccessors(t *testing.T, s *portfolio.Solution, routes *model.Routes, levels *model.Levels) {
	t.Helper()
	follows := func(before, after model.Expr, step int) bool {
		rise := int(s.Value(after) - s.Value(before))
		return rise == step || p.waits && rise > step
	}
	vehicleOf := slices.Repeat([]int64{-1}, p.Places)
	for v, stops := range routes.Stops(s.Value) {
		from, level, sound := 0, levels.Start(v), s.Value(routes.Used(v)) == int64(min(len(stops), 1))
		for _, to := range stops {
			sound = sound && follows(level, levels.At(to), p.steps[from][to])
			from, level, vehicleOf[to] = to, levels.At(to), int64(v)
		}
		if !sound || !follows(level, levels.End(v), p.steps[from][0]*min(len(stops), 1)) {
			t.Fatalf("the levels of vehicle %d are wrong in %v", v, s.Assignment())
		}
	}
	for place := 1; place < p.Places; place++ {
		visited := vehicleOf[place] >= 0
		if s.Value(routes.Vehicle(place)) != vehicleOf[place] || (s.Value(routes.Visited(place)) == 1) != visited {
			t.Fatalf("the vehicle of place %d is wrong in %v", place, s.Assignment())
		}
		if !visited && s.Value(levels.At(place)) != int64(p.lows[place]) {
			t.Fatalf("place %d is left out, but its level is not the least in %v", place, s.Assignment())
		}
	}
}

func TestALoneVehicleLeavesTheDepot(t *testing.T) {
	m := model.New()
	routes := m.Routes("r", model.Fleet{Places: 3, Vehicles: 1})
	count, err := portfolio.Count(t.Context(), m)
	if err != nil || count.Solutions != 2 {
		t.Errorf("counted %+v, %v; want 2", count, err)
	}
	total := routes.Total(func(from, to int) int {
		if from == 0 || to == 0 {
			return 100
		}
		return 1
	})
	m.Minimize(total)
	result, err := portfolio.Solve(t.Context(), m)
	if err != nil || !result.Complete || result.Best.Value(total) != 201 {
		t.Errorf("got %+v, %v; want the optimum 201", result, err)
	}
}
