package model_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/testing/fleettest"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// shown drops the reloads that Stops does.
func shown(p *fleettest.Problem, stops [][]int) (all [][]int) {
	for v, route := range stops {
		whole := slices.Compact(slices.Concat(p.Starts[v:v+1], route, p.Ends[v:v+1]))
		all = append(all, whole[min(1, len(whole)-1):len(whole)-1])
	}
	return all
}

func TestRandomFleets(t *testing.T) {
	const problems = 120
	feasible := 0
	for seed := range uint64(problems) {
		p := fleettest.Random(seed)
		b, plans := p.Build(), p.Plans()
		var got, want []string
		for _, plan := range plans {
			want = append(want, fmt.Sprint(shown(p, plan.Stops)))
		}
		next, _ := b.Array("van_next")
		for s, err := range portfolio.All(t.Context(), b.Model, portfolio.Over(next...), portfolio.WithWorkers(1)) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, fmt.Sprint(b.Routes.Stops(s.Value)))
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d, %+v:\ngot  %v\nwant %v", seed, p, got, want)
		}
		if len(plans) > 0 {
			feasible++
			checkOptimum(t, b, slices.MinFunc(plans, func(a, b fleettest.Plan) int { return a.Cost - b.Cost }), seed)
		}
	}
	if feasible < problems/2 {
		t.Errorf("only %d problems have routes", feasible)
	}
}

func checkOptimum(t *testing.T, b *fleettest.Built, best fleettest.Plan, seed uint64) {
	t.Helper()
	b.Minimize(b.Cost)
	m := b.Model
	if seed%3 == 0 {
		m = writtenAndRead(t, m)
	}
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithMix([]string{"learn", "chs"}[seed/4%2]), portfolio.WithWorkers(1))
	if err != nil || result.Status != portfolio.Optimum || result.Best.Objective != int64(best.Cost) {
		t.Fatalf("seed %d: got %+v, %v, %+v; want %+v", seed, result, err, result.Best, best)
	}
}

func solved(t *testing.T, m *model.Model) *portfolio.Result {
	t.Helper()
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestNeighboursAndPositionsAgreeWithTheStops(t *testing.T) {
	compared := 0
	for seed := range uint64(40) {
		fleet := fleettest.Random(seed).Fleet
		m := model.New()
		routes := m.Routes("r", fleet)
		var all []model.Expr
		for place := fleet.Depots; place < fleet.Places; place++ {
			all = append(all, routes.Previous(place), routes.Next(place), routes.Position(place))
		}
		next, _ := m.Array("r_next")
		solutions := 0
		for s, err := range portfolio.All(t.Context(), m, portfolio.WithWorkers(1)) {
			if err != nil {
				t.Fatal(err)
			}
			if got, want := s.Values(all), neighbours(fleet, routes.Stops(s.Value)); !slices.Equal(got, want) {
				t.Fatalf("seed %d: %v has %v, want %v", seed, routes.Stops(s.Value), got, want)
			}
			solutions++
		}
		if plans := len(listed(t, m, next)); solutions != plans {
			t.Fatalf("seed %d: %d solutions for %d plans", seed, solutions, plans)
		}
		compared += solutions
	}
	if compared < 200 {
		t.Errorf("only %d solutions were compared", compared)
	}
}

// neighbours lists the previous place, the next one and the position of each place.
func neighbours(fleet model.Fleet, stops [][]int) (all []int64) {
	for place := fleet.Depots; place < fleet.Places; place++ {
		previous, next, position := place, place, -1
		for v, route := range stops {
			whole := slices.Concat(fleet.Starts[v:v+1], route, fleet.Ends[v:v+1])
			if at := slices.Index(whole, place); at > 0 {
				previous, next = whole[at-1], whole[at+1]
				position = len(slices.DeleteFunc(whole[:at], func(p int) bool { return p < fleet.Depots }))
			}
		}
		all = append(all, int64(previous), int64(next), int64(position))
	}
	return all
}

func TestAHintOfStopsIsTheFirstSolution(t *testing.T) {
	hinted := 0
	for seed := range uint64(40) {
		p := fleettest.Random(seed)
		plans := p.Plans()
		if len(plans) == 0 {
			continue
		}
		b, plan := p.Build(), plans[int(seed)%len(plans)]
		b.Minimize(b.Cost)
		hint, err := b.Routes.Hint(plan.Stops)
		if err != nil {
			t.Fatal(err)
		}
		var best *portfolio.Solution
		for s, err := range portfolio.Improving(t.Context(), b.Model, portfolio.WithHint(hint), portfolio.WithWorkers(1)) {
			if err != nil || s.Finder != "hint" {
				break
			}
			best = s
		}
		if best == nil || fmt.Sprint(b.Routes.Stops(best.Value)) != fmt.Sprint(shown(p, plan.Stops)) || best.Objective != int64(plan.Cost) {
			t.Fatalf("seed %d: the hint %v gave %+v", seed, plan, best)
		}
		hinted++
	}
	if hinted < 20 {
		t.Errorf("only %d problems have routes", hinted)
	}
}

func TestAHintThatLacksAPlaceIsPartial(t *testing.T) {
	m := model.New()
	routes := m.Routes("r", model.Fleet{Places: 4, Vehicles: 2})
	hint, err := routes.Hint([][]int{{3, 1}})
	if err != nil || len(hint) != 4 {
		t.Errorf("got %v, %v; want two successors and two vehicles", hint, err)
	}
	for want, stops := range map[string][][]int{
		"has 3 routes, but the fleet 2": {{1}, {2}, {3}}, "stop at 1, which has a visit already": {{1}, {1}},
		"stop at 4, which is not from 0 to 3": {{4}}, "does not list its start": {{0, 1, 0}},
	} {
		if _, err := routes.Hint(stops); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", stops, err, want)
		}
	}
}

