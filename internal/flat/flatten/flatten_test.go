package flatten

import (
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Package hunt checks that models mean what their problems do. These tests cover their form.

func problemOf(top int64, bodies ...ir.Body) *ir.Problem {
	p := &ir.Problem{}
	for _, name := range []string{"x", "y", "z"} {
		p.Vars = append(p.Vars, ir.Variable{Name: name, Domain: ir.Range(0, top)})
	}
	for i, b := range bodies {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: b, Line: i + 1})
	}
	return p
}

func items(t *testing.T, m *flat.Model, p *ir.Problem) []string {
	t.Helper()
	var text strings.Builder
	if err := m.Print(&text, p); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(text.String()), "\n")
	return slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, "var ") })
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestSpellingsOfOneComparisonShareALiteral(t *testing.T) {
	x, y, z := ir.Var(0), ir.Var(1), ir.Var(2)
	twice := func(e *ir.Expr) *ir.Expr { return ir.Apply(ir.OpMul, ir.Const(2), e) }
	is := func(e *ir.Expr, v int64) *ir.Expr { return ir.Apply(ir.OpEq, e, ir.Const(v)) }
	p := problemOf(9,
		ir.Apply(ir.OpOr, ir.Apply(ir.OpLe, x, y), is(z, 3), is(z, 5)),
		ir.Apply(ir.OpOr, ir.Apply(ir.OpLt, twice(y), twice(x)), is(z, 4), is(z, 6)))
	expect(t, items(t, Flatten(p, true, new(atomic.Bool)), p),
		"_4 >= 1 -> x - y <= 0  % line 1",
		"_4 <= 0 -> -x + y <= -1  % line 1",
		"z = 3 or z = 5 or _4 >= 1  % line 1",
		"z = 4 or z = 6 or _4 <= 0  % line 2")
}

func TestALiteralAndItsNegationShareAnIndicator(t *testing.T) {
	count := func(test func(*ir.Expr) *ir.Expr) *ir.Expr {
		return ir.Apply(ir.OpEq, ir.Apply(ir.OpAdd, test(ir.Var(0)), test(ir.Var(1)), test(ir.Var(2))), ir.Const(1))
	}
	p := problemOf(2,
		count(func(x *ir.Expr) *ir.Expr { return ir.Apply(ir.OpEq, x, ir.Const(0)) }),
		count(func(x *ir.Expr) *ir.Expr { return ir.Apply(ir.OpLt, ir.Const(0), x) }))
	expect(t, items(t, Flatten(p, true, new(atomic.Bool)), p),
		"_4 + _5 + _6 = 1  % line 1",
		"-_4 - _5 - _6 = -2  % line 2",
		"_4 = (x = 0)  % line 1",
		"_5 = (y = 0)  % line 1",
		"_6 = (z = 0)  % line 1")
}

func TestASmallDisjunctionStaysWholeUntilItIsLowered(t *testing.T) {
	before := func(a, b int) *ir.Expr {
		return ir.Apply(ir.OpLe, ir.Apply(ir.OpAdd, ir.Var(a), ir.Const(3)), ir.Var(b))
	}
	p, stop := problemOf(4, ir.Apply(ir.OpOr, before(0, 1), before(1, 0))), new(atomic.Bool)
	m := Flatten(p, true, stop)
	expect(t, items(t, Lower(m, ForMAC, true, stop), p), "table([x, y], tuples (6))  % line 1")
	expect(t, items(t, Lower(m, ForLearning, true, stop), p), "_4 >= 1 -> x - y <= -3  % line 1", "_4 <= 0 -> -x + y <= -3  % line 1")
	expect(t, items(t, m, p), "or(le(add(x, 3), y), le(add(y, 3), x))  % line 1")
}
