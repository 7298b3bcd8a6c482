package derive

import (
	"iter"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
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

// index numbers the items of a model, and lists those of each variable.
type index struct {
	model  *flat.Model
	stop   *atomic.Bool
	firsts [flat.InGlobal + 2]int32 // by kind
	starts []int32
	all    []use
	scopes []flat.Var // the variables that are not fixed, item after item
	places []int32    // by item: where its own begin
}

func newIndex(m *flat.Model, stop *atomic.Bool) *index {
	x := &index{model: m, stop: stop}
	for kind, n := range m.Lengths() {
		x.firsts[kind+1] = x.firsts[kind] + int32(n)
	}
	var locks []lock
	latest := make([]int32, len(m.Domains)) // 1 + where the variable last came in scopes
	x.places = make([]int32, x.items()+1)
	for item := range x.items() {
		x.eachLock(x.item(item), func(v flat.Var, l lock) {
			switch {
			case m.Fixed(v):
			case latest[v] > x.places[item]:
				locks[latest[v]-1] |= l | both | opaque
			default:
				x.scopes, locks = append(x.scopes, v), append(locks, l)
				latest[v] = int32(len(locks))
			}
		})
		x.places[item+1] = int32(len(locks))
	}
	x.starts, x.all = collect.Group(len(m.Domains), func(add func(int32, use)) {
		for item := range x.items() {
			for at := x.places[item]; at < x.places[item+1]; at++ {
				add(int32(x.scopes[at]), use{item, locks[at]})
			}
		}
	})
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

func (x *index) items() int32 { return x.firsts[len(x.firsts)-1] }

func (x *index) number(item flat.Item) int32 { return x.firsts[item.Kind] + item.Index }

func (x *index) item(number int32) flat.Item {
	kind := slices.IndexFunc(x.firsts[1:], func(next int32) bool { return number < next })
	return flat.Item{Index: number - x.firsts[kind], Kind: flat.ItemKind(kind)}
}

// row returns the item as a row, or nil.
func (x *index) row(number int32) *flat.Row {
	if item := x.item(number); item.Kind == flat.InRow {
		return &x.model.Rows[item.Index]
	}
	return nil
}

func (x *index) uses(v flat.Var) []use {
	interrupt.Poll(x.stop)
	return x.all[x.starts[v]:x.starts[v+1]]
}

func (x *index) scope(number int32) []flat.Var { return x.scopes[x.places[number]:x.places[number+1]] }

func (x *index) span(v flat.Var) int64 { return x.model.Max(v) - x.model.Min(v) }

// Items yields every item of the model, with its variables that are not fixed, each once.
func (x *index) Items() iter.Seq2[flat.Item, []flat.Var] {
	return func(yield func(flat.Item, []flat.Var) bool) {
		for number := int32(0); number < x.items() && yield(x.item(number), x.scope(number)); {
			number++
		}
	}
}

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
	return slices.DeleteFunc(slices.Clone(x.scope(x.number(item))), func(y flat.Var) bool { return y == v })
}
