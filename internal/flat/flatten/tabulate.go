package flatten

import (
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// The most assignments that are enumerated for one expression.
const (
	unaryLimit    = 1 << 13
	relationLimit = 1 << 19
	bandLimit     = 1 << 16
	functionLimit = 1 << 14
	learningLimit = 1 << 12
	productLimit  = 1 << 9
)

// unary returns, for a Boolean node on one variable, the values that satisfy it.
func (f *flattener) unary(n *node) (flat.Var, ir.Domain, bool) {
	if n.op == ir.OpIn && n.args[0].op == ir.OpVar {
		return n.args[0].variable, n.set, true
	}
	if n.op == ir.OpEq || n.op == ir.OpLe {
		switch a, b := n.args[0], n.args[1]; {
		case a.op == ir.OpVar && b.isConst() && n.op == ir.OpEq:
			return a.variable, flat.Accepted(flat.EQ(a.variable, b.value)), true
		case a.op == ir.OpVar && b.isConst():
			return a.variable, flat.Accepted(flat.LE(a.variable, b.value)), true
		case a.isConst() && b.op == ir.OpVar && n.op == ir.OpLe:
			return b.variable, flat.Accepted(flat.GE(b.variable, a.value)), true
		}
	}
	var room [2]flat.Var
	scope, ok := n.scope(room[:0], 1)
	if !ok || len(scope) == 0 || f.assignments(scope) > unaryLimit || !n.has(isIrregular) && n.op <= ir.OpLe {
		return 0, nil, false
	}
	t := f.rows(n, scope, 1)
	if t == nil {
		return 0, nil, false
	}
	return scope[0], ir.DomainOf(t.Cells...), true
}

// isIrregular reports whether the root of the node is arithmetic that bounds capture badly.
func isIrregular(n *node) bool { return len(n.args) > 0 && !n.isSum() && !n.op.IsBool() }

// assignments returns the size of the variables' joint domain; it is huge if one is wide.
func (f *flattener) assignments(scope []flat.Var) int64 {
	const huge = 1 << 40
	product := int64(1)
	for _, x := range scope {
		if !f.Narrow(x) {
			return huge
		}
		product = min(product*f.Domains[x].Size(), huge)
	}
	return product
}

// graphOf asks rows for every assignment, each followed by the node's value.
const graphOf = -1

// rows returns the assignments of the scope that give the node the wanted value,
// or nil if the budget is spent. Nodes of one shape over equal domains share them.
func (f *flattener) rows(n *node, scope []flat.Var, want int64) *ir.Tuples {
	domains := f.DomainsOf(scope)
	key := flat.AppendDomain(n.appendShape(binary.AppendVarint(nil, want), scope), domains...)
	if t, exists := f.relations[string(key)]; exists {
		return t
	}
	count := f.assignments(scope)
	if count > f.evaluations {
		return nil
	}
	f.evaluations -= count
	t := &ir.Tuples{Arity: len(scope)}
	if want == graphOf {
		t.Arity++
	}
	evaluate := evaluator(n, scope)
	ir.EachAssignment(domains, func(values []int64) {
		switch v, defined := evaluate(values); {
		case !defined:
		case want == graphOf:
			t.Cells = append(append(t.Cells, values...), v)
		case v == want:
			t.Cells = append(t.Cells, values...)
		}
	})
	f.relations[string(key)] = t
	return t
}

// evaluator returns the node's value as a function of the scope's values. Unlike
// ir.Expr.Eval, it looks only at the entry that an element selects.
func evaluator(n *node, scope []flat.Var) func(values []int64) (int64, bool) {
	if !n.has(func(n *node) bool { return n.op == ir.OpElement }) {
		return n.expr(scope).Eval
	}
	args := collect.Map(n.args, func(a *node) func([]int64) (int64, bool) { return evaluator(a, scope) })
	if n.op == ir.OpElement {
		return func(values []int64) (int64, bool) {
			at, defined := args[0](values)
			if !defined || at < 0 || at >= int64(len(args)-1) {
				return 0, false
			}
			return args[1+at](values)
		}
	}
	root, operands := &ir.Expr{Op: n.op, Set: n.set}, make([]int64, len(args))
	for i := range args {
		root.Args = append(root.Args, ir.Var(i))
	}
	return func(values []int64) (int64, bool) {
		for i, arg := range args {
			var defined bool
			if operands[i], defined = arg(values); !defined {
				return 0, false
			}
		}
		return root.Eval(operands)
	}
}

func (n *node) appendShape(key []byte, scope []flat.Var) []byte {
	if key = append(key, byte(n.op)); n.op == ir.OpVar {
		return append(key, byte(slices.Index(scope, n.variable)))
	}
	key = flat.AppendDomain(binary.AppendVarint(binary.AppendVarint(key, n.value), int64(len(n.args))), n.set)
	for _, a := range n.args {
		key = a.appendShape(key, scope)
	}
	return key
}

// tabulate posts a Boolean node as a table, if that is small and stronger than its
// decomposition. If that holds only for MAC, the node stays whole until it is lowered.
func (f *flattener) tabulate(n *node, want, conjunction bool) bool {
	var room [5]flat.Var
	scope, ok := n.scope(room[:0], 4)
	if !ok || len(scope) < 2 {
		return false
	}
	worth := func(learning bool) bool {
		if conjunction && (learning || len(scope) > 2 || f.assignments(scope) > conjunctionLimit(n)) {
			return false
		}
		return f.worthTable(n, scope, want, learning)
	}
	if !worth(f.learning()) {
		return false
	}
	if f.target == anySearch && !worth(true) {
		if !want {
			n = f.not(n)
		}
		f.global(f.formula(n, scope))
		return true
	}
	t := f.rows(n, scope, f.truth(want).value)
	if t != nil {
		f.global(&constraint.Table[flat.Var]{List: slices.Clone(scope), Tuples: t})
	}
	return t != nil
}

// conjunctionLimit is small, as a conjunction decomposes well. One of inequalities and
// equalities does not.
func conjunctionLimit(n *node) int64 {
	uses := func(op ir.Op) bool { return n.has(func(part *node) bool { return part.op == op }) }
	if uses(ir.OpLe) && uses(ir.OpEq) {
		return bandLimit
	}
	return learningLimit
}

// formula returns a Boolean node as a global. Nodes of one shape share the expression.
func (f *flattener) formula(n *node, scope []flat.Var) *flat.Formula {
	key := n.appendShape(nil, scope)
	e, exists := f.shapes[string(key)]
	if !exists {
		e = n.expr(scope)
		f.shapes[string(key)] = e
	}
	return &flat.Formula{Scope: slices.Clone(scope), Expr: e}
}

func (f *flattener) worthTable(n *node, scope []flat.Var, want, learning bool) bool {
	size := f.assignments(scope)
	if size > relationLimit || len(scope) > 2 && size > learningLimit {
		return false
	}
	if n.op == ir.OpEq && want && (n.args[0].op == ir.OpVar || n.args[1].op == ir.OpVar) && (n.args[0].isFunction() || n.args[1].isFunction()) {
		return false // define does better
	}
	if n.has(isIrregular) {
		return !learning || size <= learningLimit
	}
	// Comparisons of sums, and logic over literals, propagate well as they are.
	compares := func(part *node) bool {
		if part == n || part.op < ir.OpEq || part.op > ir.OpIn {
			return false
		}
		var room [2]flat.Var
		_, single := part.scope(room[:0], 1)
		return !single
	}
	if !n.has(compares) || len(scope) > 2 {
		return false
	}
	return !learning || size <= learningLimit && n.has(func(part *node) bool { return part.op == ir.OpEq })
}

// tabulateFunction defines a function of one or two small variables by listing it.
func (f *flattener) tabulateFunction(n *node, result flat.Var) (flat.Var, bool) {
	var room [3]flat.Var
	scope, ok := n.scope(room[:0], 2)
	if !ok || len(scope) == 0 || f.assignments(scope) > functionLimit || len(scope) == 2 && !f.worthListing(n, scope, result, f.learning()) {
		return 0, false
	}
	if len(scope) == 2 && f.target == anySearch && !f.worthListing(n, scope, result, true) {
		return f.keepFunction(n, scope, result), true
	}
	t := f.rows(n, scope, graphOf)
	if t == nil || t.Len() == 0 {
		return 0, false
	}
	if result == flat.NoVar {
		result = f.newVar(ir.DomainOf(column(t, len(scope))...))
	}
	if len(scope) == 2 {
		f.addTable([]flat.Var{scope[0], scope[1], result}, t, false)
		return result, true
	}
	x, first, last := scope[0], t.Row(0), t.Row(t.Len()-1)
	values := slices.Repeat(first[1:], int(last[0]-first[0]+1))
	for i := range t.Len() {
		values[t.Row(i)[0]-first[0]] = t.Row(i)[1]
	}
	f.enforceIn(flat.True(), x, ir.DomainOf(column(t, 0)...), true)
	f.lookUp(flat.Shifted{Var: x, Offset: -first[0]}, values, result)
	return result, true
}

func (f *flattener) worthListing(n *node, scope []flat.Var, result flat.Var, learning bool) bool {
	switch {
	case result != flat.NoVar && slices.Contains(scope, result):
		return false
	case n.op == ir.OpElement:
		return !slices.ContainsFunc(n.args[1:], func(entry *node) bool { return !entry.isConst() })
	case !learning && slices.ContainsFunc(n.args, func(a *node) bool { return a.has(isIrregular) }):
		return true
	case n.op == ir.OpMin || n.op == ir.OpMax || n.op == ir.OpMul && (n.args[0].boolean() || n.args[1].boolean()):
		return false
	case n.op == ir.OpMul:
		return f.assignments(scope) <= productLimit
	}
	return f.assignments(scope) <= learningLimit
}

// keepFunction posts result = n whole, and returns the result, which it may create.
func (f *flattener) keepFunction(n *node, scope []flat.Var, result flat.Var) flat.Var {
	if result == flat.NoVar {
		result = f.newVar(f.image(n))
	}
	equation := &node{op: ir.OpEq, args: []*node{{op: ir.OpVar, variable: result}, n}}
	f.global(f.formula(equation, append(slices.Clone(scope), result)))
	return result
}
