package hunt

import (
	"fmt"
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Disguise returns a problem with as many solutions, of the same costs. Variables
// are reordered and renamed, some have their values shifted, and constraints are
// reordered and some repeated.
func Disguise(p *ir.Problem, seed uint64) *ir.Problem {
	r := rand.New(rand.NewPCG(seed, 4))
	place, shift := r.Perm(len(p.Vars)), make([]int64, len(p.Vars))
	vars := make([]ir.Variable, len(p.Vars))
	for i, x := range p.Vars {
		if r.IntN(4) == 0 {
			shift[i] = oneOf[int64](r, 1, -3, 1000, -100_000)
		}
		vars[place[i]] = ir.Variable{Name: fmt.Sprint("v", place[i]), Hidden: x.Hidden, Domain: shifted(x.Domain, shift[i])}
	}
	q := eachExpr(p, func(e *ir.Expr) *ir.Expr {
		switch {
		case e.Op != ir.OpVar:
			return e
		case shift[e.Value] == 0:
			return ir.Var(place[e.Value])
		}
		return ir.Apply(ir.OpSub, ir.Var(place[e.Value]), ir.Const(shift[e.Value]))
	})
	constraints := q.Constraints
	for range (len(constraints) + 9) / 10 {
		constraints = append(constraints, oneOf(r, constraints...))
	}
	r.Shuffle(len(constraints), func(i, j int) { constraints[i], constraints[j] = constraints[j], constraints[i] })
	return &ir.Problem{Source: p.Source, Vars: vars, Constraints: constraints, Objectives: q.Objectives}
}

func shifted(d ir.Domain, by int64) ir.Domain {
	return collect.Map(d, func(part ir.Interval) ir.Interval { return ir.Interval{Lo: part.Lo + by, Hi: part.Hi + by} })
}
