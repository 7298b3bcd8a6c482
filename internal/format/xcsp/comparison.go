package xcsp

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (r *reader) allDifferent(n *node) ir.Body {
	if r.optional(n, "matrix") != nil {
		rows, except := r.sparseMatrix(r.oneOf(n, "matrix", "list")), r.exceptions(n)
		parts := ir.All{}
		for _, line := range slices.Concat(rows, r.transpose(rows)) {
			r.spend(exprWords)
			parts = append(parts, &constraint.AllDifferent[*ir.Expr]{List: r.withoutHoles(line), Except: except})
		}
		return parts
	}
	if len(n.all("list")) > 1 {
		return r.differentLists(n)
	}
	return &constraint.AllDifferent[*ir.Expr]{List: r.bag(r.content(n, "list")), Except: r.exceptions(n)}
}

func (r *reader) allEqual(n *node) ir.Body {
	if len(n.all("list")) > 1 {
		return r.equalLists(n)
	}
	list := r.bag(r.content(n, "list"))
	if except := r.exceptions(n); except != nil {
		return r.relate(operatorLe, ir.NValues(list, except), r.constant(1))
	}
	return conjunction(r.chain(operatorEq, list, nil))
}

// chain relates each item, plus its gap if there are any, to the next.
func (r *reader) chain(op operator, list, gaps []*ir.Expr) ir.All {
	parts := ir.All{}
	for i := 1; i < len(list); i++ {
		before := list[i-1]
		if gaps != nil {
			before = r.apply(ir.OpAdd, before, gaps[i-1])
		}
		parts = append(parts, r.relate(op, before, list[i]))
	}
	return parts
}

// order returns the operator of <ordered> or <lex>.
func (r *reader) order(n *node) operator {
	kind := n.attr("case")
	if kind != "" && r.optional(n, "operator") != nil {
		r.fail("<%s> has both a case and an <operator>", n.name)
	}
	switch kind {
	case "increasing":
		return operatorLe
	case "strictlyIncreasing":
		return operatorLt
	case "decreasing":
		return operatorGe
	case "strictlyDecreasing":
		return operatorGt
	case "":
	default:
		r.unsupported("case %s of <%s>", quote(kind), n.name)
	}
	name := trim(r.child(n, "operator").text)
	op, _ := operatorNamed(name)
	if !op.isOrder() {
		r.fail("the operator of <%s> is lt, le, ge or gt, not %s", n.name, quote(name))
	}
	return op
}

func (r *reader) ordered(n *node) ir.Body {
	lengths := r.optional(n, "lengths")
	if lengths == nil && (len(n.all("list")) > 1 || r.optional(n, "matrix") != nil) {
		return r.lex(n)
	}
	if lengths == nil {
		return conjunction(r.chain(r.order(n), r.bag(r.content(n, "list")), nil))
	}
	if r.optional(n, "matrix") != nil {
		r.unsupported("<ordered> with both <matrix> and <lengths>")
	}
	list, gaps := r.list(r.child(n, "list")), r.list(lengths)
	// The official checker accepts a length for the last variable, which has no effect.
	if len(gaps) != len(list)-1 && len(gaps) != len(list) {
		r.fail("ordered has %d variables but %d lengths", len(list), len(gaps))
	}
	return conjunction(r.chain(r.order(n), list, gaps))
}

func (r *reader) lex(n *node) ir.Body {
	op, parts := r.order(n), ir.All{}
	sorted := func(rows [][]*ir.Expr) {
		for i := 1; i < len(rows); i++ {
			r.spend(exprWords)
			c := &constraint.Lex[*ir.Expr]{Lesser: rows[i-1], Greater: rows[i], Strict: op == operatorLt || op == operatorGt}
			if op == operatorGt || op == operatorGe {
				c.Lesser, c.Greater = c.Greater, c.Lesser
			}
			parts = append(parts, c)
		}
	}
	if r.optional(n, "matrix") == nil {
		sorted(r.lists(n))
	} else {
		rows := r.matrix(r.oneOf(n, "matrix", "list"))
		sorted(rows)
		sorted(r.transpose(rows))
	}
	return conjunction(parts)
}

func (r *reader) precedence(n *node) ir.Body {
	list, given := r.bag(r.content(n, "list")), r.optional(n, "values")
	if given == nil {
		all := r.reach(list)
		r.spend(int(min(all.Size(), 1<<30)))
		return &constraint.Precedence[*ir.Expr]{List: list, Values: slices.AppendSeq(make([]int64, 0, all.Size()), all.Values())}
	}
	values := r.integers(given, r.values(given))
	if ir.DomainOf(values...).Size() != int64(len(values)) {
		r.fail("precedence has a value twice")
	}
	body := &constraint.Precedence[*ir.Expr]{List: list, Values: values}
	if !r.boolAttr(given, "covered", false) || len(values) == 0 {
		return body
	}
	last := r.mapped(list, func(_ int, e *ir.Expr) *ir.Expr { return r.equals(e, values[len(values)-1]) })
	return ir.All{body, r.over(ir.OpOr, last)}
}
