package route_test

import (
	"bytes"
	"context"
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/xcsp3"
	"github.com/regatta-solver/regatta/portfolio"
)

const places = 7

// deliveries has a depot at place 0.
type deliveries struct {
	distance      [places][places]int
	demand, opens [places]int
}

const capacity, day, window = 12, 200, 50

func draw(seed uint64) *deliveries {
	random, d := rand.New(rand.NewPCG(seed, 1)), &deliveries{}
	for a := range places {
		if a > 0 {
			d.demand[a], d.opens[a] = 1+random.IntN(5), random.IntN(70)
		}
		for b := range places {
			d.distance[a][b] = 10 + random.IntN(10)
		}
	}
	return d
}

func (d *deliveries) closes(place int) int {
	if place == 0 {
		return day
	}
	return d.opens[place] + window
}

func (d *deliveries) readyMade() *model.Model {
	m, distance := model.New(), func(a, b int) int { return d.distance[a][b] }
	routes := m.Routes("r", model.Fleet{Places: places, Vehicles: 3, Optional: []int{1, 2}})
	load := routes.Accumulate("load", model.Quantity{Step: func(_, b int) int { return d.demand[b] }, Window: func(int) (int, int) { return 0, capacity }})
	routes.Accumulate("time", model.Quantity{Step: distance, Window: func(p int) (int, int) { return d.opens[p], d.closes(p) }, Waits: true})
	m.Add(model.Ge(load.Start(0), 6)) // a smaller vehicle
	m.Minimize(model.Sum(routes.Total(distance), model.Mul(9, routes.Used(1)), m.Soft("1", 12, routes.Visited(1)), m.Soft("2", 40, routes.Visited(2))))
	return m
}

// forPrizes is one vehicle that need not visit any place.
func (d *deliveries) forPrizes() *model.Model {
	m := model.New()
	routes := m.Routes("r", model.Fleet{Places: places, Vehicles: 1, Optional: []int{1, 2, 3, 4, 5, 6}})
	routes.Accumulate("time", model.Quantity{Step: func(a, b int) int { return d.distance[a][b] }, Window: func(int) (int, int) { return 0, 55 }})
	m.Maximize(routes.Total(func(_, b int) int { return d.demand[b] }))
	return m
}

// overArcs is one vehicle, with a Boolean for each arc and a variable for the cost.
func (d *deliveries) overArcs() *model.Model {
	m := model.New()
	cost, time, taken := m.Int("cost", 0, 999), m.Ints("time", places, 0, day), m.BoolGrid("taken", places, places)
	var arcs []model.Arc
	var costs []model.Expr
	for a := range places {
		m.Add(model.Le(time[a], 70+d.closes(a)))
		for b := range places {
			if a == b {
				continue
			}
			arcs, costs = append(arcs, model.Arc{From: a, To: b, Taken: taken[a][b]}), append(costs, model.Mul(d.distance[a][b], taken[a][b]))
			if b > 0 {
				m.Add(model.Implies(taken[a][b], model.Ge(time[b], model.Add(time[a], d.distance[a][b]+5))))
			}
		}
	}
	m.ArcCircuit("next", places, arcs...)
	m.Add(model.Eq(model.Sub(model.Sum(costs...), cost), 0))
	m.Minimize(cost)
	return m
}

// byReturnTimes has a start and an end node for each of two vehicles, lists predecessors
// too, and minimises the sum of the times at the ends.
func (d *deliveries) byReturnTimes() *model.Model {
	const nodes = places + 3
	start, end := [2]int{0, places}, [2]int{places + 1, places + 2}
	m := model.New()
	previous, next := m.Ints("previous", nodes, 0, nodes-1), m.Ints("next", nodes, 0, nodes-1)
	time := m.Ints("time", nodes, 0, day)
	m.Add(model.Circuit(previous...), model.Circuit(next...))
	for a := range nodes {
		m.Add(model.Eq(model.Element(previous, next[a]), a), model.Ne(next[a], a))
	}
	for vehicle := range start {
		m.Add(model.Eq(time[start[vehicle]], 0), model.Eq(next[end[vehicle]], start[1-vehicle]), model.Le(time[end[vehicle]], 70))
	}
	for a := range end[0] {
		row := make([]int, nodes)
		for b := range row {
			row[b] = d.distance[a%places][min(b, places)%places]
		}
		m.Add(model.Le(model.Add(time[a], model.Element(row, next[a])), model.Element(time, next[a])))
	}
	m.Minimize(model.Add(time[end[0]], time[end[1]]))
	return m
}

