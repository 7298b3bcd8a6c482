package ir

import (
	"fmt"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
)

// Name returns the operator's name, which is that of XCSP3 where it has one.
func (op Op) Name() string {
	return [...]string{
		OpNeg: "neg", OpAbs: "abs", OpAdd: "add", OpSub: "sub", OpMul: "mul", OpDiv: "div", OpMod: "mod", OpPow: "pow",
		OpDist: "dist", OpMin: "min", OpMax: "max", OpIf: "if", OpElement: "element", OpNValues: "nValues",
		OpEq: "eq", OpNe: "ne", OpLt: "lt", OpLe: "le", OpIn: "in",
		OpNot: "not", OpAnd: "and", OpOr: "or", OpXor: "xor", OpIff: "iff", OpImp: "imp",
	}[op]
}

// Text writes the expression as nested calls, with the given names for its variables.
func (e *Expr) Text(variable func(index int) string) string {
	switch e.Op {
	case OpConst:
		return fmt.Sprint(e.Value)
	case OpVar:
		return variable(int(e.Value))
	}
	args := collect.Map(e.Args, func(a *Expr) string { return a.Text(variable) })
	if len(e.Set) > 0 {
		args = append(args, "{"+e.Set.Text()+"}")
	}
	return e.Op.Name() + "(" + strings.Join(args, ", ") + ")"
}

func (e *Expr) String() string { return e.Text(func(i int) string { return fmt.Sprint("x", i) }) }

// Text writes the intervals, with spaces between them.
func (d Domain) Text() string { return strings.Join(collect.Map(d, Interval.String), " ") }
