package model

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Expr is an immutable integer expression: a variable, a constant or a
// computation. Two that are the same variable are ==. The zero Expr is no
// expression, and using it is a mistake.
type Expr ir.Term

// Operand is an expression or a number.
type Operand interface{ Expr | int | int64 }

// String returns the name of a variable, or "expression" for anything else.
func (e Expr) String() string {
	node, owner, mistake := ir.Term(e).Open()
	if mistake != nil || node.Op != ir.OpVar {
		return "expression"
	}
	return (*Model)(owner).problem().Vars[node.Value].Name
}

// Const returns a number as an expression.
func Const[T int | int64](v T) Expr {
	if int64(v) < -ir.Limit || int64(v) > ir.Limit {
		return Expr(ir.Spoiled(mistakef("the number %d is past ±2^60", v)))
	}
	if 0 <= v && int64(v) < int64(len(smallNumbers)) {
		return Expr(ir.NewTerm(nil, &smallNumbers[v]))
	}
	return Expr(ir.NewTerm(nil, ir.Const(int64(v))))
}

// smallNumbers never changes. All models share it, since numbers are most of the nodes of a large one.
var smallNumbers = func() (nodes [256]ir.Expr) {
	for v := range nodes {
		nodes[v] = *ir.Const(int64(v))
	}
	return nodes
}()

// Neg returns -a.
func Neg(a Expr) Expr { return apply("Neg", ir.OpNeg, a) }

// Abs returns |a|.
func Abs(a Expr) Expr { return apply("Abs", ir.OpAbs, a) }

// Add returns a + b.
func Add[A, B Operand](a A, b B) Expr { return apply("Add", ir.OpAdd, exprOf(a), exprOf(b)) }

// Sub returns a - b.
func Sub[A, B Operand](a A, b B) Expr { return apply("Sub", ir.OpSub, exprOf(a), exprOf(b)) }

// Mul returns a * b.
func Mul[A, B Operand](a A, b B) Expr { return apply("Mul", ir.OpMul, exprOf(a), exprOf(b)) }

// Div returns a / b, truncated as in Go. It is undefined when b is 0.
func Div[A, B Operand](a A, b B) Expr { return apply("Div", ir.OpDiv, exprOf(a), exprOf(b)) }

// Mod returns a % b, with the sign of a as in Go. It is undefined when b is 0.
func Mod[A, B Operand](a A, b B) Expr { return apply("Mod", ir.OpMod, exprOf(a), exprOf(b)) }

// Pow returns a to the power b. For a negative b, that is Div(1, Pow(a, -b)).
func Pow[A, B Operand](a A, b B) Expr { return apply("Pow", ir.OpPow, exprOf(a), exprOf(b)) }

// Dist returns |a - b|.
func Dist[A, B Operand](a A, b B) Expr { return apply("Dist", ir.OpDist, exprOf(a), exprOf(b)) }

// IfElse returns a where the condition holds, and b elsewhere. Only the one
// chosen need be defined.
func IfElse[A, B Operand](condition Expr, a A, b B) Expr {
	return apply("IfElse", ir.OpIf, condition, exprOf(a), exprOf(b))
}

// Sum returns the sum of the terms.
func Sum(terms ...Expr) Expr { return apply("Sum", ir.OpAdd, terms...) }

// Product returns the product of the factors.
func Product(factors ...Expr) Expr { return apply("Product", ir.OpMul, factors...) }

// Dot returns the sum of coefficients[i] * terms[i].
func Dot[T Operand](coefficients []T, terms []Expr) Expr {
	b := builder{name: "Dot"}
	factors, products := operands(&b, coefficients), operands(&b, terms)
	if b.sameLength(len(factors), "coefficients", len(terms), "terms") {
		for i, e := range products {
			products[i] = ir.Apply(ir.OpMul, factors[i], e)
		}
	}
	return b.expr(ir.Apply(ir.OpAdd, products...))
}

// Min returns the least value of a list that is not empty.
func Min(list ...Expr) Expr { return extremum("Min", ir.OpMin, list) }

// Max returns the greatest value of a list that is not empty.
func Max(list ...Expr) Expr { return extremum("Max", ir.OpMax, list) }

func extremum(name string, op ir.Op, list []Expr) Expr {
	b := builder{name: name}
	b.require(len(list) > 0, "needs at least one operand")
	return b.expr(ir.Apply(op, operands(&b, list)...))
}

