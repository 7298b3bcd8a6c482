package xcspwrite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (w *writer) post(body ir.Body) {
	switch c := body.(type) {
	case ir.All:
		for _, part := range c {
			w.post(part)
		}
	case *constraint.Disjunctive[*ir.Expr]:
		w.post(c.Plain())
	case *constraint.Setups[*ir.Expr]:
		w.expression(ir.Apply(ir.OpAnd, constraint.Defined(c)...))
		w.post(c.Plain())
	case *ir.Expr:
		w.expression(c)
	case constraint.Composite:
		w.post(constraint.Parts(c))
	default:
		if !w.global(body) {
			w.expression(constraint.Decompose(body))
		}
	}
}

func (w *writer) require(test term) {
	switch {
	case test.is(1):
	case test.is(0): // a constraint needs a variable
		w.main("intension", "", "ne("+w.variable(test).text+",0)")
	default:
		w.main("intension", "", test.text)
	}
}

func (w *writer) expression(e *ir.Expr) {
	switch {
	case e.Op == ir.OpAnd:
		for _, part := range e.Args {
			w.expression(part)
		}
	case e.Op >= ir.OpEq && e.Op <= ir.OpLe && len(e.Args) == 2:
		w.comparison(e.Op, e.Args[0], e.Args[1])
	case e.Op == ir.OpIn:
		w.membership(e.Args[0], e.Set)
	default:
		w.require(w.holds(e))
	}
}

func (w *writer) condition(relation string, limit term) string {
	return child("condition", "("+relation+","+w.valuesOrVariables([]term{limit})[0]+")")
}

func (w *writer) vars(list []*ir.Expr) []string {
	return w.distinctVariables(collect.Map(list, w.defined))
}

func (w *writer) values(list []*ir.Expr) []string {
	return w.valuesOrVariables(collect.Map(list, w.defined))
}

// global writes a constraint in its own form, or reports that XCSP3-core has
// none for this case.
func (w *writer) global(body ir.Body) bool {
	switch c := body.(type) {
	case *constraint.AllDifferent[*ir.Expr]:
		return len(c.List) > 1 && c.Except.Size() <= maxListed && w.allDifferent(c)
	case *constraint.DifferentRows[*ir.Expr]:
		return c.Width > 1 && len(c.Cells) > c.Width && w.differentRows(c)
	case *constraint.Table[*ir.Expr]:
		return len(c.List) > 1 && c.Tuples.Len() > 0 && w.table(c)
	case *constraint.Regular[*ir.Expr]:
		return len(c.List) > 1 && len(c.Automaton.Transitions) > 0 && w.regular(c)
	case *constraint.Lex[*ir.Expr]:
		return len(c.Lesser) > 1 && w.lex(c)
	case *constraint.Precedence[*ir.Expr]:
		return len(c.List) > 1 && len(c.Values) > 1 && w.precedence(c)
	case *constraint.Cardinality[*ir.Expr]:
		return len(c.List) > 1 && len(c.Values) > 0 && w.cardinality(c)
	case *constraint.Channel[*ir.Expr]:
		return len(c.X) > 1 && w.channel(c)
	case *constraint.Circuit[*ir.Expr]:
		return len(c.Next) > 1 && w.circuit(c)
	case *constraint.NoOverlap[*ir.Expr]:
		return len(c.Boxes) > 1 && w.noOverlap(c)
	case *constraint.Cumulative[*ir.Expr]:
		return len(c.Tasks) > 1 && w.cumulative(c.Plain())
	case *constraint.BinPacking[*ir.Expr]:
		return len(c.Bins) > 1 && len(c.Loads) > 1 && !c.HasNegativeSize() && w.binPacking(c)
	}
	return false
}

func (w *writer) allDifferent(c *constraint.AllDifferent[*ir.Expr]) bool {
	if len(c.Except) == 0 {
		w.main("allDifferent", "", child("list", w.expressions(c.List)...))
		return true
	}
	w.main("allDifferent", "", child("list", w.vars(c.List)...), child("except", collect.Map(slices.Collect(c.Except.Values()), integer)...))
	return true
}

func (w *writer) differentRows(c *constraint.DifferentRows[*ir.Expr]) bool {
	var content []string
	for row := range slices.Chunk(w.vars(c.Cells), c.Width) {
		content = append(content, child("list", row...))
	}
	if len(c.Except) > 0 {
		content = append(content, child("except", tuples(collect.Map(c.Except, integer), c.Width)))
	}
	w.main("allDifferent", "", content...)
	return true
}

func tuples(cells []string, arity int) string {
	var text strings.Builder
	for row := range slices.Chunk(cells, arity) {
		text.WriteString("(" + strings.Join(row, ",") + ")")
	}
	return text.String()
}

func (w *writer) regular(c *constraint.Regular[*ir.Expr]) bool {
	a, state := c.Automaton, func(s int32) string { return fmt.Sprint("q", s) }
	var cells []string
	used := make([]bool, a.States)
	for _, t := range a.Transitions {
		cells, used[t.From], used[t.To] = append(cells, state(t.From), integer(t.Value), state(t.To)), true, true
	}
	finals := slices.DeleteFunc(slices.Clone(a.Finals), func(s int32) bool { return !used[s] })
	if len(finals) == 0 || !used[a.Start] {
		return false
	}
	w.main("regular", "", child("list", w.vars(c.List)...), child("transitions", tuples(cells, 3)),
		child("start", state(a.Start)), child("final", collect.Map(finals, state)...))
	return true
}

