package model

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxSoftSize bounds the expression that a soft constraint becomes, in nodes.
const maxSoftSize = 1 << 24

// Soft returns the cost of constraints that may be broken: the weight if any of
// them is, and otherwise 0. Put it in an objective, or bound it. A solution then
// lists by name the soft constraints that it breaks.
//
// A global constraint is decomposed into comparisons here, so it propagates less
// than under [If].
func (m *Model) Soft(name string, weight int, constraints ...Constraint) Expr {
	b := builder{name: "Soft", owner: m.handle()}
	_, body := b.group(constraints)
	cost := b.one(Const(weight))
	b.require(name != "", "needs a name")
	b.require(weight >= 0, "has the negative weight %d", weight)
	if !b.require(constraint.Size(body) <= maxSoftSize, "has a global constraint too large to decompose; put it under If, and give the condition a cost") {
		m.handle().Reject(b.mistake)
		return b.expr(nil)
	}
	m.handle().AddSoft(ir.Soft{Name: name, Weight: int64(weight), Body: body, Line: m.callersLine()})
	return b.expr(ir.Apply(ir.OpMul, cost, ir.Apply(ir.OpNot, constraint.Decompose(body))))
}

// Piece is a straight part of a function. From the argument From up to the next
// piece, the value is Value + Slope * (argument - From).
type Piece struct{ From, Value, Slope int }

// Piecewise returns a piecewise-linear function of x. The pieces come in the order
// of From, and the first also covers what lies before it. They need not meet, so a
// function can have steps and fixed charges:
//
//	// Nothing for none; else 50, and 4 each, but only 3 each beyond 100.
//	model.Piecewise(amount, model.Piece{}, model.Piece{From: 1, Value: 54, Slope: 4},
//		model.Piece{From: 100, Value: 450, Slope: 3})
func Piecewise(x Expr, pieces ...Piece) Expr {
	b := builder{name: "Piecewise"}
	argument := b.one(x)
	for k, p := range pieces {
		b.values([]int{p.From, p.Value, p.Slope})
		b.require(k == 0 || p.From > pieces[k-1].From, "has a piece from %d after one from %d", p.From, pieces[max(k-1, 0)].From)
	}
	if !b.require(len(pieces) > 0, "needs at least one piece") {
		return b.expr(nil)
	}
	// Each later piece adds its change of slope and its step. A convex function so
	// becomes a sum of maxima, whose linear relaxation is exact.
	past := func(p Piece) *ir.Expr { return ir.Apply(ir.OpSub, argument, ir.Const(int64(p.From))) }
	total := ir.Apply(ir.OpAdd, ir.Const(int64(pieces[0].Value)), times(int64(pieces[0].Slope), past(pieces[0])))
	for k, p := range pieces[1:] {
		before := pieces[k]
		rise, safe := times(int64(before.Slope), ir.Const(int64(p.From)-int64(before.From))).Bounds(nil)
		b.require(safe, "has a piece whose values pass ±2^60")
		if bend := int64(p.Slope) - int64(before.Slope); bend != 0 {
			total.Args = append(total.Args, times(bend, ir.Apply(ir.OpMax, past(p), ir.Const(0))))
		}
		if step := int64(p.Value) - int64(before.Value) - rise.Lo; step != 0 {
			total.Args = append(total.Args, times(step, ir.Apply(ir.OpLe, ir.Const(int64(p.From)), argument)))
		}
	}
	return b.expr(total)
}

func times(factor int64, e *ir.Expr) *ir.Expr { return ir.Apply(ir.OpMul, ir.Const(factor), e) }
