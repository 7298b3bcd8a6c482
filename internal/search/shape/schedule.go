package shape

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// MayEndLast is a quick test of whether the objective may be the last end of some tasks,
// with any factor and constant.
func MayEndLast(p *ir.Problem) bool {
	if len(p.Objectives) == 0 {
		return false
	}
	terms, fits := 0, false
	ir.EachTerm(p.Objectives[0].Expr, 1, func(coefficient int64, term *ir.Expr) {
		if term.Op != ir.OpConst {
			rises := (coefficient < 0) == p.Objectives[0].Maximize
			terms, fits = terms+1, term.Op == ir.OpVar || term.Op == ir.OpMax && rises
		}
	})
	return terms == 1 && fits
}

// ForMakespan runs what read returns for a model whose cost is a makespan, unless that is nil.
// A partial specialist has left some rules on the tasks aside, and gives up sooner.
func ForMakespan(env *strategy.Env, read func(*compile.Program) (s Specialist, partial bool)) strategy.Strategy {
	s := &search{env: env}
	if !MayEndLast(env.Problem) {
		return s
	}
	p := env.Program(compile.ForMAC)
	if p == nil || len(p.Starts) == 0 || p.Structure.Schedule().Makespan == flat.NoVar {
		return s
	}
	specialist, partial := read(p)
	if specialist != nil {
		s.completer = NewCompleter(env)
	}
	if s.completer != nil {
		s.specialist, s.partial = specialist, partial
	}
	return s
}

// Variables maps the variables of a program to those of the problem that they stand for.
func Variables(p *compile.Program) map[flat.Var]int {
	variables := make(map[flat.Var]int, len(p.Vars))
	for i, x := range p.Vars {
		if !p.Eliminated(i) {
			variables[x] = i
		}
	}
	return variables
}
