package xcsp

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// nestedConstraints is the shape of a meta-constraint's children.
const nestedConstraints = "*"

// meta lowers <and>, <or>, <not>, <xor>, <iff>, <ifThen> and <ifThenElse>.
func (r *reader) meta(n *node) ir.Body {
	wanted := map[string]int{"not": 1, "ifThen": 2, "ifThenElse": 3}[n.name]
	if len(n.children) == 0 || wanted > 0 && len(n.children) != wanted {
		r.fail("<%s> cannot take %d constraints", n.name, len(n.children))
	}
	r.nested = r.nested || n.name != "and"
	parts := make(ir.All, len(n.children))
	for i, c := range n.children {
		parts[i] = r.lower(c)
	}
	switch n.name {
	case "and":
		return parts
	case "ifThen":
		return r.conditional(r.truthOf(parts[0]), parts[1])
	case "ifThenElse":
		test := r.truthOf(parts[0])
		return ir.All{r.conditional(test, parts[1]), r.conditional(r.apply(ir.OpNot, test), parts[2])}
	}
	tests := r.room(len(parts))
	for i, part := range parts {
		tests[i] = r.truthOf(part)
	}
	op, _ := operatorNamed([]byte(n.name))
	return r.call(op, tests)
}

func isReification(attribute string) bool {
	return attribute == "reifiedBy" || attribute == "hreifiedFrom" || attribute == "hreifiedTo"
}

// reification returns the attribute that ties n to a 0/1 variable, or nil.
func (r *reader) reification(n *node) *attribute {
	var found *attribute
	for i, a := range n.attrs {
		if !isReification(a.name) {
			continue
		}
		if found != nil {
			r.fail("<%s> has both %s and %s", n.name, found.name, a.name)
		}
		found = &n.attrs[i]
	}
	return found
}

func (r *reader) reified(a *attribute, body ir.Body) ir.Body {
	control := r.single(&node{name: a.name, line: r.line, text: []byte(a.value)})
	switch a.name {
	case "hreifiedFrom":
		return r.conditional(control, body)
	case "hreifiedTo":
		return r.apply(ir.OpImp, r.truthOf(body), control)
	}
	return r.apply(ir.OpIff, control, r.truthOf(body))
}

func (r *reader) conditional(test *ir.Expr, body ir.Body) ir.Body {
	if hasGlobal(body) {
		return &ir.Conditional{If: test, Then: body}
	}
	return r.apply(ir.OpImp, test, r.truthOf(body))
}

func hasGlobal(body ir.Body) bool {
	switch b := body.(type) {
	case *ir.Expr:
		return false
	case ir.All:
		return slices.ContainsFunc(b, hasGlobal)
	}
	return true
}

// truthOf returns the body as one expression.
func (r *reader) truthOf(body ir.Body) *ir.Expr {
	switch b := body.(type) {
	case *ir.Expr:
		return b
	case ir.All:
		parts := r.room(len(b))
		for i, part := range b {
			parts[i] = r.truthOf(part)
		}
		return r.over(ir.OpAnd, parts)
	case *ir.Conditional:
		return r.apply(ir.OpImp, b.If, r.truthOf(b.Then))
	}
	r.spend(constraint.Size(body) * exprWords)
	return constraint.Decompose(body)
}
