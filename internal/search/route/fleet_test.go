package route

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/model"
)

// fleet is a random problem with some rules, both as a model and by its plain meaning.
// Places 0 and 1 are depots.
type fleet struct {
	rules            []string
	places, vehicles int
	day              int
	distance         [][]int
	demand, opens    []int
}

const (
	depots     = 2
	impossible = 1 << 40
	window     = 11
	pauseFrom  = 8
	pauseTo    = 12
	pause      = 3
)

// ruleSets has each rule alone, and then some together.
func ruleSets() [][]string {
	var sets [][]string
	for line := range strings.SplitSeq("plain,load,load reload,load least,depots,fees,optional,allowed,barred,types,pairs,pairs load,together,"+
		"windows,holes,exact,exact holes,shifts,late,early,arrivals,span,overtime,longest span limit,span limit,breaks,breaks late,breaks span,"+
		"apart,stops,longest,product,satisfy,load windows pairs fees,optional late early types depots,load reload windows optional apart", ",") {
		sets = append(sets, strings.Fields(line))
	}
	return sets
}

func drawFleet(seed uint64, visits, vehicles int, rules []string) *fleet {
	random := rand.New(rand.NewPCG(seed, 2))
	f := &fleet{rules: rules, places: depots + visits, vehicles: vehicles, day: 20 + 8*visits/vehicles}
	for a := range f.places {
		f.distance = append(f.distance, make([]int, f.places))
		for b := range f.places {
			f.distance[a][b] = (2 + random.IntN(5)) * oneIf(a != b)
		}
		f.demand = append(f.demand, (1+random.IntN(4))*oneIf(a >= depots))
		f.opens = append(f.opens, random.IntN(f.day-2*window)*oneIf(a >= depots))
	}
	if f.has("pairs") {
		for p := depots; p+1 < f.places; p += 2 {
			f.demand[p+1] = -f.demand[p]
		}
	}
	return f
}

func (f *fleet) String() string { return fmt.Sprint(f.rules) }

func (f *fleet) has(rules ...string) bool {
	return slices.ContainsFunc(rules, func(rule string) bool { return slices.Contains(f.rules, rule) })
}

func (f *fleet) when(rule string, value int) int { return value * oneIf(f.has(rule)) }

func (f *fleet) isTimed() bool {
	return f.has("windows", "holes", "exact", "shifts", "late", "early", "arrivals", "span", "overtime", "breaks", "longest")
}

func (f *fleet) startOf(vehicle int) int   { return f.when("depots", vehicle%2) }
func (f *fleet) endOf(int) int             { return f.when("depots", 1) }
func (f *fleet) isOptional(place int) bool { return f.has("optional") && place%2 == 0 }
func (f *fleet) shift(v int) (lo, hi int) {
	return f.when("shifts", 4*(v%2)), f.day - f.when("shifts", 15*(1-v%2))
}
func (f *fleet) leg(kind, from, to int) int {
	return f.distance[from][to] * (1 + f.when("types", kind%2))
}
func (f *fleet) isBarred(from, to int) bool {
	return f.has("barred") && from >= depots && (from+2*to)%5 == 1
}

func (f *fleet) capacity(vehicle int) int {
	return 3*(f.places-depots)/f.vehicles + vehicle%2 - f.when("reload", 2) - f.when("pairs", 3)
}

func (f *fleet) windows(place int) []model.Window {
	opens := f.opens[place]
	switch {
	case place < depots || f.has("arrivals"):
		return []model.Window{{Lo: 0, Hi: f.day}}
	case f.has("holes"):
		return []model.Window{{Lo: opens, Hi: opens + 3}, {Lo: opens + 8, Hi: opens + window + 4}}
	}
	return []model.Window{{Lo: opens, Hi: opens + window}}
}

