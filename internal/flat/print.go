package flat

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// mostPrinted is the most entries of a list of constants that are written out.
const mostPrinted = 20

type printer struct {
	*Model
	problem *ir.Problem
	names   []string
	out     *bufio.Writer
}

// Print writes the model for a person to read, one item to a line, with the names and
// line numbers of the problem that it came from.
func (m *Model) Print(w io.Writer, problem *ir.Problem) error {
	p := &printer{Model: m, problem: problem, names: make([]string, len(m.Domains)), out: bufio.NewWriter(w)}
	for i, x := range slices.Backward(m.Vars) {
		p.names[x] = problem.Vars[i].Name
	}
	p.printVariables()
	p.printItems()
	if m.Canonical != True() {
		p.line(NoOrigin, "assume %s, which breaks symmetry", p.literal(m.Canonical))
	}
	if m.Cost != NoVar {
		p.line(NoOrigin, "minimize %s", p.operand(m.Cost))
	}
	p.printRestored()
	return p.out.Flush()
}

func (p *printer) line(origin Origin, format string, args ...any) {
	fmt.Fprintf(p.out, format, args...)
	if origin >= 0 && int(origin) < len(p.problem.Constraints) && p.problem.Constraints[origin].Line > 0 {
		fmt.Fprintf(p.out, "  %% line %d", p.problem.Constraints[origin].Line)
	}
	fmt.Fprintln(p.out)
}

func (p *printer) printVariables() {
	for i, d := range p.Domains {
		if x := Var(i); !p.Fixed(x) {
			p.line(NoOrigin, "var %s in %s", p.name(x), d.Text())
		}
	}
}

func (p *printer) printItems() {
	for _, r := range p.Rows {
		condition := ""
		if r.When != True() {
			condition = p.literal(r.When) + " -> "
		}
		p.line(r.Origin, "%s%s %s %d", condition, p.sum(r.Terms, 0), [...]string{"<=", "=", "!="}[r.Relation], r.Constant)
	}
	for _, c := range p.Clauses {
		if len(c.Lits) == 0 {
			p.line(c.Origin, "false")
		} else {
			p.line(c.Origin, "%s", joined(c.Lits, p.literal, " or "))
		}
	}
	for _, c := range p.AtMostOnes {
		p.line(c.Origin, "atMostOne(%s)", joined(c.Lits, p.literal, ", "))
	}
	for _, ind := range p.Indicators {
		p.line(ind.Origin, "%s = (%s)", p.operand(ind.Var), p.literal(ind.Lit))
	}
	for _, g := range p.Globals {
		p.line(g.Origin, "%s", p.global(g.Body))
	}
}

// printRestored says how the variables that are no longer searched get their values.
func (p *printer) printRestored() {
	eliminated := make([]bool, len(p.Domains))
	for _, e := range slices.Backward(p.Eliminated) {
		eliminated[e.Var] = true
		if e.When == True() {
			p.line(NoOrigin, "let %s = %s", p.name(e.Var), p.sum(e.Terms, e.Constant))
		} else {
			p.line(NoOrigin, "let %s = if %s then %s else 0", p.name(e.Var), p.literal(e.When), p.sum(e.Terms, e.Constant))
		}
	}
	for i, x := range p.Vars {
		switch name := p.problem.Vars[i].Name; {
		case name != p.names[x]:
			p.line(NoOrigin, "let %s = %s", name, p.name(x))
		case p.Fixed(x) && !eliminated[x]:
			p.line(NoOrigin, "let %s = %d", p.name(x), p.Min(x))
		}
	}
}

func (p *printer) name(x Var) string {
	if p.names[x] == "" {
		return fmt.Sprint("_", x)
	}
	return p.names[x]
}

func (p *printer) operand(x Var) string {
	if p.Fixed(x) {
		return fmt.Sprint(p.Min(x))
	}
	return p.name(x)
}

func (p *printer) operands(vars []Var) string { return "[" + joined(vars, p.operand, ", ") + "]" }

func (p *printer) literal(l Lit) string {
	return fmt.Sprintf("%s %s %d", p.name(l.Var), [...]string{">=", "<=", "=", "!="}[l.Op], l.Value)
}

func (p *printer) sum(terms []Term, constant int64) string {
	var text strings.Builder
	add := func(coef int64, unsigned string) {
		switch {
		case coef < 0 && text.Len() == 0:
			text.WriteString("-")
		case coef < 0:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		text.WriteString(unsigned)
	}
	for _, t := range terms {
		if t.Unit() {
			add(t.Coef, p.name(t.Var))
		} else {
			add(t.Coef, fmt.Sprintf("%d*%s", max(t.Coef, -t.Coef), p.name(t.Var)))
		}
	}
	if constant != 0 || len(terms) == 0 {
		add(constant, fmt.Sprint(max(constant, -constant)))
	}
	return text.String()
}

func (p *printer) view(v View) string {
	coef := int64(1)
	if v.Negated {
		coef = -1
	}
	if p.Fixed(v.Var) {
		return fmt.Sprint(coef*p.Min(v.Var) + v.Offset)
	}
	return p.sum([]Term{{coef, v.Var}}, v.Offset)
}

func (p *printer) shifted(s Shifted) string { return p.view(View{Var: s.Var, Offset: s.Offset}) }

func (p *printer) global(body Body) string {
	switch b := body.(type) {
	case *Maximum:
		return fmt.Sprintf("%s = max(%s)", p.view(b.Result), joined(b.List, p.view, ", "))
	case *Operation:
		return fmt.Sprintf("%s = %s(%s, %s)", p.operand(b.Result), b.Op.Name(), p.operand(b.A), p.operand(b.B))
	case *Element:
		return fmt.Sprintf("%s = %s[%s]", p.operand(b.Result), p.operands(b.List), p.shifted(b.Index))
	case *Lookup:
		return fmt.Sprintf("%s = %s[%s]", p.operand(b.Result), constantsText(b.Values), p.shifted(b.Index))
	case *NValues:
		return fmt.Sprintf("%s = nValues(%s%s)", p.operand(b.Result), p.operands(b.List), exceptText(b.Except))
	case *AllDifferent:
		return constraint.Text(&b.AllDifferent, p.shifted, math.MaxInt)
	case *NotAllEqual:
		return fmt.Sprintf("notAllEqual(%s)", p.operands(b.List))
	case *Parity:
		return fmt.Sprintf("xor(%s) = %t", joined(b.Lits, p.literal, ", "), b.Odd)
	case *Formula:
		return p.formula(b.Expr, b.Scope)
	case *Conditional:
		operand := func(e *ir.Expr) string { return p.formula(e, b.Scope) }
		return p.literal(b.When) + " -> " + constraint.Text(b.Then.(constraint.Global[*ir.Expr]), operand, math.MaxInt)
	}
	return constraint.Text(body.(constraint.Global[Var]), p.operand, math.MaxInt)
}

func (p *printer) formula(e *ir.Expr, scope []Var) string {
	return e.Text(func(i int) string { return p.operand(scope[i]) })
}

func joined[T any](list []T, text func(T) string, separator string) string {
	return strings.Join(collect.Map(list, text), separator)
}

func exceptText(d ir.Domain) string {
	if len(d) == 0 {
		return ""
	}
	return ", except: " + d.Text()
}

func constantsText(values []int64) string {
	text := joined(values[:min(len(values), mostPrinted)], func(v int64) string { return fmt.Sprint(v) }, ", ")
	if len(values) > mostPrinted {
		text += fmt.Sprintf(", and %d more", len(values)-mostPrinted)
	}
	return "[" + text + "]"
}
