package model

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxRouteNodes bounds the places and vehicles of [Routes], whose size grows with their square.
const maxRouteNodes = 3000

// Fleet describes [Routes].
type Fleet struct {
	// Places are numbered from 0, which is the depot. The others are to be visited.
	Places   int
	Vehicles int
	// Optional lists the places that may be left out.
	Optional []int
}

// Routes is a round trip from the depot for each vehicle. Together they visit each
// other place once. A vehicle may stay at home.
type Routes struct {
	model *Model
	// The nodes are those of a constraint.Sequence: the places but the depot, and then a start for each vehicle.
	visits, vehicles int
	next, vehicle    []Expr
	optional         []bool
	mistake          *ir.Error
}

// Routes declares the arrays name_next and name_vehicle, and requires them to form routes.
func (m *Model) Routes(name string, fleet Fleet) *Routes {
	b, line := builder{name: "Routes"}, m.callersLine()
	b.require(fleet.Places >= 1 && fleet.Vehicles >= 1, "needs a depot and a vehicle")
	b.require(fleet.Places <= maxRouteNodes-fleet.Vehicles, "has more than %d places and vehicles", maxRouteNodes)
	for _, place := range fleet.Optional {
		b.require(place >= 1 && place < fleet.Places, "has the optional place %d, which is not from 1 to %d", place, fleet.Places-1)
	}
	if b.mistake != nil {
		m.handle().Reject(b.mistake)
		return &Routes{model: m, mistake: b.mistake}
	}
	r := &Routes{model: m, visits: fleet.Places - 1, vehicles: fleet.Vehicles, optional: make([]bool, fleet.Places-1)}
	for _, place := range fleet.Optional {
		r.optional[place-1] = true
	}
	nodes := r.visits + r.vehicles
	r.next, r.vehicle = m.Ints(name+"_next", nodes, 0, nodes-1), m.Ints(name+"_vehicle", r.visits, -1, r.vehicles-1)
	sequence := &constraint.Sequence[*ir.Expr]{Next: operands(&b, r.next), List: operands(&b, r.vehicle), Optional: r.optional}
	m.addAt(line, Named(name, b.constraint("routes", sequence)))
	return r
}

func (r *Routes) place(node int) int {
	if node >= r.visits {
		return 0
	}
	return node + 1
}

// legs returns the value of each arc from a node. An arc that is not travelled has 0.
func (r *Routes) legs(from int, value func(from, to int) int) []int64 {
	values := make([]int64, len(r.next))
	for to := range values {
		if a, b := r.place(from), r.place(to); a != b {
			values[to] = int64(value(a, b))
		}
	}
	return values
}

// checked starts a call that takes a number from least to most.
func (r *Routes) checked(name, what string, n, least, most int) builder {
	b := builder{name: name, mistake: r.mistake}
	b.require(n >= least && n <= most, "has the %s %d, which is not from %d to %d", what, n, least, most)
	return b
}

// Total returns the sum of a value, such as a distance, over the legs that are travelled.
func (r *Routes) Total(value func(from, to int) int) Expr {
	b := builder{name: "Total", mistake: r.mistake}
	if !b.require(value != nil, "needs a function") {
		return b.expr(nil)
	}
	total, numbers := ir.Apply(ir.OpAdd), constraint.Numbers{}
	for node, next := range r.next {
		total.Args = append(total.Args, ir.Element(numbers.Of(b.within(r.legs(node, value))), b.one(next), 0))
	}
	return b.expr(total)
}

// Visited tests that a place is on a route.
func (r *Routes) Visited(place int) Expr {
	if b := r.checked("Visited", "place", place, 1, r.visits); b.mistake != nil {
		return b.expr(nil)
	}
	return Ne(r.next[place-1], place-1)
}

// Vehicle returns the vehicle that visits a place, counted from 0, or -1 if none does.
func (r *Routes) Vehicle(place int) Expr {
	if b := r.checked("Vehicle", "place", place, 1, r.visits); b.mistake != nil {
		return b.expr(nil)
	}
	return r.vehicle[place-1]
}

// Used tests that a vehicle leaves the depot.
func (r *Routes) Used(vehicle int) Expr {
	if b := r.checked("Used", "vehicle", vehicle, 0, r.vehicles-1); b.mistake != nil {
		return b.expr(nil)
	}
	return Lt(r.next[r.visits+vehicle], r.visits)
}

// Stops returns the places that each vehicle visits in a solution, in order and
// without the depot. Pass it the solution's method Value.
func (r *Routes) Stops(value func(Expr) int64) [][]int {
	stops := make([][]int, r.vehicles)
	for v := range stops {
		node := value(r.next[r.visits+v])
		for ; node >= 0 && node < int64(r.visits) && len(stops[v]) < r.visits; node = value(r.next[node]) {
			stops[v] = append(stops[v], r.place(int(node)))
		}
	}
	return stops
}
