package hunt

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// describe prints a problem for whoever has to debug it.
func describe(p *ir.Problem) string {
	var text strings.Builder
	for i, x := range p.Vars {
		fmt.Fprintf(&text, "x%d in %v", i, x.Domain)
		if x.Hidden {
			text.WriteString(" hidden")
		}
		text.WriteString("; ")
	}
	for _, c := range p.Constraints {
		text.WriteString("\n" + format(reflect.ValueOf(c.Body)))
	}
	for _, o := range p.Objectives {
		text.WriteString("\n" + format(reflect.ValueOf(o)))
	}
	if p.Hint != nil || p.Search != nil || p.Decisions != nil {
		fmt.Fprintf(&text, "\nhint %v, search %v, decisions %v", p.Hint, p.Search, p.Decisions)
	}
	return text.String()
}

func format(v reflect.Value) string {
	if e, ok := v.Interface().(*ir.Expr); ok && e != nil {
		return e.String()
	}
	var parts []string
	switch kind := v.Kind(); {
	case (kind == reflect.Pointer || kind == reflect.Interface) && !v.IsNil():
		return format(v.Elem())
	case kind == reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, format(v.Index(i)))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case kind == reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, v.Type().Field(i).Name+":"+format(v.Field(i)))
		}
		return v.Type().Name() + "{" + strings.Join(parts, " ") + "}"
	}
	return fmt.Sprint(v)
}
