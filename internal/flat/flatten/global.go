package flatten

import (
	"slices"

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
	case *ir.AllDifferent:
		f.postAllDifferent(b)
	case *ir.DifferentRows:
		f.global(&flat.DifferentRows{Width: b.Width, Cells: f.operands(b.Cells), Except: b.Except})
	case *ir.Table:
		f.addTable(f.operands(b.List), b.Tuples, b.Conflicts)
	case *ir.Regular:
		f.global(&flat.Regular{List: f.operands(b.List), Automaton: b.Automaton})
	case *ir.Lex:
		f.global(&flat.Lex{Lesser: f.operands(b.Lesser), Greater: f.operands(b.Greater), Strict: b.Strict})
	case *ir.Precedence:
		f.global(&flat.Precedence{List: f.operands(b.List), Values: b.Values})
	case *ir.Cardinality:
		f.postCardinality(b)
	case *ir.Channel:
		f.postChannel(b)
	case *ir.Circuit:
		f.postCircuit(b)
	case *ir.NoOverlap:
		f.postNoOverlap(b)
	case *ir.Cumulative:
		f.postCumulative(b)
	case *ir.BinPacking:
		f.postBinPacking(b)
	default:
		f.postChecked(body)
	}
}

// operands returns variables equal to expressions that must be defined.
func (f *flattener) operands(list []*ir.Expr) []flat.Var { return f.variables(f.integers(list, nil)) }

// positions returns variables equal to the expressions, which must lie
// among the n values from base on.
func (f *flattener) positions(list []*ir.Expr, base int64, n int) []flat.Var {
	allowed := ir.Range(base, base+int64(n)-1)
	vars := f.operands(list)
	for _, x := range vars {
		f.enforceIn(flat.True(), x, allowed, true)
	}
	return vars
}

func (f *flattener) postAllDifferent(b *ir.AllDifferent) {
	nodes := f.integers(b.List, nil)
	list := make([]flat.Shifted, len(nodes))
	for i, n := range nodes {
		list[i] = f.shifted(n)
	}
	f.global(&flat.AllDifferent{List: list, Except: b.Except})
}

func (f *flattener) postCardinality(b *ir.Cardinality) {
	list, values := f.integers(b.List, nil), f.integers(b.Values, nil)
	for i, n := range list {
		list[i] = f.leaf(f.variable(n))
	}
	var counts []*node
	var counted []int64
	for k, v := range values {
		var matches []*node
		for _, n := range list {
			matches = append(matches, f.apply(ir.OpEq, n, v))
		}
		var count *node
		if b.Occurs[k] != nil {
			count = f.integer(b.Occurs[k], nil)
		} else {
			count = f.leaf(f.newVar(ir.Range(max(b.Ranges[k].Lo, 0), min(b.Ranges[k].Hi, int64(len(list))))))
		}
		f.require(f.apply(ir.OpEq, f.apply(ir.OpAdd, matches...), count))
		if v.isConst() && !slices.Contains(counted, v.value) && magnitude(count.bounds) < 1<<32 {
			counts, counted = append(counts, count), append(counted, v.value)
		}
		if f.stop.Load() {
			return
		}
	}
	for _, n := range list {
		if b.Closed {
			options := make([]*node, len(values))
			for k, v := range values {
				options[k] = f.apply(ir.OpEq, n, v)
			}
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

func (f *flattener) postChannel(b *ir.Channel) {
	if len(b.Y) > flat.MaxSpan {
		f.postChecked(b)
		return
	}
	x, y := f.positions(b.X, b.YBase, len(b.Y)), f.operands(b.Y)
	if len(b.X) == len(b.Y) {
		y = f.positions(b.Y, b.XBase, len(b.X))
	} else if slices.ContainsFunc(y, func(y flat.Var) bool { return !f.Narrow(y) }) {
		for i := range x {
			index := flat.Shifted{Var: x[i], Offset: -b.YBase}
			f.global(&flat.Element{Index: index, List: slices.Clone(y), Result: f.constant(b.XBase + int64(i))})
		}
		return
	}
	f.global(&flat.Channel{X: x, Y: y, XBase: b.XBase, YBase: b.YBase})
}

func (f *flattener) postCircuit(b *ir.Circuit) {
	next := f.positions(b.Next, b.Base, len(b.Next))
	f.global(&flat.AllDifferent{List: flat.Unshifted(next)})
	f.global(&flat.Circuit{Next: next, Base: b.Base, MayBeEmpty: b.MayBeEmpty})
}

func (f *flattener) postBinPacking(b *ir.BinPacking) {
	if len(b.Sizes) > 0 && slices.Min(b.Sizes) < 0 {
		f.postExpr(expand(b))
		return
	}
	loads := f.operands(b.Loads)
	if b.AtMost {
		// With the loads named, the space that one bin wastes tells on the others.
		for k, room := range loads {
			loads[k] = f.newVar(ir.Range(0, f.Domains[room].Max()))
			f.require(f.apply(ir.OpLe, f.leaf(loads[k]), f.leaf(room)))
		}
	}
	f.global(&flat.BinPacking{Bins: f.operands(b.Bins), Sizes: b.Sizes, Loads: loads, Base: b.Base})
}
