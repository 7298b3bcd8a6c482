package ranges

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// defines reports whether the row gives x as a sum with integer coefficients.
func defines(r flat.Row, x flat.Var) bool {
	coefficient := flat.Coefficient(r.Terms, x)
	return r.Relation == flat.Equal && (coefficient == 1 || coefficient == -1)
}

func isInfinite(v int64) bool { return v >= ir.Infinity || v <= -ir.Infinity }

// sum is a+b, or infinity if either or the result is not finite.
func sum(a, b int64) int64 {
	if isInfinite(a) || isInfinite(b) || isInfinite(a+b) {
		return ir.Infinity
	}
	return a + b
}

// newRow merges the terms, which it keeps, and divides by their common factor.
// It reports false if a number overflows, so that none in a row is infinite.
func newRow(terms []flat.Term, relation flat.Relation, bound int64) (flat.Row, bool) {
	var total int64
	for _, t := range terms {
		total += max(t.Coef, -t.Coef)
		if isInfinite(t.Coef) || total < 0 {
			return flat.Row{}, false
		}
	}
	terms = flat.MergeTerms(terms)
	if isInfinite(bound) || slices.ContainsFunc(terms, func(t flat.Term) bool { return isInfinite(t.Coef) }) {
		return flat.Row{}, false
	}
	factor := max(flat.CommonFactor(terms), 1)
	if relation == flat.Equal && bound%factor != 0 {
		return flat.Row{Constant: -1}, true
	}
	for i := range terms {
		terms[i].Coef /= factor
	}
	return flat.Row{Terms: terms, Relation: relation, Constant: ir.FloorDiv(bound, factor)}, true
}

// cancel adds multiples of two rows so that x drops out. The pivot is an
// equation, or both are inequalities that have x with opposite signs.
func cancel(x flat.Var, r, pivot flat.Row) (flat.Row, bool) {
	a, b := flat.Coefficient(r.Terms, x), flat.Coefficient(pivot.Terms, x)
	common := ir.GCD(a, b)
	ownFactor, pivotFactor := b/common, -a/common
	if ownFactor < 0 {
		ownFactor, pivotFactor = -ownFactor, -pivotFactor
	}
	terms := slices.Concat(scaled(r.Terms, ownFactor), scaled(pivot.Terms, pivotFactor))
	return newRow(terms, r.Relation, sum(ir.Product(r.Constant, ownFactor), ir.Product(pivot.Constant, pivotFactor)))
}

func scaled(terms []flat.Term, factor int64) []flat.Term {
	result := slices.Clone(terms)
	for i, t := range terms {
		result[i].Coef = ir.Product(t.Coef, factor)
	}
	return result
}

func rowExpr(r flat.Row) *ir.Expr {
	total := ir.Apply(ir.OpAdd)
	for _, t := range r.Terms {
		total.Args = append(total.Args, ir.Apply(ir.OpMul, ir.Const(t.Coef), ir.Var(int(t.Var))))
	}
	if r.Relation == flat.Equal {
		return ir.Apply(ir.OpEq, total, ir.Const(r.Constant))
	}
	return ir.Apply(ir.OpLe, total, ir.Const(r.Constant))
}

// linearForm is terms, plus the bounds of what is not linear.
type linearForm struct {
	terms []flat.Term
	rest  ir.Interval
}

func (h hulls) addLinear(form *linearForm, e *ir.Expr, factor int64) {
	switch {
	case isInfinite(factor):
		form.rest = ir.Everything()
	case e.Op == ir.OpVar && !h[e.Value].Fixed():
		form.terms = append(form.terms, flat.Term{Coef: factor, Var: flat.Var(e.Value)})
	case e.Op == ir.OpAdd:
		for _, a := range e.Args {
			h.addLinear(form, a, factor)
		}
	case e.Op == ir.OpNeg:
		h.addLinear(form, e.Args[0], -factor)
	case e.Op == ir.OpSub:
		h.addLinear(form, e.Args[0], factor)
		h.addLinear(form, e.Args[1], -factor)
	case e.Op == ir.OpMul && len(e.Args) == 2 && h.bounds(e.Args[0]).Fixed():
		h.addLinear(form, e.Args[1], ir.Product(factor, h.bounds(e.Args[0]).Lo))
	case e.Op == ir.OpMul && len(e.Args) == 2 && h.bounds(e.Args[1]).Fixed():
		h.addLinear(form, e.Args[0], ir.Product(factor, h.bounds(e.Args[1]).Lo))
	default:
		form.rest = form.rest.Plus(h.bounds(e).Times(ir.Point(factor)))
	}
}

