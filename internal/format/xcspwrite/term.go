package xcspwrite

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// A term deeper than this, or used twice and longer than this, gets a helper.
const (
	maxDepth        = 12
	maxSharedLength = 60
)

// term is an XCSP3 expression that always has a value.
type term struct {
	text    string
	op      ir.Op
	bounds  ir.Interval
	depth   int
	addends []addend   // if it is a sum or a multiple
	choices []string   // if it is a minimum or maximum of distinct terms, none constant
	test    *valueTest // if it is one
}

func number(v int64) term {
	return term{text: integer(v), op: ir.OpConst, bounds: ir.Point(v)}
}

func (t term) is(v int64) bool   { return t.op == ir.OpConst && t.bounds.Lo == v }
func (t term) isConstant() bool  { return t.op == ir.OpConst }
func texts(list []term) []string { return collect.Map(list, func(t term) string { return t.text }) }

// call applies an operator to operands on which it is defined.
func (w *writer) call(op ir.Op, args ...term) term {
	if simpler, ok := simplify(op, &args); ok {
		return simpler
	}
	t := term{op: op}
	t.bounds, _ = op.Bounds(collect.Map(args, func(a term) ir.Interval { return a.bounds }))
	args = slices.Clone(args)
	for i := range args {
		if args[i].depth >= maxDepth {
			args[i] = w.variable(args[i])
		}
		t.depth = max(t.depth, args[i].depth+1)
	}
	t.addends = addendsOf(op, args)
	switch constant := slices.IndexFunc(args, term.isConstant); {
	case op == ir.OpEq && len(args) == 2 && constant >= 0:
		t.test = testOf(args[1-constant], args[constant].bounds.Lo)
	case (op == ir.OpMin || op == ir.OpMax) && inPlace(args):
		t.choices = texts(args)
	}
	t.text = op.Name() + "(" + strings.Join(texts(args), ",") + ")"
	return t
}

// simplify folds constants, and finds the calls with too few operands for XCSP3.
// It may instead shorten the operands.
func simplify(op ir.Op, operands *[]term) (term, bool) {
	if op == ir.OpAnd || op == ir.OpOr {
		neutral := int64(0)
		if op == ir.OpAnd {
			neutral = 1
		}
		*operands = slices.DeleteFunc(slices.Clone(*operands), func(a term) bool { return a.is(neutral) })
		if slices.ContainsFunc(*operands, term.isConstant) {
			return number(1 - neutral), true
		}
	}
	args := *operands
	if !slices.ContainsFunc(args, func(a term) bool { return !a.isConstant() }) {
		v, _ := ir.Apply(op, collect.Map(args, func(a term) *ir.Expr { return ir.Const(a.bounds.Lo) })...).Eval(nil)
		return number(v), true
	}
	switch {
	case op == ir.OpIf && args[0].isConstant():
		return args[2-args[0].bounds.Lo], true
	// The official parser fails on a constraint that it can reduce to a constant.
	case op == ir.OpImp && (args[0].is(0) || args[1].is(1)):
		return number(1), true
	case op == ir.OpMul && slices.ContainsFunc(args, func(a term) bool { return a.is(0) }):
		return number(0), true
	case op >= ir.OpEq && op <= ir.OpLe && len(args) == 2 && args[0].text == args[1].text:
		return simplify(op, &[]term{number(0), number(0)})
	case len(args) > 1, op == ir.OpNeg, op == ir.OpAbs, op == ir.OpNot:
		return term{}, false
	case op == ir.OpEq, op == ir.OpNe, op == ir.OpIff:
		return number(1), true
	}
	return args[0], true
}

// truth returns the test that t is not 0.
func (w *writer) truth(t term) term {
	if t.op.IsBool() {
		return t
	}
	return w.call(ir.OpNe, t, number(0))
}

// variable returns a variable that equals the term.
func (w *writer) variable(t term) term {
	if t.op == ir.OpVar {
		return t
	}
	x, known := w.named[t.text]
	if known {
		return x
	}
	x = w.helper(t.bounds)
	w.named[t.text] = x
	if s := compared(t, "eq", x); s != nil {
		w.element(s.tag, "", s.children...)
	} else if !t.isConstant() {
		w.element("intension", "", "eq("+x.text+","+t.text+")")
	}
	return x
}

// short returns the term in a form that is fit to be repeated.
func (w *writer) short(t term) term {
	if len(t.text) <= maxSharedLength {
		return t
	}
	if t.op.IsBool() {
		return w.truth(w.variable(t))
	}
	return w.variable(t)
}

// distinctVariables returns a variable for each term, and none twice, as other
// solvers expect of a global constraint.
func (w *writer) distinctVariables(list []term) []string {
	names, seen := make([]string, len(list)), map[string]bool{}
	for i, t := range list {
		x := w.variable(t)
		if names[i] = x.text; seen[x.text] {
			names[i] = w.helper(x.bounds).text
			w.element("intension", "", "eq("+names[i]+","+x.text+")")
		}
		seen[x.text] = true
	}
	return names
}

// valuesOrVariables is for the lists that XCSP3 lets be one or the other, but not a mix.
func (w *writer) valuesOrVariables(list []term) []string {
	if slices.ContainsFunc(list, func(t term) bool { return !t.isConstant() }) {
		list = collect.Map(list, w.variable)
	}
	return texts(list)
}
