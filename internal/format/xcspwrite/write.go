// Package xcspwrite writes a problem as an XCSP3-core instance.
//
// Sums, counts and expressions stand in place, as PyCSP3 writes them. Where the
// format lacks a form, the writer adds helper variables or decomposes.
// Every helper is a function of the problem's variables, so the number of
// solutions stays the same. No term that it writes is ever undefined, because
// solvers disagree on what that means.
package xcspwrite

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

const mostRouteNodes = 3000

type writer struct {
	problem  *ir.Problem
	ids      identifiers
	varNames []string
	helpers  int
	terms    map[*ir.Expr]*partial
	named    map[string]term // the helper of each term's text
	tables   tableGroups

	variables, constraints strings.Builder
	label                  string // the user's name for the constraint being written
}

// Write writes the instance, which has the same solutions as the problem has
// within its domains, assumed or not.
func Write(out io.Writer, p *ir.Problem) error {
	p, err := ranges.Representable(context.Background(), p)
	if err != nil {
		return err
	}
	w := &writer{problem: p, ids: newIdentifiers(), terms: map[*ir.Expr]*partial{}, named: map[string]term{}}
	w.declare()
	for _, c := range p.Constraints {
		if !constraint.Decomposable(c.Body) {
			return &ir.Error{Source: p.Source, Line: c.Line, Cause: c.Label() + " is defined by code, and has too many assignments to be written as a list of them"}
		}
		if routes, is := c.Body.(*constraint.Sequence[*ir.Expr]); is && len(routes.Next) > mostRouteNodes {
			cause := fmt.Sprintf("%s has %d stops and vehicles; a file grows with their square, and takes at most %d", c.Label(), len(routes.Next), mostRouteNodes)
			return &ir.Error{Source: p.Source, Line: c.Line, Cause: cause}
		}
		w.label = c.Name
		w.post(c.Body)
	}
	w.label = ""
	w.writeTables()
	objectives := w.objectives()
	if w.constraints.Len() == 0 { // the official parser wants one
		w.element("intension", "", "le("+w.variable(number(0)).text+",0)")
	}
	kind := "CSP"
	if objectives != "" {
		kind = "COP"
	}
	buffer := bufio.NewWriter(out)
	fmt.Fprintf(buffer, "<instance format=\"XCSP3\" type=%q>\n  <variables>\n", kind)
	fmt.Fprintf(buffer, "%s  </variables>\n  <constraints>\n", &w.variables)
	fmt.Fprintf(buffer, "%s  </constraints>\n%s</instance>\n", &w.constraints, objectives)
	return buffer.Flush()
}

// element writes a constraint: its tag, any attributes, and its content.
func (w *writer) element(tag, attributes string, content ...string) {
	fmt.Fprintf(&w.constraints, "    <%s%s> %s </%s>\n", tag, attributes, strings.Join(content, " "), tag)
}

// main is element for a part of the user's constraint, rather than a helper's definition.
func (w *writer) main(tag, attributes string, content ...string) {
	if w.label != "" {
		attributes = fmt.Sprintf(" id=%q%s", w.ids.claim(w.label), attributes)
	}
	w.element(tag, attributes, content...)
}

func child(tag string, content ...string) string {
	name, _, _ := strings.Cut(tag, " ")
	return "<" + tag + "> " + strings.Join(content, " ") + " </" + name + ">"
}

func (w *writer) objectives() string {
	var text strings.Builder
	for _, o := range w.problem.Objectives {
		tag := "minimize"
		if o.Maximize {
			tag = "maximize"
		}
		fmt.Fprintf(&text, "    %s\n", w.objective(tag, w.defined(o.Expr)))
	}
	switch len(w.problem.Objectives) {
	case 0:
		return ""
	case 1:
		return "  <objectives>\n" + text.String() + "  </objectives>\n"
	}
	return "  <objectives combination=\"lexico\">\n" + text.String() + "  </objectives>\n"
}

func (w *writer) objective(tag string, t term) string {
	if s := extremum(t); s != nil {
		return child(fmt.Sprintf("%s type=%q", tag, s.tag), s.children...)
	}
	terms, constant := gathered(t.linear())
	if len(terms) < 2 {
		return child(tag, w.variable(t).text)
	}
	if constant != 0 { // the list of a sum has no place for a number
		terms = append(terms, addend{constant, w.helper(ir.Point(1))})
	}
	return child(tag+` type="sum"`, weighted(terms)...)
}
