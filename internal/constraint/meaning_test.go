package constraint_test

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func constants(values ...int64) (list []*ir.Expr) {
	for _, v := range values {
		list = append(list, ir.Const(v))
	}
	return list
}

// counted is a constraint over four variables in 0..3, and its number of solutions, known by other means.
type counted struct {
	body ir.Body
	want int
}

func knownCounts() map[string]counted {
	x := []*ir.Expr{ir.Var(0), ir.Var(1), ir.Var(2), ir.Var(3)}
	noTwoOnesInARow := &ir.Automaton{States: 2, Finals: []int32{0, 1}, Transitions: []ir.Transition{{}, {To: 1, Value: 1}, {From: 1}}}
	pairs := &ir.Tuples{Arity: 2, Cells: []int64{2, ir.Star, 0, 1}}
	sides := [][]*ir.Expr{constants(2), constants(0)}
	isEven := func(v []int64) bool { return (v[0]+v[1])%2 == 0 }
	pair := constraint.Tasks(x[:2], constants(1, 1), constants(1, 1))
	pair[0] = pair[0].When(ir.Apply(ir.OpDiv, x[2], x[3])) // undefined at 4 of the 16, and 0 at 6
	lunch := []*constraint.Breaks{{Times: ir.DomainOf(2)}}
	order := &constraint.Setups[*ir.Expr]{Tasks: constraint.Tasks(x[:2], constants(1, 1), nil), Previous: []*ir.Expr{x[2], x[3], ir.Const(1)}}
	order.Times = &ir.Tuples{Arity: 3, Cells: []int64{0, 1, 0, 9, 0, 0, 0, 9, 0}}
	return map[string]counted{
		"a task that pauses":      {&constraint.Calendar[*ir.Expr]{Task: constraint.Task[*ir.Expr]{Start: x[0], Length: x[1]}, Work: x[2], Choice: ir.Const(0), Breaks: lunch}, 4 * (4 + 3 + 3 + 1)},
		"a task that may not":     {&constraint.Calendar[*ir.Expr]{Task: constraint.Task[*ir.Expr]{Start: x[0], Length: x[1]}, Work: x[1], Choice: x[2], Breaks: lunch}, 4 * (4 + 3 + 2 + 1)},
		"a set-up":                {order, 3},
		"an optional task":        {&constraint.Cumulative[*ir.Expr]{Tasks: pair, Capacity: ir.Const(1)}, 6*16 + 6*12},
		"changeovers":             {&constraint.Disjunctive[*ir.Expr]{Tasks: pair, Changeovers: &ir.Tuples{Arity: 2, Cells: []int64{0, 1, 2, 0}}}, 6*16 + 6*(3+1)},
		"an even sum":             {&constraint.Custom[*ir.Expr]{List: x[:2], Ranges: []ir.Interval{{Hi: 3}, {Hi: 3}}, Check: isEven}, 128},
		"permutations":            {&constraint.AllDifferent[*ir.Expr]{List: x}, 24},
		"partial permutations":    {&constraint.AllDifferent[*ir.Expr]{List: x, Except: ir.DomainOf(0)}, 1 + 4*3 + 6*6 + 4*6},
		"an undefined operand":    {&constraint.AllDifferent[*ir.Expr]{List: []*ir.Expr{ir.Apply(ir.OpDiv, x[0], x[1])}}, 3 * 64},
		"an unsorted short table": {&constraint.Table[*ir.Expr]{List: x[:2], Tuples: pairs}, 5 * 16},
		"conflicts":               {&constraint.Table[*ir.Expr]{List: x[:2], Tuples: pairs, Conflicts: true}, 11 * 16},
		"Fibonacci words":         {&constraint.Regular[*ir.Expr]{List: x, Automaton: noTwoOnesInARow}, 8},
		"ordered pairs":           {&constraint.Lex[*ir.Expr]{Lesser: x[:2], Greater: x[2:]}, 16 * 17 / 2},
		"strictly ordered pairs":  {&constraint.Lex[*ir.Expr]{Lesser: x[:2], Greater: x[2:], Strict: true}, 16 * 15 / 2},
		"Bell's partitions":       {&constraint.Precedence[*ir.Expr]{List: x, Values: []int64{0, 1, 2, 3}}, 15},
		"two zeros":               {&constraint.Cardinality[*ir.Expr]{List: x, Values: constants(0), Occurs: constants(2)}, 6 * 9},
		"closed cardinality":      {&constraint.Cardinality[*ir.Expr]{List: x, Values: constants(0, 1), Ranges: []ir.Interval{{Lo: 1, Hi: 2}, {Hi: 4}}, Closed: true}, 4 + 6},
		"involutions":             {&constraint.Channel[*ir.Expr]{X: x, Y: x}, 10},
		"cycles":                  {&constraint.Circuit[*ir.Expr]{Next: x}, 6 + 4*2 + 6},
		"cycles, or none":         {&constraint.Circuit[*ir.Expr]{Next: x, MayBeEmpty: true}, 21},
		"a point beside a task":   {&constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes([][]*ir.Expr{x[:1], x[1:2]}, sides)}, 13 * 16},
		"an ignored point":        {&constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes([][]*ir.Expr{x[:1], x[1:2]}, sides), ZeroIgnored: true}, 256},
		"at most two at a time":   {&constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(x, constants(1, 1, 1, 1), constants(1, 1, 1, 1)), Capacity: ir.Const(2)}, 256 - 4 - 4*4*3},
		"exact loads":             {&constraint.BinPacking[*ir.Expr]{Bins: x, Sizes: []int64{1, 1, 2, 2}, Loads: constants(3, 3)}, 4},
		"one bounded bin":         {&constraint.BinPacking[*ir.Expr]{Bins: x, Sizes: []int64{1, 1, 1, 1}, Loads: constants(1), AtMost: true}, 81 + 4*27},
		"a condition":             {&ir.Conditional{If: x[0], Then: ir.All{x[1], x[2]}}, 64 + 3*9*4},
	}
}

func eachAssignment(visit func(values []int64)) {
	for code := range int64(256) {
		visit([]int64{code & 3, code >> 2 & 3, code >> 4 & 3, code >> 6})
	}
}

func TestGlobalsHaveTheirKnownNumbersOfSolutions(t *testing.T) {
	for name, c := range knownCounts() {
		count := 0
		eachAssignment(func(values []int64) {
			if c.body.Holds(values) {
				count++
			}
		})
		if count != c.want {
			t.Errorf("%s: %d solutions, want %d", name, count, c.want)
		}
	}
}
