package derive

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

// lock is a set of the ways in which a change of a variable may do harm.
type lock uint8

const (
	rise lock = 1 << iota // it may violate an item
	fall
	dearRise // it may raise the cost
	dearFall
	// opaque says that the item gives no bound on the variable.
	opaque
)

const both = rise | fall

// turned returns the locks of the variable's negation.
func (l lock) turned() lock { return l&(rise|dearRise)<<1 | l&(fall|dearFall)>>1 | l&opaque }

// through returns the locks of a variable, from those of a sum in which it has the coefficient.
func (l lock) through(coef int64) lock {
	if coef < 0 {
		return l.turned()
	}
	return l
}

// locksOf returns the changes that may make a literal false.
func (x *index) locksOf(l flat.Lit) lock {
	switch {
	case x.span(l.Var) != 1:
		return [...]lock{flat.OpGE: fall, flat.OpLE: rise, flat.OpEQ: both, flat.OpNE: both | opaque}[l.Op]
	case l.Accepts(x.model.Max(l.Var)):
		return fall
	}
	return rise
}

// use is the occurrences of a variable in one item.
type use struct {
	item  int32
	locks lock
}

// index lists the items of each variable, with the locks that they put on it.
type index struct {
	*structure.Scopes
	model  *flat.Model
	stop   *atomic.Bool
	starts []int32
	all    []use
}

func newIndex(s *structure.Structure, stop *atomic.Bool) *index {
	x := &index{Scopes: s.Scopes(), model: s.Model(), stop: stop}
	x.starts, x.all = collect.Group(len(x.model.Domains), func(add func(int32, use)) {
		for item := range x.Len() {
			for _, v := range x.Scope(item) {
				add(int32(v), use{item: item})
			}
		}
	})
	next := slices.Clone(x.starts) // by variable: its first use that has no locks yet
	for item := range x.Len() {
		x.eachLock(x.Item(item), func(v flat.Var, l lock) {
			switch at := next[v]; {
			case at < x.starts[v+1] && x.all[at].item == item:
				x.all[at].locks = l
				next[v]++
			case at > x.starts[v]: // it occurs again in the item
				x.all[at-1].locks |= l | both | opaque
			}
		})
	}
	return x
}

func (x *index) eachLock(item flat.Item, visit func(flat.Var, lock)) {
	interrupt.Poll(x.stop)
	switch m := x.model; item.Kind {
	case flat.InRow:
		r := &m.Rows[item.Index]
		visit(r.When.Var, x.locksOf(r.When.Not()))
		locks := [...]lock{flat.AtMost: rise, flat.Equal: both, flat.Differs: both | opaque}[r.Relation]
		if r.IsEquation() {
			locks |= opaque
		}
		for _, t := range r.Terms {
			visit(t.Var, locks.through(t.Coef))
		}
	case flat.InClause:
		for _, l := range m.Clauses[item.Index].Lits {
			visit(l.Var, x.locksOf(l))
		}
	case flat.InAtMostOne:
		for _, l := range m.AtMostOnes[item.Index].Lits {
			visit(l.Var, x.locksOf(l.Not()))
		}
	case flat.InIndicator:
		visit(m.Indicators[item.Index].Var, both|opaque)
		visit(m.Indicators[item.Index].Lit.Var, both|opaque)
	case flat.InGlobal:
		body := m.Globals[item.Index].Body
		lesser, greater := flat.NoVar, flat.NoVar
		if c, isFormula := body.(*flat.Formula); isFormula && c.Expr.Op == ir.OpLe {
			lesser, greater = sideOf(c, 0), sideOf(c, 1)
		}
		body.EachOperand(func(v *flat.Var) {
			switch *v {
			case lesser:
				visit(*v, rise)
			case greater:
				visit(*v, fall)
			default:
				visit(*v, both|opaque)
			}
		})
	}
}

// sideOf returns the variable that is one side of a comparison and is not in the other, or NoVar.
func sideOf(c *flat.Formula, side int) flat.Var {
	sides := c.Expr.Args
	if len(sides) != 2 || sides[side].Op != ir.OpVar || slices.Contains(ir.Scope(sides[1-side]), int(sides[side].Value)) {
		return flat.NoVar
	}
	return c.Scope[sides[side].Value]
}

// row returns the item as a row, or nil.
func (x *index) row(number int32) *flat.Row {
	if item := x.Item(number); item.Kind == flat.InRow {
		return &x.model.Rows[item.Index]
	}
	return nil
}

func (x *index) uses(v flat.Var) []use {
	interrupt.Poll(x.stop)
	return x.all[x.starts[v]:x.starts[v+1]]
}

func (x *index) span(v flat.Var) int64 { return x.model.Max(v) - x.model.Min(v) }

// Origin returns that of an item.
func (x *index) Origin(item flat.Item) flat.Origin {
	switch m := x.model; item.Kind {
	case flat.InRow:
		return m.Rows[item.Index].Origin
	case flat.InClause:
		return m.Clauses[item.Index].Origin
	case flat.InAtMostOne:
		return m.AtMostOnes[item.Index].Origin
	case flat.InIndicator:
		return m.Indicators[item.Index].Origin
	}
	return x.model.Globals[item.Index].Origin
}

// others returns the variables of an item but one.
func (x *index) others(item flat.Item, v flat.Var) []flat.Var {
	return slices.DeleteFunc(slices.Clone(x.Scope(x.Number(item))), func(y flat.Var) bool { return y == v })
}
