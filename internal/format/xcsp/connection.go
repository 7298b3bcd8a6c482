package xcsp

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// indexed is a list whose positions count from base.
type indexed struct {
	items []*ir.Expr
	base  int64
}

func (r *reader) indexed(n *node) indexed { return indexed{r.list(n), r.intAttr(n, "startIndex", 0)} }

func (l indexed) positions() ir.Domain { return ir.Range(l.base, l.base+int64(len(l.items))-1) }

// rank returns "any", "first" or "last".
func (r *reader) rank(n *node) string {
	rank := n.attr("rank")
	if rank == "" {
		return "any"
	}
	if !listed("any,first,last", rank) {
		r.fail("rank is any, first or last, not %s", quote(rank))
	}
	return rank
}

// pointsAt requires the item at index to pass the test and, by rank, to be the first or last that does.
func (r *reader) pointsAt(l indexed, index *ir.Expr, rank string, test func(*ir.Expr) *ir.Expr) ir.All {
	parts := ir.All{test(r.at(l.items, index, l.base))}
	if rank == "any" {
		return parts
	}
	op := operatorLe
	if rank == "last" {
		op = operatorGe
	}
	for i, e := range l.items {
		parts = append(parts, r.apply(ir.OpImp, test(e), r.relate(op, index, r.constant(l.base+int64(i)))))
	}
	return parts
}

// extreme returns the minimum or maximum that n is about, and the test that an item equals it.
// That is an inequality, so that neither it nor its negation depends on holes.
func (r *reader) extreme(n *node, list []*ir.Expr) (*ir.Expr, func(*ir.Expr) *ir.Expr) {
	op, reaches := ir.OpMax, operatorGe
	if strings.HasPrefix(n.name, "min") {
		op, reaches = ir.OpMin, operatorLe
	}
	best := r.over(op, list)
	return best, func(e *ir.Expr) *ir.Expr { return r.relate(reaches, e, best) }
}

func (r *reader) extremum(n *node) ir.Body {
	index := r.optional(n, "index")
	if index == nil {
		best, _ := r.extreme(n, r.bag(r.child(n, "list")))
		return r.conditioned(n, best)
	}
	l := r.indexed(r.child(n, "list"))
	best, isBest := r.extreme(n, l.items)
	parts := r.pointsAt(l, r.single(index), r.rank(index), isBest)
	if r.optional(n, "condition") != nil {
		parts = append(parts, r.conditioned(n, best))
	}
	return conjunction(parts)
}

func (r *reader) extremumArg(n *node) ir.Body {
	l, rank, cond := r.indexed(r.child(n, "list")), r.rank(n), r.condition(r.child(n, "condition"))
	_, isBest := r.extreme(n, l.items)
	if cond.op == operatorEq {
		return conjunction(r.pointsAt(l, cond.operand, rank, isBest))
	}
	position := func(i int) *ir.Expr { return r.constant(l.base + int64(i)) }
	somewhere := r.over(ir.OpOr, r.mapped(l.items, func(i int, e *ir.Expr) *ir.Expr {
		return r.apply(ir.OpAnd, isBest(e), r.meets(position(i), cond))
	}))
	if rank == "any" {
		return somewhere
	}
	pick, beyond := ir.OpMin, position(len(l.items))
	if rank == "last" {
		pick, beyond = ir.OpMax, position(-1)
	}
	candidates := r.mapped(l.items, func(i int, e *ir.Expr) *ir.Expr { return r.apply(ir.OpIf, isBest(e), position(i), beyond) })
	return ir.All{somewhere, r.meets(r.over(pick, candidates), cond)}
}

