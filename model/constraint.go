package model

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Constraint is something that a model can require. An [Expr] is the constraint
// that it is true. Only this package makes constraints.
type Constraint interface{ asRule() *rule }

type rule struct {
	body       ir.Body
	kind, name string
	owner      *ir.Handle
	mistake    *ir.Error
}

func (r *rule) asRule() *rule { return r }

func (e Expr) asRule() *rule {
	b := builder{name: "Add"}
	return b.constraint("expression", b.one(e)).asRule()
}

// group returns several constraints as one.
func (b *builder) group(constraints []Constraint) (kind string, body ir.Body) {
	if len(constraints) == 1 {
		r := b.rule(constraints[0])
		return r.kind, r.body
	}
	parts := make(ir.All, len(constraints))
	for i, c := range constraints {
		parts[i] = b.rule(c).body
	}
	return "group", parts
}

// Named makes the constraints one, which messages call by the name.
func Named(name string, constraints ...Constraint) Constraint {
	b := builder{name: "Named"}
	r := b.constraint(b.group(constraints)).asRule()
	r.name = name
	return r
}

// If requires the constraints only where the condition holds.
func If(condition Expr, constraints ...Constraint) Constraint {
	b := builder{name: "If"}
	test := b.one(condition)
	kind, body := b.group(constraints)
	r := b.constraint(kind, conditional(test, body)).asRule()
	if len(constraints) == 1 {
		r.name = b.rule(constraints[0]).name
	}
	return r
}

func conditional(test *ir.Expr, body ir.Body) ir.Body {
	switch then := body.(type) {
	case *ir.Expr:
		return ir.Apply(ir.OpImp, test, then)
	case ir.All:
		parts := make(ir.All, len(then))
		for i, part := range then {
			parts[i] = conditional(test, part)
		}
		return parts
	}
	return &ir.Conditional{If: test, Then: body}
}

// AllDifferent requires the items to take different values.
func AllDifferent(list ...Expr) Constraint {
	b := builder{name: "AllDifferent"}
	return b.constraint("allDifferent", &constraint.AllDifferent[*ir.Expr]{List: operands(&b, list)})
}

// AllDifferentExcept is [AllDifferent], but the given values may repeat.
func AllDifferentExcept(list []Expr, except ...int) Constraint {
	b := builder{name: "AllDifferentExcept"}
	return b.constraint("allDifferent", &constraint.AllDifferent[*ir.Expr]{List: operands(&b, list), Except: ir.DomainOf(b.values(except)...)})
}

// AllDifferentRows requires every two rows to differ in some column.
func AllDifferentRows(rows ...[]Expr) Constraint {
	b := builder{name: "AllDifferentRows"}
	grid, parts := rectangle(&b, rows), ir.All{}
	if len(grid) > constraint.FewRows && len(grid[0]) > 0 {
		return b.constraint("allDifferent", &constraint.DifferentRows[*ir.Expr]{Width: len(grid[0]), Cells: slices.Concat(grid...)})
	}
	for i := 0; i < len(grid) && b.mistake == nil; i++ {
		for _, other := range grid[:i] {
			differ := ir.Apply(ir.OpOr)
			for k, e := range grid[i] {
				differ.Args = append(differ.Args, ir.Apply(ir.OpNe, other[k], e))
			}
			parts = append(parts, differ)
		}
	}
	return b.constraint("allDifferent", parts)
}

// AllEqual requires the items to take one value.
func AllEqual(list ...Expr) Constraint { return chain("AllEqual", "allEqual", list, Eq) }

// Increasing requires each item to be less than the next.
func Increasing(list ...Expr) Constraint { return chain("Increasing", "ordered", list, Lt) }

// NonDecreasing requires each item to be at most the next.
func NonDecreasing(list ...Expr) Constraint { return chain("NonDecreasing", "ordered", list, Le) }

// Decreasing requires each item to be greater than the next.
func Decreasing(list ...Expr) Constraint { return chain("Decreasing", "ordered", list, Gt) }

// NonIncreasing requires each item to be at least the next.
func NonIncreasing(list ...Expr) Constraint { return chain("NonIncreasing", "ordered", list, Ge) }