func (f *fleet) model() *model.Model {
	m, fleet := model.New(), model.Fleet{Places: f.places, Depots: depots, Vehicles: f.vehicles, Reloads: make([]int, f.when("reload", 1))}
	for v := range f.vehicles {
		fleet.Starts, fleet.Ends, fleet.Types = append(fleet.Starts, f.startOf(v)), append(fleet.Ends, f.endOf(v)), append(fleet.Types, v%2)
	}
	for p := depots; p < f.places; p++ {
		if f.isOptional(p) {
			fleet.Optional = append(fleet.Optional, p)
		}
	}
	routes := m.Routes("r", fleet)
	costs := []model.Expr{routes.TotalBy(f.leg)}
	if f.has("load") {
		load := routes.Accumulate("load", model.Quantity{
			Step: func(_, to int) int { return f.demand[to] }, Window: func(int) (int, int) { return 0, 99 },
			Limit: func(v int) (int, int) { return 0, f.capacity(v) }, Reloaded: f.has("reload"),
		})
		for v := range f.when("least", f.vehicles) {
			m.Add(model.Eq(load.Start(v), 0), model.Ge(load.End(v), 4))
		}
	}
	costs = append(costs, f.postPlaces(m, routes)...)
	if f.isTimed() {
		costs = f.postTimes(m, routes, costs)
	}
	if f.has("product") {
		costs = []model.Expr{model.Mul(model.Sub(routes.Position(depots), routes.Position(depots+1)), model.Add(routes.Vehicle(depots+2), 1))}
	}
	if !f.has("satisfy") {
		m.Minimize(model.Sum(costs...))
	}
	return m
}

func (f *fleet) postPlaces(m *model.Model, routes *model.Routes) (costs []model.Expr) {
	for v := range f.when("fees", f.vehicles) {
		costs = append(costs, model.Mul(6+v, routes.Used(v)))
	}
	var first []model.Expr
	for p := depots; p < f.places; p++ {
		first = append(first, model.Eq(routes.Vehicle(p), 0))
		if f.isOptional(p) {
			costs = append(costs, m.Soft(fmt.Sprint(p), 1+p%7, routes.Visited(p)))
		}
		for to := depots; to < f.places; to++ {
			if to != p && f.isBarred(p, to) {
				m.Add(model.Ne(routes.Next(p), to))
			}
		}
		if f.has("allowed") && p%3 != 1 {
			m.Add(model.Ne(routes.Vehicle(p), p%2))
		}
		switch {
		case p%2 == 1 || p+1 == f.places:
		case f.has("pairs"):
			m.Add(routes.Shipment(p, p+1))
		case f.has("together"):
			m.Add(model.Eq(routes.Vehicle(p), routes.Vehicle(p+1)))
		case f.has("apart"):
			m.Add(model.Ne(routes.Vehicle(p), routes.Vehicle(p+1)))
		}
	}
	if f.has("stops") {
		m.Add(model.Eq(model.Sum(first...), 2))
	}
	return costs
}

func (f *fleet) postTimes(m *model.Model, routes *model.Routes, costs []model.Expr) []model.Expr {
	q := model.Quantity{StepBy: f.leg, Windows: f.windows, Waits: !f.has("exact"), Limit: f.shift}
	if f.has("breaks") {
		q.Breaks = func(int) []model.Break { return []model.Break{{Earliest: pauseFrom, Latest: pauseTo, Length: pause}} }
		q.Service = func(place int) int { return oneIf(place >= depots) }
	}
	clock := routes.Accumulate("time", q)
	for p := depots; p < f.places; p++ {
		costs = append(costs, model.Mul(f.when("late", 2), clock.Late(p, f.opens[p]+2)), model.Mul(f.when("early", 1), clock.Early(p, f.opens[p]+5)))
		costs = append(costs, model.Mul(f.when("arrivals", 1), clock.At(p)))
	}
	var ends []model.Expr
	for v := range f.vehicles {
		ends = append(ends, clock.End(v))
		if f.has("limit") {
			m.Add(model.Le(clock.Span(v), f.day/2))
		} else if f.has("span") {
			costs = append(costs, clock.Span(v))
		}
		if f.has("overtime") {
			costs = append(costs, model.Mul(3, clock.Overtime(v, 12)))
		}
	}
	if f.has("longest") {
		return []model.Expr{model.Max(ends...)}
	}
	return costs
}

// optimum tries every plan, and returns the least cost or impossible.
func (f *fleet) optimum() int {
	best, known := impossible, map[string]int{}
	items := make([]int, f.when("reload", 1)) // depot 0 stands for the reload
	for p := depots; p < f.places; p++ {
		items = append(items, p)
	}
	routes := make([][]int, f.vehicles)
	var deal func(items []int, penalty int)
	deal = func(items []int, penalty int) {
		if len(items) == 0 {
			best = min(best, penalty+f.planCost(routes, known))
			return
		}
		p := items[0]
		if p < depots || f.isOptional(p) {
			deal(items[1:], penalty+(1+p%7)*oneIf(p >= depots))
		}
		for v, route := range routes {
			for at := range len(route) + 1 {
				routes[v] = slices.Insert(slices.Clone(route), at, p)
				deal(items[1:], penalty)
			}
			routes[v] = route
		}
	}
	deal(items, 0)
	return best
}

