package constraint

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// shownItems is how many items a long list begins with.
const shownItems = 4

// Text writes a constraint as a call: its first argument, and by name each other that is
// set. A field that is tagged text:"-" is left out, as is the middle of a list of more than
// longest items.
func Text[T Operand](c Global[T], operand func(T) string, longest int) string {
	w, arguments := writer[T]{operand, longest}, reflect.ValueOf(c).Elem()
	parts := []string{w.value(arguments.Field(0))}
	for i := 1; i < arguments.NumField(); i++ {
		field, v := arguments.Type().Field(i), arguments.Field(i)
		name := strings.ToLower(field.Name[:1]) + field.Name[1:]
		unset := v.IsZero() && v.Type() != reflect.TypeFor[T]() || v.Kind() == reflect.Slice && v.Len() == 0
		switch {
		case unset || field.Tag.Get("text") == "-":
		case v.Kind() == reflect.Bool:
			parts = append(parts, name)
		default:
			parts = append(parts, name+" "+w.value(v))
		}
	}
	if len(parts) == 1 {
		parts[0] = strings.TrimSuffix(strings.TrimPrefix(parts[0], "["), "]")
	}
	return c.Name() + "(" + strings.Join(parts, ", ") + ")"
}

type writer[T Operand] struct {
	operand func(T) string
	longest int
}

func (w writer[T]) value(v reflect.Value) string {
	switch argument := v.Interface().(type) {
	case T:
		return w.operand(argument)
	case Task[T]:
		return argument.text(w.operand)
	case ir.Domain:
		return "{" + w.list(v.Len(), v.Index) + "}"
	case fmt.Stringer:
		return argument.String()
	}
	switch v.Kind() {
	case reflect.Slice:
		return "[" + w.list(v.Len(), v.Index) + "]"
	case reflect.Struct:
		return "(" + w.list(v.NumField(), v.Field) + ")"
	}
	return fmt.Sprint(v)
}

func (w writer[T]) list(n int, item func(i int) reflect.Value) string {
	var parts []string
	for i := 0; i < n; i++ {
		if i == shownItems && n > w.longest {
			parts = append(parts, fmt.Sprintf("... %d more ...", n-shownItems-1))
			i = n - 1
		}
		parts = append(parts, w.value(item(i)))
	}
	return strings.Join(parts, ", ")
}
