package constraint_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/draw"
)

// samples returns the constraints with known counts, and random ones, over four variables.
func samples() (all []constraint.Global[*ir.Expr]) {
	for _, c := range knownCounts() {
		if global, is := c.body.(constraint.Global[*ir.Expr]); is {
			all = append(all, global)
		}
	}
	r := rand.New(rand.NewPCG(1, 2))
	operands := func(n int) []*ir.Expr {
		list := make([]*ir.Expr, n)
		for i := range list {
			x, y := ir.Var(r.IntN(4)), ir.Var(r.IntN(4))
			list[i] = []*ir.Expr{x, x, x, ir.Const(r.Int64N(3)), ir.Apply(ir.OpDiv, x, y)}[r.IntN(5)]
		}
		return list
	}
	for _, kind := range draw.Kinds[*ir.Expr]() {
		for i := range 40 {
			all = append(all, draw.Global(r, kind, i%4, operands, func() int64 { return r.Int64N(5) - 1 }))
		}
	}
	return all
}

func TestWhatAKindSaysOfItselfAgreesWithItsMeaning(t *testing.T) {
	met := map[reflect.Type]bool{}
	for _, c := range samples() {
		met[reflect.TypeOf(c)] = true
		decomposed := constraint.Decompose(c)
		eachAssignment(func(values []int64) {
			holds := c.Holds(values)
			if decomposed.Holds(values) != holds {
				t.Fatalf("%s at %v is %t, unlike its decomposition", text(c), values, holds)
			}
			if confiner, is := c.(constraint.Confiner[*ir.Expr]); is && holds {
				confiner.Confine(func([]*ir.Expr) ir.Interval { return ir.Interval{Hi: 3} }, func(list []*ir.Expr, within ir.Interval) {
					for _, e := range list {
						if v, _ := e.Eval(values); v < within.Lo || v > within.Hi {
							t.Fatalf("%s holds at %v, but confines %d to %v", text(c), values, v, within)
						}
					}
				})
			}
		})
	}
	for _, kind := range constraint.Kinds[*ir.Expr]() {
		if !met[reflect.TypeOf(kind)] {
			t.Errorf("%T has no sample", kind)
		}
	}
}

func TestConvertKeepsEveryArgument(t *testing.T) {
	for _, c := range samples() {
		var operands []*ir.Expr
		numbered := constraint.Convert(c, func(e *ir.Expr) flat.Var {
			operands = append(operands, e)
			return flat.Var(len(operands) - 1)
		})
		back := constraint.Convert(numbered, func(x flat.Var) *ir.Expr { return operands[x] })
		eachAssignment(func(values []int64) {
			if !back.WellFormed() || back.Holds(values) != c.Holds(values) {
				t.Fatalf("%s became %s", text(c), text(back))
			}
		})
	}
}

func text(c constraint.Global[*ir.Expr]) string {
	return constraint.Text(c, func(e *ir.Expr) string {
		if e.Op == ir.OpConst {
			return ir.Interval{Lo: e.Value, Hi: e.Value}.String()
		}
		return string(rune('a' + e.Value))
	}, 5)
}

func TestText(t *testing.T) {
	x := []*ir.Expr{ir.Var(0), ir.Var(1)}
	for want, c := range map[string]constraint.Global[*ir.Expr]{
		"allDifferent(a, b)":                                         &constraint.AllDifferent[*ir.Expr]{List: x},
		"allDifferent([a, b], except {0..1, 5})":                     &constraint.AllDifferent[*ir.Expr]{List: x, Except: ir.DomainOf(0, 1, 5)},
		"circuit([a, b], base 1, mayBeEmpty)":                        &constraint.Circuit[*ir.Expr]{Next: x, Base: 1, MayBeEmpty: true},
		"cumulative([(a, 2, 1), (b, 3, 1)], capacity 0)":             &constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(x, constants(2, 3), constants(1, 1)), Capacity: ir.Const(0)},
		"precedence([a, b], values [1, 2, 3, 4, ... 2 more ..., 7])": &constraint.Precedence[*ir.Expr]{List: x, Values: []int64{1, 2, 3, 4, 5, 6, 7}},
	} {
		if got := text(c); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWhatAGlobalComputesMayNotOverflow(t *testing.T) {
	x := ir.Var(0)
	for name, body := range map[string]ir.Body{
		"the heights of tasks":  &constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(constants(0, 1, 2), constants(1, 1, 1), []*ir.Expr{x, x, x}), Capacity: x},
		"the far side of a box": ir.All{&constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes([][]*ir.Expr{{x}}, [][]*ir.Expr{constants(ir.Limit)})}},
	} {
		p := &ir.Problem{Vars: []ir.Variable{{Domain: ir.Range(0, ir.Limit/2)}}, Constraints: []ir.Constraint{{Body: body}}}
		if p.Validate() == nil {
			t.Errorf("%s may overflow unnoticed", name)
		}
	}
}
