package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// plan is the problem's variables, with equal ones merged and constraints on one
// variable applied. Expressions simplify better over those.
type plan struct {
	problem *ir.Problem
	poll    func()
	equal   collect.Partition // of the problem's variables
	domains []ir.Domain
	ordered [][2]int // the first is at most the second
}

func newPlan(p *ir.Problem, strengthen bool, poll func()) *plan {
	plan := &plan{problem: p, poll: poll, equal: collect.NewPartition(len(p.Vars))}
	plan.domains = collect.Map(p.Vars, func(x ir.Variable) ir.Domain { return x.Domain })
	if strengthen {
		for i := range p.Constraints {
			plan.absorb(p.Constraints[i].Body)
		}
	}
	return plan
}

func (plan *plan) restrict(x *ir.Expr, allowed ir.Domain) {
	if x.Op == ir.OpVar {
		leader := plan.equal.Find(int32(x.Value))
		plan.domains[leader] = plan.domains[leader].Intersect(allowed)
	}
}

func (plan *plan) absorb(body ir.Body) {
	plan.poll()
	switch c := body.(type) {
	case ir.All:
		for _, part := range c {
			plan.absorb(part)
		}
	case *ir.Expr:
		plan.absorbExpr(c)
	case *constraint.Table[*ir.Expr]:
		plan.absorbTable(c)
	}
}

func (plan *plan) absorbExpr(e *ir.Expr) {
	switch e.Op {
	case ir.OpAnd:
		for _, a := range e.Args {
			plan.absorbExpr(a)
		}
	case ir.OpIn:
		plan.restrict(e.Args[0], e.Set)
	case ir.OpEq:
		for i := 1; i < len(e.Args); i++ {
			plan.equate(e.Args[i-1], e.Args[i])
			plan.equate(e.Args[i], e.Args[i-1])
		}
	case ir.OpLe, ir.OpLt:
		var gap int64
		if e.Op == ir.OpLt {
			gap = 1
		}
		if a, b := e.Args[0], e.Args[1]; a.Op == ir.OpVar && b.Op == ir.OpVar {
			plan.ordered = append(plan.ordered, [2]int{int(a.Value), int(b.Value)})
		}
		plan.restrict(e.Args[0], ir.Range(-ir.Limit, plan.bounds(e.Args[1]).Hi-gap))
		plan.restrict(e.Args[1], ir.Range(plan.bounds(e.Args[0]).Lo+gap, ir.Limit))
	}
}

func (plan *plan) equate(x, other *ir.Expr) {
	if x.Op != ir.OpVar {
		return
	}
	if other.Op != ir.OpVar {
		b := plan.bounds(other)
		plan.restrict(x, ir.Range(b.Lo, b.Hi))
		return
	}
	a, b := plan.equal.Find(int32(x.Value)), plan.equal.Find(int32(other.Value))
	plan.equal.Join(a, b)
	plan.domains[min(a, b)] = plan.domains[a].Intersect(plan.domains[b])
}

// absorbTable cuts a wide variable down to its column, which may make it narrow.
func (plan *plan) absorbTable(c *constraint.Table[*ir.Expr]) {
	for k, x := range c.List {
		plan.poll()
		if b := plan.bounds(x); c.Conflicts || b.Hi-b.Lo < 1024 {
			continue
		}
		if values := column(c.Tuples, k); !slices.Contains(values, ir.Star) {
			plan.restrict(x, ir.DomainOf(values...))
		}
	}
}

// column returns the distinct values of column k, sorted.
func column(t *ir.Tuples, k int) []int64 {
	values := make([]int64, t.Len())
	for i := range values {
		values[i] = t.Row(i)[k]
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func (plan *plan) bounds(e *ir.Expr) ir.Interval {
	b, _ := e.Bounds(func(x int) ir.Interval {
		x = int(plan.equal.Find(int32(x)))
		if d := plan.domains[x]; len(d) > 0 {
			return d.Hull()
		}
		return plan.problem.Hull(x)
	})
	return b
}

// precedes reports whether a short chain of constraints says that a <= b.
func (f *flattener) precedes(a, b *node) bool {
	if a.op != ir.OpVar || b.op != ir.OpVar || len(f.successors[a.variable]) == 0 {
		return false
	}
	const reach = 100
	reached := []flat.Var{a.variable}
	for i := 0; i < len(reached); i++ {
		for _, x := range f.successors[reached[i]] {
			if x == b.variable || len(reached) == reach {
				return x == b.variable
			}
			if !slices.Contains(reached, x) {
				reached = append(reached, x)
			}
		}
	}
	return false
}

// declare creates the variables that stand for the problem's, and its cost.
func (f *flattener) declare(p *ir.Problem) {
	plan := newPlan(p, f.strengthen, f.poll)
	f.Vars = make([]flat.Var, len(p.Vars))
	f.Domains = slices.Grow(f.Domains, len(p.Vars)+1)
	for i := range p.Vars {
		if leader := plan.equal.Find(int32(i)); int(leader) != i {
			f.Vars[i] = f.Vars[leader]
			continue
		}
		d := plan.domains[i]
		if len(d) == 0 {
			f.clause()
			lo := p.Hull(i).Lo
			d = ir.Range(lo, lo)
		}
		f.Vars[i] = f.newVar(d)
	}
	for _, pair := range plan.ordered {
		x := f.Vars[pair[0]]
		f.successors[x] = append(f.successors[x], f.Vars[pair[1]])
	}
	if len(p.Objectives) > 0 {
		o := p.Objectives[0]
		b := plan.bounds(o.Expr)
		switch {
		case o.Maximize:
			f.Cost = f.newVar(ir.Range(-b.Hi, -b.Lo))
		case o.Expr.Op == ir.OpVar:
			f.Cost = f.Vars[o.Expr.Value]
		default:
			f.Cost = f.newVar(ir.Range(b.Lo, b.Hi))
		}
	}
	f.declared = flat.Var(len(f.Domains))
}
