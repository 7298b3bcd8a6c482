package report

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// The page looks for routes and machines that a file spells out for only so long, and in only
// so many constraints. One that has a circuit is worth any number.
const (
	longestLift = 10 * time.Second
	mostLifted  = 500_000
)

// lifted is a solution as the searches see it, with the routes and machines that they recognise.
type lifted struct {
	*structure.Structure
	problem *ir.Problem
	values  []int64          // by flat variable; only right for those that are no function of others
	origins map[flat.Var]int // the first of the problem's variables that each stands for
}

// lift returns nil if it gives up.
func lift(p *ir.Problem, solution []int64) *lifted {
	ctx, cancel := context.WithTimeout(context.Background(), longestLift)
	defer cancel()
	var stop atomic.Bool
	context.AfterFunc(ctx, func() { stop.Store(true) })
	bounded, err := ranges.Representable(ctx, p)
	if err != nil {
		return nil
	}
	s := compile.Lift(bounded, &stop)
	if s == nil {
		return nil
	}
	l := &lifted{Structure: s, problem: p, values: s.Model().Extend(solution), origins: map[flat.Var]int{}}
	for i, x := range s.Model().Vars {
		if _, known := l.origins[x]; !known && !s.Model().Fixed(x) {
			l.origins[x] = i
		}
	}
	return l
}

// arrayOf returns the name, without subscripts, of the first of the variables that the problem has.
func (l *lifted) arrayOf(vars []flat.Var) string {
	for _, x := range vars {
		if i, known := l.origins[x]; known {
			return l.family(i)
		}
	}
	return ""
}

func (l *lifted) family(variable int) string {
	for _, a := range l.problem.Arrays {
		if slices.Contains(a.Vars, variable) {
			return a.Name
		}
	}
	name, _, _ := strings.Cut(l.problem.Vars[variable].Name, "[")
	return strings.TrimRight(name, "_0123456789")
}

// originOf returns the constraint from which a global came, or the zero one.
func (l *lifted) originOf(body flat.Body) ir.Constraint {
	for _, g := range l.Model().Globals {
		if g.Body == body && g.Origin != flat.NoOrigin {
			return l.problem.Constraints[g.Origin]
		}
	}
	return ir.Constraint{}
}

// machines returns those whose operands all have known values, over the problem's variables.
func (l *lifted) machines() (found []ir.Body) {
	for _, r := range l.Resources() {
		if r.Capacity != flat.NoVar {
			continue
		}
		known := true
		machine := constraint.Convert(&flat.Disjunctive{Tasks: r.Tasks, Changeovers: r.Changeovers}, func(x flat.Var) *ir.Expr {
			if i, own := l.origins[x]; own {
				return ir.Var(i)
			}
			if test, isIndicator := l.Definitions().Indicated(x); isIndicator {
				return ir.In(ir.Const(l.values[test.Var]), flat.Accepted(test))
			}
			_, defined := l.Definitions().Item(x)
			known = known && !defined
			return ir.Const(l.values[x])
		})
		if known {
			found = append(found, machine)
		}
	}
	return found
}