// appendGapRows appends the rows that follow from a - b being within the gap.
func (h hulls) appendGapRows(rows []flat.Row, a, b *ir.Expr, gap ir.Interval) []flat.Row {
	form := linearForm{rest: ir.Point(0)}
	h.addLinear(&form, a, 1)
	h.addLinear(&form, b, -1)
	total := gap.Minus(form.rest)
	relation := flat.AtMost
	if total.Fixed() {
		relation = flat.Equal
	} else if lower, ok := newRow(flat.Negated(form.terms), flat.AtMost, -total.Lo); ok {
		rows = append(rows, lower)
	}
	if upper, ok := newRow(form.terms, relation, total.Hi); ok {
		rows = append(rows, upper)
	}
	return rows
}

// appendRows appends linear consequences of a test having the wanted truth.
func (h hulls) appendRows(rows []flat.Row, e *ir.Expr, wanted truth) []flat.Row {
	switch {
	case e.Op == ir.OpNot:
		return h.appendRows(rows, e.Args[0], -wanted)
	case e.Op == ir.OpAnd && wanted == yes:
		for _, part := range e.Args {
			rows = h.appendRows(rows, part, yes)
		}
	case len(e.Args) != 2:
	case e.Op == ir.OpImp && wanted == yes && h.truth(e.Args[0]) == yes:
		return h.appendRows(rows, e.Args[1], yes)
	case e.Op == ir.OpIff && h.truth(e.Args[0]) != unknown:
		return h.appendRows(rows, e.Args[1], wanted*h.truth(e.Args[0]))
	case wanted == no && !h.allDefined(e.Args):
	case e.Op == ir.OpEq && wanted == yes:
		return h.appendEquationRows(rows, e.Args[0], e.Args[1])
	case e.Op == ir.OpLe, e.Op == ir.OpLt:
		return h.appendGapRows(rows, e.Args[0], e.Args[1], orderedGap(e.Op, wanted))
	}
	return rows
}

// appendEquationRows also uses the linear bounds that a function puts on its result.
func (h hulls) appendEquationRows(rows []flat.Row, result, f *ir.Expr) []flat.Row {
	var atLeastEach, atMostEach []*ir.Expr
	switch {
	case f.Op == ir.OpMax:
		atLeastEach = f.Args
	case f.Op == ir.OpMin:
		atMostEach = f.Args
	case f.Op == ir.OpAbs:
		atLeastEach = []*ir.Expr{f.Args[0], ir.Apply(ir.OpNeg, f.Args[0])}
	case f.Op == ir.OpMul && isSquare(f), f.Op == ir.OpPow && h.bounds(f.Args[1]).Fixed() && isPositiveEven(h.bounds(f.Args[1]).Lo):
		atLeastEach = tangents(f.Args[0])
	}
	for _, e := range atLeastEach {
		rows = h.appendGapRows(rows, result, e, ir.AtLeast(0))
	}
	for _, e := range atMostEach {
		rows = h.appendGapRows(rows, result, e, ir.AtMost(0))
	}
	return h.appendGapRows(rows, result, f, ir.Point(0))
}

func isPositiveEven(k int64) bool { return k > 0 && k%2 == 0 }

// tangents returns two lines below x², and so below every even power. They are
// steep enough to outgrow the linear terms of an ordinary polynomial.
func tangents(x *ir.Expr) []*ir.Expr {
	const at = 1 << 12
	line := func(slope int64) *ir.Expr {
		return ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, ir.Const(slope), x), ir.Const(-at*at))
	}
	return []*ir.Expr{line(2 * at), line(-2 * at)}
}
