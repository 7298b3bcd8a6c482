package compile

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// Package hunt checks that networks mean what their problems do. These tests cover
// the rest of a Program, and cases that it found.

func problemOf(domains []ir.Domain, bodies ...ir.Body) *ir.Problem {
	p := &ir.Problem{}
	for _, d := range domains {
		p.Vars = append(p.Vars, ir.Variable{Domain: d})
	}
	for _, b := range bodies {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: b})
	}
	return p
}

func eachFlavour(t *testing.T, p *ir.Problem, check func(*Program)) {
	t.Helper()
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, flavour := range []Flavour{ForMAC, ForLearning} {
		check(Prepare(p, presolve.EverySolution, new(atomic.Bool)).Compile(flavour, new(atomic.Bool)))
	}
}

func TestClausesThatAPropagatorAddsHaveAnOrigin(t *testing.T) {
	x, y, z := ir.Var(0), ir.Var(1), ir.Var(2)
	p := problemOf(slices.Repeat([]ir.Domain{ir.Range(0, 3)}, 3),
		&constraint.Lex[*ir.Expr]{Strict: true}, &constraint.Precedence[*ir.Expr]{List: []*ir.Expr{x, y}, Values: []int64{1, 2}},
		ir.Apply(ir.OpOr, ir.Apply(ir.OpEq, y, ir.Const(1)), ir.Apply(ir.OpEq, z, ir.Const(2))))
	eachFlavour(t, p, func(program *Program) {
		if len(program.Origins) != program.Net.Constraints() {
			t.Fatalf("%d origins for %d constraints", len(program.Origins), program.Net.Constraints())
		}
		for c, origin := range program.Origins {
			if slices.Contains(program.Net.Scope(c), program.Vars[2]) != (origin == 2) {
				t.Errorf("the constraint over %v has the origin %d", program.Net.Scope(c), origin)
			}
		}
	})
}

func TestEquationWhoseSidesTogetherPassTheLimit(t *testing.T) {
	const far = ir.Limit/4*3 - 8
	sides := []*ir.Expr{ir.Apply(ir.OpAdd, ir.Var(0), ir.Const(far)), ir.Apply(ir.OpMul, ir.Const(2), ir.Var(1))}
	p := problemOf([]ir.Domain{ir.Range(0, 4), ir.Range(far/2, far/2+3)}, ir.Apply(ir.OpEq, sides...))
	eachFlavour(t, p, func(program *Program) {
		e := engine.New(program.Net, nil)
		if x, y := program.Vars[0], program.Vars[1]; !e.Propagate() || !e.Fix(x, 4, engine.Given()) || !e.Propagate() || e.Min(y) != far/2+2 || !e.Fixed(y) {
			t.Errorf("y is within %d..%d, want %d", e.Min(y), e.Max(y), far/2+2)
		}
	})
}

func TestEndsPastTheLimitAreRefused(t *testing.T) {
	origins, lengths := []*ir.Expr{ir.Var(0)}, []*ir.Expr{ir.Const(1)}
	for _, body := range []ir.Body{
		&constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes([][]*ir.Expr{origins}, [][]*ir.Expr{lengths})},
		&constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(origins, lengths, lengths), Capacity: ir.Const(1)},
	} {
		if problemOf([]ir.Domain{ir.Range(0, ir.Limit)}, body).Validate() == nil || problemOf([]ir.Domain{ir.Range(0, ir.Limit-1)}, body).Validate() != nil {
			t.Errorf("%T is not refused exactly when an end passes the limit", body)
		}
	}
}

func TestFlavoursAgreeOnCommonVariables(t *testing.T) {
	x, y, z := ir.Var(0), ir.Var(1), ir.Var(2)
	p := problemOf([]ir.Domain{ir.Range(0, 5), ir.Range(2, 9), ir.Range(0, 9)}, ir.Apply(ir.OpEq, x, y), ir.Apply(ir.OpNe, ir.Apply(ir.OpMod, z, x), y))
	p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpAdd, x, z), Maximize: true}}
	eachFlavour(t, p, func(program *Program) {
		if !slices.Equal(program.Vars, []engine.Var{1, 1, 2}) || program.Cost != 3 || program.Common != 4 || !slices.Equal(program.Net.Domain(3), ir.Range(-14, -2)) {
			t.Errorf("variables %v, cost %d over %v, %d common", program.Vars, program.Cost, program.Net.Domain(program.Cost), program.Common)
		}
	})
}

// randomCases returns a disjunction of conjunctions over distances and a quotient.
func randomCases(rng *rand.Rand) *ir.Expr {
	either, vars := ir.Apply(ir.OpOr), 2+rng.IntN(2)
	for range 2 + rng.IntN(2) {
		all := ir.Apply(ir.OpAnd)
		for range 2 + rng.IntN(3) {
			i := rng.IntN(3)
			term := ir.Apply(ir.OpDist, ir.Var(i%vars), ir.Var((i+1)%vars))
			if i == 2 {
				term = ir.Apply(ir.OpDiv, ir.Var(vars-1), ir.Var(0))
			}
			all.Args = append(all.Args, ir.Apply(ir.OpEq, term, ir.Const(rng.Int64N(3))))
		}
		either.Args = append(either.Args, all)
	}
	return either
}

