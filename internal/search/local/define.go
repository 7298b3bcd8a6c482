package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// definition is a variable's value, as requirement by gives it.
type definition struct {
	expr *ir.Expr
	by   int
}

// define finds the variables that are functions of others, so that no move has
// to guess them.
func (pl *plan) define(stopped func() bool) {
	pl.definitions = make([]definition, len(pl.domains))
	kept := slices.Clone(pl.decided) // for the search
	for _, x := range pl.problem.Decisions {
		kept[x] = true
	}
	used := make([]bool, len(pl.requirements))
	for i, r := range pl.requirements {
		used[i] = pl.defineOutright(r.body, i, kept)
	}
	for _, r := range pl.requirements {
		for _, e := range pl.permutation(r.body) {
			kept[e.Value] = true
		}
	}
	for i, r := range pl.requirements {
		if e, ok := r.body.(*ir.Expr); ok && !used[i] && e.Op == ir.OpEq && len(e.Args) == 2 && !stopped() {
			pl.solveForWidest(e, i, kept)
		}
	}
	visits := make([]visit, len(pl.domains)+len(pl.virtuals))
	for x := range pl.domains {
		pl.cutCycles(x, visits)
	}
}

func (pl *plan) isVar(e *ir.Expr) bool { return e.Op == ir.OpVar && int(e.Value) < len(pl.domains) }

func (pl *plan) span(e *ir.Expr) int64 { return pl.domains[e.Value].Max() - pl.domains[e.Value].Min() }

func (pl *plan) definable(e *ir.Expr, kept []bool) bool {
	return pl.isVar(e) && !kept[e.Value] && pl.definitions[e.Value].expr == nil && pl.span(e) > 0
}

// defineOutright takes x = expression and b <-> test.
func (pl *plan) defineOutright(body ir.Body, by int, kept []bool) bool {
	e, ok := body.(*ir.Expr)
	if !ok || e.Op != ir.OpEq && e.Op != ir.OpIff || len(e.Args) != 2 {
		return false
	}
	for side, x := range e.Args {
		other := e.Args[1-side]
		if !pl.definable(x, kept) || e.Op == ir.OpEq && pl.isVar(other) {
			continue
		}
		if e.Op == ir.OpIff {
			if d := pl.domains[x.Value]; d.Min() != 0 || d.Max() != 1 {
				continue
			}
			other = ir.Apply(ir.OpAnd, other)
		}
		pl.definitions[x.Value] = definition{other, by}
		return true
	}
	return false
}

// permutation returns the variables of a constraint that swaps can keep satisfied.
func (pl *plan) permutation(body ir.Body) []*ir.Expr {
	var list []*ir.Expr
	switch c := body.(type) {
	case *constraint.Circuit[*ir.Expr]:
		list = c.Next
	case *constraint.AllDifferent[*ir.Expr]:
		list = c.List
	}
	var vars []*ir.Expr
	var values []ir.Interval
	for _, e := range list {
		if pl.isVar(e) && pl.span(e) > 0 {
			vars, values = append(vars, e), append(values, pl.domains[e.Value]...)
		}
	}
	if ir.Union(values...).Size() > int64(len(list)) {
		return nil
	}
	return vars
}

// solveForWidest defines the widest variable of a linear equation that has a unit
// coefficient. In a long sum of Booleans none stands out, and none is defined.
func (pl *plan) solveForWidest(e *ir.Expr, by int, kept []bool) {
	var terms []*ir.Expr
	var coefs []int64
	best, varying := -1, 0
	ir.EachTerm(ir.Apply(ir.OpSub, e.Args...), 1, func(coef int64, t *ir.Expr) {
		if (coef == 1 || coef == -1) && pl.definable(t, kept) && (best < 0 || pl.span(t) > pl.span(terms[best]) ||
			pl.span(t) == pl.span(terms[best]) && t.Value > terms[best].Value) {
			best = len(terms)
		}
		if terms, coefs = append(terms, t), append(coefs, coef); t.Op != ir.OpConst {
			varying++
		}
	})
	if best < 0 || pl.span(terms[best]) == 1 && varying > 2 {
		return
	}
	rest := ir.Apply(ir.OpAdd)
	for i, t := range terms {
		if i != best {
			rest.Args = append(rest.Args, ir.Apply(ir.OpMul, ir.Const(-coefs[best]*coefs[i]), t))
		}
	}
	pl.definitions[terms[best].Value] = definition{rest, by}
}

type visit uint8

const (
	unvisited visit = iota
	visiting
	visited
)

// cutCycles drops the definitions that would close a cycle. It reports false if x
// depends on a variable that is being visited, and has no definition to drop.
func (pl *plan) cutCycles(x int, visits []visit) bool {
	if visits[x] != unvisited {
		return visits[x] == visited
	}
	visits[x] = visiting
	acyclic := true
	follow := func(y int) { acyclic = acyclic && pl.cutCycles(y, visits) }
	if x >= len(pl.domains) {
		for _, e := range pl.virtuals[x-len(pl.domains)].inputs {
			e.EachVar(follow)
		}
		if !acyclic {
			visits[x] = unvisited
			return false
		}
	} else if e := pl.definitions[x].expr; e != nil {
		if e.EachVar(follow); !acyclic {
			pl.definitions[x] = definition{}
		}
	}
	visits[x] = visited
	return true
}
