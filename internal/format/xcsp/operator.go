package xcsp

import (
	"bytes"
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

// operator is an operator of XCSP3: an ir.Op, or one of those below.
type operator uint8

const (
	operatorGt operator = 64 + iota
	operatorGe
	operatorNotIn
	operatorSqr
	operatorSet
	operatorIn = operator(ir.OpIn)
	operatorEq = operator(ir.OpEq)
	operatorNe = operator(ir.OpNe)
	operatorLt = operator(ir.OpLt)
	operatorLe = operator(ir.OpLe)
)

// signature is an operator's name, and how many operands it takes.
type signature struct {
	name        string
	least, most int
}

const many = math.MaxInt

var signatures = [...]signature{
	ir.OpNeg: {"neg", 1, 1}, ir.OpAbs: {"abs", 1, 1}, ir.OpAdd: {"add", 1, many}, ir.OpSub: {"sub", 2, 2},
	ir.OpMul: {"mul", 1, many}, ir.OpDiv: {"div", 2, 2}, ir.OpMod: {"mod", 2, 2}, ir.OpPow: {"pow", 2, 2},
	ir.OpDist: {"dist", 2, 2}, ir.OpMin: {"min", 1, many}, ir.OpMax: {"max", 1, many}, ir.OpIf: {"if", 3, 3},
	ir.OpEq: {"eq", 2, many}, ir.OpNe: {"ne", 2, many}, ir.OpLt: {"lt", 2, many}, ir.OpLe: {"le", 2, many},
	ir.OpIn: {"in", 2, 2}, ir.OpNot: {"not", 1, 1}, ir.OpAnd: {"and", 1, many}, ir.OpOr: {"or", 1, many},
	ir.OpXor: {"xor", 1, many}, ir.OpIff: {"iff", 2, many}, ir.OpImp: {"imp", 2, 2},
	operatorGt: {"gt", 2, many}, operatorGe: {"ge", 2, many}, operatorNotIn: {"notin", 2, 2},
	operatorSqr: {"sqr", 1, 1}, operatorSet: {"set", 0, many},
}

func operatorNamed(name []byte) (operator, bool) {
	for op := range signatures {
		if signatures[op].name == string(name) {
			return operator(op), len(name) > 0
		}
	}
	if lower := bytes.ToLower(name); !bytes.Equal(lower, name) {
		return operatorNamed(lower)
	}
	return 0, false
}

func (op operator) isOrder() bool {
	return op == operatorLt || op == operatorLe || op == operatorGt || op == operatorGe
}

func (op operator) isMembership() bool { return op == operatorIn || op == operatorNotIn }

// call returns op over terms without parameters. It keeps the slice, and may reorder it.
func (r *reader) call(op operator, args []*ir.Expr) *ir.Expr {
	if s := &signatures[op]; len(args) < s.least || len(args) > s.most {
		r.fail("%s cannot take %d operands", s.name, len(args))
	}
	switch {
	case op == operatorSet:
		return r.setOf(args)
	case op.isMembership():
		return r.membership(op, r.operand(args[0]), args[1])
	case op.isOrder() && len(args) > 2:
		return r.over(ir.OpAnd, r.mapped(args[1:], func(i int, next *ir.Expr) *ir.Expr { return r.relate(op, args[i], next) }))
	}
	for _, a := range args {
		r.operand(a)
	}
	r.checkOperands(op, args)
	switch op {
	case operatorGt:
		op, args[0], args[1] = operatorLt, args[1], args[0]
	case operatorGe:
		op, args[0], args[1] = operatorLe, args[1], args[0]
	case operatorSqr:
		if len(args[0].Args) > 0 { // a product would double the tree at each level
			return r.apply(ir.OpPow, args[0], r.constant(2))
		}
		return r.apply(ir.OpMul, args[0], args[0])
	}
	return r.over(ir.Op(op), args)
}

// relate returns "a op b", and checks its operands.
func (r *reader) relate(op operator, a, b *ir.Expr) *ir.Expr {
	args := r.room(2)
	args[0], args[1] = a, b
	return r.call(op, args)
}

// setOf gathers terms into a set term.
func (r *reader) setOf(terms []*ir.Expr) *ir.Expr {
	var parts []ir.Interval
	var members []*ir.Expr
	for _, t := range terms {
		r.spend(2 + 2*len(t.Set))
		switch t.Op {
		case ir.OpConst:
			parts = append(parts, ir.Interval{Lo: t.Value, Hi: t.Value})
		case termSet:
			r.spend(len(t.Args))
			parts, members = append(parts, t.Set...), append(members, t.Args...)
		default:
			members = append(members, r.operand(t))
		}
	}
	set := r.setTerm(ir.Union(parts...), r.sortsOf(terms))
	set.Args = members
	return set
}

// membership tests e against a set term. Like every comparison, notin is false
// of an undefined e, so it is not the negation of in.
func (r *reader) membership(op operator, e, set *ir.Expr) *ir.Expr {
	if set.Op != termSet {
		r.fail("%s needs a set or a range", signatures[op].name)
	}
	r.checkOperands(op, []*ir.Expr{e, set})
	values, compare, join := set.Set, ir.OpEq, ir.OpOr
	if op == operatorNotIn {
		r.spend(2 * len(values))
		values, compare, join = values.Complement(), ir.OpNe, ir.OpAnd
	}
	if len(set.Args) == 0 {
		return r.in(e, values)
	}
	tests := r.mapped(set.Args, func(_ int, member *ir.Expr) *ir.Expr { return r.apply(compare, e, member) })
	if len(set.Set) > 0 {
		tests = append(tests, r.in(e, values))
	}
	if len(tests) == 1 {
		return tests[0]
	}
	return r.over(join, tests)
}
