package model

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Break is a driver's pause, which starts from Earliest to Latest. On the road it lies on one
// leg, after the service at its first place, and that leg takes Length more than its step. It may
// instead end before the vehicle leaves, or start once it is back.
type Break struct{ Earliest, Latest, Length int }

// readBreaks returns those of each vehicle.
func (a *accumulator) readBreaks() (all [][]Break) {
	for v := 0; a.Breaks != nil && a.b.mistake == nil && v < a.fleet.Vehicles; v++ {
		all = append(all, slices.Clone(a.Breaks(v)))
		free := -ir.Limit
		for k, pause := range all[v] {
			starts := a.interval(Window{pause.Earliest, pause.Latest}, "window", "for a break of vehicle", v)
			length := a.b.values([]int{pause.Length})[0]
			a.b.require(length > 0, "has a break of length %d for vehicle %d", length, v)
			a.b.require(free <= starts.Hi, "has a break %d for vehicle %d that cannot follow those before it", k, v)
			free = max(free, starts.Lo) + length
		}
	}
	return all
}

// breakRules declares the starts of the breaks, and puts those on the routes of the clock.
func (a *accumulator) breakRules(name string, l *Levels, clock *constraint.Accumulation[*ir.Expr], breaks [][]Break) (rules []Constraint) {
	b, all, hull := &a.b, slices.Concat(breaks...), ir.Nothing()
	if len(all) == 0 {
		return nil
	}
	for _, pause := range all {
		hull = hull.Join(ir.Span(int64(pause.Earliest), int64(pause.Latest)))
	}
	starts := a.model.declare(name+"_break", ir.Union(hull), len(all))
	c := &constraint.Pauses[*ir.Expr]{
		Starts: operands(b, starts), Next: clock.Next, Leaving: clock.Leaving, Arriving: clock.Arriving, List: a.lists(b),
		Stay: a.stays(), Steps: clock.Least,
	}
	for v, own := range breaks {
		l.breaks = append(l.breaks, starts[len(c.Owners):][:len(own)])
		for k, pause := range own {
			rules = append(rules, Between(l.breaks[v][k], pause.Earliest, pause.Latest))
			if k > 0 {
				rules = append(rules, Le(Add(l.breaks[v][k-1], own[k-1].Length), l.breaks[v][k]))
			}
			c.Departures = append(c.Departures, b.one(l.start[v]))
			c.Owners, c.Lengths = append(c.Owners, int64(v)), append(c.Lengths, int64(pause.Length))
		}
	}
	return append(rules, b.constraint("breaks", c))
}

// stays returns the service at each node.
func (a *accumulator) stays() []int64 {
	stays := make([]int64, len(a.tails))
	for node := 0; a.Service != nil && node < len(stays); node++ {
		stays[node] = int64(a.Service(int(a.tails[node])))
		a.b.require(stays[node] >= 0, "has the negative service %d at place %d", stays[node], a.tails[node])
	}
	return a.b.within(stays)
}
