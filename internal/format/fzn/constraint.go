package fzn

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// predicate says how to lower one constraint name. It has a test, a global or a float rule.
type predicate struct {
	name   string
	params []shape
	test   func(*call) *ir.Expr
	global func(*call) ir.Body
	float  func(*call) *floatRule
	link   ir.Op // OpIff or OpImp, if one more argument is tied to the test
	shared int   // the argument, counted from 1, that is not copied at each use
	weight int64 // words of expansion for each member of an array argument
}

// predicates holds the forms of each name, which differ in their arity.
type predicates map[string][]*predicate

func (p predicates) add(form predicate) *predicate {
	form.weight = max(form.weight, 1)
	p[form.name] = append(p[form.name], &form)
	return &form
}

// parseShapes reads a signature, one letter to a parameter: b and i for Boolean
// and integer variables, c for a constant, s for a set; f, d and r for a
// float variable, constant and set; capitals for arrays.
func parseShapes(signature string) []shape {
	const letters = "bicsfdr"
	scalars := [len(letters)]shape{
		{kind: kindBool, variable: true}, {kind: kindInt, variable: true}, {kind: kindInt}, {kind: kindSet},
		{kind: kindFloat, variable: true}, {kind: kindFloat}, {kind: kindFloatSet},
	}
	shapes := make([]shape, len(signature))
	for i, letter := range signature {
		shapes[i] = scalars[strings.IndexRune(letters, letter|0x20)]
		shapes[i].array = letter < 'a'
	}
	return shapes
}

// call is one constraint, with arguments that fit its predicate.
type call struct {
	*reader
	name string
	args []value
}

func (c *call) term(i int) *ir.Expr    { return c.args[i].expr }
func (c *call) fixed(i int) int64      { return c.args[i].expr.Value }
func (c *call) set(i int) ir.Domain    { return c.args[i].set }
func (c *call) array(i int) []*ir.Expr { return c.args[i].array.exprs }
func (c *call) ints(i int) []int64     { return c.args[i].array.constants() }
func (c *call) sets(i int) []ir.Domain { return c.args[i].array.sets }
func (c *call) length(i int) int       { return c.args[i].array.length }

// require reports whether the condition holds, and fails with the cause if not.
func (c *call) require(condition bool, cause string) bool {
	if !condition {
		c.failAt(c.itemLine, "%s: %s", c.name, cause)
	}
	return condition
}

// sameLength requires the given arguments to be equally long.
func (c *call) sameLength(first int, others ...int) bool {
	for _, i := range others {
		if c.length(i) != c.length(first) {
			c.failAt(c.itemLine, "%s has %d members in argument %d but %d in argument %d", c.name, c.length(first), first+1, c.length(i), i+1)
			return false
		}
	}
	return true
}

func isNameAnnotation(name []byte) bool {
	return string(name) == "mzn_constraint_name" || string(name) == "mzn_expression_name"
}

func (r *reader) constraintItem() {
	forms := r.predicates[string(r.text)]
	if r.token == tokenName && forms == nil {
		r.unknownPredicate(string(r.text))
	}
	r.expect(tokenName)
	r.expect('(')
	c := &r.call
	c.args = c.args[:0]
	r.list(')', func() { c.args = append(c.args, r.expression()) })
	c.finish(forms, r.annotations(isNameAnnotation))
}

// finish posts the call, once its arguments and its names are read.
func (c *call) finish(forms []*predicate, names []annotation) {
	var label string
	if len(names) > 0 && len(names[0].args) == 1 {
		label = names[0].args[0].text
	}
	if c.err != nil {
		return
	}
	c.name = forms[0].name
	if form := c.resolve(forms); form != nil {
		c.post(ir.Constraint{Body: c.lower(form), Kind: c.name, Name: label})
	}
}

func (r *reader) unknownPredicate(name string) {
	r.unsupported(r.itemLine, "the predicate %s is not supported; flatten the model with --solver regatta", name)
}

// resolve returns the form that the arguments fit, or fails and returns nil.
func (c *call) resolve(forms []*predicate) *predicate {
	at := slices.IndexFunc(forms, func(p *predicate) bool { return len(p.params) == len(c.args) })
	if at < 0 {
		c.failAt(c.itemLine, "%s takes %d arguments, not %d", c.name, len(forms[len(forms)-1].params), len(c.args))
		return nil
	}
	form := forms[at]
	for i, want := range form.params {
		arg := &c.args[i]
		if c.json != nil {
			c.widen(arg, want.kind)
		}
		switch {
		case !arg.shape().fits(want):
			c.failAt(c.itemLine, "argument %d of %s must be %s, not %s", i+1, c.name, want, arg.shape())
		case want.array && i+1 != form.shared:
			c.spend(form.weight * int64(arg.array.length))
		}
	}
	if c.err != nil {
		return nil
	}
	return form
}

func (c *call) lower(form *predicate) ir.Body {
	if form.global != nil {
		return form.global(c)
	}
	var control *ir.Expr
	if form.link != 0 {
		control = c.term(len(c.args) - 1)
	}
	if form.float == nil {
		return c.tie(form.link, control, form.test(c))
	}
	rule := form.float(c)
	rule.link, rule.control = form.link, control
	return c.postpone(rule)
}

// tie returns a test that is linked to its control, if the link is not 0.
func (b *builder) tie(link ir.Op, control, test *ir.Expr) *ir.Expr {
	switch {
	case link == 0:
		return test
	case control.Op != ir.OpConst:
		return b.apply(link, control, test)
	case control.Value != 0:
		return test
	case link == ir.OpIff:
		return b.apply(ir.OpNot, test)
	}
	return b.constant(1)
}

func (r *reader) post(c ir.Constraint) {
	c.Line = r.itemLine
	r.problem.Constraints = append(roomy(r.problem.Constraints), c)
}
