package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// node is an expression over the network's variables that is defined in every
// solution. Equal expressions are one node, so each is compiled once. Its
// comparisons are OpEq, OpLe and OpIn; its connectives OpNot, OpAnd, OpOr and OpXor.
type node struct {
	op     ir.Op
	value  int64
	args   []*node
	set    ir.Domain
	bounds ir.Interval
	weight int64 // bounds every partial sum of its expansion into terms
	id     uint64
	next   *node // with the same hash

	variable flat.Var // that equals it; Zero until there is one
	lit      flat.Lit // that is true when it is
	hasLit   bool
}

func (n *node) isConst() bool { return n.op == ir.OpConst }

// boolean reports whether the node is 0 or 1.
func (n *node) boolean() bool { return n.bounds.Lo >= 0 && n.bounds.Hi <= 1 }

func (f *flattener) number(v int64) *node { return f.intern(node{op: ir.OpConst, value: v}) }

func (f *flattener) truth(b bool) *node {
	if b {
		return f.number(1)
	}
	return f.number(0)
}

func (f *flattener) leaf(x flat.Var) *node {
	b := f.Domains[x].Hull()
	if b.Lo == b.Hi {
		return f.number(b.Lo)
	}
	for int(x) >= len(f.leaves) {
		f.leaves = append(f.leaves, nil)
	}
	if f.leaves[x] == nil {
		f.nodeCount++
		f.leaves[x] = &node{op: ir.OpVar, value: int64(x), variable: x, id: f.nodeCount, weight: b.Magnitude()}
	}
	f.leaves[x].bounds = b
	return f.leaves[x]
}

func (f *flattener) intern(n node) *node {
	f.poll()
	hash := flat.Mix(uint64(n.op)<<56, uint64(n.value))
	for _, a := range n.args {
		hash = flat.Mix(hash, a.id)
	}
	for _, part := range n.set {
		hash = flat.Mix(flat.Mix(hash, uint64(part.Lo)), uint64(part.Hi))
	}
	first := f.nodes[hash]
	for old := first; old != nil; old = old.next {
		if old.op == n.op && old.value == n.value && slices.Equal(old.args, n.args) && slices.Equal(old.set, n.set) {
			return old
		}
	}
	fresh := new(node)
	*fresh = n
	f.nodeCount++
	fresh.id, fresh.next = f.nodeCount, first
	fresh.measure()
	f.nodes[hash] = fresh
	return fresh
}

// measure sets bounds and weight.
func (n *node) measure() {
	if n.isConst() {
		n.bounds, n.weight = ir.Interval{Lo: n.value, Hi: n.value}, max(n.value, -n.value)
		return
	}
	var room [8]ir.Interval
	args := room[:0]
	for _, a := range n.args {
		args = append(args, a.bounds)
	}
	var safe bool
	if n.bounds, safe = n.op.Bounds(args); !safe {
		// Terms moved across a comparison may add up to twice the limit.
		n.bounds = ir.Interval{Lo: -2 * ir.Limit, Hi: 2 * ir.Limit}
	}
	if n.op == ir.OpMul && n.args[0] == n.args[1] {
		n.bounds.Lo = max(n.bounds.Lo, 0)
	}
	if n.op == ir.OpSub {
		// A distance's inner difference may be twice as large as any value of the problem.
		n.bounds = ir.Interval{Lo: args[0].Lo - args[1].Hi, Hi: args[0].Hi - args[1].Lo}
	}
	n.weight = n.bounds.Magnitude()
	switch {
	case n.op == ir.OpMul && n.args[0].isConst():
		n.weight = ir.Product(n.args[0].weight, n.args[1].weight)
	case n.isSum():
		n.weight = 0
		for _, a := range n.args {
			n.weight = min(n.weight+a.weight, ir.Infinity)
		}
	}
}

// isSum reports whether the root of the node is a linear operation.
func (n *node) isSum() bool {
	return n.op == ir.OpAdd || n.op == ir.OpSub || n.op == ir.OpNeg || n.op == ir.OpMul && n.args[0].isConst()
}

// apply returns op over args, simplified. It may keep and change the slice.
func (f *flattener) apply(op ir.Op, args ...*node) *node {
	switch op {
	case ir.OpNot:
		if args[0].op == ir.OpNot {
			return args[0].args[0]
		}
	case ir.OpAnd, ir.OpOr:
		return f.connective(op, args)
	case ir.OpEq, ir.OpLe:
		if n := f.comparison(op, args[0], args[1]); n != nil {
			return n
		}
	case ir.OpMul:
		return f.multiply(args[0], args[1])
	case ir.OpDist:
		if f.precedes(args[0], args[1]) {
			return f.gap(args[0], args[1])
		} else if f.precedes(args[1], args[0]) {
			return f.gap(args[1], args[0])
		}
		return f.apply(ir.OpAbs, f.apply(ir.OpSub, args...))
	case ir.OpAbs:
		if args[0].bounds.Lo >= 0 {
			return args[0]
		}
	case ir.OpAdd, ir.OpMin, ir.OpMax:
		if len(args) == 1 {
			return args[0]
		}
		if op != ir.OpAdd && !slices.ContainsFunc(args, func(a *node) bool { return !a.boolean() }) {
			return f.connective(map[ir.Op]ir.Op{ir.OpMin: ir.OpAnd, ir.OpMax: ir.OpOr}[op], args)
		}
	case ir.OpElement:
		if at := args[0]; at.isConst() {
			return args[1+max(0, min(at.value, int64(len(args)-2)))]
		}
	}
	return f.folded(node{op: op, args: args})
}

