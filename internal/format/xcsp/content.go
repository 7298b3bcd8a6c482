package xcsp

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// parsed is what an element's text was parsed into, kept for the next member of a group.
type parsed struct {
	done       bool
	open       bool // some term has a parameter
	terms      []*ir.Expr
	rows       [][]*ir.Expr
	conditions []condition
	table      *table
	diagram    *diagram
	lookup     lookup
}

// terms returns the items of a list. Callers must not change the slice.
func (r *reader) terms(n *node) []*ir.Expr {
	p := &n.parsed
	if !p.done {
		mark := len(r.stack)
		for c := r.cursorOn(n); c.more(); c.endItem() {
			r.pushTerm(&c, 0)
		}
		p.done, p.terms = true, r.pop(mark)
		p.open = slices.ContainsFunc(p.terms, isOpen)
	}
	terms := p.terms
	if p.open {
		terms = r.bind(terms)
	} else {
		r.visit(len(terms))
	}
	r.checkContent(n, terms...)
	return terms
}

// list returns a list of expressions.
func (r *reader) list(n *node) []*ir.Expr {
	terms := r.terms(n)
	for _, t := range terms {
		r.operand(t)
	}
	return terms
}

// bag is list where positions do not matter, so undefined cells drop out.
func (r *reader) bag(n *node) []*ir.Expr { return r.withoutHoles(r.terms(n)) }

func (r *reader) withoutHoles(terms []*ir.Expr) []*ir.Expr {
	if slices.Contains(terms, r.hole) {
		terms = slices.DeleteFunc(r.copyOf(terms), func(t *ir.Expr) bool { return t == r.hole })
	}
	for _, t := range terms {
		r.operand(t)
	}
	return terms
}

func (r *reader) single(n *node) *ir.Expr {
	list := r.list(n)
	if len(list) != 1 {
		r.fail("<%s> takes one item, not %d", n.name, len(list))
	}
	return list[0]
}

// values is list where a range stands for each of its values.
func (r *reader) values(n *node) []*ir.Expr {
	mark := len(r.stack)
	for _, t := range r.terms(n) {
		if t.Op != termSet || len(t.Args) > 0 {
			r.push(r.operand(t))
			continue
		}
		r.reserve(int(min(t.Set.Size(), 1<<29)))
		for v := range t.Set.Values() {
			r.push(r.constant(v))
		}
	}
	return r.pop(mark)
}

func (r *reader) integers(n *node, list []*ir.Expr) []int64 {
	r.spend(len(list))
	values := make([]int64, len(list))
	for i, e := range list {
		if e.Op != ir.OpConst {
			r.unsupported("anything but integers in <%s>", n.name)
		}
		values[i] = e.Value
	}
	return values
}

// exceptions returns the values in the <except> of n, if it has one.
func (r *reader) exceptions(n *node) ir.Domain {
	except := r.optional(n, "except")
	if except == nil {
		return nil
	}
	set := r.setOf(r.terms(except))
	if len(set.Args) > 0 {
		r.unsupported("anything but constants in <except>")
	}
	return set.Set
}

// isTuples reports whether the text starts with a parenthesis.
func isTuples(n *node) bool {
	c := cursor{text: n.text}
	return c.accept('(')
}

// matrix returns rows of one length, written "(a,b)(c,d)" or "x[][]".
func (r *reader) matrix(n *node) [][]*ir.Expr {
	rows := r.sparseMatrix(n)
	r.checkOperandRows(rows)
	return rows
}

// sparseMatrix is matrix where cells may be undefined.
func (r *reader) sparseMatrix(n *node) [][]*ir.Expr {
	p := &n.parsed
	if p.rows == nil {
		p.rows = r.parseRows(n)
		p.open = slices.ContainsFunc(p.rows, func(row []*ir.Expr) bool { return slices.ContainsFunc(row, isOpen) })
	}
	rows := p.rows
	if p.open {
		r.spend(3 * len(rows))
		rows = make([][]*ir.Expr, len(rows))
		for i, row := range p.rows {
			rows[i] = r.bind(row)
		}
	}
	r.checkShape(n, rows)
	for _, row := range rows {
		r.checkContent(n, row...)
	}
	return rows
}

