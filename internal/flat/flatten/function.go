package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// variable returns a variable that equals the node.
func (f *flattener) variable(n *node) flat.Var {
	switch {
	case n.variable != flat.Zero:
	case n.isConst():
		n.variable = f.constant(n.value)
	case n.op.IsBool():
		n.variable = f.indicator(f.literal(n))
	case n.isSum():
		n.variable = f.sumVariable(f.linear(n))
		f.confineToBounds(n.variable, n)
	default:
		f.define(n, flat.NoVar)
	}
	return n.variable
}

// confineToBounds must be applied to an existing variable that is to stand for a
// node. Overflow was ruled out from the node's bounds, and the variable's may be wider.
func (f *flattener) confineToBounds(x flat.Var, n *node) {
	f.clause(flat.GE(x, n.bounds.Lo))
	f.clause(flat.LE(x, n.bounds.Hi))
}

func (f *flattener) variables(nodes []*node) []flat.Var { return collect.Map(nodes, f.variable) }

// isFunction reports whether the node needs a variable that it does not have yet.
func (n *node) isFunction() bool {
	return n.variable == flat.Zero && !n.isConst() && !n.isSum() && !n.op.IsBool()
}

// shortcut posts a comparison with a function without a variable in between, if it can.
func (f *flattener) shortcut(n *node, want bool) bool {
	a, b := n.args[0], n.args[1]
	if n.op == ir.OpLe {
		return f.shortcutBound(a, b, want)
	}
	if !b.isFunction() {
		a, b = b, a
	}
	if !want || !b.isFunction() || a.isFunction() {
		return false
	}
	result := f.variable(a)
	if !b.isFunction() {
		return false // a contains b
	}
	f.confineToBounds(result, b)
	f.noteDefinition(result, b)
	f.define(b, result)
	return true
}

// countsValues reports whether the node is an nValues that has operands, no
// exceptions and no variable yet.
func (n *node) countsValues() bool {
	return n.op == ir.OpNValues && len(n.args) > 0 && len(n.set) == 0 && n.isFunction()
}

// shortcutBound turns a bound on a maximum or minimum into one on each operand,
// and "at least two values" into not-all-equal.
func (f *flattener) shortcutBound(a, b *node, want bool) bool {
	spreads := func(n *node, op ir.Op) bool { return n.op == op && n.isFunction() }
	left, right := ir.OpMax, ir.OpMin
	if !want {
		left, right = right, left
	}
	switch {
	case want && b.countsValues() && a.isConst() && a.value == 2:
		f.global(&flat.NotAllEqual{List: f.variables(b.args)})
	case !want && a.countsValues() && b.isConst() && b.value == 1:
		f.global(&flat.NotAllEqual{List: f.variables(a.args)})
	case spreads(a, left):
		for _, each := range a.args {
			f.enforce(flat.True(), f.apply(ir.OpLe, each, b), want)
		}
	case spreads(b, right):
		for _, each := range b.args {
			f.enforce(flat.True(), f.apply(ir.OpLe, a, each), want)
		}
	default:
		return false
	}
	return true
}

// define makes result, or a new variable if that is NoVar, equal to a function.
func (f *flattener) define(n *node, result flat.Var) {
	if result == flat.Zero {
		result = f.newVar(ir.Range(0, 0)) // Zero would read as "no variable yet"
	}
	if x, ok := f.tabulateFunction(n, result); ok {
		n.variable = x
		return
	}
	flattened := f.flattened(n)
	if flattened != n && n.op != ir.OpElement && flattened.op == n.op && flattened.isFunction() {
		if x, ok := f.tabulateFunction(flattened, result); ok {
			n.variable = x
			return
		}
	}
	if result == flat.NoVar {
		result = f.newVar(f.image(n))
	}
	n.variable = result
	switch n.op {
	case ir.OpAbs:
		x := f.signedView(n.args[0])
		f.clause(flat.GE(result, 0))
		f.global(&flat.Maximum{Result: flat.View{Var: result}, List: []flat.View{x, x.Neg()}})
	case ir.OpMin, ir.OpMax:
		f.defineExtremum(n, result)
	case ir.OpMul:
		f.defineProduct(n.args[0], n.args[1], result)
	case ir.OpDiv, ir.OpMod:
		f.defineDivision(n, result)
	case ir.OpPow:
		f.definePower(n.args[0], n.args[1], result)
	case ir.OpElement:
		f.defineElement(n.args[0], n.args[1:], result)
	default:
		f.global(&flat.NValues{List: f.variables(n.args), Except: n.set, Result: result})
	}
}