func (r *reader) element(n *node) ir.Body {
	var cond condition
	if wanted := r.oneOf(n, "value", "condition"); wanted.name == "value" {
		cond = condition{operatorEq, r.single(wanted)}
	} else {
		cond = r.condition(wanted)
	}
	test := func(e *ir.Expr) *ir.Expr { return r.meets(e, cond) }
	items, index := r.oneOf(n, "list", "matrix"), r.optional(n, "index")
	switch {
	case items.name == "matrix":
		return r.matrixElement(items, r.child(n, "index"), cond)
	case index == nil:
		return r.over(ir.OpOr, r.mapped(r.bag(items), func(_ int, e *ir.Expr) *ir.Expr { return test(e) }))
	}
	if cond.op == operatorEq && r.rank(index) == "any" {
		if tuples := r.sharedTuples(items, r.intAttr(items, "startIndex", 0)); tuples != nil {
			return &constraint.Table[*ir.Expr]{List: []*ir.Expr{r.single(index), cond.operand}, Tuples: tuples}
		}
	}
	return conjunction(r.pointsAt(r.indexed(items), r.single(index), r.rank(index), test))
}

// matrixElement tests the cell at two indices, which may not point at an undefined one.
func (r *reader) matrixElement(matrix, index *node, cond condition) ir.Body {
	indices := r.list(index)
	if len(indices) != 2 {
		r.fail("element over a matrix takes two indices, not %d", len(indices))
	}
	if r.rank(index) != "any" {
		r.unsupported("rank in an element over a matrix")
	}
	row, column := indices[0], indices[1]
	top, left := r.intAttr(matrix, "startRowIndex", 0), r.intAttr(matrix, "startColIndex", 0)
	if cond.op == operatorEq {
		if tuples := r.sharedTuples(matrix, top, left); tuples != nil {
			return &constraint.Table[*ir.Expr]{List: []*ir.Expr{row, column, cond.operand}, Tuples: tuples}
		}
	}
	rows := r.sparseMatrix(matrix)
	cells := slices.Concat(rows...)
	some := slices.IndexFunc(cells, func(e *ir.Expr) bool { return e != r.hole })
	if some < 0 {
		r.fail("element over a matrix takes at least one cell")
	}
	height, width := int64(len(rows)), int64(len(rows[0]))
	place := r.apply(ir.OpAdd, r.times(r.constant(width), r.plus(row, -top)), r.plus(column, -left))
	var holes []int64
	for i, e := range cells {
		if e == r.hole {
			holes, cells[i] = append(holes, int64(i)), cells[some]
		}
		r.operand(cells[i])
	}
	parts := ir.All{
		r.in(row, ir.Range(top, top+height-1)), r.in(column, ir.Range(left, left+width-1)), r.meets(r.at(cells, place, 0), cond),
	}
	if holes != nil {
		parts = append(parts, r.in(place, ir.DomainOf(holes...).Complement()))
	}
	return parts
}

func (r *reader) channel(n *node) ir.Body {
	if lists := n.all("list"); len(lists) == 2 && len(n.children) == 2 {
		x, y := r.indexed(lists[0]), r.indexed(lists[1])
		if len(x.items) > len(y.items) {
			r.fail("the first list of channel has %d variables, more than the %d of the second", len(x.items), len(y.items))
		}
		return &constraint.Channel[*ir.Expr]{X: x.items, Y: y.items, XBase: x.base, YBase: y.base}
	}
	l, value := r.indexed(r.content(n, "list")), r.optional(n, "value")
	if value == nil {
		return &constraint.Channel[*ir.Expr]{X: l.items, Y: l.items, XBase: l.base, YBase: l.base}
	}
	position := r.single(value)
	parts := ir.All{r.in(position, l.positions())}
	for i, e := range l.items {
		parts = append(parts, r.apply(ir.OpIff, r.equals(e, 1), r.equals(position, l.base+int64(i))))
	}
	return parts
}

func (r *reader) circuit(n *node) ir.Body {
	l, size := r.indexed(r.content(n, "list")), r.optional(n, "size")
	base := r.intAttr(n, "startIndex", l.base) // where PyCSP3 puts it
	if base != l.base && r.content(n, "list").attr("startIndex") != "" {
		r.fail("<circuit> and its <list> differ in startIndex")
	}
	l.base = base
	body := &constraint.Circuit[*ir.Expr]{Next: l.items, Base: l.base}
	if size == nil {
		return body
	}
	inside := r.mapped(l.items, func(i int, e *ir.Expr) *ir.Expr { return r.apply(ir.OpNe, e, r.constant(l.base+int64(i))) })
	return ir.All{body, r.relate(operatorEq, r.over(ir.OpAdd, inside), r.single(size))}
}
