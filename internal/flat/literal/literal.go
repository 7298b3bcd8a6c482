// Package literal has the variables and predicates that the flat model and the
// engine both speak in.
package literal

import (
	"fmt"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Var is a variable of a flat model, and of the network made from it.
type Var int32

// Eval makes a variable an operand of a global.
func (x Var) Eval(values []int64) (int64, bool) { return values[x], true }

// Expr returns the expression that stands for x in a definition.
func (x Var) Expr() *ir.Expr { return ir.Var(int(x)) }

// Zero is fixed to 0 in every model.
const Zero Var = 0

// NoVar is the absence of a variable.
const NoVar Var = -1

// Op is the relation that a literal states.
type Op uint8

// The relations.
const (
	OpGE Op = iota
	OpLE
	OpEQ
	OpNE
)

// Lit is a predicate on one variable. The zero Lit is true.
type Lit struct {
	Value int64
	Var   Var
	Op    Op
}

// Not returns the negation.
func (l Lit) Not() Lit {
	switch l.Op {
	case OpGE:
		l.Value--
	case OpLE:
		l.Value++
	}
	l.Op ^= 1
	return l
}

// Accepts reports whether the literal holds when its variable is v.
func (l Lit) Accepts(v int64) bool {
	switch l.Op {
	case OpGE:
		return v >= l.Value
	case OpLE:
		return v <= l.Value
	}
	return (v == l.Value) == (l.Op == OpEQ)
}

func (l Lit) String() string {
	return fmt.Sprintf("x%d%s%d", l.Var, [...]string{">=", "<=", "=", "!="}[l.Op], l.Value)
}