func (w *writer) lex(c *constraint.Lex[*ir.Expr]) bool {
	relation, both := "le", w.vars(ir.Operands(c))
	if c.Strict {
		relation = "lt"
	}
	w.main("lex", "", child("list", both[:len(c.Lesser)]...), child("list", both[len(c.Lesser):]...), child("operator", relation))
	return true
}

func (w *writer) precedence(c *constraint.Precedence[*ir.Expr]) bool {
	w.main("precedence", "", child("list", w.vars(c.List)...), child("values", collect.Map(c.Values, integer)...))
	return true
}

func (w *writer) cardinality(c *constraint.Cardinality[*ir.Expr]) bool {
	var occurs []string
	switch {
	case slices.ContainsFunc(c.Values, func(e *ir.Expr) bool { return e.Op != ir.OpConst }),
		ir.DomainOf(collect.Map(c.Values, func(e *ir.Expr) int64 { return e.Value })...).Size() < int64(len(c.Values)):
		return false
	case len(c.Ranges) > 0:
		occurs = collect.Map(c.Ranges, func(i ir.Interval) string { return integer(i.Lo) + ".." + integer(i.Hi) })
	default:
		occurs = w.values(c.Occurs)
	}
	w.main("cardinality", "", child("list", w.vars(c.List)...),
		child(fmt.Sprintf(`values closed="%t"`, c.Closed), w.values(c.Values)...), child("occurs", occurs...))
	return true
}

// positions returns variables for the list less base, and keeps them from 0 to n-1.
func (w *writer) positions(list []*ir.Expr, base int64, n int) []term {
	return collect.Map(list, func(e *ir.Expr) term {
		t := w.defined(e)
		if base != 0 {
			t = w.call(ir.OpSub, t, number(base))
		}
		t = w.variable(t)
		w.require(w.member(t, ir.Range(0, int64(n)-1)))
		return t
	})
}

func (w *writer) channel(c *constraint.Channel[*ir.Expr]) bool {
	if len(c.X) != len(c.Y) { // solvers read this case in different ways
		return false
	}
	n := len(c.X)
	both := w.distinctVariables(slices.Concat(w.positions(c.X, c.YBase, n), w.positions(c.Y, c.XBase, n)))
	w.main("channel", "", child("list", both[:n]...), child("list", both[n:]...))
	return true
}

func (w *writer) circuit(c *constraint.Circuit[*ir.Expr]) bool {
	next := w.positions(c.Next, c.Base, len(c.Next))
	if c.MayBeEmpty {
		// Two more nodes form the tour exactly when the others do not.
		n := int64(len(next))
		loops := make([]term, n)
		for i := range n {
			loops[i] = w.call(ir.OpEq, next[i], number(i))
		}
		empty := w.truth(w.variable(w.call(ir.OpAnd, loops...)))
		next = append(next, w.call(ir.OpIf, empty, number(n+1), number(n)), w.call(ir.OpIf, empty, number(n), number(n+1)))
	}
	w.main("circuit", "", w.distinctVariables(next)...)
	return true
}

func (w *writer) noOverlap(c *constraint.NoOverlap[*ir.Expr]) bool {
	var corners, sides []*ir.Expr
	for _, box := range c.Boxes {
		corners, sides = append(corners, box.Origin...), append(sides, box.Length...)
	}
	origins, lengths := w.vars(corners), w.values(sides)
	if axes := c.Axes(); axes > 1 {
		origins, lengths = []string{tuples(origins, axes)}, []string{tuples(lengths, axes)}
	}
	w.main("noOverlap", fmt.Sprintf(` zeroIgnored="%t"`, c.ZeroIgnored), child("origins", origins...), child("lengths", lengths...))
	return true
}

func (w *writer) cumulative(c *constraint.Cumulative[*ir.Expr]) bool {
	capacity := w.short(w.defined(c.Capacity))
	w.require(w.member(capacity, ir.Range(0, ir.Limit)))
	var starts, lengths, heights []*ir.Expr
	for _, t := range c.Tasks {
		starts, lengths, heights = append(starts, t.Start), append(lengths, t.Length), append(heights, t.Height)
	}
	w.main("cumulative", "", child("origins", w.vars(starts)...), child("lengths", w.values(lengths)...),
		child("heights", w.values(heights)...), w.condition("le", capacity))
	return true
}

func (w *writer) binPacking(c *constraint.BinPacking[*ir.Expr]) bool {
	bins := collect.Map(c.Bins, w.defined)
	if used := reach(bins); c.Base != 0 || used.Min() < 0 || used.Max() >= int64(len(c.Loads)) {
		return false
	}
	tag := "loads"
	if c.AtMost {
		tag = "limits"
	}
	loads := collect.Map(c.Loads, w.defined)
	for _, load := range loads { // some solvers overlook an empty bin
		w.require(w.member(load, ir.Range(0, ir.Limit)))
	}
	w.main("binPacking", "", child("list", w.distinctVariables(bins)...), child("sizes", collect.Map(c.Sizes, integer)...), child(tag, w.valuesOrVariables(loads)...))
	return true
}
