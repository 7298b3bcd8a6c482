package main

import "github.com/regatta-solver/regatta/model"

func (d *draft) charge(term model.Expr) { d.objective = model.Add(d.objective, term) }

// edits returns changes that leave the best routes as they are.
func edits() map[string]func(*draft) {
	return map[string]func(*draft){
		"none":     func(*draft) {},
		"constant": func(d *draft) { d.charge(model.Const(1000)) },
		"factor":   func(d *draft) { d.objective = model.Mul(3, d.objective) },
		"lateness": func(d *draft) {
			due := d.day() - 1
			d.charge(sumOver(1, len(d.places), func(p int) model.Expr { return d.times().Late(p, due) }))
		},
		"overtime": func(d *draft) {
			regular := d.day() - 1
			d.charge(sumOver(0, d.vehicles, func(v int) model.Expr { return d.times().Overtime(v, regular) }))
		},
		"break": func(d *draft) { // it may always wait until the route has ended
			d.breaks = []model.Break{{Earliest: d.day() / 2, Latest: d.day(), Length: 1 + d.day()/16}}
			d.times()
		},
		"capacity": func(d *draft) { d.carry("parcels", len(d.places), func(p int) int { return min(p, 1) }) },
		"pair": func(d *draft) {
			for p, day := 1, d.day(); p+1 < len(d.places); p += 10 {
				d.model.Add(model.Le(model.Sub(d.times().At(p), d.times().At(p+1)), day-1))
			}
		},
		"crew": func(d *draft) { // at the depot, for an eighth of a percent of the day
			tasks, demands := make([]model.Task, d.vehicles), make([]int, d.vehicles)
			for v := range tasks {
				tasks[v], demands[v] = model.NewTask(d.times().Start(v), 1+d.day()/800), 1
			}
			d.model.Add(model.Cumulative(tasks, demands, d.vehicles))
		},
		"count": func(d *draft) {
			first := sumOver(1, len(d.places), func(p int) model.Expr { return model.Eq(d.routes.Vehicle(p), 0) })
			d.model.Add(model.Le(first, len(d.places)-1-min(d.vehicles-1, 1)))
		},
		"variable": func(d *draft) {
			spare := d.model.Ints("spare", 3, 0, 9)
			d.model.Add(model.AllDifferent(spare...))
			d.charge(model.Mul(spare[0], spare[1]))
		},
	}
}

// rules returns changes to the problem.
func rules() map[string]func(*draft) {
	return map[string]func(*draft){
		"none": func(*draft) {},
		"apart": func(d *draft) { // each fifth place, and the one nearest to it
			for p := 1; p < len(d.places); p += 5 {
				d.model.Add(model.Ne(d.routes.Vehicle(p), d.routes.Vehicle(d.nearest(p))))
			}
		},
		"stops": func(d *draft) {
			for v := range d.vehicles {
				stops := sumOver(1, len(d.places), func(p int) model.Expr { return model.Eq(d.routes.Vehicle(p), v) })
				d.model.Add(model.Le(stops, len(d.places)/d.vehicles+2))
			}
		},
		"longest": func(d *draft) { d.cost = model.Max(listOver(0, d.vehicles, d.times().End)...) },
		"balance": func(d *draft) {
			d.cost = model.Add(d.cost, model.Mul(10, model.Max(listOver(0, d.vehicles, d.times().End)...)))
		},
		"late": func(d *draft) { // the windows are soft
			d.soft = true
			d.cost = model.Add(d.cost, sumOver(1, len(d.places), func(p int) model.Expr { return d.times().Late(p, d.places[p].closes) }))
		},
		"break": func(d *draft) { // of a sixteenth of the day, which starts in its middle fifth
			d.breaks = []model.Break{{Earliest: d.day() * 2 / 5, Latest: d.day() * 3 / 5, Length: 1 + d.day()/16}}
			d.times()
		},
		"span":    func(d *draft) { d.cost = model.Add(d.cost, sumOver(0, d.vehicles, d.times().Span)) },
		"waiting": func(d *draft) { d.cost = sumOver(1, len(d.places), d.times().At) },
	}
}

func (d *draft) nearest(p int) int {
	best := 0
	for other := 1; other < len(d.places); other++ {
		if other != p && (best == 0 || d.instance.distance(p, other) < d.instance.distance(p, best)) {
			best = other
		}
	}
	return best
}
