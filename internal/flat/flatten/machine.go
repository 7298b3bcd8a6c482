package flatten

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// postCalendar keeps the length and the work one variable, where they are one expression.
func (f *flattener) postCalendar(b *constraint.Calendar[*ir.Expr]) {
	task := f.task(f.integer(b.Task.Start, nil), f.integer(b.Task.Length, nil), f.presence(b.Task))
	c := &constraint.Calendar[flat.Var]{Task: task, Work: task.Length, Choice: f.operand(b.Choice), Breaks: b.Breaks}
	if b.Pauses() {
		c.Work = f.operand(b.Work)
	}
	f.postGlobal(c)
}

func (f *flattener) postSetups(b *constraint.Setups[*ir.Expr]) {
	task := func(t constraint.Task[*ir.Expr]) flat.Task {
		length, present := f.integer(t.Length, nil), f.presence(t)
		if length.bounds.Lo < 0 {
			f.require(f.apply(ir.OpOr, f.not(present), f.apply(ir.OpLe, f.number(0), length)))
			length = f.apply(ir.OpMax, length, f.number(0))
		}
		return f.task(f.integer(t.Start, nil), length, present)
	}
	f.postGlobal(&constraint.Setups[flat.Var]{
		Tasks: collect.Map(b.Tasks, task), Previous: f.operands(b.Previous), Times: b.Times, Setups: collect.Map(b.Setups, task), From: b.From,
	})
}
