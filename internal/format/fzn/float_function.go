package fzn

import (
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

// mostEntries limits the table of a function, and the segments that stand in for a longer one.
const mostEntries = 1 << 17

// function is a real function of one argument.
type function struct {
	at       func(float64) float64
	from, to float64 // it is defined between them, and at an end where it is finite
	monotone bool
	isRoot   bool
}

func functions() map[string]*function {
	inf := math.Inf(1)
	monotone := func(at func(float64) float64, from, to float64) *function {
		return &function{at: at, from: from, to: to, monotone: true}
	}
	other := func(at func(float64) float64) *function { return &function{at: at, from: -inf, to: inf} }
	return map[string]*function{
		"sqrt": {at: math.Sqrt, to: inf, monotone: true, isRoot: true},
		"exp":  monotone(math.Exp, -inf, inf), "ln": monotone(math.Log, 0, inf),
		"log2": monotone(math.Log2, 0, inf), "log10": monotone(math.Log10, 0, inf),
		"sin": other(math.Sin), "cos": other(math.Cos), "tan": other(math.Tan),
		"asin": monotone(math.Asin, -1, 1), "acos": monotone(math.Acos, -1, 1), "atan": monotone(math.Atan, -inf, inf),
		"sinh": monotone(math.Sinh, -inf, inf), "cosh": other(math.Cosh), "tanh": monotone(math.Tanh, -inf, inf),
		"asinh": monotone(math.Asinh, -inf, inf), "acosh": monotone(math.Acosh, 1, inf), "atanh": monotone(math.Atanh, -1, 1),
	}
}

// isDefinedAt is also true where the value is only too large for a float.
func (f *function) isDefinedAt(x float64) bool {
	if x == f.from || x == f.to {
		return !math.IsInf(f.at(x), 0)
	}
	return !math.IsNaN(f.at(x))
}

func (r *reader) functionRule(f *function, operand, result *ir.Expr) *floatRule {
	rule := r.roundedFunction(result, []*ir.Expr{operand}, func() fixed { return r.applied(f, r.fixedOf(operand), r.targetOf(result)) })
	rule.function = f
	return rule
}

// generalPower is the rule for an exponent that is no small whole constant.
func (r *reader) generalPower(base, exponent, result *ir.Expr) *floatRule {
	inf := math.Inf(1)
	switch {
	case exponent.Op != ir.OpVar:
		k := toFloat(r.fraction(exponent))
		f := &function{at: func(x float64) float64 { return math.Pow(x, k) }, to: inf, monotone: true, isRoot: k == 0.5}
		if k == math.Trunc(k) {
			f.from, f.monotone = -inf, false
		}
		return r.functionRule(f, base, result)
	case base.Op != ir.OpVar:
		b := toFloat(r.fraction(base))
		return r.functionRule(&function{at: func(x float64) float64 { return math.Pow(b, x) }, from: -inf, to: inf, monotone: b > 0}, exponent, result)
	}
	return r.roundedFunction(result, []*ir.Expr{base, exponent}, func() fixed {
		a, b := r.fixedOf(base), r.fixedOf(exponent)
		rows, columns := r.entries(a), r.entries(b)
		if rows == 0 || columns == 0 || rows*columns > mostEntries {
			r.unsupported(r.itemLine, "%s is not supported where base and exponent have more than %d pairs of values", r.call.name, mostEntries)
			return a
		}
		firstRow, firstColumn := r.problem.Hull(int(a.source.Value)).Lo, r.problem.Hull(int(b.source.Value)).Lo
		index := r.apply(ir.OpAdd, r.apply(ir.OpMul, r.constant(columns), r.minus(a.source, firstRow)), r.minus(b.source, firstColumn))
		return r.table(index, 0, rows*columns, r.targetOf(result), func(i int64) float64 {
			return math.Pow(a.at(firstRow+i/columns), b.at(firstColumn+i%columns))
		})
	})
}

func (r *reader) minus(e *ir.Expr, k int64) *ir.Expr { return r.apply(ir.OpSub, e, r.constant(k)) }

// entries returns how many a table over the source of v has, or 0 if there can be none.
func (r *reader) entries(v fixed) int64 {
	if v.source == nil {
		return 0
	}
	if hull := r.problem.Hull(int(v.source.Value)); hull.Hi-hull.Lo < mostEntries {
		return hull.Hi - hull.Lo + 1
	}
	return 0
}

// applied returns the function of a, and requires that it is defined.
func (r *reader) applied(f *function, a fixed, result target) fixed {
	const mostRootEntries = 1 << 10
	entries := r.entries(a)
	switch {
	case f.isRoot && (entries == 0 || entries > mostRootEntries):
		return r.root(a, result.most)
	case entries == 0:
		return r.interpolated(f, a, result)
	}
	at := func(n int64) float64 {
		x := a.at(n)
		for _, end := range []float64{f.from, f.to} {
			if math.Abs(x-end) <= a.error {
				x = end
			}
		}
		if !f.isDefinedAt(x) {
			return math.NaN()
		}
		return f.at(x)
	}
	first := r.problem.Hull(int(a.source.Value)).Lo
	v := r.table(a.source, first, entries, result, at)
	v.source, v.at = a.source, at
	// The argument has the rounding of a float, which a steep function enlarges.
	var spread float64
	for n := first; n < first+entries; n++ {
		if y := at(n); y >= v.lo && y <= v.hi {
			if change := math.Abs(f.at(a.at(n)*(1-printing)) - y); change > spread && a.at(n) != f.to {
				spread = change
			}
		}
	}
	v.error += spread
	return v
}

// reciprocal is 1/v as a table, which requires that v is not 0.
func (r *reader) reciprocal(v fixed) fixed {
	least, zero := math.Inf(1), printing*v.size()
	if v.gap > 0 {
		zero = 0 // nothing cancels, so a tiny value is meant
	}
	inverse := r.table(v.source, r.problem.Hull(int(v.source.Value)).Lo, r.entries(v), anyResult(), func(n int64) float64 {
		if !(math.Abs(v.at(n)) > zero) {
			return math.NaN()
		}
		least = min(least, math.Abs(v.at(n)))
		return 1 / v.at(n)
	})
	inverse.error += printing * v.size() / least / least
	return inverse
}

// target is what a function's result needs: the values from lo to hi, with numerators up to most.
type target struct{ lo, hi, most float64 }

func anyResult() target { return target{math.Inf(-1), math.Inf(1), mostResult} }

// targetOf leaves room around the values that a result may have.
func (r *reader) targetOf(result *ir.Expr) target {
	lo, hi := floatOf(result), floatOf(result)
	if x := r.floatVariable(result); x != nil {
		lo, hi = x.declaredRange()
	}
	return target{lo - 1 - math.Abs(lo), hi + 1 + math.Abs(hi), r.scaleOf(result)}
}

// table looks a value up by an index from first on. An entry that is undefined,
// or far from what the result may be, makes the lookup undefined.
func (r *reader) table(index *ir.Expr, first, entries int64, result target, at func(int64) float64) fixed {
	v := fixed{numerator: r.constant(0), denominator: 1}
	if !r.spend(entries * wordsPerTerm / 2) {
		return v
	}
	values, kept := make([]float64, entries), make([]int64, 0, entries)
	for i := range entries {
		y := at(first + i)
		if !(y >= result.lo && y <= result.hi) {
			continue
		}
		if len(kept) == 0 {
			v.lo, v.hi, v.gap = y, y, math.Inf(1)
		}
		if y != 0 {
			v.gap = min(v.gap, math.Abs(y))
		}
		values[i], kept, v.lo, v.hi = y, append(kept, first+i), min(v.lo, y), max(v.hi, y)
	}
	if v.size() > mostRow {
		r.unsupported(r.itemLine, tooFine, r.call.name)
		return v
	}
	v.denominator, v.gap = denominatorFor(v.size(), result.most), min(v.gap, v.size())
	v.error = 0.5/float64(v.denominator) + printing*v.size()
	numerators := make([]*ir.Expr, entries)
	for i, y := range values {
		numerators[i] = r.constant(int64(math.Round(y * float64(v.denominator))))
	}
	v.numerator = ir.Element(numerators, index, first)
	if len(kept) < len(values) {
		r.postPart(ir.In(index, ir.DomainOf(kept...)))
	}
	return v
}
