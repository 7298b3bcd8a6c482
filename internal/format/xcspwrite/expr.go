package xcspwrite

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxListed is the most values that a set is written with, rather than with ranges.
const maxListed = 32

// shortRange is the most values of a range that a test of a variable lists, so that it can be counted.
const shortRange = 8

// partial is an expression as two terms: its value, which is arbitrary where it
// is undefined, and the test that it is defined.
type partial struct{ value, defined term }

func total(t term) partial { return partial{t, number(1)} }

func (w *writer) lower(e *ir.Expr) partial {
	switch e.Op {
	case ir.OpConst:
		return total(number(e.Value))
	case ir.OpVar:
		return total(term{text: w.varNames[e.Value], op: ir.OpVar, bounds: w.problem.Hull(int(e.Value))})
	}
	if known := w.terms[e]; known != nil {
		known.value, known.defined = w.short(known.value), w.short(known.defined)
		return *known
	}
	p := w.operation(e)
	w.terms[e] = &p
	return p
}

// holds returns the test that e is defined and true.
func (w *writer) holds(e *ir.Expr) term {
	p := w.lower(e)
	return w.call(ir.OpAnd, p.defined, w.truth(p.value))
}

// defined returns the value of e, and requires it to have one.
func (w *writer) defined(e *ir.Expr) term {
	p := w.lower(e)
	w.require(p.defined)
	return p.value
}

func (w *writer) operation(e *ir.Expr) partial {
	switch e.Op {
	case ir.OpNot, ir.OpAnd, ir.OpOr, ir.OpXor, ir.OpImp:
		return total(w.call(e.Op, collect.Map(e.Args, w.holds)...))
	case ir.OpIff:
		return total(w.compare(ir.OpEq, collect.Map(e.Args, w.holds)))
	case ir.OpIf:
		test, a, b := w.short(w.holds(e.Args[0])), w.lower(e.Args[1]), w.lower(e.Args[2])
		p := total(w.call(ir.OpIf, test, a.value, b.value))
		if !a.defined.is(1) || !b.defined.is(1) {
			p.defined = w.call(ir.OpOr, w.call(ir.OpAnd, test, a.defined), w.call(ir.OpAnd, w.call(ir.OpNot, test), b.defined))
		}
		return p
	}
	operands := collect.Map(w.spliced(e), w.lower)
	p := w.strict(e, collect.Map(operands, func(p partial) term { return p.value }))
	p.defined = w.call(ir.OpAnd, append(collect.Map(operands, func(p partial) term { return p.defined }), p.defined)...)
	if e.Op.IsBool() {
		return total(w.call(ir.OpAnd, p.defined, p.value))
	}
	return p
}

// spliced returns the operands of e. Those of a sum include the operands of the
// sums within it, so that one built a term at a time is not cut up by helpers.
func (w *writer) spliced(e *ir.Expr) []*ir.Expr {
	nested := func(a *ir.Expr) bool { return a.Op == ir.OpAdd && w.terms[a] == nil }
	if e.Op != ir.OpAdd || !slices.ContainsFunc(e.Args, nested) {
		return e.Args
	}
	var all []*ir.Expr
	for pending := []*ir.Expr{e}; len(pending) > 0; {
		last := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if nested(last) {
			pending = append(pending, last.Args...)
		} else {
			all = append(all, last)
		}
	}
	slices.Reverse(all)
	if _, safe := ir.Apply(ir.OpAdd, all...).Bounds(w.problem.Hull); !safe {
		return e.Args
	}
	return all
}

