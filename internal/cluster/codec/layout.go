package codec

import (
	"reflect"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	magic = "regatta problem\n"
	// header is the magic, the format's version and a mark of its layout.
	header = magic + "\x01" + "\x08\x45\xc8\x6b\x29\xbb\x9c\x87"
)

// bodyTypes numbers the kinds of constraint. A new ir.Op goes at the end too, since stored
// problems hold these numbers.
func bodyTypes() []reflect.Type {
	types := []reflect.Type{reflect.TypeFor[*ir.Expr](), reflect.TypeFor[ir.All](), reflect.TypeFor[*ir.Conditional]()}
	for _, kind := range constraint.Kinds[*ir.Expr]() {
		types = append(types, reflect.TypeOf(kind))
	}
	return withRetired(types)
}

// storedFields names the fields of the structs of package ir in the order that they are
// stored. Changing an existing line needs a new version and a migration. Any other
// struct is stored whole.
func storedFields() map[reflect.Type]string {
	return map[reflect.Type]string{
		reflect.TypeFor[ir.Problem]():     "Source Vars Arrays Symbols Constraints Objectives Search Restart Decisions Hint",
		reflect.TypeFor[ir.Variable]():    "Name Domain Symbolic Hidden",
		reflect.TypeFor[ir.Interval]():    "Lo Hi",
		reflect.TypeFor[ir.Array]():       "Name Dims Vars",
		reflect.TypeFor[ir.Constraint]():  "Body Kind Name Line",
		reflect.TypeFor[ir.Objective]():   "Expr Maximize Line",
		reflect.TypeFor[ir.Phase]():       "Vars VarChoice ValueChoice",
		reflect.TypeFor[ir.Restart]():     "Kind Scale Base",
		reflect.TypeFor[ir.Assignment]():  "Var Value",
		reflect.TypeFor[ir.Expr]():        "Op Value Args Set",
		reflect.TypeFor[ir.Conditional](): "If Then",
		reflect.TypeFor[ir.Tuples]():      "Arity Cells",
		reflect.TypeFor[ir.Automaton]():   "States Start Finals Transitions",
		reflect.TypeFor[ir.Transition]():  "From To Value",
	}
}

// layout divides a struct's fields, by their indices. A problem can be encoded
// only if those that are not stored are zero.
type layout struct{ stored, unstored []int }

// layouts is filled as types are met.
type layouts map[reflect.Type]layout

func (all layouts) of(t reflect.Type) layout {
	l, known := all[t]
	if known {
		return l
	}
	names, listed := storedFields()[t]
	for name := range strings.FieldsSeq(names) {
		field, _ := t.FieldByName(name)
		l.stored = append(l.stored, field.Index[0])
	}
	for i := range t.NumField() {
		if !listed {
			l.stored = append(l.stored, i)
		} else if !slices.Contains(l.stored, i) {
			l.unstored = append(l.unstored, i)
		}
	}
	all[t] = l
	return l
}
