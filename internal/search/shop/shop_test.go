package shop_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/xcsp3"
	"github.com/regatta-solver/regatta/portfolio"
)

// form is how a shop is written.
type form struct {
	mostModes   int
	booleans    bool // a Boolean for each mode, and a variable for the objective
	changeovers bool
	viaXCSP3    bool
	byMachine   bool // a changeover for each two operations, if they take the same machine
}

const jobs, steps, horizon = 4, 3, 200

// operation declares one, adds it to its machines, and returns its end.
func (f form) operation(m *model.Model, start model.Expr, modes []model.Mode, tasks [][]model.Task, all *[]model.FlexibleTask) model.Expr {
	name := fmt.Sprint("mode", len(m.Vars()))
	if !f.booleans {
		flexible := m.Flexible(name, start, modes...)
		for _, mode := range modes {
			task, _ := flexible.On(mode.Machine)
			tasks[mode.Machine] = append(tasks[mode.Machine], task)
		}
		for i := 0; f.byMachine && i < len(*all); i++ {
			other := (*all)[i]
			apart := model.Or(model.Le(model.Add(other.End(), i%3), start), model.Le(model.Add(flexible.End(), 2), other.Start()))
			m.Add(model.Implies(model.Eq(flexible.Machine(), other.Machine()), apart))
		}
		*all = append(*all, flexible)
		return flexible.End()
	}
	on, end := m.Bools(name, len(modes)), start
	m.Add(model.Eq(model.Sum(on...), 1))
	for k, mode := range modes {
		tasks[mode.Machine] = append(tasks[mode.Machine], model.NewTask(start, mode.Length).Optional(on[k]))
		end = model.Add(end, model.Mul(mode.Length, on[k]))
	}
	return end
}

func (f form) draw(t *testing.T, seed uint64) *model.Model {
	random, m := rand.New(rand.NewPCG(seed, 1)), model.New()
	tasks := make([][]model.Task, machines)
	var ends []model.Expr
	var all []model.FlexibleTask
	for _, starts := range m.IntGrid("start", jobs, steps, 0, horizon) {
		done := model.Const(random.IntN(5))
		for _, start := range starts {
			var modes []model.Mode
			for _, machine := range random.Perm(machines)[:1+random.IntN(f.mostModes)] {
				modes = append(modes, model.Mode{Machine: machine, Length: 3 + random.IntN(7)})
			}
			m.Add(model.Le(done, start))
			done = f.operation(m, start, modes, tasks, &all)
		}
		ends = append(ends, done)
	}
	for _, list := range tasks {
		if f.changeovers {
			m.Add(model.Changeovers(list, func(a, b int) int { return (a + 2*b) % 4 }))
		} else {
			m.Add(model.NoOverlap(list...))
		}
	}
	last := model.Max(ends...)
	if f.booleans {
		last = m.Int("last", 0, horizon)
		for _, end := range ends {
			m.Add(model.Ge(last, end))
		}
	}
	m.Minimize(last)
	if !f.viaXCSP3 {
		return m
	}
	var text bytes.Buffer
	if err := xcsp3.Write(&text, m); err != nil {
		t.Fatal(err)
	}
	back, err := xcsp3.Read(t.Context(), &text, "shop.xml")
	if err != nil {
		t.Fatal(err)
	}
	return back
}

// Alone, the search ends by resting, so no limit decides how far it gets.
func TestAloneItFindsTheOptimumOfEachForm(t *testing.T) {
	for _, f := range []form{
		{mostModes: 1}, {mostModes: 3}, {mostModes: 3, booleans: true}, {mostModes: 2, changeovers: true},
		{mostModes: 2, changeovers: true, viaXCSP3: true}, {mostModes: 2, booleans: true, changeovers: true, viaXCSP3: true},
		{mostModes: 3, byMachine: true},
	} {
		for seed := range uint64(2) {
			m := f.draw(t, seed)
			want, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
			if err != nil || want.Status != portfolio.Optimum {
				t.Fatalf("%+v, seed %d: got %+v, %v", f, seed, want, err)
			}
			got, err := portfolio.Solve(t.Context(), m, portfolio.WithMix("shop"), portfolio.WithWorkers(1))
			if err != nil || got.Faults != nil || got.Best == nil || got.Best.Objective != want.Best.Objective {
				t.Errorf("%+v, seed %d: got %+v, %v, %+v; want the cost %d", f, seed, got, err, got.Best, want.Best.Objective)
			}
		}
	}
}