// strict applies an operator that needs all its operands to be defined.
func (w *writer) strict(e *ir.Expr, args []term) partial {
	switch op := e.Op; {
	case op == ir.OpIn:
		return total(w.member(args[0], e.Set))
	case op == ir.OpEq, op == ir.OpNe:
		return total(w.compare(op, args))
	case op == ir.OpElement:
		return w.item(args[0], args[1:])
	case op == ir.OpNValues:
		return total(w.nValues(args, e.Set))
	case (op == ir.OpMin || op == ir.OpMax) && len(args) == 0:
		return partial{number(0), number(0)}
	case (op == ir.OpDiv || op == ir.OpMod) && args[1].bounds.Has(0):
		divisor := w.short(args[1])
		nonzero := w.call(ir.OpNe, divisor, number(0))
		return partial{w.call(op, args[0], w.call(ir.OpIf, nonzero, divisor, number(1))), nonzero}
	case op == ir.OpPow && args[0].bounds.Has(0) && args[1].bounds.Lo < 0:
		base, exponent := w.short(args[0]), w.short(args[1])
		sound := w.call(ir.OpOr, w.call(ir.OpNe, base, number(0)), w.call(ir.OpLe, number(0), exponent))
		return partial{w.call(op, base, w.call(ir.OpIf, sound, exponent, number(0))), sound}
	}
	return total(w.call(e.Op, args...))
}

// compare writes equality or difference by pairs, as not every solver takes more operands.
func (w *writer) compare(op ir.Op, args []term) term {
	if len(args) > 2 {
		args = collect.Map(args, w.short)
	}
	var tests []term
	for i := 1; i < len(args); i++ {
		others := args[:i]
		if op == ir.OpEq {
			others = args[i-1 : i]
		}
		for _, other := range others {
			tests = append(tests, w.call(op, other, args[i]))
		}
	}
	return w.call(ir.OpAnd, tests...)
}

func (w *writer) member(t term, set ir.Domain) term {
	within := ir.Domain{t.bounds}
	switch set = set.Intersect(within); {
	case len(set) == 0:
		return number(0)
	case slices.Equal(set, within):
		return number(1)
	case set.Size() == 1:
		return w.call(ir.OpEq, t, number(set.Min()))
	case len(set) > 1 && set.Size() <= int64(max(maxListed, 4*len(set))), t.op == ir.OpVar && set.Size() <= shortRange:
		values := slices.Collect(set.Values())
		text := "in(" + t.text + ",set(" + strings.Join(collect.Map(values, integer), ",") + "))"
		return term{text: text, op: ir.OpIn, bounds: ir.Interval{Hi: 1}, depth: t.depth + 1, test: testOf(t, values...)}
	}
	t = w.short(t)
	return w.call(ir.OpOr, collect.Map(set, func(i ir.Interval) term {
		return w.call(ir.OpAnd, w.call(ir.OpLe, number(i.Lo), t), w.call(ir.OpLe, t, number(i.Hi)))
	})...)
}

func (w *writer) item(index term, list []term) partial {
	positions := ir.Range(0, int64(len(list))-1)
	index = w.short(index)
	inRange := w.member(index, positions)
	switch {
	case inRange.is(0):
		return partial{number(0), inRange}
	case index.isConstant():
		return total(list[index.bounds.Lo])
	case len(list) == 1:
		return partial{list[0], inRange}
	}
	index = w.call(ir.OpIf, inRange, index, number(0))
	if index.op != ir.OpVar {
		index.bounds = positions[0]
	}
	bounds, _ := ir.OpElement.Bounds(collect.Map(append([]term{index}, list...), func(t term) ir.Interval { return t.bounds }))
	value := w.helper(bounds)
	w.element("element", "", child("list", w.valuesOrVariables(list)...), child("index", w.variable(index).text), child("value", value.text))
	return partial{value, inRange}
}

func (w *writer) nValues(list []term, except ir.Domain) term {
	if len(list) == 0 {
		return number(0)
	}
	count := number(1)
	if len(list) > 1 {
		list = collect.Map(list, w.variable)
		count = w.helper(ir.Interval{Lo: 1, Hi: int64(len(list))})
		w.element("nValues", "", child("list", w.distinctVariables(list)...), child("condition", "(eq,"+count.text+")"))
	}
	for v := range except.Intersect(reach(list)).Values() {
		count = w.call(ir.OpSub, count, w.call(ir.OpOr, collect.Map(list, func(t term) term { return w.member(t, ir.Range(v, v)) })...))
	}
	return count
}

// reach returns every value that one of the terms might take.
func reach(list []term) ir.Domain {
	return ir.Union(collect.Map(list, func(t term) ir.Interval { return t.bounds })...)
}
