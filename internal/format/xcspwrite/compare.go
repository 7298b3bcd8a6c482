package xcspwrite

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// An expression over more terms than this is written as <sum>, <count>, <minimum>
// or <maximum> where it can be, which solvers treat far better than <intension>.
const fewTerms = 2

// statement is a constraint that is ready to be written.
type statement struct {
	tag      string
	children []string
}

func (s *statement) when(relation, operand string) *statement {
	s.children = append(s.children, child("condition", "("+relation+","+operand+")"))
	return s
}

func mirrored(relation string) string { return strings.Replace(relation, "l", "g", 1) } // lt to gt, le to ge

func (t term) isPlain() bool { return t.op == ir.OpVar || t.op == ir.OpConst }

// comparison requires "a op b".
func (w *writer) comparison(op ir.Op, a, b *ir.Expr) {
	relation := op.Name()
	s := w.valueOf(a, relation, b)
	if s == nil {
		s = w.valueOf(b, mirrored(relation), a)
	}
	if s != nil {
		w.main(s.tag, "", s.children...)
		return
	}
	left, right := w.defined(a), w.defined(b)
	if s = compared(left, relation, right); s != nil {
		w.main(s.tag, "", s.children...)
	} else {
		w.require(w.call(op, left, right))
	}
}

// valueOf states an <element> or <nValues> that is compared with a variable or a
// constant. It returns nil for anything else.
func (w *writer) valueOf(e *ir.Expr, relation string, limit *ir.Expr) *statement {
	if w.terms[e] != nil || limit.Op != ir.OpVar && limit.Op != ir.OpConst {
		return nil
	}
	var s *statement
	switch {
	case e.Op == ir.OpElement && len(e.Args) > 2 && w.indexes(e.Args[0], len(e.Args)-1):
		s = &statement{"element", []string{child("list", w.values(e.Args[1:])...), child("index", w.defined(e.Args[0]).text)}}
	case e.Op == ir.OpNValues && len(e.Args) > 1 && len(e.Set) == 0:
		s = &statement{"nValues", []string{child("list", w.expressions(e.Args)...)}}
	default:
		return nil
	}
	return s.when(relation, w.defined(limit).text)
}

// indexes reports whether e is a variable that always points into a list of length n.
func (w *writer) indexes(e *ir.Expr, n int) bool {
	if e.Op != ir.OpVar {
		return false
	}
	hull := w.problem.Hull(int(e.Value))
	return hull.Lo >= 0 && hull.Hi < int64(n)
}

// compared states a comparison as a global constraint, or returns nil if it is
// short or has no such form.
func compared(left term, relation string, right term) *statement {
	if left.isPlain() || len(right.addends) > len(left.addends) && !right.isPlain() {
		left, right, relation = right, left, mirrored(relation)
	}
	if s := extremum(left); s != nil && right.isPlain() {
		return s.when(relation, right.text)
	}
	terms, constant := gathered(left.linear())
	if right.op == ir.OpVar && constant == 0 && !slices.ContainsFunc(terms, func(a addend) bool { return a.of.text == right.text }) {
		return summed(terms, relation, right.text)
	}
	difference := addendsOf(ir.OpSub, []term{left, right})
	terms, constant = gathered(difference)
	return summed(terms, relation, integer(-constant))
}

func summed(terms []addend, relation, operand string) *statement {
	if len(terms) <= fewTerms {
		return nil
	}
	tag, children := summation(terms)
	return (&statement{tag, children}).when(relation, operand)
}

// extremum states the least or greatest of many terms, without a condition.
func extremum(t term) *statement {
	if len(t.choices) <= fewTerms {
		return nil
	}
	tag := "maximum"
	if t.op == ir.OpMin {
		tag = "minimum"
	}
	return &statement{tag, []string{child("list", t.choices...)}}
}

// membership requires the value of e to be in the set.
func (w *writer) membership(e *ir.Expr, set ir.Domain) {
	t := w.defined(e)
	within := set.Intersect(ir.Domain{t.bounds})
	terms, constant := gathered(t.linear())
	decided := len(within) == 0 || slices.Equal(within, ir.Domain{t.bounds})
	if decided || len(terms) <= fewTerms || len(within) > 1 && within.Size() > maxListed {
		w.require(w.member(t, set))
		return
	}
	operand := integer(within.Min()-constant) + ".." + integer(within.Max()-constant)
	if len(within) > 1 {
		values := collect.Map(slices.Collect(within.Values()), func(v int64) string { return integer(v - constant) })
		operand = "{" + strings.Join(values, ",") + "}"
	}
	s := summed(terms, "in", operand)
	w.main(s.tag, "", s.children...)
}

// expressions is for the lists in which XCSP3 takes variables and expressions, but
// no constant and nothing twice.
func (w *writer) expressions(list []*ir.Expr) []string {
	terms := collect.Map(list, w.defined)
	if inPlace(terms) {
		return texts(terms)
	}
	return w.distinctVariables(terms)
}

func inPlace(list []term) bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(texts(list))))
	return len(distinct) == len(list) && !slices.ContainsFunc(list, term.isConstant)
}