func TestAnElementOverTheVehicleLeavesAPlaceOptional(t *testing.T) {
	sizes := []int{6, 8}
	for name, c := range map[string]struct {
		state func(m *model.Model, size, level model.Expr)
		plans int64 // of: left out, on vehicle 0, on vehicle 1
	}{
		"a bound":       {func(m *model.Model, size, level model.Expr) { m.Add(model.Le(level, size)) }, 2},
		"with a margin": {func(m *model.Model, size, level model.Expr) { m.Add(model.Le(level, model.Sub(size, 2))) }, 1},
		"in a group": {func(m *model.Model, size, level model.Expr) {
			m.Add(model.Named("n", model.And(model.Le(level, size))))
		}, 2},
		"under If":       {func(m *model.Model, size, level model.Expr) { m.Add(model.If(model.Const(1), model.Le(level, size))) }, 2},
		"in a sum":       {func(m *model.Model, size, _ model.Expr) { m.Add(model.Le(model.Add(size, m.Int("x", 1, 1)), 7)) }, 2},
		"in a global":    {func(m *model.Model, size, _ model.Expr) { m.Add(model.AllDifferent(size, model.Const(8))) }, 2},
		"as a condition": {func(m *model.Model, size, level model.Expr) { m.Add(model.Not(model.Gt(level, size))) }, 2},
	} {
		m := model.New()
		routes := m.Routes("r", model.Fleet{Places: 2, Vehicles: 2, Optional: []int{1}})
		load := routes.Accumulate("load", model.Quantity{
			Step: func(int, int) int { return 0 }, Window: func(int) (int, int) { return 7, 7 },
		})
		c.state(m, model.Element(sizes, routes.Vehicle(1)), load.At(1))
		if count, err := portfolio.Count(t.Context(), m); err != nil || count.Solutions != c.plans {
			t.Errorf("%s: got %+v, %v; want %d solutions", name, count, err, c.plans)
		}
		cost := model.Add(model.Element(sizes, routes.Vehicle(1)), 1)
		m.Minimize(cost)
		if best := solved(t, m).Best; best == nil || best.Objective != 1 || best.Value(cost) != 1 {
			t.Errorf("%s: got %+v; want the place left out", name, best)
		}
	}
}

func TestATotalHasAValueWhereverItsRoutesDo(t *testing.T) {
	m := model.New()
	routes := m.Routes("r", model.Fleet{Places: 3, Vehicles: 1})
	m.Minimize(routes.Total(func(from, to int) int { return from * from * to }))
	best := solved(t, m).Best // 1, then 2
	later := routes.Total(func(from, to int) int { return 10 * from * to * to })
	if got, err := best.Eval(later); got != 40 || err != nil {
		t.Errorf("a total that is younger than the solution is %d, %v; want 40", got, err)
	}
	stored, err := portfolio.NewSolutionByName(m, best.ByName())
	if err != nil || stored.Objective != 2 {
		t.Errorf("a stored solution: got %+v, %v; want the cost 2", stored, err)
	}
	shown := model.Assignment{}
	for _, x := range m.Vars() {
		shown[x] = best.Value(x)
	}
	if err := m.Check(shown); err != nil {
		t.Error(err)
	}
}

