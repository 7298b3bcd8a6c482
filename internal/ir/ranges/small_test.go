package ranges

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// piecewise returns a mostly linear expression over two integers and a Boolean.
func piecewise(r *rand.Rand, depth int) *ir.Expr {
	if depth == 0 {
		return []*ir.Expr{ir.Var(0), ir.Var(1), ir.Var(0), ir.Var(1), ir.Var(2), ir.Const(r.Int64N(9) - 4)}[r.IntN(6)]
	}
	a, b := piecewise(r, r.IntN(depth)), piecewise(r, r.IntN(depth))
	switch op := []ir.Op{ir.OpAdd, ir.OpSub, ir.OpMax, ir.OpMin, ir.OpDist, ir.OpAbs, ir.OpMul, ir.OpMul, ir.OpIf, ir.OpDiv}[r.IntN(10)]; op {
	case ir.OpAbs:
		return ir.Apply(op, a)
	case ir.OpMul, ir.OpDiv:
		return ir.Apply(op, a, ir.Const(r.Int64N(13)-6))
	case ir.OpIf:
		return ir.Apply(op, ir.Var(2), a, b)
	default:
		return ir.Apply(op, a, b)
	}
}

func solvableWithin(p *ir.Problem, reach int64) bool {
	all, values := ir.All{}, make([]int64, 3)
	for _, c := range p.Constraints {
		all = append(all, c.Body)
	}
	for values[0] = -reach; values[0] <= reach; values[0]++ {
		for values[1] = -reach; values[1] <= reach; values[1]++ {
			for values[2] = range int64(2) {
				if all.Holds(values) {
					return true
				}
			}
		}
	}
	return false
}

func TestRangesThatSufficeHoldASolution(t *testing.T) {
	const reach, further = 16, 36
	sufficient, beyond := 0, 0
	for seed := range uint64(800) {
		r := rand.New(rand.NewPCG(seed, 5))
		open := ir.Variable{Domain: ir.Range(-reach, reach), OpenBelow: true, OpenAbove: true}
		p := &ir.Problem{Vars: []ir.Variable{open, open, {Domain: ir.Range(0, 1)}}}
		// Neither bound follows by propagation, so only the measure can tell how far solutions lie.
		bodies := []ir.Body{ir.Apply(ir.OpLt, ir.Const(r.Int64N(6)), ir.Apply(ir.OpAbs, ir.Var(0)))}
		switch a, b := piecewise(r, 2), piecewise(r, 1); r.IntN(4) {
		case 0:
			bodies = append(bodies, &constraint.Disjunctive[*ir.Expr]{Tasks: constraint.Tasks([]*ir.Expr{a, b}, []*ir.Expr{ir.Const(r.Int64N(40)), ir.Const(r.Int64N(40))}, nil)})
		case 1:
			bodies = append(bodies, ir.Apply(ir.OpLt, ir.Apply(ir.OpAbs, a), b))
		default:
			bodies = append(bodies, ir.Apply(ir.OpEq, a, ir.Var(1)))
		}
		for _, body := range bodies {
			p.Constraints = append(p.Constraints, ir.Constraint{Body: body})
		}
		survey := NewSurvey(t.Context(), p)
		suffices := !survey.Refuted && survey.Suffices()
		missed := !survey.Refuted && !solvableWithin(p, reach) && solvableWithin(p, further)
		if suffices && missed {
			t.Fatalf("seed %d: every solution lies outside", seed)
		}
		if suffices {
			sufficient++
		}
		if missed {
			beyond++
		}
	}
	if sufficient < 50 || beyond < 10 {
		t.Errorf("the ranges suffice for %d problems, and %d have solutions only beyond them", sufficient, beyond)
	}
}
