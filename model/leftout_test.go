package model_test

import (
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// A model with an optional place rewrites each rule that it is given.
func TestBuildersKeepTheirMeaningBesideAnOptionalPlace(t *testing.T) {
	for name, c := range map[string]struct {
		add  func(m *model.Model, start, byVehicle model.Expr)
		want portfolio.Status
	}{
		"a set-up has its length": {func(m *model.Model, start, _ model.Expr) {
			mc := m.Machine("m", []model.Task{model.NewTask(start, 1)}, model.Setups{First: func(int) int { return 5 }})
			m.Add(model.Eq(mc.Setup(0).End(), mc.Setup(0).Start()))
		}, portfolio.Unsatisfiable},
		"work may be 0": {func(m *model.Model, start, byVehicle model.Expr) {
			m.Pausing("w", model.NewTask(start, byVehicle), model.Calendar{})
		}, portfolio.Satisfiable},
		"a capacity holds at time 0": {func(m *model.Model, _, byVehicle model.Expr) {
			m.Add(model.CumulativeOver([]model.Task{model.NewTask(byVehicle, 1)}, []int{1}, model.Capacity{}, model.Capacity{From: 2, Amount: 1}))
		}, portfolio.Unsatisfiable},
	} {
		m := model.New()
		routes := m.Routes("r", model.Fleet{Places: 2, Vehicles: 1, Optional: []int{1}})
		m.Add(model.Not(routes.Visited(1)))
		c.add(m, m.Int("start", 0, 9), model.Element([]int{3}, routes.Vehicle(1)))
		result, err := portfolio.Solve(t.Context(), m, portfolio.WithWorkers(1))
		if err != nil || result.Status != c.want {
			t.Errorf("%s: got %v and %v, want %v", name, result, err, c.want)
		}
	}
}
