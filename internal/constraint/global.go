package constraint

import (
	"github.com/regatta-solver/regatta/internal/ir"
)

// Operand is what a constraint is stated over: an expression, or a variable of a flat model.
type Operand interface {
	comparable
	// Eval returns the value under an assignment, and whether it is defined.
	Eval(values []int64) (int64, bool)
	Expr() *ir.Expr
}

// Global is a constraint of some kind. One with an undefined operand is false.
type Global[T Operand] interface {
	// Name is the kind's, for people.
	Name() string
	// EachOperand visits every operand. Presolve renames through it.
	EachOperand(visit func(x *T))
	// WellFormed reports whether the arguments fit each other, which all else takes for granted.
	WellFormed() bool
	// Holds reports whether the assignment satisfies it.
	Holds(values []int64) bool

	// Rules returns tests that together mean the same, where the operands are defined.
	Rules() []*ir.Expr
	// Nodes bounds the nodes of those, counted as in a tree.
	Nodes() int64
}

// Kinds returns an empty constraint of each kind. Stored problems hold a kind's place in
// this list and its fields in their order, so both are fixed once released.
func Kinds[T Operand]() []Global[T] {
	return []Global[T]{
		new(AllDifferent[T]), new(Table[T]), new(Regular[T]), new(Lex[T]), new(Precedence[T]),
		new(Channel[T]), new(Circuit[T]), new(BinPacking[T]), new(DifferentRows[T]),
		new(Cardinality[T]), new(NoOverlap[T]), new(Cumulative[T]), new(Custom[T]),
		new(Sequence[T]), new(Accumulation[T]), new(Disjunctive[T]),
		new(Calendar[T]), new(Setups[T]), new(Total[T]), new(Pauses[T]),
	}
}

func each[T Operand](visit func(*T), lists ...[]T) {
	for _, list := range lists {
		for i := range list {
			visit(&list[i])
		}
	}
}

// evalAll evaluates the operands of the lists in turn, and reports whether all are defined.
func evalAll[T Operand](values []int64, lists ...[]T) ([]int64, bool) {
	results := make([]int64, 0, len(lists)*len(lists[0]))
	for _, list := range lists {
		for _, x := range list {
			v, defined := x.Eval(values)
			if !defined {
				return nil, false
			}
			results = append(results, v)
		}
	}
	return results, true
}

// positions returns the n values from base on.
func positions(base int64, n int) ir.Interval { return ir.Interval{Lo: base, Hi: base + int64(n) - 1} }
