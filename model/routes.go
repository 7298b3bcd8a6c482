package model

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxRouteNodes bounds the places, vehicles and reloads of [Routes] together.
const maxRouteNodes = 100_000

// Fleet describes [Routes].
type Fleet struct {
	// Places are numbered from 0. The first are depots, and the others are to be visited.
	Places   int
	Vehicles int
	// Optional lists the places that may be left out.
	Optional []int

	// Depots is how many of the places are depots. 0 stands for 1.
	Depots int
	// Starts gives the depot that each vehicle leaves, and Ends the one that it returns to.
	// Without Starts that is depot 0, and without Ends the one that it left.
	Starts, Ends []int
	// Types gives each vehicle a number, for [Routes.TotalBy] and [Quantity.StepBy]. Vehicles
	// of one type share their matrices. Without Types, each vehicle's number is its type.
	Types []int
	// Reloads has a depot for each stop that a vehicle may make there, anywhere on its route.
	// The whole fleet shares those stops. See [Quantity.Reloaded].
	Reloads []int
}

// Routes is a trip from a depot to a depot for each vehicle. Together they visit each
// other place once. A vehicle may stay at home, and then travels no leg.
type Routes struct {
	model *Model
	name  string
	fleet Fleet // with its defaults filled in
	// The nodes are those of a constraint.Sequence: the visits, which are the places but the
	// depots; the reloads; and a start for each vehicle, where the one before it ends.
	visits, items int
	tails, heads  []int32 // by node: its place, as a leg leaves it and as one enters it
	next, vehicle []Expr
	optional      []bool // by item

	matrices           []*constraint.Matrix
	totals             []*constraint.Total[*ir.Expr]
	position, previous []Expr // declared when first asked for
	mistake            *ir.Error
}

// Routes declares the arrays name_next and name_vehicle, and requires them to form routes.
func (m *Model) Routes(name string, fleet Fleet) *Routes {
	b, line := builder{name: "Routes"}, m.callersLine()
	if !fleet.complete(&b) {
		m.handle().Reject(b.mistake)
		return &Routes{model: m, mistake: b.mistake}
	}
	r := &Routes{model: m, name: name, fleet: fleet, visits: fleet.Places - fleet.Depots}
	r.placeNodes()
	nodes := len(r.tails)
	r.next, r.vehicle = m.Ints(name+"_next", nodes, 0, nodes-1), m.Ints(name+"_vehicle", r.items, -1, fleet.Vehicles-1)
	r.belong(r.next[:r.visits])
	r.belong(r.vehicle[:r.visits])
	sequence := &constraint.Sequence[*ir.Expr]{Next: operands(&b, r.next), List: operands(&b, r.vehicle), Optional: r.optional}
	m.addAt(line, Named(name, b.constraint("routes", sequence)))
	return r
}

// complete checks the fleet and, if it is sound, gives it its defaults and lists of its own.
func (f *Fleet) complete(b *builder) bool {
	f.Depots = cmp.Or(f.Depots, 1)
	b.require(f.Places >= 1 && f.Vehicles >= 1, "needs a depot and a vehicle")
	b.require(f.Places <= maxRouteNodes-f.Vehicles-len(f.Reloads), "has more than %d places, vehicles and reloads", maxRouteNodes)
	b.require(f.Depots >= 1 && f.Depots <= f.Places, "has %d depots but %d places", f.Depots, f.Places)
	for _, place := range f.Optional {
		b.require(place >= f.Depots && place < f.Places, "has the optional place %d, which is not from %d to %d", place, f.Depots, f.Places-1)
	}
	for _, depot := range slices.Concat(f.Starts, f.Ends, f.Reloads) {
		b.require(depot >= 0 && depot < f.Depots, "has the depot %d, which is not from 0 to %d", depot, f.Depots-1)
	}
	byVehicle := func(list []int, what string, otherwise func(vehicle int) int) (own []int) {
		if len(list) > 0 {
			b.sameLength(f.Vehicles, "vehicles", len(list), what)
			return slices.Clone(list)
		}
		for v := 0; v < f.Vehicles && b.mistake == nil; v++ {
			own = append(own, otherwise(v))
		}
		return own
	}
	f.Starts = byVehicle(f.Starts, "Starts", func(int) int { return 0 })
	f.Ends = byVehicle(f.Ends, "Ends", func(v int) int { return f.Starts[v] })
	f.Types = byVehicle(f.Types, "Types", func(v int) int { return v })
	return b.mistake == nil
}