func chain(name, kind string, list []Expr, relate func(a, b Expr) Expr) Constraint {
	b, parts := builder{name: name}, ir.All{}
	for i, e := range list {
		if b.one(e); i > 0 {
			parts = append(parts, b.one(relate(list[i-1], e)))
		}
	}
	return b.constraint(kind, parts)
}

// LexIncreasing requires each row to come before the next in dictionary order.
func LexIncreasing(rows ...[]Expr) Constraint { return lex("LexIncreasing", rows, true) }

// LexNonDecreasing is [LexIncreasing], but rows may be equal.
func LexNonDecreasing(rows ...[]Expr) Constraint { return lex("LexNonDecreasing", rows, false) }

func lex(name string, rows [][]Expr, strict bool) Constraint {
	b := builder{name: name}
	grid, parts := rectangle(&b, rows), ir.All{}
	for i := 1; i < len(grid); i++ {
		parts = append(parts, &constraint.Lex[*ir.Expr]{Lesser: grid[i-1], Greater: grid[i], Strict: strict})
	}
	return b.constraint("lex", parts)
}

// Precedence lets each of the values occur in the list only after the value
// before it has. It breaks the symmetry of interchangeable values.
func Precedence(list []Expr, values ...int) Constraint {
	b := builder{name: "Precedence"}
	c := &constraint.Precedence[*ir.Expr]{List: operands(&b, list), Values: b.values(values)}
	b.require(len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values), "has a value twice")
	return b.constraint("precedence", c)
}

// Cardinality requires values[k] to occur in the list counts[k] times. The list
// may take other values too.
func Cardinality[V, C Operand](list []Expr, values []V, counts []C) Constraint {
	b := builder{name: "Cardinality"}
	b.sameLength(len(values), "values", len(counts), "counts")
	return b.constraint("cardinality", &constraint.Cardinality[*ir.Expr]{List: operands(&b, list), Values: operands(&b, values), Occurs: operands(&b, counts)})
}

// CardinalityBetween requires values[k] to occur in the list from least[k] to most[k] times.
func CardinalityBetween(list []Expr, values, least, most []int) Constraint {
	b := builder{name: "CardinalityBetween"}
	c := &constraint.Cardinality[*ir.Expr]{List: operands(&b, list), Values: operands(&b, values)}
	if b.sameLength(len(values), "values", len(least), "lower limits") && b.sameLength(len(values), "values", len(most), "upper limits") {
		for k := range values {
			b.require(least[k] <= most[k] && most[k] >= 0, "wants %d from %d to %d times", values[k], least[k], most[k])
			lo := min(max(least[k], 0), len(list)+1)
			c.Ranges = append(c.Ranges, ir.Interval{Lo: int64(lo), Hi: int64(max(lo, min(most[k], len(list))))})
		}
	}
	return b.constraint("cardinality", c)
}

// Channel requires y[x[i]] == i for each i. So lists of one length are inverse
// permutations. y may be longer than x, or be x.
func Channel(x, y []Expr) Constraint {
	b := builder{name: "Channel"}
	b.require(len(x) <= len(y), "has %d items in its first list, more than the %d of its second", len(x), len(y))
	return b.constraint("channel", &constraint.Channel[*ir.Expr]{X: operands(&b, x), Y: operands(&b, y)})
}

// Circuit requires one tour through all of two or more nodes, in which next[i]
// follows node i.
func Circuit(next ...Expr) Constraint {
	b := builder{name: "Circuit"}
	tour := &constraint.Circuit[*ir.Expr]{Next: operands(&b, next)}
	parts := ir.All{}
	for i, e := range tour.Next {
		parts = append(parts, ir.Apply(ir.OpNe, e, ir.Const(int64(i))))
	}
	return b.constraint("circuit", append(parts, tour))
}

// Subcircuit is [Circuit], but any number of nodes may stay out of the tour by
// following themselves.
func Subcircuit(next ...Expr) Constraint {
	b := builder{name: "Subcircuit"}
	return b.constraint("circuit", &constraint.Circuit[*ir.Expr]{Next: operands(&b, next), MayBeEmpty: true})
}
