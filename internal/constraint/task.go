package constraint

import (
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Task is an interval, from Start for Length, in which it uses Height of a resource. An
// Optional one takes place only where Present is not 0. Any other has no Present.
type Task[T Operand] struct {
	Start, Length, Height, Present T
	Optional                       bool
}

// Tasks makes a task of the items at each place of the lists. Those of a machine have no heights.
func Tasks[T Operand](starts, lengths, heights []T) []Task[T] {
	tasks := make([]Task[T], len(starts))
	for i := range tasks {
		tasks[i] = Task[T]{Start: starts[i], Length: lengths[i]}
		if heights != nil {
			tasks[i].Height = heights[i]
		}
	}
	return tasks
}

// When returns the task, taking place only where present is not 0.
func (t Task[T]) When(present T) Task[T] {
	t.Present, t.Optional = present, true
	return t
}

// Presence returns what Present is in an assignment, which is 1 without one, and whether it is defined.
func (t Task[T]) Presence(values []int64) (int64, bool) {
	if !t.Optional {
		return 1, true
	}
	return t.Present.Eval(values)
}

// IfPresent returns an expression that is amount where the task takes place, and 0 elsewhere.
func (t Task[T]) IfPresent(amount *ir.Expr) *ir.Expr {
	if !t.Optional {
		return amount
	}
	present := t.Present.Expr()
	if !present.Op.IsBool() {
		present = ir.Apply(ir.OpMin, ir.Apply(ir.OpAbs, present), ir.Const(1)) // unlike a test, it may be undefined
	}
	return ir.Apply(ir.OpMul, amount, present)
}

func (t Task[T]) end() *ir.Expr { return sum(t.Start.Expr(), t.Length.Expr()) }

func (t Task[T]) text(operand func(T) string) string {
	var none T
	parts := []string{operand(t.Start), operand(t.Length)}
	if t.Height != none {
		parts = append(parts, operand(t.Height))
	}
	if t.Optional {
		parts = append(parts, "if "+operand(t.Present))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// eachInterval visits all starts, then the lengths, and then the presences that there are.
func eachInterval[T Operand](visit func(*T), tasks []Task[T]) {
	for i := range tasks {
		visit(&tasks[i].Start)
	}
	for i := range tasks {
		visit(&tasks[i].Length)
	}
	for i := range tasks {
		if tasks[i].Optional {
			visit(&tasks[i].Present)
		}
	}
}