// folded interns a node, or returns its value if it has only one.
func (f *flattener) folded(n node) *node {
	if !slices.ContainsFunc(n.args, func(a *node) bool { return !a.isConst() }) {
		v, _ := n.expr(nil).Eval(nil) // undefined only where a guard has already failed
		return f.number(v)
	}
	interned := f.intern(n)
	if b := interned.bounds; b.Lo == b.Hi {
		return f.number(b.Lo)
	}
	return interned
}

// gap returns after - before, which is known not to be negative.
func (f *flattener) gap(before, after *node) *node {
	n := f.apply(ir.OpSub, after, before)
	if !n.isConst() {
		n.bounds.Lo = max(n.bounds.Lo, min(0, n.bounds.Hi))
	}
	return n
}

func (f *flattener) not(n *node) *node { return f.apply(ir.OpNot, n) }

func (f *flattener) choose(condition, then, otherwise *node) *node {
	return f.apply(ir.OpElement, condition, otherwise, then)
}

func (f *flattener) in(n *node, set ir.Domain) *node {
	set = set.Intersect(ir.Range(n.bounds.Lo, n.bounds.Hi))
	switch {
	case len(set) == 0 || set[0] == n.bounds:
		return f.truth(len(set) > 0)
	case set.Min() == set.Max():
		return f.apply(ir.OpEq, n, f.number(set.Min()))
	case len(set) == 1 && set.Min() == n.bounds.Lo:
		return f.apply(ir.OpLe, n, f.number(set.Max()))
	case len(set) == 1 && set.Max() == n.bounds.Hi:
		return f.apply(ir.OpLe, f.number(set.Min()), n)
	}
	return f.folded(node{op: ir.OpIn, args: []*node{n}, set: set})
}

func (f *flattener) connective(op ir.Op, args []*node) *node {
	decisive := f.truth(op == ir.OpOr)
	open := make([]*node, 0, len(args))
	for _, a := range args {
		switch {
		case a == decisive:
			return decisive
		case a.op == op:
			open = append(open, a.args...)
		case !a.isConst():
			open = append(open, a)
		}
	}
	if len(open) == 1 {
		return open[0]
	}
	return f.folded(node{op: op, args: open})
}

func (f *flattener) multiply(a, b *node) *node {
	if b.isConst() {
		a, b = b, a
	}
	switch {
	case a.isConst() && a.value == 0:
		return a
	case a.isConst() && a.value == 1:
		return b
	case a.boolean() && b.boolean():
		return f.apply(ir.OpAnd, a, b)
	case !a.isConst() && a.id > b.id:
		a, b = b, a
	}
	return f.folded(node{op: ir.OpMul, args: []*node{a, b}})
}

// comparison returns a simpler form of a = b or a <= b, or nil.
func (f *flattener) comparison(op ir.Op, a, b *node) *node {
	switch {
	case a == b || op == ir.OpLe && a.bounds.Hi <= b.bounds.Lo:
		return f.truth(true)
	case a.bounds.Lo > b.bounds.Hi || op == ir.OpEq && a.bounds.Hi < b.bounds.Lo:
		return f.truth(false)
	case op == ir.OpEq && a.isConst():
		return f.apply(op, b, a)
	case a.boolean() && b.isConst() && b.value == 0:
		return f.not(a)
	case op == ir.OpEq && a.boolean() && b.isConst():
		return a
	case op == ir.OpLe && a.isConst() && b.boolean():
		return b
	case a.op == ir.OpAbs && b.isConst():
		inner, opposite := a.args[0], f.number(-b.value)
		if op == ir.OpEq {
			return f.apply(ir.OpOr, f.apply(op, inner, b), f.apply(op, inner, opposite))
		}
		return f.apply(ir.OpAnd, f.apply(op, inner, b), f.apply(op, opposite, inner))
	case op == ir.OpLe && a.isConst() && b.op == ir.OpAbs:
		return f.not(f.apply(op, b, f.number(a.value-1)))
	}
	return nil
}

// expr returns the node as an expression whose variable i is scope[i].
func (n *node) expr(scope []flat.Var) *ir.Expr {
	if n.op == ir.OpVar {
		return ir.Var(slices.Index(scope, n.variable))
	}
	e := &ir.Expr{Op: n.op, Value: n.value, Set: n.set, Args: make([]*ir.Expr, len(n.args))}
	for i, a := range n.args {
		e.Args[i] = a.expr(scope)
	}
	return e
}

// scope appends the node's variables that vars lacks. It gives up, and reports
// false, past the limit.
func (n *node) scope(vars []flat.Var, limit int) ([]flat.Var, bool) {
	if n.op == ir.OpVar && !slices.Contains(vars, n.variable) {
		return append(vars, n.variable), len(vars) < limit
	}
	for _, a := range n.args {
		var within bool
		if vars, within = a.scope(vars, limit); !within {
			return vars, false
		}
	}
	return vars, true
}

// has reports whether the node, or one inside it, passes the test.
func (n *node) has(test func(*node) bool) bool {
	return test(n) || slices.ContainsFunc(n.args, func(a *node) bool { return a.has(test) })
}
