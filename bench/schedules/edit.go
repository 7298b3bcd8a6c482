package main

import (
	"slices"

	"github.com/regatta-solver/regatta/model"
)

// draft is a model that still lacks its resources and its objective, so that an edit can change them.
type draft struct {
	model *model.Model
	cost  model.Expr
	tasks []model.Task // each once; starts may be as late as twice late
	ends  []model.Expr // of the jobs
	// late is a time by which some best schedule has ended, and parallel the most tasks that can run at once.
	late, parallel int
	// resources each add one to the model, which the breaks take up wholly.
	resources []func(breaks []model.Task)

	breaks []model.Task
	factor int
	terms  []model.Expr // added to the cost
}

func (d *draft) post() {
	for _, add := range d.resources {
		add(d.breaks)
	}
	objective := d.cost
	if d.factor != 0 {
		objective = model.Mul(d.factor, objective)
	}
	for _, term := range d.terms {
		objective = model.Add(objective, term)
	}
	d.model.Minimize(objective)
}

// edits returns changes to a model that leave its best schedules alone.
func edits() map[string]func(*draft) {
	return map[string]func(*draft){
		"none":     func(*draft) {},
		"constant": func(d *draft) { d.terms = append(d.terms, model.Const(1000)) },
		"factor":   func(d *draft) { d.factor = 7 },
		"tardiness": func(d *draft) {
			for _, end := range d.ends {
				d.terms = append(d.terms, model.Mul(3, model.Max(model.Const(0), model.Sub(end, d.late))))
			}
		},
		"fee": func(d *draft) {
			for _, end := range d.ends {
				d.terms = append(d.terms, model.IfElse(model.Gt(end, d.late), 100, 0))
			}
		},
		"break": func(d *draft) { d.breaks = append(d.breaks, model.NewTask(d.late, 10)) },
		"lag": func(d *draft) {
			for i, task := range d.tasks[1:] {
				d.model.Add(model.Le(task.Start(), model.Add(d.tasks[i].End(), d.late)))
			}
		},
		"crew": func(d *draft) {
			d.model.Add(model.Cumulative(d.tasks, slices.Repeat([]int{1}, len(d.tasks)), d.parallel))
		},
		"deadline": func(d *draft) {
			for _, end := range d.ends {
				d.model.Add(model.Le(end, d.late))
			}
		},
		"variable": func(d *draft) {
			x, y := d.model.Int("x", 0, 9), d.model.Int("y", 0, 9)
			d.model.Add(model.Eq(model.Mul(x, y), 12))
		},
		"choice": func(d *draft) {
			for i, end := range d.ends[1:] {
				d.model.Add(model.Or(model.Le(end, d.late), model.Le(d.ends[i], d.late/2)))
			}
		},
	}
}
