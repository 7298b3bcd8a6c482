package ir

// Op is the operator at the root of an expression.
type Op uint8

// The operators. Those from OpEq on are Boolean: they give 0 or 1, and 0 when
// an integer operand is undefined.
const (
	OpConst   Op = iota // Value
	OpVar               // the variable whose index is Value
	OpNeg               // -a
	OpAbs               // |a|
	OpAdd               // a + b + ...; 0 when empty
	OpSub               // a - b
	OpMul               // a * b * ...; 1 when empty
	OpDiv               // a / b toward zero; undefined when b = 0
	OpMod               // a - b*(a/b); undefined when b = 0
	OpPow               // a^b; for b < 0 it is 1 / a^-b, undefined when a = 0
	OpDist              // |a - b|
	OpMin               // least operand; undefined when empty
	OpMax               // greatest operand; undefined when empty
	OpIf                // b if a, else c; only the branch taken need be defined
	OpElement           // Args[1+a]; undefined when a is out of range or any operand is undefined
	OpNValues           // how many distinct values outside Set the operands take
	OpEq                // all operands equal
	OpNe                // operands pairwise different
	OpLt                // a < b
	OpLe                // a <= b
	OpIn                // a in Set
	OpNot               // not a
	OpAnd               // true when empty
	OpOr                // false when empty
	OpXor               // an odd number of operands hold
	OpIff               // all operands hold, or none does
	OpImp               // a implies b
)

// Expr is an immutable integer expression. Where a truth value is needed, an
// operand counts as true when it is defined and not zero.
type Expr struct {
	Op    Op
	Value int64
	Args  []*Expr
	Set   Domain
}

// Const returns the constant v.
func Const(v int64) *Expr { return &Expr{Op: OpConst, Value: v} }

// Var returns the variable with the given index in Problem.Vars.
func Var(index int) *Expr { return &Expr{Op: OpVar, Value: int64(index)} }

// Apply returns op over args. It keeps the slice.
func Apply(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

// In returns the test that a is in set.
func In(a *Expr, set Domain) *Expr { return &Expr{Op: OpIn, Args: []*Expr{a}, Set: set} }

// Element returns list[index-base].
func Element(list []*Expr, index *Expr, base int64) *Expr {
	if base != 0 {
		index = Apply(OpSub, index, Const(base))
	}
	return Apply(OpElement, append([]*Expr{index}, list...)...)
}

// NValues returns the number of distinct values of list that are not in except.
func NValues(list []*Expr, except Domain) *Expr {
	return &Expr{Op: OpNValues, Args: list, Set: except}
}

// IsBool reports whether the operator is Boolean.
func (op Op) IsBool() bool { return op >= OpEq }

// EachVar calls visit with the index of each variable occurrence.
func (e *Expr) EachVar(visit func(index int)) {
	if e.Op == OpVar {
		visit(int(e.Value))
	}
	for _, a := range e.Args {
		a.EachVar(visit)
	}
}

// Holds reports whether the expression is true under the assignment.
func (e *Expr) Holds(values []int64) bool {
	v, defined := e.Eval(values)
	return defined && v != 0
}

// EachOperand makes an expression a [Body]: the constraint that it is true.
func (e *Expr) EachOperand(visit func(**Expr)) { visit(&e) }

// Expr makes an expression an operand of a global.
func (e *Expr) Expr() *Expr { return e }

// Renamed returns a copy with each variable replaced by another.
func (e *Expr) Renamed(variable func(index int) int) *Expr {
	switch e.Op {
	case OpConst:
		return e
	case OpVar:
		return Var(variable(int(e.Value)))
	}
	return e.Mapped(func(a *Expr) *Expr { return a.Renamed(variable) })
}

// Mapped returns a copy of e with f applied to each operand.
func (e *Expr) Mapped(f func(*Expr) *Expr) *Expr {
	result := *e
	result.Args = make([]*Expr, len(e.Args))
	for i, a := range e.Args {
		result.Args[i] = f(a)
	}
	return &result
}