func (r *Routes) placeNodes() {
	f := &r.fleet
	r.items = r.visits + len(f.Reloads)
	r.optional = append(make([]bool, r.visits), slices.Repeat([]bool{true}, len(f.Reloads))...)
	for _, place := range f.Optional {
		r.optional[place-f.Depots] = true
	}
	add := func(tail, head int) { r.tails, r.heads = append(r.tails, int32(tail)), append(r.heads, int32(head)) }
	for place := f.Depots; place < f.Places; place++ {
		add(place, place)
	}
	for _, depot := range f.Reloads {
		add(depot, depot)
	}
	for v, depot := range f.Starts {
		add(depot, f.Ends[(v+f.Vehicles-1)%f.Vehicles])
	}
}

// belong tells the model which of the variables, one for each visit, are of an optional place.
func (r *Routes) belong(vars []Expr) {
	for node, x := range vars {
		if r.optional[node] {
			r.model.handle().SetVehicle(ir.Term(x), ir.Term(r.vehicle[node]))
		}
	}
}

// byHead orders variables of the items and of the vehicles' ends as legs enter them.
func byHead[T any](items, ends []T) []T {
	return slices.Concat(items, ends[len(ends)-1:], ends[:len(ends)-1])
}

// lists returns the vehicle of each node.
func (r *Routes) lists(b *builder) []*ir.Expr {
	lists := operands(b, r.vehicle)
	for v := range r.fleet.Vehicles {
		lists = append(lists, ir.Const(int64(v)))
	}
	return lists
}

// ofPlace returns what value says of the node of a place that is to be visited.
func (r *Routes) ofPlace(name string, place int, value func(node int) Expr) Expr {
	b, f := builder{name: name, mistake: r.mistake}, &r.fleet
	if !b.require(place >= f.Depots && place < f.Places, "has the place %d, which is not from %d to %d", place, f.Depots, f.Places-1) {
		return b.expr(nil)
	}
	return value(place - f.Depots)
}

// ofVehicle returns the value, if there is such a vehicle.
func (r *Routes) ofVehicle(name string, vehicle int, value func() Expr) Expr {
	b := builder{name: name, mistake: r.mistake}
	if !b.require(vehicle >= 0 && vehicle < r.fleet.Vehicles, "has the vehicle %d, which is not from 0 to %d", vehicle, r.fleet.Vehicles-1) {
		return b.expr(nil)
	}
	return value()
}

// Visited tests that a place is on a route.
func (r *Routes) Visited(place int) Expr {
	return r.ofPlace("Visited", place, func(node int) Expr { return Ne(r.next[node], node) })
}

// Vehicle returns the vehicle that visits a place, counted from 0, or -1 if none does.
//
// An [Element] over it never makes an optional place mandatory. A rule that speaks of that
// place alone applies only if the place is visited. In any other rule, and in an objective,
// the element is 0 if it is not.
func (r *Routes) Vehicle(place int) Expr {
	return r.ofPlace("Vehicle", place, func(node int) Expr { return r.vehicle[node] })
}

// Used tests that a vehicle leaves its depot.
func (r *Routes) Used(vehicle int) Expr {
	return r.ofVehicle("Used", vehicle, func() Expr { return Lt(r.next[r.items+vehicle], r.items) })
}

// allowingLeftOut gives a body the meaning that [Routes.Vehicle] describes.
func (m *Model) allowingLeftOut(body ir.Body) ir.Body {
	switch c := body.(type) {
	case *ir.Expr:
		return m.handle().AllowingLeftOut(c)
	case ir.All:
		parts := make(ir.All, len(c))
		for i, part := range c {
			parts[i] = m.allowingLeftOut(part)
		}
		return parts
	case *ir.Conditional:
		return &ir.Conditional{If: c.If, Then: m.allowingLeftOut(c.Then)}
	}
	return constraint.Rewrite(body, m.handle().ZeroIfLeftOut)
}
