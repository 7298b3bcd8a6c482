package fzn

import (
	"slices"
	"strconv"

	"github.com/regatta-solver/regatta/internal/ir"
)

// annotation is a name with any arguments, a list, or a plain value.
type annotation struct {
	name  string
	args  []annotation // of a name or a list
	value value
	text  string // of a string or a float
}

// annotations parses those that follow an item, and returns the ones whose
// names are wanted. Skipping the rest, which are most, allocates nothing.
func (r *reader) annotations(wanted func(name []byte) bool) []annotation {
	var kept []annotation
	for r.accept(tokenColons) {
		switch {
		case r.token == tokenName && wanted(r.text):
			kept = append(kept, r.namedAnnotation(0))
		case r.accept(tokenString):
		default:
			if r.expect(tokenName); r.token == '(' {
				r.skipBrackets()
			}
		}
	}
	return kept
}

// skipBrackets passes an opening bracket and everything up to its partner.
func (r *reader) skipBrackets() {
	open := make([]token, 0, 16)
	for {
		switch r.token {
		case '(':
			open = append(open, ')')
		case '[':
			open = append(open, ']')
		case '{':
			open = append(open, '}')
		case ')', ']', '}', ';', tokenEnd:
			if r.token != open[len(open)-1] {
				r.expected(open[len(open)-1].String())
				return
			}
			open = open[:len(open)-1]
		}
		r.checkDepth(len(open))
		if r.next(); len(open) == 0 {
			return
		}
	}
}

func (r *reader) checkDepth(depth int) {
	if depth > maxAnnotationDepth {
		r.fail("brackets nest deeper than the limit of %d", maxAnnotationDepth)
	}
}

func (r *reader) namedAnnotation(depth int) annotation {
	declared := r.symbols.find(r.text)
	a := annotation{name: r.name()}
	if r.accept('(') {
		a.args = r.annotationList(')', depth+1)
	} else if declared != nil {
		a.value = r.indexed(declared)
	}
	return a
}

func (r *reader) annotationList(closing token, depth int) []annotation {
	var list []annotation
	r.checkDepth(depth)
	r.list(closing, func() {
		var a annotation
		switch {
		case r.token == tokenName:
			a = r.namedAnnotation(depth)
		case r.token == tokenString:
			a.text = string(printable(r.text))
			r.next()
		case r.accept('['):
			a.args = r.annotationList(']', depth+1)
		default:
			a.text = string(r.text)
			a.value = r.basic()
		}
		list = append(list, a)
	})
	return list
}

// terms returns the integers and Booleans of an array argument.
func (r *reader) terms(owner string, a annotation) []*ir.Expr {
	if a.value.array != nil && a.value.kind.fits(kindInt) {
		if !r.spend(2 * int64(a.value.array.length)) {
			return nil
		}
		return a.value.array.exprs
	}
	if a.name != "" || a.text != "" {
		r.failAt(r.itemLine, "%s needs an array of integers or Booleans", owner)
	}
	var list []*ir.Expr
	for _, member := range a.args {
		if member.value.expr == nil || !member.value.kind.fits(kindInt) {
			r.failAt(r.itemLine, "%s needs an array of integers or Booleans", owner)
			return nil
		}
		list = append(list, member.value.expr)
	}
	return list
}

func (a annotation) holdsFloats() bool {
	return a.value.kind == kindFloat || slices.ContainsFunc(a.args, annotation.holdsFloats)
}

// number returns a constant argument, or 0 for anything else.
func (a annotation) number() float64 {
	if e := a.value.expr; e != nil && e.Op == ir.OpConst {
		return float64(e.Value)
	}
	if f, err := strconv.ParseFloat(a.text, 64); err == nil && a.value.kind == kindFloat {
		return f
	}
	return 0
}
