package model

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxPrunedNodes is the largest routes in which the legs that no window allows are named.
const maxPrunedNodes = 256

// Quantity is something that builds up along a route, such as a load or the time.
// It needs one of Step and StepBy, and one of Window and Windows.
type Quantity struct {
	// Step returns what a leg adds. It may be negative.
	Step func(from, to int) int
	// Window returns the least and greatest level at a place. A depot's holds both
	// when a vehicle leaves and when it returns.
	Window func(place int) (lo, hi int)
	// Waits lets a leg add more than its step, as when a vehicle waits for a window to open.
	Waits bool

	// StepBy is a step that depends on the type of the vehicle, as on its speed.
	StepBy func(vehicleType, from, to int) int
	// Windows returns several windows. The level at the place lies in one of them.
	Windows func(place int) []Window
	// Limit returns the least and greatest level anywhere on a vehicle's route: its capacity, or its shift.
	Limit func(vehicle int) (lo, hi int)
	// Reloaded lets the level start afresh at each of [Fleet.Reloads], as at the start of a route.
	Reloaded bool
	// Breaks returns those of a vehicle, in order. They need Waits.
	Breaks func(vehicle int) []Break
	// Service returns the part of each step from a place that is spent there. No break interrupts it.
	Service func(place int) int
}

// Window is the levels from Lo to Hi, both included.
type Window struct{ Lo, Hi int }

// Accumulate declares the arrays name, name_start and name_end for the levels of a quantity, and
// ties them to the routes. At a place that is left out, the level is the least of its windows.
// Reloads add the arrays name_reload and, if the quantity starts afresh there, name_reloaded.
// Breaks add name_break.
func (r *Routes) Accumulate(name string, q Quantity) *Levels {
	a := &accumulator{Routes: r, Quantity: q, b: builder{name: "Accumulate", mistake: r.mistake}}
	b := &a.b
	b.require((q.Step != nil || q.StepBy != nil) && (q.Window != nil || q.Windows != nil), "needs a Step and a Window")
	b.require(q.Step == nil || q.StepBy == nil, "has both Step and StepBy")
	b.require(q.Window == nil || q.Windows == nil, "has both Window and Windows")
	b.require(q.Breaks == nil || q.Waits, "has Breaks, which need Waits")
	a.readWindows()
	a.readLimits()
	breaks := a.readBreaks()
	if b.mistake != nil {
		r.model.handle().Reject(b.mistake)
		return &Levels{routes: &Routes{model: r.model, mistake: b.mistake}}
	}
	l := a.declare(name)
	c := a.accumulation()
	rules := append(a.windowRules(c), b.constraint("quantity", c))
	rules = append(rules, a.breakRules(name, l, c, breaks)...)
	r.model.addAt(r.model.callersLine(), Named(name, rules...))
	return l
}

// accumulator builds the constraints of one quantity.
type accumulator struct {
	*Routes
	Quantity
	b                 builder
	windows           []ir.Domain   // by place
	limits            []ir.Interval // by vehicle, or nil
	leaving, arriving []Expr        // by node
}

func (a *accumulator) readWindows() {
	for place := 0; a.b.mistake == nil && place < a.fleet.Places; place++ {
		var windows []Window
		if a.Windows != nil {
			windows = a.Windows(place)
		} else {
			lo, hi := a.Window(place)
			windows = []Window{{lo, hi}}
		}
		a.b.require(len(windows) > 0, "has no window at place %d", place)
		var parts []ir.Interval
		for _, w := range windows {
			parts = append(parts, a.interval(w, "window", "at place", place))
		}
		a.windows = append(a.windows, ir.Union(parts...))
	}
}

func (a *accumulator) readLimits() {
	for v := 0; a.Limit != nil && a.b.mistake == nil && v < a.fleet.Vehicles; v++ {
		lo, hi := a.Limit(v)
		limit := a.interval(Window{lo, hi}, "limit", "for vehicle", v)
		for _, depot := range [...]int{a.fleet.Starts[v], a.fleet.Ends[v]} {
			meets := len(a.windows[depot].Intersect(ir.Union(limit))) > 0
			a.b.require(meets, "has the limit %d..%d for vehicle %d, which is outside the window of its depot %d", lo, hi, v, depot)
		}
		a.limits = append(a.limits, limit)
	}
}

func (a *accumulator) interval(w Window, what, where string, n int) ir.Interval {
	ends := a.b.values([]int{w.Lo, w.Hi})
	a.b.require(w.Lo <= w.Hi, "has the empty %s %d..%d %s %d", what, w.Lo, w.Hi, where, n)
	return ir.Interval{Lo: ends[0], Hi: ends[1]}
}

// declare leaves the windows of single places to rules, so that an explanation can name them.
func (a *accumulator) declare(name string) *Levels {
	array := func(suffix string, n int, windows []ir.Domain) []Expr {
		hull := ir.Nothing()
		for _, w := range windows {
			hull = hull.Join(w.Hull())
		}
		return a.model.declare(name+suffix, ir.Union(hull), n)
	}
	f := &a.fleet
	depots := a.windows[:f.Depots]
	l := &Levels{routes: a.Routes, windows: a.windows[f.Depots:], at: array("", a.visits, a.windows)}
	l.start, l.end = array("_start", f.Vehicles, depots), array("_end", f.Vehicles, depots)
	var before, after []Expr
	if len(f.Reloads) > 0 {
		before = array("_reload", len(f.Reloads), depots)
		after = before
	}
	if len(f.Reloads) > 0 && a.Reloaded {
		after = array("_reloaded", len(f.Reloads), depots)
	}
	a.leaving, a.arriving = slices.Concat(l.at, after, l.start), byHead(slices.Concat(l.at, before), l.end)
	a.belong(l.at)
	return l
}

func (a *accumulator) accumulation() *constraint.Accumulation[*ir.Expr] {
	b := &a.b
	c := &constraint.Accumulation[*ir.Expr]{Next: operands(b, a.next), Leaving: operands(b, a.leaving), Arriving: operands(b, a.arriving), Within: a.limits}
	if a.Step != nil {
		c.Least = constraint.Matrices{a.read(b, a.Step, 1)}
	} else {
		c.Least = a.readByType(b, a.StepBy)
	}
	if !a.Waits {
		c.Most = c.Least
	}
	if len(c.Least) > 1 || c.Within != nil {
		c.List = a.lists(b)
	}
	return c
}

func (a *accumulator) windowRules(c *constraint.Accumulation[*ir.Expr]) (rules []Constraint) {
	within := func(level Expr, windows ir.Domain) { rules = append(rules, a.b.expr(ir.In(a.b.one(level), windows))) }
	for node, level := range a.leaving {
		windows := a.windows[a.tails[node]]
		within(level, windows)
		if a.arriving[node] != level {
			within(a.arriving[node], a.windows[a.heads[node]])
		}
		if node < a.items && a.optional[node] {
			rules = append(rules, Implies(Eq(a.next[node], node), Eq(level, windows.Min())))
		}
		if len(a.next) <= maxPrunedNodes {
			rules = append(rules, In(a.next[node], a.reachable(c, node)...))
		}
	}
	return rules
}

// reachable returns the nodes whose windows a leg from a node can meet.
func (a *accumulator) reachable(c *constraint.Accumulation[*ir.Expr], from int) (nodes []int) {
	for to, place := range a.heads {
		if reach := a.windows[a.tails[from]].Hull().Plus(c.Step(from, to)); !reach.Meet(a.windows[place].Hull()).Empty() {
			nodes = append(nodes, to)
		}
	}
	return nodes
}
