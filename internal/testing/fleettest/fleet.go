// Package fleettest draws small problems of routes that use every ready-made form, builds them
// with package model, and solves them from the plain meaning of those forms.
package fleettest

import (
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/model"
)

const (
	day      = 14
	heaviest = 6
)

// Problem is a fleet with a load and a clock.
type Problem struct {
	model.Fleet
	// ByHand writes capacities, shipments and soft windows as plain constraints.
	ByHand bool

	Drive             [][][]int // by type, tail and head
	Demand, Service   []int     // by place, as are the next five
	Windows           [][]model.Window
	Ready, Due, Prize []int
	Only              []int // the one vehicle that may come, or -1
	Capacity, Fee     []int // by vehicle, as are the next three
	Regular           []int
	Shifts            []model.Window
	Breaks            [][]model.Break
	Shipments         [][2]int

	// The weights of the cost, beside the fees, the prizes and the driving.
	Late, Early, Overtime, Hours int
}

// Random draws none, one or two of everything, and up to three places to visit.
func Random(seed uint64) *Problem {
	r := rand.New(rand.NewPCG(seed, 28))
	few := func() int { return r.IntN(3) }
	sometimes := func() int { return few() * r.IntN(2) }
	below := func(n, limit int) []int { return collect.Times(n, func() int { return r.IntN(limit) }) }
	depots, vehicles, visits := 1+r.IntN(2), 1+r.IntN(2), int(seed%4)
	places := depots + visits
	p := &Problem{ByHand: r.IntN(3) == 0, Late: few(), Early: sometimes(), Overtime: sometimes(), Hours: sometimes()}
	p.Fleet = model.Fleet{
		Places: places, Vehicles: vehicles, Depots: depots, Starts: below(vehicles, depots), Ends: below(vehicles, depots),
		Types: below(vehicles, 2), Reloads: below(min(sometimes(), 4-visits), depots),
	}
	p.Drive = collect.Times(2, func() [][]int {
		return collect.Times(places, func() []int { return collect.Times(places, func() int { return 1 + r.IntN(3) }) })
	})
	p.Demand, p.Service, p.Ready, p.Due, p.Prize = below(places, 4), below(places, 2), below(places, 8), below(places, 8), below(places, 12)
	for place := range places {
		windows := []model.Window{{Hi: day}}
		if opens := r.IntN(4); place >= depots && r.IntN(2) == 0 {
			windows = []model.Window{{Lo: opens, Hi: opens + 2}, {Lo: opens + 6, Hi: opens + 8}}[:1+r.IntN(2)]
		}
		p.Windows, p.Only = append(p.Windows, windows), append(p.Only, max(r.IntN(vehicles+6)-6, -1))
		if place < depots {
			p.Demand[place] = 0
		} else if r.IntN(2) == 0 {
			p.Optional = append(p.Optional, place)
		}
	}
	p.Fee, p.Regular = below(vehicles, 4), below(vehicles, 8)
	for range vehicles {
		p.Capacity, p.Shifts = append(p.Capacity, heaviest-r.IntN(5)), append(p.Shifts, model.Window{Lo: few(), Hi: day - few()})
		first := model.Break{Earliest: 1 + few(), Latest: 3 + few(), Length: 1 + r.IntN(2)}
		p.Breaks = append(p.Breaks, []model.Break{first, {Earliest: 4 + few(), Latest: 6 + few(), Length: 1}}[:sometimes()])
	}
	for count := sometimes(); visits >= 2 && len(p.Shipments) < count; {
		order := r.Perm(visits)
		p.Shipments = append(p.Shipments, [2]int{depots + order[0], depots + order[1]})
	}
	return p
}

// Built is a problem as a model.
type Built struct {
	*model.Model
	Routes      *model.Routes
	Load, Clock *model.Levels
	Cost        model.Expr // which the model does not yet minimise
}

// Build states the problem.
func (p *Problem) Build() *Built {
	b := &Built{Model: model.New()}
	b.Routes = b.Model.Routes("van", p.Fleet)
	load := model.Quantity{
		Step: func(_, to int) int { return p.Demand[to] }, Window: func(int) (int, int) { return 0, heaviest }, Reloaded: true,
	}
	if !p.ByHand {
		load.Limit = func(v int) (int, int) { return 0, p.Capacity[v] }
	}
	b.Load = b.Routes.Accumulate("load", load)
	b.Clock = b.Routes.Accumulate("time", model.Quantity{
		StepBy: p.step, Waits: true,
		Windows: func(place int) []model.Window { return p.Windows[place] },
		Limit:   func(v int) (int, int) { return p.Shifts[v].Lo, p.Shifts[v].Hi },
		Breaks:  func(v int) []model.Break { return p.Breaks[v] },
		Service: func(place int) int { return p.Service[place] },
	})
	costs := []model.Expr{b.Routes.TotalBy(func(t, from, to int) int { return p.Drive[t][from][to] })}
	for v := range p.Vehicles {
		costs = append(costs, model.Mul(p.Fee[v], b.Routes.Used(v)), model.Mul(p.Hours, b.Clock.Span(v)), model.Mul(p.Overtime, b.Clock.Overtime(v, p.Regular[v])))
	}
	for place := p.Depots; place < p.Places; place++ {
		costs = append(costs, p.statePlace(b, place)...)
	}
	for _, s := range p.Shipments {
		if !p.ByHand {
			b.Add(b.Routes.Shipment(s[0], s[1]))
			continue
		}
		b.Add(model.Eq(b.Routes.Vehicle(s[0]), b.Routes.Vehicle(s[1])))
		b.Add(model.Implies(b.Routes.Visited(s[0]), model.Lt(b.Clock.At(s[0]), b.Clock.At(s[1]))))
	}
	b.Cost = model.Sum(costs...)
	return b
}

func (p *Problem) step(vehicleType, from, to int) int {
	return p.Service[from] + p.Drive[vehicleType][from][to]
}

// statePlace adds the rules of a place, and returns its costs.
func (p *Problem) statePlace(b *Built, place int) []model.Expr {
	vehicle, late := b.Routes.Vehicle(place), b.Clock.Late(place, p.Due[place])
	if p.Only[place] >= 0 {
		b.Add(model.In(vehicle, -1, p.Only[place]))
	}
	if p.ByHand {
		b.Add(model.Le(b.Load.At(place), model.Element(p.Capacity, vehicle)))
	}
	if p.ByHand && p.Due[place] >= p.Windows[place][0].Lo {
		late = model.Max(model.Const(0), model.Sub(b.Clock.At(place), p.Due[place]))
	}
	return []model.Expr{
		model.Mul(p.Late, late), model.Mul(p.Early, b.Clock.Early(place, p.Ready[place])),
		model.Mul(p.Prize[place], model.Not(b.Routes.Visited(place))),
	}
}