func (d *deliveries) tour() *model.Model {
	m := model.New()
	next := m.Ints("next", places, 0, places-1)
	m.Add(model.Circuit(next...))
	var gains []model.Expr
	for a := range places {
		gains = append(gains, model.Element(d.distance[a][:], next[a]))
	}
	m.Maximize(model.Sum(gains...))
	return m
}

func (d *deliveries) asXCSP3() *model.Model {
	var text bytes.Buffer
	if err := xcsp3.Write(&text, d.readyMade()); err != nil {
		return nil
	}
	m, _ := xcsp3.Read(context.Background(), &text, "routes.xml")
	return m
}

// Alone, the search ends by resting, so no limit decides how far it gets.
func TestAloneItFindsTheOptimumOfEachForm(t *testing.T) {
	for name, build := range map[string]func(*deliveries) *model.Model{
		"ready made": (*deliveries).readyMade, "arcs": (*deliveries).overArcs, "tour": (*deliveries).tour,
		"XCSP3": (*deliveries).asXCSP3, "prizes": (*deliveries).forPrizes,
	} {
		for seed := range uint64(3) {
			m := build(draw(seed))
			want, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
			if err != nil || want.Status != portfolio.Optimum {
				t.Fatalf("%s, seed %d: got %+v, %v", name, seed, want, err)
			}
			got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("routes"), portfolio.WithWorkers(1))
			if err != nil || got.Faults != nil || got.Best == nil || got.Best.Objective != want.Best.Objective {
				t.Errorf("%s, seed %d: got %+v, %v, %+v; want the cost %d", name, seed, got, err, got.Best, want.Best.Objective)
			}
		}
	}
}

func TestAnOverlookedConstraintCostsNoAnswer(t *testing.T) {
	m := draw(1).tour()
	next, _ := m.Array("next")
	m.Add(model.Eq(model.Mod(model.Sum(next[:3]...), 7), 3), model.Lt(next[4], next[5]))
	want, _ := portfolio.Solve(t.Context(), m, portfolio.WithMix("learn"))
	got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("routes", "chs"), portfolio.WithWorkers(1))
	if err != nil || got.Faults != nil || got.Status != portfolio.Optimum || got.Best.Objective != want.Best.Objective {
		t.Errorf("got %+v, %v; want the cost %d", got, err, want.Best.Objective)
	}
}

func TestACostOfReturnTimesIsPutOnTheArcs(t *testing.T) {
	for seed := range uint64(3) {
		m := draw(seed).byReturnTimes()
		want, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
		if err != nil || want.Status != portfolio.Optimum {
			t.Fatalf("seed %d: got %+v, %v", seed, want, err)
		}
		got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("routes"), portfolio.WithWorkers(1))
		if err != nil || got.Faults != nil || got.Best == nil || got.Best.Objective != want.Best.Objective {
			t.Errorf("seed %d: got %+v, %v; want the cost %d", seed, got, err, want.Best.Objective)
		}
	}
}

