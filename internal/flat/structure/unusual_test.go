package structure_test

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/model"
)

func schedulingOf(t *testing.T, m *model.Model) *structure.Scheduling {
	t.Helper()
	p, err := (*ir.Handle)(m).Problem()
	if err != nil {
		t.Fatal(err)
	}
	return compile.Lift(p, new(atomic.Bool)).Scheduling()
}

func TestAnActivityMayHaveAnyNumberOfCostTerms(t *testing.T) {
	const steps = 300
	m := model.New()
	starts := m.Ints("start", 2, 0, 1000)
	task := model.NewTask(starts[0], 1)
	m.Add(model.NoOverlap(task, model.NewTask(starts[1], 2)))
	var tariff []model.Expr
	for due := range steps {
		tariff = append(tariff, task.Tardiness(due+10))
	}
	m.Minimize(model.Sum(tariff...))
	if cost := schedulingOf(t, m).Activities[0].Cost; cost(0, 901)-cost(0, 900) != steps {
		t.Errorf("a late task costs %d more a unit later, want %d", cost(0, 901)-cost(0, 900), steps)
	}
}

func TestAPausingTaskWhoseChoicesCannotBeListedGetsAMode(t *testing.T) {
	m := model.New()
	work, height := m.Int("work", 1, 100_000), m.Int("height", 1, 4)
	m.Add(model.Eq(model.Mul(work, height), m.Int("energy", 600, 400_000)))
	task := m.Pausing("length", model.NewTask(m.Int("start", 0, 1000), work), model.NewCalendar(model.Period{From: 5, To: 9}))
	m.Add(model.Cumulative([]model.Task{task, model.NewTask(m.Int("other", 0, 1000), 3)}, []model.Expr{height, model.Const(2)}, 4))
	m.Minimize(task.End())
	for a, activity := range schedulingOf(t, m).Activities {
		if len(activity.Modes) == 0 {
			t.Errorf("activity %d has no mode", a)
		}
	}
}

func TestAnOutcomeThatWouldTakeTooLongIsLeftOut(t *testing.T) {
	m := flat.NewModel()
	chain := []flat.Var{m.NewVar(ir.Range(0, 9)), m.NewVar(ir.Range(-9, 9))}
	m.Rows = []flat.Row{{Terms: []flat.Term{{Coef: 1, Var: chain[0]}, {Coef: -1, Var: chain[1]}}, Relation: flat.Equal}}
	for k := range 60 { // each is the one before less the one before that
		chain = append(chain, m.NewVar(ir.Range(-9, 9)))
		m.Rows = append(m.Rows, flat.Row{Terms: []flat.Term{{Coef: 1, Var: chain[k]}, {Coef: -1, Var: chain[k+1]}, {Coef: 1, Var: chain[k+2]}}, Relation: flat.Equal})
	}
	all := structure.OutcomesOf(m, chain[:1])
	if v, _ := all[chain[3]].At(4); v != -4 || all[chain[61]].At != nil {
		t.Errorf("the fourth is %d, want -4; the last is known: %v", v, all[chain[61]].At != nil)
	}
}