func TestConfiningCasesKeepsTheSolutions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	// The far values keep the disjunction from becoming a table.
	wide := ir.Union(ir.Interval{Lo: -1, Hi: 2}, ir.Interval{Lo: 100, Hi: 2000})
	for range 100 {
		p := problemOf([]ir.Domain{wide, wide, wide}, randomCases(rng))
		eachFlavour(t, p, func(program *Program) {
			for code := range int64(64) {
				values := []int64{code%4 - 1, code/4%4 - 1, code/16 - 1}
				e := engine.New(program.Net, nil)
				accepted := e.Propagate()
				for i, x := range program.Vars {
					accepted = accepted && e.Fix(x, values[i], engine.Given()) && e.Propagate()
				}
				if want := p.Check(values) == nil; accepted != want {
					t.Fatalf("%v: %v accepted is %t", p.Constraints[0].Body, values, accepted)
				}
			}
		})
	}
}

func TestEveryCaseOfADisjunctionConfinesItsTerms(t *testing.T) {
	x, y, z := ir.Var(0), ir.Var(1), ir.Var(2)
	apart := func(first, second int64) *ir.Expr {
		return ir.Apply(ir.OpAnd, ir.Apply(ir.OpEq, ir.Apply(ir.OpDist, x, y), ir.Const(first)), ir.Apply(ir.OpEq, ir.Apply(ir.OpDist, x, z), ir.Const(second)))
	}
	p := problemOf(slices.Repeat([]ir.Domain{ir.Range(0, 2000)}, 3), ir.Apply(ir.OpOr, apart(1, 2), apart(2, 1)))
	eachFlavour(t, p, func(program *Program) {
		e := engine.New(program.Net, nil)
		if y := program.Vars[1]; !e.Propagate() || !e.Fix(program.Vars[0], 50, engine.Given()) || !e.Propagate() || e.Min(y) != 48 || e.Max(y) != 52 {
			t.Errorf("y is within %d..%d, want 48..52", e.Min(y), e.Max(y))
		}
	})
}

func TestAnExpandedConstraintNeedsItsOperandsDefined(t *testing.T) {
	nothing, one := []*ir.Expr{ir.Apply(ir.OpMin)}, []*ir.Expr{ir.Const(1)}
	for _, body := range []ir.Body{
		&constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(nothing, one, []*ir.Expr{ir.Const(-1)}), Capacity: one[0]},
		&ir.Conditional{If: ir.Var(0), Then: &constraint.AllDifferent[*ir.Expr]{List: nothing}},
	} {
		eachFlavour(t, problemOf([]ir.Domain{ir.Range(0, 1)}, body), func(program *Program) {
			if e := engine.New(program.Net, nil); e.Propagate() && e.Has(program.Vars[0], 1) {
				t.Errorf("%T holds over the minimum of nothing", body)
			}
		})
	}
}

func TestAtLeastTwoValuesNeedsNoCount(t *testing.T) {
	count := ir.Apply(ir.OpNValues, ir.Var(0), ir.Var(1), ir.Var(2))
	for _, body := range []ir.Body{ir.Apply(ir.OpLe, ir.Const(2), count), ir.Apply(ir.OpNot, ir.Apply(ir.OpLe, count, ir.Const(1)))} {
		eachFlavour(t, problemOf(slices.Repeat([]ir.Domain{ir.Range(0, 3)}, 3), body), func(program *Program) {
			e, vars := engine.New(program.Net, nil), program.Vars
			if !e.Fix(vars[0], 2, engine.Given()) || !e.Fix(vars[1], 2, engine.Given()) || !e.Propagate() || e.Size(vars[2]) != 3 {
				t.Errorf("the last variable has %d values, want 3", e.Size(vars[2]))
			}
			if n := program.Net.Constraints(); n != 1 {
				t.Errorf("%d constraints, want 1", n)
			}
		})
	}
}

func TestBoxesOnOneLineNeedTheirHeightsTogether(t *testing.T) {
	const boxes, height = 12, 10
	stack, top := &constraint.NoOverlap[*ir.Expr]{}, ir.Var(boxes)
	bodies := []ir.Body{stack}
	for i := range boxes {
		stack.Boxes = append(stack.Boxes, constraint.Box[*ir.Expr]{Origin: []*ir.Expr{ir.Const(0), ir.Var(i)}, Length: []*ir.Expr{ir.Const(1), ir.Const(height)}})
		bodies = append(bodies, ir.Apply(ir.OpLe, ir.Apply(ir.OpAdd, ir.Var(i), ir.Const(height)), top))
	}
	eachFlavour(t, problemOf(slices.Repeat([]ir.Domain{ir.Range(0, 1000)}, boxes+1), bodies...), func(program *Program) {
		for most, fits := range map[int64]bool{boxes * height: true, boxes*height - 1: false} {
			e := engine.New(program.Net, nil)
			holds := e.SetMax(program.Vars[boxes], most, engine.Given()) && e.Propagate()
			if holds != fits {
				t.Errorf("a container of %d holds: %v, want %v", most, holds, fits)
			}
		}
	})
}