// Each edit leaves the best routes as they are, and so must leave the search on.
func TestIdleEditsLeaveTheSearchOn(t *testing.T) {
	edits := map[string]func(m *model.Model, cost model.Expr, clock *model.Levels){
		"none":       func(m *model.Model, cost model.Expr, _ *model.Levels) { m.Minimize(cost) },
		"a constant": func(m *model.Model, cost model.Expr, _ *model.Levels) { m.Minimize(model.Add(cost, 7)) },
		"a factor":   func(m *model.Model, cost model.Expr, _ *model.Levels) { m.Maximize(model.Mul(-3, cost)) },
		"a named cost": func(m *model.Model, cost model.Expr, _ *model.Levels) {
			total := m.Int("total", 0, 9999)
			m.Add(model.Eq(total, model.Add(model.Mul(2, cost), 1)))
			m.Minimize(total)
		},
		"lateness that is always 0": func(m *model.Model, cost model.Expr, clock *model.Levels) {
			m.Minimize(model.Add(cost, model.Max(model.Const(0), model.Sub(model.Add(clock.At(3), clock.At(4)), model.Add(clock.End(0), 2*day)))))
		},
		"a slack rule": func(m *model.Model, cost model.Expr, clock *model.Levels) {
			spare := m.Ints("spare", 3, 0, 9)
			m.Add(model.AllDifferent(spare...), model.Le(model.Sub(clock.At(2), clock.At(5)), model.Add(spare[0], day)))
			m.Minimize(cost)
		},
	}
	for seed := range uint64(3) {
		d, distances := draw(seed), map[string]int64{}
		for name, edit := range edits {
			m, distance := model.New(), func(a, b int) int { return d.distance[a][b] }
			routes := m.Routes("r", model.Fleet{Places: places, Vehicles: 3})
			clock := routes.Accumulate("time", model.Quantity{Step: distance, Window: func(p int) (int, int) { return d.opens[p], d.closes(p) }, Waits: true})
			edit(m, routes.Total(distance), clock)
			got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("routes"), portfolio.WithWorkers(1))
			if err != nil || got.Faults != nil || got.Best == nil {
				t.Fatalf("seed %d, %s: got %+v, %v", seed, name, got, err)
			}
			distances[name] = got.Best.Value(routes.Total(distance))
		}
		for name, got := range distances {
			if got != distances["none"] {
				t.Errorf("seed %d, %s: the routes are %d long, and %d without", seed, name, got, distances["none"])
			}
		}
	}
}

// spelledOut states two vehicles with elements on the successors, as other languages do.
func (d *deliveries) spelledOut() (m *model.Model, length model.Expr, time []model.Expr) {
	const nodes = places + 1 // the last is the second vehicle's depot
	m = model.New()
	next, time := m.Ints("next", nodes, 0, nodes-1), m.Ints("time", nodes, 0, day)
	m.Add(model.Circuit(next...))
	var legs []model.Expr
	for a := range nodes {
		row := append(d.distance[a%places][:], d.distance[a%places][0])
		legs = append(legs, model.Element(row, next[a]))
		leaves := time[a]
		if a%places == 0 {
			leaves = model.Const(0)
		}
		m.Add(model.Le(model.Add(leaves, legs[a]), model.Element(time, next[a])), model.Le(time[a], 65))
	}
	return m, model.Sum(legs...), time
}

func TestARecognisedQuantitySurvivesARuleAndATerm(t *testing.T) {
	for seed := range uint64(3) {
		m, length, _ := draw(seed).spelledOut()
		m.Minimize(length)
		want, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
		if err != nil || want.Status != portfolio.Optimum {
			t.Fatalf("seed %d: got %+v, %v", seed, want, err)
		}
		m, length, time := draw(seed).spelledOut()
		spare := m.Ints("spare", 3, 0, 9)
		m.Add(model.AllDifferent(spare...), model.Le(model.Sub(time[2], time[5]), model.Add(spare[0], 64)))
		m.Minimize(model.Sum(length, model.Mul(spare[1], spare[2]), model.Const(5)))
		got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("routes"), portfolio.WithWorkers(1))
		if err != nil || got.Faults != nil || got.Best == nil || got.Best.Value(length) != want.Best.Objective {
			t.Errorf("seed %d: got %+v, %v; want routes of length %d", seed, got, err, want.Best.Objective)
		}
	}
}
