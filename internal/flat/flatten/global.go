package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (f *flattener) post(body ir.Body) {
	f.poll()
	switch b := body.(type) {
	case *ir.Expr:
		f.postExpr(b)
	case ir.All:
		for _, part := range b {
			f.post(part)
		}
	case *ir.Conditional:
		f.postWhen(b.If, b.Then)
	case *constraint.AllDifferent[*ir.Expr]:
		f.postAllDifferent(b)
	case *constraint.Table[*ir.Expr]:
		f.addTable(f.operands(b.List), b.Tuples, b.Conflicts)
	case *constraint.Cardinality[*ir.Expr]:
		f.postCardinality(b)
	case *constraint.NoOverlap[*ir.Expr]:
		f.postNoOverlap(b)
	case *constraint.Disjunctive[*ir.Expr]:
		f.postMachine(b)
	case *constraint.Cumulative[*ir.Expr]:
		f.postCumulative(b)
	case *constraint.Calendar[*ir.Expr]:
		f.postCalendar(b)
	case *constraint.Setups[*ir.Expr]:
		f.postSetups(b)
	default:
		f.postGlobal(constraint.Convert(body.(constraint.Global[*ir.Expr]), f.operand))
	}
}

func (f *flattener) postGlobal(c constraint.Global[flat.Var]) {
	if confiner, is := c.(constraint.Confiner[flat.Var]); is {
		confiner.Confine(f.hullOf, func(list []flat.Var, within ir.Interval) {
			allowed := ir.Union(within)
			for _, x := range list {
				f.enforceIn(flat.True(), x, allowed, true)
			}
		})
	}
	if composite, is := c.(constraint.Composite); is {
		f.postOverFlatVars(composite.Frame())
	}
	needed := true
	if normaliser, is := c.(constraint.Normaliser[flat.Var]); is {
		needed = normaliser.Normalise(growing{f})
	}
	if needed {
		f.global(c)
	}
}

func (f *flattener) hullOf(list []flat.Var) ir.Interval {
	all := ir.Nothing()
	for _, x := range list {
		all = all.Join(f.Domains[x].Hull())
	}
	return all
}

// growing is the model as a global sees it, which puts itself in normal form.
type growing struct{ *flattener }

func (g growing) Bounds(x flat.Var) ir.Interval { return g.Domains[x].Hull() }

func (g growing) NewVar(within ir.Interval) flat.Var { return g.newVar(ir.Union(within)) }

func (g growing) Require(tests ...*ir.Expr) {
	for _, test := range tests {
		g.postOverFlatVars(test)
	}
}

func (f *flattener) postOverFlatVars(body ir.Body) {
	outer := f.overFlatVars
	f.overFlatVars = true
	f.post(body)
	f.overFlatVars = outer
}

// operand returns a variable equal to an expression that must be defined.
func (f *flattener) operand(e *ir.Expr) flat.Var { return f.variable(f.integer(e, nil)) }

func (f *flattener) operands(list []*ir.Expr) []flat.Var { return f.variables(f.integers(list, nil)) }

func (f *flattener) postAllDifferent(b *constraint.AllDifferent[*ir.Expr]) {
	f.global(flat.Different(collect.Map(f.integers(b.List, nil), f.shifted), b.Except))
}

func (f *flattener) postCardinality(b *constraint.Cardinality[*ir.Expr]) {
	list, values := f.integers(b.List, nil), f.integers(b.Values, nil)
	for i, n := range list {
		list[i] = f.leaf(f.variable(n))
	}
	var counts []*node
	var counted []int64
	for k, v := range values {
		matches := collect.Map(list, func(n *node) *node { return f.apply(ir.OpEq, n, v) })
		var count *node
		if len(b.Occurs) > 0 {
			count = f.integer(b.Occurs[k], nil)
		} else {
			count = f.leaf(f.newVar(ir.Range(max(b.Ranges[k].Lo, 0), min(b.Ranges[k].Hi, int64(len(list))))))
		}
		f.require(f.apply(ir.OpEq, f.apply(ir.OpAdd, matches...), count))
		if v.isConst() && !slices.Contains(counted, v.value) && count.bounds.Magnitude() < 1<<32 {
			counts, counted = append(counts, count), append(counted, v.value)
		}
		if f.stop.Load() {
			return
		}
	}
	for _, n := range list {
		if b.Closed {
			options := collect.Map(values, func(v *node) *node { return f.apply(ir.OpEq, n, v) })
			f.require(f.apply(ir.OpOr, options...))
		}
	}
	// The counts add up to the length of the list, less what may go uncounted.
	total, set, sure := f.apply(ir.OpAdd, counts...), ir.DomainOf(counted...), int64(0)
	for _, x := range f.variables(list) {
		if len(flat.Without(f.Domains[x], set)) == 0 {
			sure++
		}
	}
	f.require(f.apply(ir.OpLe, total, f.number(int64(len(list)))))
	f.require(f.apply(ir.OpLe, f.number(sure), total))
}
