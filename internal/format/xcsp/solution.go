package xcsp

import (
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Printer writes the solutions of one problem. It lays out the list of
// variables once, and is safe for concurrent use.
type Printer struct {
	problem *ir.Problem
	list    []byte
	order   []int // the variable of each value; -1 for an undefined cell
}

// NewPrinter lays out whole arrays as x[][] and other variables by name, in
// the order of declaration. It leaves out hidden variables.
func NewPrinter(p *ir.Problem) *Printer {
	w := &Printer{problem: p, order: make([]int, 0, len(p.Vars))}
	for a := range p.Declarations(func(x int) bool { return !p.Vars[x].Hidden }) {
		w.list = append(appendEscaped(w.list, a.Name), strings.Repeat("[]", len(a.Dims))...)
		w.list, w.order = append(w.list, ' '), append(w.order, a.Vars...)
	}
	return w
}

// Append appends an <instantiation> on one line, without a line end. Its type
// is "optimum" if optimal is set, and otherwise "solution".
func (w *Printer) Append(dst []byte, values []int64, optimal bool) []byte {
	p, kind := w.problem, "solution"
	if optimal {
		kind = "optimum"
	}
	dst = append(append(dst, `<instantiation type="`...), kind...)
	for i, o := range p.Objectives {
		if i == 0 {
			dst = append(dst, `" cost="`...)
		} else {
			dst = append(dst, ' ')
		}
		cost, _ := o.Expr.Eval(values)
		if p.Scale == nil {
			dst = strconv.AppendInt(dst, cost, 10)
		} else {
			dst = append(dst, p.FormatObjective(cost)...)
		}
	}
	dst = append(append(append(dst, `"> <list> `...), w.list...), "</list> <values> "...)
	for _, x := range w.order {
		switch {
		case x < 0:
			dst = append(dst, '*')
		case p.Vars[x].Symbolic:
			dst = appendEscaped(dst, p.Symbols[values[x]])
		default:
			dst = strconv.AppendInt(dst, values[x], 10)
		}
		dst = append(dst, ' ')
	}
	return append(dst, "</values> </instantiation>"...)
}

func appendEscaped(dst []byte, name string) []byte {
	for i := range len(name) {
		if c := name[i]; c == '<' || c == '>' || c == '&' || c < ' ' {
			dst = append(strconv.AppendInt(append(dst, "&#"...), int64(c), 10), ';')
		} else {
			dst = append(dst, c)
		}
	}
	return dst
}