// flattened returns the node with variables in place of the functions inside it,
// which may have far fewer values than their operands.
func (f *flattener) flattened(n *node) *node {
	args := slices.Clone(n.args)
	for i, a := range args {
		if a.isSum() {
			args[i] = f.flattened(a)
		} else if isIrregular(a) {
			args[i] = f.leaf(f.variable(a))
		}
	}
	if slices.Equal(args, n.args) || n.op == ir.OpNValues {
		return n
	}
	return f.apply(n.op, args...)
}

// image returns a domain that holds every value of a function.
func (f *flattener) image(n *node) ir.Domain {
	if n.op != ir.OpElement {
		return ir.Range(n.bounds.Lo, n.bounds.Hi)
	}
	return ir.Union(collect.Map(n.args[1:], func(entry *node) ir.Interval { return entry.bounds })...)
}

func (f *flattener) defineExtremum(n *node, result flat.Var) {
	top := flat.View{Var: result, Negated: n.op == ir.OpMin}
	list := collect.Map(n.args, f.signedView)
	if top.Negated {
		list = collect.Map(list, flat.View.Neg)
	}
	f.global(&flat.Maximum{Result: top, List: list})
}

func (f *flattener) defineProduct(a, b *node, result flat.Var) {
	if b.boolean() {
		a, b = b, a
	}
	if a.boolean() {
		f.defineElement(a, []*node{f.number(0), b}, result)
	} else {
		f.operation(ir.OpMul, a, b, result)
	}
}

// defineDivision posts dividend = quotient*divisor + remainder, once for both.
func (f *flattener) defineDivision(n *node, result flat.Var) {
	a, b := n.args[0], n.args[1]
	twin := f.intern(node{op: ir.OpDiv + ir.OpMod - n.op, args: n.args})
	quotient, remainder := n, twin
	if n.op == ir.OpMod {
		quotient, remainder = twin, n
	}
	if twin.variable == flat.Zero {
		twin.variable = f.newVar(ir.Range(twin.bounds.Lo, twin.bounds.Hi))
	}
	f.enforceIn(flat.True(), result, ir.Range(n.bounds.Lo, n.bounds.Hi), true)
	q, r, dividend := f.leaf(quotient.variable), f.leaf(remainder.variable), f.leaf(f.variable(a))
	if !b.isConst() {
		b = f.leaf(f.variable(b))
	}
	if q.bounds.Magnitude() > ir.Limit/max(b.bounds.Magnitude(), 1) {
		f.operation(n.op, a, b, result)
		f.operation(twin.op, a, b, twin.variable)
		return
	}
	f.enforceSum(flat.True(), ir.OpEq, f.difference(f.apply(ir.OpSub, dividend, r), f.apply(ir.OpMul, q, b)), true)
	f.enforce(flat.True(), f.apply(ir.OpLe, f.apply(ir.OpAbs, b), f.apply(ir.OpAbs, r)), false)
	f.clause(flat.LE(f.variable(a), -1), flat.GE(remainder.variable, 0))
	f.clause(flat.GE(f.variable(a), 1), flat.LE(remainder.variable, 0))
}

func (f *flattener) definePower(base, exponent *node, result flat.Var) {
	if !exponent.isConst() || exponent.value < 0 || exponent.value > 64 {
		f.operation(ir.OpPow, base, exponent, result)
		return
	}
	product := f.number(1)
	for range exponent.value {
		product = f.apply(ir.OpMul, product, base)
	}
	f.require(f.apply(ir.OpEq, f.leaf(result), product))
}

func (f *flattener) defineElement(index *node, list []*node, result flat.Var) {
	at := f.shifted(index)
	if slices.ContainsFunc(list, func(n *node) bool { return !n.isConst() }) {
		f.global(&flat.Element{Index: at, List: f.variables(list), Result: result})
		return
	}
	f.lookUp(at, collect.Map(list, func(n *node) int64 { return n.value }), result)
}

// lookUp makes result equal values[index].
func (f *flattener) lookUp(index flat.Shifted, values []int64, result flat.Var) {
	f.global(&flat.Lookup{Index: index, Values: f.shared(values), Result: result})
}

func (f *flattener) operation(op ir.Op, a, b *node, result flat.Var) {
	f.global(&flat.Operation{Op: op, A: f.variable(a), B: f.variable(b), Result: result})
}

// shared returns an earlier list with the same values, if there is one.
func (f *flattener) shared(values []int64) []int64 {
	var hash uint64
	for _, v := range values {
		hash = flat.Mix(hash, uint64(v))
	}
	if earlier := f.valueLists[hash]; slices.Equal(earlier, values) {
		return earlier
	}
	f.valueLists[hash] = values
	return values
}
