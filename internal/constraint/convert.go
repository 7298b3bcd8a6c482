package constraint

import (
	"reflect"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Convert returns the same constraint over other operands. The two share their constants.
func Convert[T, U Operand](c Global[T], operand func(T) U) Global[U] {
	at := slices.IndexFunc(Kinds[T](), func(kind Global[T]) bool { return reflect.TypeOf(kind) == reflect.TypeOf(c) })
	converted := Kinds[U]()[at]
	copyArguments[T](reflect.ValueOf(converted).Elem(), reflect.ValueOf(c).Elem())
	var operands []U
	c.EachOperand(func(x *T) { operands = append(operands, operand(*x)) })
	converted.EachOperand(func(x *U) { *x, operands = operands[0], operands[1:] })
	return converted
}

// copyArguments copies all but the operands, for which it makes room.
func copyArguments[T Operand](to, from reflect.Value) {
	switch {
	case !holdsOperands[T](from.Type()):
		to.Set(from)
	case from.Kind() == reflect.Struct && from.Type() != reflect.TypeFor[T]():
		for i := range from.NumField() {
			copyArguments[T](to.Field(i), from.Field(i))
		}
	case from.Kind() == reflect.Slice && from.Len() > 0:
		to.Set(reflect.MakeSlice(to.Type(), from.Len(), from.Len()))
		for i := 0; i < from.Len() && from.Type().Elem() != reflect.TypeFor[T](); i++ {
			copyArguments[T](to.Index(i), from.Index(i))
		}
	}
}

func holdsOperands[T Operand](t reflect.Type) bool {
	if t.Kind() == reflect.Slice {
		return holdsOperands[T](t.Elem())
	}
	found := t == reflect.TypeFor[T]()
	for i := 0; !found && t.Kind() == reflect.Struct && i < t.NumField(); i++ {
		found = holdsOperands[T](t.Field(i).Type)
	}
	return found
}

// Rewrite returns a copy of a body with each operand replaced.
func Rewrite(body ir.Body, operand func(*ir.Expr) *ir.Expr) ir.Body {
	switch c := body.(type) {
	case *ir.Expr:
		return operand(c)
	case ir.All:
		parts := make(ir.All, len(c))
		for i, part := range c {
			parts[i] = Rewrite(part, operand)
		}
		return parts
	case *ir.Conditional:
		return &ir.Conditional{If: operand(c.If), Then: Rewrite(c.Then, operand)}
	}
	return Convert(body.(Global[*ir.Expr]), operand)
}
