package presolve

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/lift"
)

// flexibleTasks plants tasks that may be left out, whose ends are variables, and a cost on more than the makespan.
func flexibleTasks(b *builder) {
	machine, makespan := &flat.Disjunctive{}, b.variable(b.between(0, 3), 4)
	cost := []flat.Term{{Coef: 3, Var: makespan}}
	for range 2 {
		start, end, present, length := b.variable(b.between(0, 1), 2), b.variable(1, 4), b.variable(0, 1), b.between(1, 2)
		b.row(flat.Equal, length, difference(end, start)...).When = flat.GE(present, 1)
		b.row(flat.AtMost, b.between(0, 4)/4-b.between(0, 1), difference(end, makespan)...)
		machine.Tasks = append(machine.Tasks, flat.Task{Start: start, Length: b.constant(length)}.When(present))
		cost = append(cost, flat.Term{Coef: -2, Var: present})
	}
	b.global(machine)
	b.minimise(cost...)
}

func TestTheLoadOfAMachineBoundsTheMakespanAndKeepsEverySolution(t *testing.T) {
	const models = 24
	bounded := 0
	for seed := range uint64(models) {
		b := newBuilder(seed)
		flexibleTasks(b)
		if seed%3 == 0 {
			b.anyItem()
		}
		m := b.done()
		rows := len(m.Rows)
		checkPromise(t, m, EverySolution, func() {
			p := newRunner(m, EverySolution, nil, new(atomic.Bool))
			lift.Disjunctive(p.Editor)
			p.Finish()
		})
		if len(m.Rows) > rows {
			bounded++
		}
	}
	if bounded < models/3 {
		t.Errorf("a load was stated in %d of %d models", bounded, models)
	}
}