// ArgMin returns the first index at which the list has its least value.
func ArgMin(list ...Expr) Expr { return firstIndex(list, extremum("ArgMin", ir.OpMin, list)) }

// ArgMax returns the first index at which the list has its greatest value.
func ArgMax(list ...Expr) Expr { return firstIndex(list, extremum("ArgMax", ir.OpMax, list)) }

func firstIndex(list []Expr, value Expr) Expr {
	if len(list) == 0 {
		return value
	}
	candidates := make([]Expr, len(list))
	for i, e := range list {
		candidates[i] = IfElse(Eq(e, value), i, len(list))
	}
	// An undefined list matches nowhere, and so gives an index out of range.
	indices := make([]int, len(list))
	for i := range indices {
		indices[i] = i
	}
	return Element(indices, Min(candidates...))
}

// Element returns list[index]. It is undefined when the index is out of range.
func Element[T Operand](list []T, index Expr) Expr {
	b := builder{name: "Element"}
	b.require(len(list) > 0, "needs a list that is not empty")
	return b.expr(ir.Element(operands(&b, list), b.one(index), 0))
}

// GridElement returns grid[row][column]. It is undefined when either is out of range.
func GridElement[T Operand](grid [][]T, row, column Expr) Expr {
	b := builder{name: "GridElement"}
	cells := rectangle(&b, grid)
	if !b.require(len(grid) > 0 && len(grid[0]) > 0, "needs a grid that is not empty") {
		return b.expr(nil)
	}
	width := len(grid[0])
	index := Add(Mul(width, row), column)
	if within := b.bounds(b.one(column)); within.Lo < 0 || within.Hi >= int64(width) {
		index = IfElse(Between(column, 0, width-1), index, -1)
	}
	return b.expr(ir.Element(slices.Concat(cells...), b.one(index), 0))
}

// bounds holds every value of an expression. A side on which a file left a variable
// unbounded counts as the limit.
func (b *builder) bounds(e *ir.Expr) ir.Interval {
	if b.owner != nil && b.owner.HasOptionalPlaces() {
		e = b.owner.ZeroIfLeftOut(e) // as the model will hold it
	}
	within, safe := e.Bounds(func(variable int) ir.Interval {
		if b.mistake != nil {
			return ir.Interval{}
		}
		p := (*Model)(b.owner).problem()
		hull := p.Hull(variable)
		if p.Vars[variable].OpenBelow {
			hull.Lo = -ir.Limit
		}
		if p.Vars[variable].OpenAbove {
			hull.Hi = ir.Limit
		}
		return hull
	})
	if !safe {
		return ir.Interval{Lo: -ir.Limit, Hi: ir.Limit}
	}
	return within
}

func rectangle[T Operand](b *builder, grid [][]T) [][]*ir.Expr {
	rows := make([][]*ir.Expr, len(grid))
	for r, row := range grid {
		b.sameLength(len(grid[0]), "items in its first row", len(row), "in another")
		rows[r] = operands(b, row)
	}
	return rows
}

// Count returns how many items of the list equal one of the values.
func Count[T Operand](list []Expr, values ...T) Expr {
	b := builder{name: "Count"}
	hits, wanted := operands(&b, list), operands(&b, values)
	var numbers []int64
	for _, v := range wanted {
		if v.Op == ir.OpConst {
			numbers = append(numbers, v.Value)
		}
	}
	set := ir.DomainOf(numbers...)
	for i, e := range hits {
		switch {
		case len(wanted) == 1:
			hits[i] = ir.Apply(ir.OpEq, e, wanted[0])
		case len(numbers) == len(wanted):
			hits[i] = ir.In(e, set)
		default:
			hits[i] = ir.Apply(ir.OpOr)
			for _, v := range wanted {
				hits[i].Args = append(hits[i].Args, ir.Apply(ir.OpEq, e, v))
			}
		}
	}
	return b.expr(ir.Apply(ir.OpAdd, hits...))
}

// NValues returns how many different values the list takes, apart from those in except.
func NValues(list []Expr, except ...int) Expr {
	b := builder{name: "NValues"}
	return b.expr(ir.NValues(operands(&b, list), ir.DomainOf(b.values(except)...)))
}
