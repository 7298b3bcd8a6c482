package model

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// builder gathers the operands of one call. After a mistake it hands out
// stand-ins, so its user need not check at every step.
type builder struct {
	name    string // of the exported function
	owner   *ir.Handle
	mistake *ir.Error
}

// mistakef places a mistake at the call into this package.
func mistakef(format string, args ...any) *ir.Error {
	mistake := &ir.Error{Cause: fmt.Sprintf(format, args...)}
	var calls [32]uintptr
	frames := runtime.CallersFrames(calls[:runtime.Callers(1, calls[:])])
	frame, more := frames.Next()
	inside := strings.TrimSuffix(frame.Function, "mistakef")
	for more && strings.HasPrefix(frame.Function, inside) {
		frame, more = frames.Next()
	}
	mistake.Source, mistake.Line = filepath.Base(frame.File), frame.Line
	return mistake
}

// require records a mistake unless ok, and reports whether all is well so far.
func (b *builder) require(ok bool, format string, args ...any) bool {
	if !ok && b.mistake == nil {
		b.mistake = mistakef("%s %s", b.name, fmt.Sprintf(format, args...))
	}
	return b.mistake == nil
}

func (b *builder) sameLength(n int, what string, m int, other string) bool {
	return n == m && b.mistake == nil || b.require(n == m, "has %d %s but %d %s", n, what, m, other)
}

// adopt takes on the model, or the mistake, of an operand.
func (b *builder) adopt(owner *ir.Handle, mistake *ir.Error) {
	switch {
	case b.mistake != nil:
	case mistake != nil:
		b.mistake = mistake
	case b.owner == nil:
		b.owner = owner
	default:
		b.require(owner == nil || owner == b.owner, "mixes the variables of two models")
	}
}

func (b *builder) one(e Expr) *ir.Expr {
	b.require(e != Expr{}, "got an Expr that was never set")
	node, owner, mistake := ir.Term(e).Open()
	if b.adopt(owner, mistake); mistake != nil {
		return ir.Const(0)
	}
	return node
}

func operands[T Operand](b *builder, list []T) []*ir.Expr {
	nodes := make([]*ir.Expr, len(list))
	for i, e := range list {
		nodes[i] = b.one(exprOf(e))
	}
	return nodes
}

func exprOf[T Operand](operand T) Expr {
	switch v := any(operand).(type) {
	case int:
		return Const(v)
	case int64:
		return Const(v)
	}
	return any(operand).(Expr)
}

func (b *builder) expr(node *ir.Expr) Expr {
	if b.mistake != nil {
		return Expr(ir.Spoiled(b.mistake))
	}
	return Expr(ir.NewTerm(b.owner, node))
}

func (b *builder) constraint(kind string, body ir.Body) Constraint {
	return &rule{body: body, kind: kind, owner: b.owner, mistake: b.mistake}
}

func (b *builder) rule(c Constraint) *rule {
	if e, isExpr := c.(Expr); isExpr {
		return &rule{body: b.one(e), kind: "expression"}
	}
	if !b.require(c != nil, "got a nil Constraint") {
		return &rule{body: ir.All{}}
	}
	r := c.asRule()
	b.adopt(r.owner, r.mistake)
	return r
}

func (b *builder) values(list []int) []int64 { return b.within(widened(list)) }

func (b *builder) within(values []int64) []int64 {
	if at := slices.IndexFunc(values, func(v int64) bool { return v < -ir.Limit || v > ir.Limit }); at >= 0 {
		b.require(false, "has the value %d, which is past ±2^60", values[at])
	}
	return values
}

func widened(list []int) []int64 {
	values := make([]int64, len(list))
	for i, v := range list {
		values[i] = int64(v)
	}
	return values
}

func setOf(values []int) ir.Domain { return ir.DomainOf(widened(values)...) }

func apply(name string, op ir.Op, args ...Expr) Expr {
	b := builder{name: name}
	return b.expr(ir.Apply(op, operands(&b, args)...))
}
