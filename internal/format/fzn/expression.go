package fzn

import (
	"strconv"

	"github.com/regatta-solver/regatta/internal/ir"
)

// expression parses a literal, a name or an array of them.
func (r *reader) expression() value {
	if !r.accept('[') {
		return r.basic()
	}
	return r.arrayOf(r.basic)
}

// arrayOf parses the members of an array, and its closing bracket.
func (r *reader) arrayOf(parse func() value) value {
	whole := value{array: &array{}}
	r.members = r.members[:0]
	r.list(']', func() {
		member := parse()
		if r.json != nil && (whole.kind == kindFloat || member.kind == kindFloat) {
			whole.widenToFloat()
			member.widenToFloat()
		}
		switch {
		case member.array != nil:
			r.fail("an array cannot hold an array")
		case whole.kind.fits(member.kind):
			whole.kind = member.kind
		case !member.kind.fits(whole.kind):
			r.fail("the array mixes %s and %s", whole.kind, member.kind)
		}
		whole.array.length++
		whole.variable = whole.variable || member.variable
		if member.kind == kindSet {
			whole.array.sets = append(whole.array.sets, member.set)
		} else if member.expr != nil {
			r.members = append(r.members, member.expr)
		}
	})
	whole.array.exprs = r.copyOf(r.members)
	return whole
}

// basic parses a literal or a name.
func (r *reader) basic() value {
	switch r.token {
	case tokenName:
		return r.reference()
	case tokenInt:
		n := r.integer()
		if r.accept(tokenDots) {
			return value{kind: kindSet, set: ir.Range(n, r.integer())}
		}
		return value{kind: kindInt, expr: r.constant(n)}
	case tokenFloat:
		f := r.float()
		if r.accept(tokenDots) {
			return value{kind: kindFloatSet, expr: r.floatSet(f, r.float())}
		}
		return value{kind: kindFloat, expr: f}
	case '{':
		return r.setLiteral()
	}
	r.expected("a value")
	return value{}
}

func (r *reader) float() *ir.Expr {
	f, _ := strconv.ParseFloat(string(r.text), 64) // the lexer has checked it
	if r.token != tokenFloat {
		f = 0
	}
	r.expect(tokenFloat)
	return r.floatLiteral(f)
}

func (r *reader) setLiteral() value {
	var members []int64
	var ends []*ir.Expr
	r.next()
	r.list('}', func() {
		if r.token == tokenFloat {
			f := r.float()
			ends = append(ends, f, f)
		} else {
			members = append(members, r.integer())
		}
	})
	if ends == nil {
		return value{kind: kindSet, set: ir.DomainOf(members...)}
	}
	if members != nil {
		r.fail("the set mixes int and float")
	}
	return value{kind: kindFloatSet, expr: r.floatSet(ends...)}
}

func (r *reader) reference() value {
	v := r.symbols.find(r.text)
	if v == nil {
		r.fail("%s is not declared", r.text)
		return value{}
	}
	r.next()
	return r.indexed(v)
}

// indexed applies the subscript that FlatZinc before 2.0 allows after a name.
func (r *reader) indexed(v *value) value {
	if v.array == nil || r.json != nil || !r.accept('[') {
		return *v
	}
	i := r.integer()
	if i < 1 || i > int64(v.array.length) {
		r.fail("index %d is outside 1..%d", i, v.array.length)
	}
	r.expect(']')
	member := value{kind: v.kind}
	switch {
	case r.err != nil:
	case v.kind == kindSet:
		member.set = v.array.sets[i-1]
	default:
		member.expr = v.array.exprs[i-1]
		member.variable = member.expr.Op == ir.OpVar
	}
	return member
}
