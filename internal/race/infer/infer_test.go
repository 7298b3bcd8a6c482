package infer_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race/infer"
	"github.com/regatta-solver/regatta/internal/testing/hunt"
)

// What is inferred from part of a solution holds in that solution, whichever it is.
func TestOnlyForcedValuesAreInferred(t *testing.T) {
	inferred := 0
	for seed := range uint64(4000) {
		p, random := hunt.Small(seed), rand.New(rand.NewPCG(seed, 3))
		if p.Validate() != nil {
			continue
		}
		solutions, _ := hunt.BruteForce(p)
		for _, solution := range solutions[:min(len(solutions), 20)] {
			var given []ir.Assignment
			var withheld []int
			for x, v := range solution {
				if random.IntN(3) > 0 {
					given = append(given, ir.Assignment{Var: x, Value: v})
				} else {
					withheld = append(withheld, x)
				}
			}
			a := infer.From(t.Context(), p, given)
			for _, x := range withheld {
				if a.Known(x) && a.Values[x] != solution[x] {
					t.Fatalf("seed %d: %v gave variable %d the value %d, but %v is a solution", seed, given, x, a.Values[x], solution)
				}
				if a.Known(x) && p.Vars[x].Domain.Size() > 1 {
					inferred++
				}
			}
		}
	}
	if inferred < 200 {
		t.Errorf("only %d values were inferred", inferred)
	}
}

func TestALongChainOfDefinitionsInAnyOrder(t *testing.T) {
	const n = 20_000
	p, total := &ir.Problem{}, ir.Apply(ir.OpAdd)
	for x := range n + 1 {
		p.Vars = append(p.Vars, ir.Variable{Domain: ir.Range(0, n*n*2)})
		if x > 0 && x < n {
			step := ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, ir.Const(-2), ir.Var(x)), ir.Apply(ir.OpMul, ir.Const(2), ir.Var(x-1)))
			p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(ir.OpEq, step, ir.Const(-6))})
			total.Args = append(total.Args, ir.Var(x))
		}
	}
	p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(ir.OpLe, total, ir.Var(n))})
	p.Objectives = []ir.Objective{{Expr: ir.Var(n)}}
	for range 2 {
		slices.Reverse(p.Constraints)
		a := infer.From(t.Context(), p, []ir.Assignment{{Var: 0, Value: 0}})
		if !a.Known(n-1) || a.Known(n) {
			t.Fatalf("the chain's end is known: %t; the bounded total: %t", a.Known(n-1), a.Known(n))
		}
		a.Guess()
		if err := p.Check(a.Values); err != nil || a.Values[n] != 3*n*(n-1)/2 {
			t.Errorf("the total is %d: %v", a.Values[n], err)
		}
	}
}

func TestAFalseTestWithAnUndefinedOperandForcesNothing(t *testing.T) {
	x := ir.Var(0)
	for divisor, forced := range map[int64]bool{0: false, 2: true} {
		quotient := ir.Apply(ir.OpDiv, ir.Const(4), ir.Const(divisor))
		p := &ir.Problem{
			Vars:        []ir.Variable{{Domain: ir.Range(-5, 2)}},
			Constraints: []ir.Constraint{{Body: ir.Apply(ir.OpNot, ir.Apply(ir.OpNe, x, quotient))}},
		}
		if a := infer.From(t.Context(), p, nil); a.Known(0) != forced || forced && a.Values[0] != 2 {
			t.Errorf("with the divisor %d, known is %t and the value %d", divisor, a.Known(0), a.Values[0])
		}
	}
}
