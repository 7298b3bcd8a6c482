package explain

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	longList = 10  // a longer one shows only its first items and its last
	longText = 400 // bytes, after which the rest is left out
)

// printer writes a constraint as one line for people to read.
type printer struct {
	problem *ir.Problem
	text    strings.Builder
	full    bool
}

func render(p *ir.Problem, body ir.Body) string {
	w := &printer{problem: p}
	w.body(body)
	return w.text.String()
}

// put writes text, with escapes for what a terminal would not show as it is.
func (w *printer) put(text string) {
	for _, r := range text {
		switch {
		case w.full:
			return
		case w.text.Len() >= longText:
			w.full = true
			w.text.WriteString("...")
		case strconv.IsPrint(r):
			w.text.WriteRune(r)
		default:
			w.text.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
}

// join writes n items, with the middle of a long list left out.
func (w *printer) join(n int, separator string, item func(i int)) {
	const shown = 4
	for i := 0; i < n && !w.full; i++ {
		if i > 0 {
			w.put(separator)
		}
		if i == shown && n > longList {
			w.put(fmt.Sprintf("... %d more ...%s", n-shown-1, separator))
			i = n - 1
		}
		item(i)
	}
}

func (w *printer) enclose(before string, n int, after string, item func(i int)) {
	w.put(before)
	w.join(n, ", ", item)
	w.put(after)
}

func (w *printer) exprs(before string, list []*ir.Expr, after string) {
	w.enclose(before, len(list), after, func(i int) { w.expr(list[i], loosest) })
}

func (w *printer) list(label string, list []*ir.Expr) { w.exprs(label+"[", list, "]") }

func (w *printer) value(v int64, symbolic bool) {
	if symbolic && v >= 0 && v < int64(len(w.problem.Symbols)) {
		w.put(w.problem.Symbols[v])
	} else {
		w.put(strconv.FormatInt(v, 10))
	}
}

func (w *printer) interval(span ir.Interval, symbolic bool) {
	switch {
	case span.Lo == span.Hi:
		w.value(span.Lo, symbolic)
	case span.Lo >= span.Hi-1 || symbolic && span.Lo >= 0 && span.Hi < int64(len(w.problem.Symbols)):
		w.join(int(span.Hi-span.Lo+1), ", ", func(i int) { w.value(span.Lo+int64(i), symbolic) })
	case span.Lo <= -ir.Limit:
		w.put(fmt.Sprintf("..%d", span.Hi))
	case span.Hi >= ir.Limit:
		w.put(fmt.Sprintf("%d..", span.Lo))
	default:
		w.put(fmt.Sprintf("%d..%d", span.Lo, span.Hi))
	}
}

func (w *printer) set(label string, d ir.Domain, symbolic bool) {
	w.enclose(label+"{", len(d), "}", func(i int) { w.interval(d[i], symbolic) })
}

func (w *printer) except(d ir.Domain) {
	if len(d) > 0 {
		w.set(" except ", d, false)
	}
}

func (w *printer) when(condition bool, text string) {
	if condition {
		w.put(text)
	}
}

func (w *printer) isSymbolic(e *ir.Expr) bool {
	return e.Op == ir.OpVar && w.problem.Vars[e.Value].Symbolic
}