func (f *fleet) planCost(routes [][]int, known map[string]int) (total int) {
	vehicle, position, longest := slices.Repeat([]int{none}, f.places), make([]int, f.places), 0
	for v, route := range routes {
		key := fmt.Sprint(v, route)
		if _, isKnown := known[key]; !isKnown {
			known[key] = f.routeCost(v, route)
		}
		total, longest = total+known[key], max(longest, known[key])
		for at, p := range route {
			vehicle[p], position[p] = v, at
		}
	}
	for p := depots; p+1 < f.places; p += 2 {
		same := vehicle[p] == vehicle[p+1]
		if f.has("pairs", "together") && !same || f.has("pairs") && position[p] > position[p+1] || f.has("apart") && same {
			return impossible
		}
	}
	switch {
	case total >= impossible || f.has("stops") && len(routes[0]) != 2:
		return impossible
	case f.has("longest"):
		return longest
	case f.has("product"):
		return (position[depots] - position[depots+1]) * (vehicle[depots+2] + 1)
	}
	return total * oneIf(!f.has("satisfy"))
}

func (f *fleet) routeCost(v int, route []int) int {
	stops := slices.Concat([]int{f.startOf(v)}, route, []int{f.endOf(v)})
	cost, load, low, high := f.when("fees", 6+v)*oneIf(len(route) > 0), 0, 0, 0
	for k, p := range stops[1:] {
		cost += f.leg(v, stops[k], p) * oneIf(len(route) > 0)
		load += f.demand[p]
		low, high = min(low, load), max(high, load)
		if f.has("load") && high-low > f.capacity(v) || p >= depots && (f.isBarred(stops[k], p) || f.has("allowed") && p%3 != 1 && v == p%2) {
			return impossible
		}
		if p < depots && k < len(route) {
			load, low, high = 0, 0, 0
		}
	}
	if f.has("least") && load < 4 {
		return impossible
	}
	if !f.isTimed() {
		return cost
	}
	least := impossible
	for start := range f.day + 1 {
		for paused := pauseFrom; paused <= pauseFrom+f.when("breaks", pauseTo-pauseFrom); paused++ {
			least = min(least, f.timeCost(v, stops, start, paused))
		}
	}
	return cost*oneIf(!f.has("longest")) + least
}

// timeCost tries every level at each stop.
func (f *fleet) timeCost(v int, stops []int, start, paused int) int {
	from, to := f.shift(v)
	if start < from || start > to || f.has("breaks") && paused < start && paused+pause > start {
		return impossible
	}
	type state struct{ level, cost int }
	states := []state{{start, 0}}
	for k, p := range stops[1:] {
		var next []state
		step, stay := f.leg(v, stops[k], p)*oneIf(len(stops) > 2), oneIf(stops[k] >= depots)
		hasBreak, isExact := f.has("breaks"), f.has("exact")
		for _, w := range f.windows(p) {
			for t := max(w.Lo, from); t <= min(w.Hi, to) && len(states) > 0; t++ {
				least := impossible
				for _, s := range states {
					pauses := hasBreak && s.level <= paused && paused < t
					fits := !pauses || s.level+stay <= paused && paused+pause <= t && s.level+step+pause <= t
					if fits && s.level+step <= t && (!isExact || s.level+step == t) {
						least = min(least, s.cost)
					}
				}
				if least < impossible {
					next = append(next, state{t, least + f.levelCost(p, t)})
				}
			}
		}
		states = next
	}
	least := impossible
	for _, s := range states {
		span := s.level - start
		switch {
		case f.has("limit") && span > f.day/2:
		case f.has("longest"):
			least = min(least, s.level)
		default:
			least = min(least, s.cost+f.when("span", span)*oneIf(!f.has("limit"))+f.when("overtime", 3*max(span-12, 0)))
		}
	}
	return least
}

func (f *fleet) levelCost(p, t int) int {
	return oneIf(p >= depots) * (f.when("late", 2*max(t-f.opens[p]-2, 0)) + f.when("early", max(f.opens[p]+5-t, 0)) + f.when("arrivals", t))
}