func TestExplainNamesTheFormsInConflict(t *testing.T) {
	m := model.New()
	routes := m.Routes("van", model.Fleet{Places: 3, Vehicles: 1})
	routes.Accumulate("load", model.Quantity{Step: func(int, int) int { return 1 }, Window: func(int) (int, int) { return 0, 9 }})
	routes.Accumulate("time", model.Quantity{
		Step: func(int, int) int { return 2 }, Waits: true,
		Window: func(place int) (int, int) { return 0, []int{20, 20, 4}[place] },
		Breaks: func(int) []model.Break { return []model.Break{{Earliest: 1, Latest: 1, Length: 1}} },
	})
	m.Add(model.Named("parcel", routes.Shipment(1, 2)))
	core, err := portfolio.Explain(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	if text := fmt.Sprintf("%+v", core); !strings.Contains(text, "time") || !strings.Contains(text, "parcel") || strings.Contains(text, "load") {
		t.Errorf("got %s", text)
	}
}

func TestMistakesInFleets(t *testing.T) {
	step, window := func(int, int) int { return 1 }, func(int) (int, int) { return 0, 9 }
	fleet := func(f model.Fleet) func(*model.Model) { return func(m *model.Model) { m.Routes("r", f) } }
	on := func(use func(*model.Routes) model.Constraint) func(*model.Model) {
		return func(m *model.Model) { m.Add(use(m.Routes("r", model.Fleet{Places: 4, Vehicles: 2, Depots: 2}))) }
	}
	quantity := func(q model.Quantity) func(*model.Model) {
		return on(func(r *model.Routes) model.Constraint { return r.Accumulate("q", q).Break(1, 2) })
	}
	breaks := func(list ...model.Break) func(*model.Model) {
		return quantity(model.Quantity{Step: step, Window: window, Waits: true, Breaks: func(int) []model.Break { return list }})
	}
	for want, build := range map[string]func(*model.Model){
		"has 3 depots but 2 places":                 fleet(model.Fleet{Places: 2, Vehicles: 1, Depots: 3}),
		"the optional place 1, which is not from 2": fleet(model.Fleet{Places: 3, Vehicles: 1, Depots: 2, Optional: []int{1}}),
		"the depot 1, which is not from 0 to 0":     fleet(model.Fleet{Places: 3, Vehicles: 1, Reloads: []int{1}}),
		"has 2 vehicles but 1 Starts":               fleet(model.Fleet{Places: 3, Vehicles: 2, Starts: []int{0}}),
		"more than 100000":                          fleet(model.Fleet{Places: 3, Vehicles: math.MaxInt}),
		"Shipment has the place 2 twice":            on(func(r *model.Routes) model.Constraint { return r.Shipment(2, 2) }),
		"Shipment has the place 1, which is not":    on(func(r *model.Routes) model.Constraint { return r.Shipment(2, 1) }),
		"Previous has the place 4":                  on(func(r *model.Routes) model.Constraint { return r.Previous(4) }),
		"TotalBy needs a function":                  on(func(r *model.Routes) model.Constraint { return r.TotalBy(nil) }),
		"has both Step and StepBy":                  quantity(model.Quantity{Step: step, StepBy: func(_, _, _ int) int { return 0 }, Window: window}),
		"has no window at place 0":                  quantity(model.Quantity{Step: step, Windows: func(int) []model.Window { return nil }}),
		"outside the window of its depot 0":         quantity(model.Quantity{Step: step, Window: window, Limit: func(int) (int, int) { return 10, 11 }}),
		"has Breaks, which need Waits":              quantity(model.Quantity{Step: step, Window: window, Breaks: func(int) []model.Break { return nil }}),
		"a break of length 0 for vehicle 0":         breaks(model.Break{}),
		"cannot follow those before it":             breaks(model.Break{Length: 3}, model.Break{Latest: 2, Length: 1}),
		"the break 2 of vehicle 1":                  breaks(model.Break{Length: 3}),
	} {
		m := model.New()
		build(m)
		if err := m.Err(); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "fleet_test.go:") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBreaksOnManyPlacesAreTimedFromAHint(t *testing.T) {
	m, stops := model.New(), make([][]int, 10)
	routes := m.Routes("r", model.Fleet{Places: 101, Vehicles: len(stops)})
	for place := 1; place <= 100; place++ {
		stops[place%10] = append(stops[place%10], place)
	}
	clock := routes.Accumulate("time", model.Quantity{
		Step: func(int, int) int { return 10 }, Window: func(int) (int, int) { return 0, 130 }, Waits: true,
		Breaks:  func(int) []model.Break { return []model.Break{{Earliest: 41, Latest: 44, Length: 20}} },
		Service: func(int) int { return 4 },
	})
	hint, _ := routes.Hint(stops)
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithHint(hint), portfolio.WithWorkers(1))
	// Eleven legs and the break fill the day, so only the drive after the fourth stop can have it.
	if err != nil || result.Best == nil || result.Best.Finder != "hint" || result.Best.Value(clock.Break(3, 0)) != 44 {
		t.Errorf("got %+v, %v", result, err)
	}
}
