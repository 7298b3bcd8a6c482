package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// require makes a Boolean node true in every solution.
func (f *flattener) require(n *node) { f.enforce(flat.True(), n, true) }

// enforce gives a Boolean node the wanted truth value whenever a literal holds.
func (f *flattener) enforce(when flat.Lit, n *node, want bool) {
	switch {
	case f.Entails(when.Not()) || f.stop.Load():
	case n.op == ir.OpNot:
		f.enforce(when, n.args[0], !want)
	case !n.op.IsBool() || n.hasLit:
		f.clause(when.Not(), signed(f.literal(n), want))
	default:
		f.decompose(when, n, want)
	}
}

func signed(l flat.Lit, positive bool) flat.Lit {
	if positive {
		return l
	}
	return l.Not()
}

func (f *flattener) decompose(when flat.Lit, n *node, want bool) {
	if x, set, ok := f.unary(n); ok {
		f.enforceIn(when, x, set, want)
		return
	}
	always := f.Entails(when)
	switch each := n.op == ir.OpAnd && want || n.op == ir.OpOr && !want; {
	case always && f.tabulate(n, want, each):
	case each:
		for _, a := range n.args {
			f.enforce(when, a, want)
		}
	case n.op == ir.OpAnd, n.op == ir.OpOr:
		if always && want {
			f.confineCases(n)
		}
		f.enforceAny(when, n.args, want)
	case n.op == ir.OpXor:
		f.enforceParity(when, n, want)
	case n.op == ir.OpIn:
		f.enforceIn(when, f.variable(n.args[0]), n.set, want)
	case n.op == ir.OpEq && n.args[0].boolean() && n.args[1].boolean():
		f.enforceSame(when, n.args[0], n.args[1], want)
	case always && f.shortcut(n, want):
	default:
		f.enforceSum(when, n.op, f.difference(n.args[0], n.args[1]), want)
	}
}

// enforceAny gives at least one of the nodes the wanted truth value.
func (f *flattener) enforceAny(when flat.Lit, args []*node, want bool) {
	var lits []flat.Lit
	if !f.Entails(when) {
		lits = append(lits, when.Not())
	}
	var compound []*node
	for _, a := range args {
		if l, ok := f.plainLiteral(a); ok {
			lits = append(lits, signed(l, want))
		} else {
			compound = append(compound, a)
		}
	}
	switch {
	case slices.ContainsFunc(lits, f.Entails):
	case len(lits) == 1 && len(compound) == 1:
		f.enforce(lits[0].Not(), compound[0], want)
	case len(lits) == 0 && len(compound) == 2 && isInequality(compound[0]) && isInequality(compound[1]):
		first := f.newBool()
		f.enforce(first, compound[0], want)
		f.enforce(first.Not(), compound[1], want)
		f.noteOrder(first, compound[0], want)
	default:
		for _, a := range compound {
			lits = append(lits, signed(f.literal(a), want))
		}
		f.clause(lits...)
	}
}

func isInequality(n *node) bool {
	return n.op == ir.OpLe || n.op == ir.OpNot && n.args[0].op == ir.OpLe
}

func (f *flattener) enforceSame(when flat.Lit, a, b *node, want bool) {
	if _, plain := f.plainLiteral(a); !plain {
		a, b = b, a
	}
	l := signed(f.literal(a), want)
	for b.op == ir.OpNot {
		b, l = b.args[0], l.Not()
	}
	other, plain := f.plainLiteral(b)
	if always := f.Entails(when); always && !plain {
		f.noteDefinition(l.Var, b)
		other = f.reify(b, &l)
	} else if !plain {
		other = f.literal(b)
	} else if always {
		f.noteDefinition(max(l.Var, other.Var), f.leaf(min(l.Var, other.Var)))
	}
	if other != l {
		f.clause(when.Not(), l.Not(), other)
		f.clause(when.Not(), l, other.Not())
	}
}

func (f *flattener) enforceParity(when flat.Lit, n *node, odd bool) {
	if !f.Entails(when) {
		f.clause(when.Not(), signed(f.literal(n), odd))
		return
	}
	f.global(&flat.Parity{Lits: f.literals(n.args), Odd: odd})
}

func (f *flattener) literals(nodes []*node) []flat.Lit { return collect.Map(nodes, f.literal) }

// The most values that get a literal each: among those excluded, and those allowed.
const (
	listedGaps   = 256
	listedValues = 32
)

