package fzn

import (
	"strconv"

	"github.com/regatta-solver/regatta/internal/ir"
)

// declaredType is what precedes the name in a declaration.
type declaredType struct {
	shape
	length  int64
	domain  ir.Domain
	bounded bool
	floats  *ir.Expr // the set that bounds a float, if any
}

func (r *reader) declaredType() declaredType {
	var t declaredType
	if t.array = r.acceptWord("array"); t.array {
		r.expect('[')
		first := r.integer()
		r.expect(tokenDots)
		if t.length = r.integer(); first != 1 || t.length < 0 {
			r.fail("an array's index set must be 1..n")
		}
		r.expect(']')
		r.expectWord("of")
	}
	r.inDomain = r.isWord("var")
	t.variable = r.acceptWord("var")
	isSet := r.acceptWord("set")
	if isSet {
		r.expectWord("of")
	}
	switch {
	case r.acceptWord("bool"):
		t.kind, t.domain = kindBool, r.booleans
	case r.acceptWord("int"):
		t.kind, t.domain = kindInt, r.integers
	case r.acceptWord("float"):
		t.kind = kindFloat
	case r.token == tokenInt, r.token == tokenFloat, r.token == '{':
		values := r.basic()
		t.kind, t.domain, t.bounded = kindInt, values.set, true
		if values.kind == kindFloatSet {
			t.kind, t.floats = kindFloat, values.expr
		} else if values.kind != kindSet {
			r.expected(`".."`)
		}
	case t.array || t.variable || isSet:
		r.expected("a type")
	default:
		r.expected("a declaration, a constraint or a solve item")
	}
	r.inDomain = false
	switch {
	case isSet && t.kind == kindFloat:
		t.kind, t.bounded = kindFloatSet, false
	case isSet:
		t.kind, t.bounded = kindSet, false
	}
	return t
}

func isOutputAnnotation(name []byte) bool {
	return string(name) == "output_var" || string(name) == "output_array"
}

func (r *reader) declaration() {
	t := r.declaredType()
	r.expect(':')
	if r.token == tokenName && r.symbols.find(r.text) != nil {
		r.fail("%s is declared twice", r.text)
	}
	name := r.name()
	if t.variable && (t.kind == kindSet || t.kind == kindFloatSet) {
		r.refuseSetVariable(name)
	}
	shown := r.annotations(isOutputAnnotation)
	v := &r.values.take(1)[0]
	switch {
	case r.accept('='):
		*v = r.assigned(name, t)
	case !t.variable:
		r.fail("the parameter %s has no value", name)
	case t.array:
		*v = r.createdArray(name, t)
	default:
		*v = value{kind: t.kind, variable: true, expr: r.declare(name, t)}
	}
	if r.err != nil {
		return
	}
	r.symbols.define(name, v)
	if len(shown) > 0 {
		r.show(name, v, shown[0])
	}
}

func (r *reader) refuseSetVariable(name string) {
	r.unsupported(r.itemLine, "%s is a set variable; flatten the model with --solver regatta, which turns sets into Booleans", name)
}

func (r *reader) declare(name string, t declaredType) *ir.Expr {
	if t.kind == kindFloat {
		return r.newFloat(name, t.floats)
	}
	r.checkDomain(name, t.domain)
	return r.newVariable(name, t.domain)
}

// checkDomain refuses a domain with a part that lies wholly past the limit. A
// range that only ends there, as that of a product often does, is left open.
func (r *reader) checkDomain(name string, domain ir.Domain) {
	if len(domain) > 0 && (domain[0].Hi < -ir.Limit || domain[len(domain)-1].Lo > ir.Limit) {
		r.failAt(r.itemLine, "%s is too large: values must stay within ±2^60", name)
	}
}

func (r *reader) newVariable(name string, domain ir.Domain) *ir.Expr {
	index := len(r.problem.Vars)
	if index >= maxVariables {
		r.failAt(r.itemLine, "there are more variables than the limit of %d", maxVariables)
	}
	r.problem.Vars = append(roomy(r.problem.Vars), ir.Variable{Name: name, Domain: domain, Hidden: true})
	return r.node(ir.Expr{Op: ir.OpVar, Value: int64(index)})
}

// roomy doubles a full slice, where append would grow a large one by a quarter.
func roomy[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+16), s...)
}

// createdArray makes the variables of an array that lists none, as FlatZinc
// before 2.0 allows.
func (r *reader) createdArray(name string, t declaredType) value {
	if r.created += t.length; r.created > maxCreatedVariables {
		r.failAt(r.itemLine, "arrays that list no members hold more variables than the limit of %d", maxCreatedVariables)
	}
	if r.err != nil || !r.spend(t.length*int64(len(name)/8)) {
		return value{}
	}
	members := make([]*ir.Expr, t.length)
	for i := range members {
		members[i] = r.declare(name+"["+strconv.Itoa(i+1)+"]", t)
	}
	return value{kind: t.kind, variable: true, array: &array{length: len(members), exprs: members}}
}

// assigned parses the value of a declaration, and holds it to the type.
func (r *reader) assigned(name string, t declaredType) value {
	v := r.expression()
	if t.kind == kindFloat && v.kind == kindInt && !v.variable {
		v.kind = kindFloat // a float may be written as an integer
	}
	switch {
	case r.err != nil:
	case t.kind == kindFloatSet && v.kind == kindSet: // the empty set has no type of its own
		return v
	case !v.shape().fits(t.shape):
		r.failAt(r.itemLine, "%s is declared as %s but given %s", name, t.shape, v.shape())
	case t.array && int64(v.array.length) != t.length:
		r.failAt(r.itemLine, "%s is declared with %d members but given %d", name, t.length, v.array.length)
	case t.bounded && t.array:
		for _, e := range v.array.exprs {
			r.restrictTo(name, e, t)
		}
	case t.bounded:
		r.restrictTo(name, v.expr, t)
	}
	v.kind = t.kind
	return v
}

func (r *reader) restrictTo(name string, e *ir.Expr, t declaredType) {
	if t.kind == kindFloat {
		r.restrictFloat(name, e, t.floats)
	} else {
		r.checkDomain(name, t.domain)
		r.restrict(name, e, t.domain)
	}
}

func (r *reader) restrict(name string, e *ir.Expr, domain ir.Domain) {
	if e.Op == ir.OpConst {
		if r.spend(1) && !domain.Contains(e.Value) && r.spend(wordsPerOutput) {
			r.post(ir.Constraint{Body: ir.In(e, domain), Kind: "domain", Name: name})
		}
	} else if x := &r.problem.Vars[e.Value]; r.spend(wordsPerSetPart * int64(len(x.Domain)+len(domain))) {
		x.Domain = x.Domain.Intersect(domain)
	}
}
