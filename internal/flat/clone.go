package flat

import (
	"reflect"
	"slices"
)

// Clone returns a model that presolve may rewrite without changing this one. The two
// share what nobody changes: each domain, and the tuples, automata and expressions.
func (m *Model) Clone() *Model {
	c := *m
	c.Domains, c.Primary, c.Vars = slices.Clone(m.Domains), slices.Clone(m.Primary), slices.Clone(m.Vars)
	c.Indicators, c.Orders, c.Eliminated = slices.Clone(m.Indicators), slices.Clone(m.Orders), slices.Clone(m.Eliminated)
	c.Clauses, c.AtMostOnes = slices.Clone(m.Clauses), slices.Clone(m.AtMostOnes)
	c.Rows, c.Globals = slices.Clone(m.Rows), slices.Clone(m.Globals)
	for i := range c.Clauses {
		c.Clauses[i].Lits = slices.Clone(c.Clauses[i].Lits)
	}
	for i := range c.AtMostOnes {
		c.AtMostOnes[i].Lits = slices.Clone(c.AtMostOnes[i].Lits)
	}
	for i := range c.Rows {
		c.Rows[i].Terms = slices.Clone(c.Rows[i].Terms)
	}
	for i := range c.Globals {
		c.Globals[i].Body = cloneBody(c.Globals[i].Body)
	}
	return &c
}

// cloneBody works by reflection, so that a new kind of body needs no line here.
func cloneBody(body Body) Body {
	original := reflect.ValueOf(body).Elem()
	clone := reflect.New(original.Type())
	clone.Elem().Set(original)
	unshareSlices(clone.Elem())
	return clone.Interface().(Body)
}

// unshareSlices replaces each slice within a value by a copy. It follows no pointer.
func unshareSlices(v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			unshareSlices(v.Field(i))
		}
	case reflect.Slice:
		if v.Len() == 0 {
			return
		}
		v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		for i := 0; i < v.Len() && v.Type().Elem().Kind() == reflect.Struct; i++ {
			unshareSlices(v.Index(i))
		}
	default:
	}
}

// Ignoring returns a relaxation without the rows and globals whose operands include a marked
// variable. It shares the rest.
func (m *Model) Ignoring(marked []bool) *Model {
	rest := *m
	rest.Rows = slices.DeleteFunc(slices.Clone(m.Rows), func(r Row) bool {
		return slices.ContainsFunc(r.Terms, func(t Term) bool { return marked[t.Var] })
	})
	rest.Globals = slices.DeleteFunc(slices.Clone(m.Globals), func(g Global) (mentions bool) {
		g.Body.EachOperand(func(x *Var) { mentions = mentions || marked[*x] })
		return mentions
	})
	return &rest
}