func (r *reader) checkShape(n *node, rows [][]*ir.Expr) {
	for _, row := range rows {
		if len(row) != len(rows[0]) {
			r.fail("<%s> has rows of %d and of %d items", n.name, len(rows[0]), len(row))
		}
		r.visit(len(row))
	}
}

func (r *reader) checkOperandRows(rows [][]*ir.Expr) {
	for _, row := range rows {
		for _, t := range row {
			r.operand(t)
		}
	}
}

func (r *reader) parseRows(n *node) [][]*ir.Expr {
	var rows [][]*ir.Expr
	for c := r.cursorOn(n); c.more(); {
		mark := len(r.stack)
		if c.accept('(') {
			r.pushOperands(&c, ')', 0)
			rows = append(rows, r.pop(mark))
			continue
		}
		if c.peek() == '%' || startsNumber(c.peek()) {
			c.expected("a tuple in parentheses")
		}
		columns := r.pushCells(&c, r.array(&c, c.word()))
		if columns == 0 {
			r.fail("<%s> needs rows in parentheses, or a reference with two ranges such as x[][]", n.name)
		}
		r.spend(3 * (len(r.stack) - mark) / columns)
		rows = slices.AppendSeq(rows, slices.Chunk(r.pop(mark), columns))
	}
	return rows
}

// lists returns the <list> children of n, which have one length.
func (r *reader) lists(n *node) [][]*ir.Expr {
	var rows [][]*ir.Expr
	for _, list := range n.all("list") {
		rows = append(rows, r.terms(list))
	}
	if rows == nil {
		r.fail("<%s> lacks <list>", n.name)
	}
	r.checkShape(n, rows)
	r.checkOperandRows(rows)
	return rows
}

func (r *reader) transpose(rows [][]*ir.Expr) [][]*ir.Expr {
	if len(rows) == 0 {
		return nil
	}
	r.spend(3 * len(rows[0]))
	columns := make([][]*ir.Expr, len(rows[0]))
	for j := range columns {
		columns[j] = r.room(len(rows))
		for i, row := range rows {
			columns[j][i] = row[j]
		}
	}
	return columns
}

// sameLength requires one item of the named kind for each of the variables of n.
func (r *reader) sameLength(n *node, variables, items int, kind string) {
	if variables != items {
		r.fail("%s has %d variables but %d %s", n.name, variables, items, kind)
	}
}

// parallel returns the list in a child of n that has one item for each variable.
func (r *reader) parallel(n *node, name string, variables int) []*ir.Expr {
	list := r.list(r.child(n, name))
	r.sameLength(n, variables, len(list), name)
	return list
}

// hull returns bounds on every value of the expressions, of which there is at least one.
func (r *reader) hull(list []*ir.Expr) ir.Interval {
	whole := ir.Nothing()
	for _, e := range list {
		r.weigh(e)
		b, safe := e.Bounds(r.problem.Hull)
		if !safe {
			r.fail("an expression may overflow: values must stay within ±2^60")
		}
		whole = whole.Join(b)
	}
	return whole
}

// reach returns a set that holds every value of the expressions.
func (r *reader) reach(list []*ir.Expr) ir.Domain {
	var parts []ir.Interval
	var last ir.Domain
	for i, e := range list {
		if e.Op != ir.OpVar {
			parts = append(parts, r.hull(list[i:i+1]))
		} else if d := r.problem.Vars[e.Value].Domain; len(d) > 0 && (last == nil || &d[0] != &last[0]) {
			r.spend(2 * len(d))
			parts, last = append(parts, d...), d
		}
	}
	return ir.Union(parts...)
}
