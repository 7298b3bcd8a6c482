package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Matrices is one matrix for all lists, or one for each. Lists that are alike share theirs.
type Matrices []*Matrix

// On returns the matrix of a list. The list -1, of the items that are left out, has the first.
func (all Matrices) On(list int) *Matrix {
	if len(all) == 1 || list < 0 {
		return all[0]
	}
	return all[list]
}

// Distinct returns each matrix once, and for each list the place of its own among those.
func (all Matrices) Distinct() (distinct Matrices, classes []int) {
	numbers := map[*Matrix]int{}
	for _, m := range all {
		classes = append(classes, collect.Number(numbers, m))
		if len(numbers) > len(distinct) {
			distinct = append(distinct, m)
		}
	}
	return distinct, classes
}

// Bounds holds every number of each, and 0.
func (all Matrices) Bounds() (bounds ir.Interval) {
	distinct, _ := all.Distinct()
	for _, m := range distinct {
		bounds = bounds.Join(m.Bounds())
	}
	return bounds
}

// wellFormed takes the number of lists, which is 0 where the nodes name none.
func (all Matrices) wellFormed(nodes, lists int) bool {
	distinct, _ := all.Distinct()
	return (len(all) == 1 || len(all) == lists && lists > 0) && !slices.ContainsFunc(distinct, func(m *Matrix) bool { return !m.wellFormed(nodes) })
}

// arc is the one that leaves a node in an assignment.
type arc struct{ to, list int }

// arcsOf evaluates the successors and their lists, if there are any, and reports whether all are in range.
func arcsOf[T Operand](values []int64, next, list []T, base int64, lists int) ([]arc, bool) {
	v, defined := evalAll(values, next, list)
	if !defined {
		return nil, false
	}
	arcs := make([]arc, len(next))
	for from := range arcs {
		to, on := v[from]-base, int64(0)
		if len(list) > 0 {
			on = v[len(next)+from]
		}
		if to < 0 || to >= int64(len(next)) || on < -1 || on >= int64(max(lists, 1)) {
			return nil, false
		}
		arcs[from] = arc{int(to), int(on)}
	}
	return arcs, true
}

// arcReader makes expressions of the numbers on the arcs that are taken.
type arcReader struct {
	next, list []*ir.Expr
	base       int64
	matrices   Matrices
	classes    []*ir.Expr // by list, from -1 on
	numbers    Numbers
}

func newArcReader[T Operand](next, list []T, base int64, all Matrices) *arcReader {
	distinct, classes := all.Distinct()
	r := &arcReader{next: exprs(next), list: exprs(list), base: base, matrices: distinct, numbers: Numbers{}}
	for _, class := range append([]int{0}, classes...) {
		r.classes = append(r.classes, r.numbers.one(int64(class)))
	}
	return r
}

// at returns the number of the arc that leaves a node, and requires that arc to be passable.
func (r *arcReader) at(from int, require func(*ir.Expr)) *ir.Expr {
	class := r.numbers.one(0)
	if len(r.matrices) > 1 {
		class = entry(r.classes, r.list[from], -1)
	}
	value := chosen(len(r.matrices), class, 0, func(k int) *ir.Expr {
		return chosen(len(r.next), r.next[from], r.base, func(to int) *ir.Expr { return r.numbers.one(r.matrices[k].At(from, to)) })
	})
	if slices.ContainsFunc(r.matrices, (*Matrix).IsComputed) {
		require(ir.In(value, ir.Range(1-Impassable, Impassable-1)))
	}
	return value
}

// chosen returns an element over n items, or just the one item if the index is a number.
func chosen(n int, index *ir.Expr, base int64, item func(i int) *ir.Expr) *ir.Expr {
	if index.Op == ir.OpConst && positions(base, n).Has(index.Value) {
		return item(int(index.Value - base))
	}
	list := make([]*ir.Expr, n)
	for i := range list {
		list[i] = item(i)
	}
	return ir.Element(list, index, base)
}

func entry(list []*ir.Expr, index *ir.Expr, base int64) *ir.Expr {
	return chosen(len(list), index, base, func(i int) *ir.Expr { return list[i] })
}

// listsInRange returns the frame of a kind whose nodes name their lists.
func listsInRange[T Operand](list []T, lists int) (frame ir.All) {
	allowed := ir.Range(-1, int64(lists)-1)
	for _, e := range exprs(list) {
		frame = append(frame, ir.In(e, allowed))
	}
	return frame
}

// Numbers makes one expression of each number, so that a matrix of them costs a pointer a cell.
type Numbers map[int64]*ir.Expr

func (known Numbers) one(v int64) *ir.Expr {
	if known[v] == nil {
		known[v] = ir.Const(v)
	}
	return known[v]
}

// Of returns the values as expressions.
func (known Numbers) Of(values []int64) []*ir.Expr { return collect.Map(values, known.one) }
