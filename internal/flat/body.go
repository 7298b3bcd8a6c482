package flat

import "github.com/regatta-solver/regatta/internal/collect"

// Body is what a global requires: a kind of package constraint over variables, or one of
// this package's forms of an expression. Any operand may be a constant (a variable with
// one value), and any variable may occur more than once.
type Body interface {
	// EachOperand visits every occurrence of a variable. Presolve renames through it.
	EachOperand(visit func(x *Var))
	// Holds reports whether the assignment satisfies it.
	Holds(values []int64) bool
}

func eachVar(visit func(x *Var), list []Var) {
	for i := range list {
		visit(&list[i])
	}
}

func valuesOf(list []Var, values []int64) []int64 {
	return collect.Map(list, func(x Var) int64 { return values[x] })
}
