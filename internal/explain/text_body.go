package explain

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (w *printer) body(body ir.Body) {
	switch b := body.(type) {
	case *ir.Expr:
		w.expr(b, loosest)
	case ir.All:
		w.when(len(b) == 0, "true")
		w.join(len(b), "; ", func(i int) { w.body(b[i]) })
	case *ir.Conditional:
		w.exprs("if ", []*ir.Expr{b.If}, " then (")
		w.body(b.Then)
		w.put(")")
	case constraint.Listing[*ir.Expr]:
		w.table(b.Listed())
	case constraint.Global[*ir.Expr]:
		w.put(constraint.Text(b, func(e *ir.Expr) string { return render(w.problem, e) }, longList))
	}
}

func (w *printer) tuple(n int, item func(i int)) {
	w.when(n != 1, "(")
	w.join(n, ", ", item)
	w.when(n != 1, ")")
}

func (w *printer) table(list []*ir.Expr, listed *ir.Tuples, forbidden bool) {
	w.tuple(len(list), func(k int) { w.expr(list[k], comparing) })
	w.when(forbidden, " not")
	w.enclose(" in {", listed.Len(), "}", func(i int) {
		row := listed.Row(i)
		w.tuple(len(row), func(k int) {
			if row[k] == ir.Star {
				w.put("*")
			} else {
				w.value(row[k], w.isSymbolic(list[k]))
			}
		})
	})
}
