package main

import (
	"cmp"
	"fmt"

	"github.com/regatta-solver/regatta/model"
)

// draft is a model that has no objective yet.
type draft struct {
	*instance
	model       *model.Model
	routes      *model.Routes
	load, clock *model.Levels // nil until they are needed
	// These shape the clock, so they are set before it is needed.
	breaks []model.Break
	soft   bool // a window's close is no limit
	// The cost is what is reported, and the objective is that after an edit.
	distance, cost, objective model.Expr
}

// build returns the whole model of an instance.
func (s settings) build(in *instance) (*draft, error) {
	rule, edit := rules()[s.rule], edits()[s.edit]
	if rule == nil {
		return nil, fmt.Errorf("the rule %q is not one of %s", s.rule, names(rules()))
	}
	if edit == nil {
		return nil, fmt.Errorf("the edit %q is not one of %s", s.edit, names(edits()))
	}
	in.vehicles = cmp.Or(s.vehicles, in.vehicles)
	d := &draft{instance: in, model: model.New()}
	d.routes = d.model.Routes("van", model.Fleet{Places: len(in.places), Vehicles: in.vehicles})
	d.distance = d.routes.Total(in.distance)
	d.cost = d.distance
	if s.fee != 0 {
		d.cost = model.Add(d.cost, model.Mul(s.fee*int(in.scale), sumOver(0, in.vehicles, d.routes.Used)))
	}
	if in.capacity > 0 {
		d.load = d.carry("load", in.capacity, func(p int) int { return in.places[p].demand })
	}
	for _, pair := range in.pairs {
		d.model.Add(d.routes.Shipment(pair[0], pair[1]))
	}
	rule(d)
	d.objective = d.cost
	edit(d)
	if in.timed {
		d.times()
	}
	d.model.Minimize(d.objective)
	return d, nil
}

func listOver(first, end int, term func(int) model.Expr) (terms []model.Expr) {
	for i := first; i < end; i++ {
		terms = append(terms, term(i))
	}
	return terms
}

func sumOver(first, end int, term func(int) model.Expr) model.Expr {
	return model.Sum(listOver(first, end, term)...)
}

func (d *draft) carry(name string, capacity int, demand func(place int) int) *model.Levels {
	return d.routes.Accumulate(name, model.Quantity{
		Step:   func(_, to int) int { return demand(to) },
		Window: func(int) (int, int) { return 0, capacity },
	})
}

// day returns a time by which every sensible route has ended.
func (d *draft) day() int {
	if d.timed {
		return d.places[0].closes
	}
	day := 0
	for p := range d.places {
		day += 2*d.instance.distance(0, p) + d.places[p].service
	}
	return day
}

// times returns the clock. Without time windows, that never binds.
func (d *draft) times() *model.Levels {
	if d.clock != nil {
		return d.clock
	}
	day := d.day()
	q := model.Quantity{
		Step: func(from, to int) int { return d.places[from].service + d.instance.distance(from, to) },
		Window: func(p int) (int, int) {
			if !d.timed || d.soft {
				return d.places[p].opens, day
			}
			return d.places[p].opens, d.places[p].closes
		},
		Waits: true,
	}
	if d.breaks != nil {
		q.Breaks = func(int) []model.Break { return d.breaks }
		q.Service = func(p int) int { return d.places[p].service }
	}
	d.clock = d.routes.Accumulate("time", q)
	return d.clock
}
