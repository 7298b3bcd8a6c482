package xcspwrite

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// addend is one part of a sum.
type addend struct {
	coefficient int64
	of          term
}

// linear returns the term as a sum.
func (t term) linear() []addend {
	if t.addends != nil {
		return t.addends
	}
	return []addend{{1, t}}
}

// addendsOf returns a call as a sum, or nil if it is none or that sum might overflow.
func addendsOf(op ir.Op, args []term) []addend {
	var addends []addend
	constant := slices.IndexFunc(args, term.isConstant)
	switch {
	case op == ir.OpAdd:
		for _, a := range args {
			addends = append(addends, a.linear()...)
		}
	case op == ir.OpSub:
		addends = slices.Concat(args[0].linear(), scaled(args[1], -1))
	case op == ir.OpNeg:
		addends = scaled(args[0], -1)
	case op == ir.OpMul && len(args) == 2 && constant >= 0:
		addends = scaled(args[1-constant], args[constant].bounds.Lo)
	}
	if !fits(addends) {
		return nil
	}
	return addends
}

// scaled multiplies out factor * t, unless a coefficient would overflow.
func scaled(t term, factor int64) []addend {
	addends := slices.Clone(t.linear())
	for i, a := range addends {
		addends[i].coefficient = ir.Product(a.coefficient, factor)
		if ir.Point(addends[i].coefficient).Open() {
			return []addend{{factor, t}}
		}
	}
	return addends
}

// fits reports whether no partial sum of the addends, or of their coefficients, can overflow.
func fits(addends []addend) bool {
	var total int64
	for _, a := range addends {
		size := ir.Product(max(a.coefficient, -a.coefficient), max(a.of.bounds.Magnitude(), 1))
		total = min(total+size, ir.Infinity)
	}
	return total <= ir.Limit
}

// gathered merges equal terms, and sets the constants apart.
func gathered(addends []addend) (terms []addend, constant int64) {
	places := map[string]int{}
	for _, a := range addends {
		place, seen := places[a.of.text]
		switch {
		case a.of.isConstant():
			constant += a.coefficient * a.of.bounds.Lo
		case seen:
			terms[place].coefficient += a.coefficient
		default:
			places[a.of.text] = len(terms)
			terms = append(terms, a)
		}
	}
	return slices.DeleteFunc(terms, func(a addend) bool { return a.coefficient == 0 }), constant
}

// summation returns the tag and the children, but for the condition, of the
// constraint that computes a sum without constants.
func summation(addends []addend) (tag string, children []string) {
	first := addends[0].of.test
	counts := first != nil && !slices.ContainsFunc(addends, func(a addend) bool {
		return a.coefficient != 1 || a.of.test == nil || a.of.test.values != first.values
	})
	if !counts {
		return "sum", weighted(addends)
	}
	counted := collect.Map(addends, func(a addend) string { return a.of.test.variable })
	return "count", []string{child("list", counted...), child("values", first.values)}
}

// weighted returns the <list> and the <coeffs> of a sum.
func weighted(addends []addend) []string {
	return []string{
		child("list", collect.Map(addends, func(a addend) string { return a.of.text })...),
		child("coeffs", collect.Map(addends, func(a addend) string { return integer(a.coefficient) })...),
	}
}

// valueTest is a term that tests a variable for some values, as <count> does.
type valueTest struct {
	variable string
	values   string // by spaces
}

func testOf(t term, values ...int64) *valueTest {
	if t.op != ir.OpVar {
		return nil
	}
	return &valueTest{t.text, strings.Join(collect.Map(values, integer), " ")}
}