// enforceIn keeps x inside the set, or outside it.
func (f *flattener) enforceIn(when flat.Lit, x flat.Var, set ir.Domain, inside bool) {
	if !inside {
		set = flat.Without(f.Domains[x], set)
	}
	set = set.Intersect(f.Domains[x])
	switch {
	case len(set) == 0:
		f.clause(when.Not())
		return
	case f.Entails(when):
		f.Domains[x] = set
		return
	case set.Min() == set.Max():
		f.clause(when.Not(), flat.EQ(x, set.Min()))
		return
	}
	gaps := flat.Without(f.Domains[x].Intersect(ir.Range(set.Min(), set.Max())), set)
	f.clause(when.Not(), flat.GE(x, set.Min()))
	f.clause(when.Not(), flat.LE(x, set.Max()))
	if f.Narrow(x) && gaps.Size() <= listedGaps {
		for v := range gaps.Values() {
			f.clause(when.Not(), flat.NE(x, v))
		}
	} else {
		for _, gap := range gaps {
			f.clause(when.Not(), flat.LE(x, gap.Lo-1), flat.GE(x, gap.Hi+1))
		}
	}
	if set.Size() <= listedValues {
		some := []flat.Lit{when.Not()}
		for v := range set.Values() {
			some = append(some, flat.EQ(x, v))
		}
		f.clause(some...)
	}
}

// literal returns a literal that is true exactly when the Boolean node is.
func (f *flattener) literal(n *node) flat.Lit {
	if l, ok := f.plainLiteral(n); ok {
		return l
	}
	if n.op == ir.OpNot {
		return f.literal(n.args[0]).Not()
	}
	return f.reify(n, nil)
}

// plainLiteral returns the node's literal if that takes no new variable.
func (f *flattener) plainLiteral(n *node) (flat.Lit, bool) {
	switch {
	case n.isConst():
		return signed(flat.True(), n.value != 0), true
	case n.hasLit:
		return n.lit, true
	case n.op == ir.OpVar:
		return flat.GE(n.variable, 1), true
	case n.op == ir.OpNot:
		l, ok := f.plainLiteral(n.args[0])
		return l.Not(), ok
	}
	if x, set, ok := f.unary(n); ok {
		n.lit, n.hasLit = f.membership(x, set)
	}
	return n.lit, n.hasLit
}

// membership returns the literal that says x is in the set, if there is one.
func (f *flattener) membership(x flat.Var, set ir.Domain) (flat.Lit, bool) {
	in, out := f.Domains[x].Intersect(set), flat.Without(f.Domains[x], set)
	switch {
	case len(in) == 0 || len(out) == 0:
		return signed(flat.True(), len(in) > 0), true
	case in.Min() > out.Max():
		return flat.GE(x, in.Min()), true
	case in.Max() < out.Min():
		return flat.LE(x, out.Min()-1), true
	case in.Min() == in.Max():
		return flat.EQ(x, in.Min()), true
	}
	return flat.NE(x, out.Min()), out.Min() == out.Max()
}

// reify gives a node its literal: the one offered, unless it has one already.
func (f *flattener) reify(n *node, offered *flat.Lit) flat.Lit {
	fresh := func() flat.Lit {
		if offered != nil {
			return *offered
		}
		return f.newBool()
	}
	var l flat.Lit
	switch _, _, isUnary := f.unary(n); {
	case !n.op.IsBool():
		l = flat.GE(f.variable(n), 1)
	case n.op == ir.OpXor && !isUnary:
		l = fresh()
		f.global(&flat.Parity{Lits: append(f.literals(n.args), l)})
	case !isUnary && (n.op == ir.OpLe || n.op == ir.OpEq && (!n.args[0].boolean() || !n.args[1].boolean())):
		l = f.reifyComparison(n, fresh)
	default:
		if n.op == ir.OpAnd || n.op == ir.OpOr {
			f.literals(n.args) // both directions then share them
		}
		l = fresh()
		f.decompose(l, n, true)
		f.decompose(l.Not(), n, false)
	}
	n.lit, n.hasLit = l, true
	return l
}

// indicator returns a variable that is 1 when the literal holds, and else 0.
func (f *flattener) indicator(l flat.Lit) flat.Var {
	switch {
	case f.Entails(l):
		return f.constant(1)
	case f.Entails(l.Not()):
		return flat.Zero
	case f.Boolean(l.Var) && l.Accepts(1):
		return l.Var
	}
	l = f.ValueForm(l)
	b, exists := f.indicators[l]
	if !exists {
		b = f.newBool().Var
		f.indicators[l] = b
		f.Indicators = append(f.Indicators, flat.Indicator{Lit: l, Var: b, Origin: f.origin})
	}
	return b
}
