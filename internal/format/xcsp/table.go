package xcsp

import (
	"bytes"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// table is the parsed text of <supports> or <conflicts>, in one of three forms.
type table struct {
	arity   int
	tuples  *ir.Tuples
	hybrid  [][]restriction
	unary   *ir.Expr // a set term
	columns []sorts
}

func (r *reader) extension(n *node) ir.Body {
	if kind := n.attr("type"); kind != "" && !listed("smart,hybrid,hybrid-1,hybrid-2", kind) {
		r.unsupported("<extension> of type %s", quote(kind))
	}
	r.rule.byColumn = true
	list, rows := r.list(r.child(n, "list")), r.oneOf(n, "supports", "conflicts")
	if len(list) == 0 {
		r.fail("extension has no variables")
	}
	t := rows.parsed.table
	if t == nil || t.arity != len(list) { // parsing again reports the tuple that does not fit
		t = r.parseTable(rows, len(list))
		rows.parsed.table = t
	}
	r.checkColumns(list, t.columns)
	conflicts := rows.name == "conflicts"
	switch {
	case t.tuples != nil:
		r.spend(exprWords)
		return &constraint.Table[*ir.Expr]{List: list, Tuples: t.tuples, Conflicts: conflicts}
	case t.unary == nil:
		return r.hybridTable(list, t.hybrid, conflicts)
	case conflicts:
		return r.membership(operatorNotIn, list[0], t.unary)
	}
	return r.membership(operatorIn, list[0], t.unary)
}

func (r *reader) parseTable(n *node, arity int) *table {
	t, c := &table{arity: arity, columns: make([]sorts, arity)}, r.cursorOn(n)
	r.visit(len(n.text) / 8)
	if arity == 1 && !isTuples(n) {
		var parts []ir.Interval
		for ; c.more(); c.endItem() {
			values, of := r.valueSet(&c)
			parts = append(parts, values...)
			t.columns[0] |= of
		}
		t.unary = r.setTerm(ir.Union(parts...), t.columns[0])
		return t
	}
	cells, plain := r.plainTuples(&c, t.columns)
	switch {
	case !plain:
		c.at = 0
		t.hybrid = r.hybridTuples(&c, t.columns)
	case arity == 1 && !slices.Contains(cells, ir.Star):
		t.unary = r.setTerm(ir.DomainOf(cells...), t.columns[0])
	default:
		t.tuples = &ir.Tuples{Arity: arity, Cells: cells}
	}
	return t
}

// plainTuples parses tuples of integers, symbols and stars. It gives up, with
// false, at anything else. It notes in columns what each one holds.
func (r *reader) plainTuples(c *cursor, columns []sorts) ([]int64, bool) {
	arity := len(columns)
	most := bytes.Count(c.text, []byte{','}) + bytes.Count(c.text, []byte{'('})
	needMemory(r.ctx, 8*most)
	cells := make([]int64, 0, most)
	for rows := 1; c.more(); rows++ {
		if rows%pollEvery == 0 {
			source.StopIfDone(r.ctx)
		}
		c.expect('(')
		start := len(cells)
		for closed := false; !closed; {
			c.more()
			var of sorts
			switch first := c.peek(); {
			case startsNumber(first):
				cells, of = append(cells, c.integer()), integerSort
			case first == '*':
				c.at++
				cells = append(cells, ir.Star)
			case len(r.symbols) > 0 && !endsWord(first) && !r.startsRestriction(c):
				cells, of = append(cells, r.label(c)), symbolSort
			default:
				return nil, false
			}
			c.more()
			if closed = c.peek() == ')'; !closed && c.peek() != ',' {
				return nil, false
			}
			c.at++
			if k := len(cells) - start - 1; k < arity {
				columns[k] |= of
			}
		}
		checkArity(c, len(cells)-start, arity)
	}
	return cells, true
}

func checkArity(c *cursor, values, arity int) {
	if values != arity {
		c.here().fail("extension has %d variables but a tuple of %d values", arity, values)
	}
}
