package presolve

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

// presolver is a model being rewritten, and the steps that all rules are made of.
type presolver struct {
	*flat.Model
	keep        Keep
	stop        *atomic.Bool
	needed      []bool  // by variable: it may not be eliminated
	substituted []bool  // by variable: only its definition and globals still mention it
	touched     []int32 // by variable: the tidying during or after which it, or a clause on it, last changed
	tidyings    int32
	linked      map[[2]flat.Lit]bool

	size, budget int
	changes      int
	narrowings   int
	settled      map[string]int // by rule: 1 + changes, when it last found nothing
	applied      []Applied
	infeasible   bool
}

func newPresolver(m *flat.Model, keep Keep, needed []flat.Var, stop *atomic.Bool) *presolver {
	p := &presolver{
		Model: m, keep: keep, stop: stop, needed: make([]bool, len(m.Domains)), substituted: make([]bool, len(m.Domains)),
		touched: make([]int32, len(m.Domains)), linked: map[[2]flat.Lit]bool{}, settled: map[string]int{}, size: Measure(m).Terms + len(m.Domains),
	}
	p.budget = min(roundPasses*p.size, roundWork)
	if keep == EverySolution {
		needed = m.Vars
	}
	for _, x := range needed {
		p.needed[x] = true
	}
	p.setAsideHeavyRows()
	return p
}

// finish leaves the model as package flat describes it.
func (p *presolver) finish() {
	p.restoreHeavyRows()
	if p.infeasible {
		p.DropItems()
		p.Clauses = []flat.Clause{{Origin: flat.NoOrigin}}
	}
	p.Orders = slices.DeleteFunc(p.Orders, func(o flat.Order) bool { return p.Fixed(o.Bool) })
}

// poll abandons the model once stop is set.
func (p *presolver) poll() { interrupt.Poll(p.stop) }

// allowance returns the work for a dear rule: so many passes over the model, up to most.
func (p *presolver) allowance(passes, most int) int { return min(passes*p.size, most) }

func (p *presolver) newVar(d ir.Domain) flat.Var {
	p.needed, p.substituted = append(p.needed, false), append(p.substituted, false)
	p.touched = append(p.touched, p.tidyings)
	return p.NewVar(d)
}

// touch has the next tidying look at the clauses on x.
func (p *presolver) touch(x flat.Var) { p.touched[x] = p.tidyings }

func (p *presolver) refute() {
	p.infeasible = true
	p.changes++
}

// restrict keeps x within a set.
func (p *presolver) restrict(x flat.Var, set ir.Domain) {
	p.poll()
	narrowed := p.Domains[x].Intersect(set)
	switch {
	case len(narrowed) == 0:
		p.refute()
	case !slices.Equal(narrowed, p.Domains[x]):
		p.Domains[x] = narrowed
		p.touch(x)
		p.changes++
		p.narrowings++
	}
}

func (p *presolver) require(l flat.Lit) {
	if !p.Entails(l) {
		p.restrict(l.Var, flat.Accepted(l))
	}
}

func (p *presolver) addClause(origin flat.Origin, lits ...flat.Lit) {
	p.Clauses = append(p.Clauses, flat.Clause{Lits: lits, Origin: origin})
	p.touch(lits[0].Var)
	p.changes++
}

// addEquation requires x = scale*y + offset.
func (p *presolver) addEquation(x flat.Var, scale int64, y flat.Var, offset int64) {
	terms := flat.MergeTerms([]flat.Term{{Coef: 1, Var: x}, {Coef: -scale, Var: y}})
	p.Rows = append(p.Rows, flat.Row{Terms: terms, Constant: offset, Relation: flat.Equal, Origin: flat.NoOrigin})
	p.changes++
}

// equate requires two literals on Booleans to agree.
func (p *presolver) equate(a, b flat.Lit) {
	if a.Accepts(1) == b.Accepts(1) {
		p.addEquation(a.Var, 1, b.Var, 0)
	} else {
		p.addEquation(a.Var, -1, b.Var, 1)
	}
}

func (p *presolver) addGlobal(origin flat.Origin, body flat.Body) {
	p.Globals = append(p.Globals, flat.Global{Body: body, Origin: origin})
	p.changes++
}

func (p *presolver) addImplied(body flat.Body) {
	p.Globals = append(p.Globals, flat.Global{Body: body, Origin: flat.NoOrigin, Implied: true})
	p.changes++
}

// eliminate takes out a variable that no item will mention again.
func (p *presolver) eliminate(e flat.Elimination) {
	p.Eliminated = append(p.Eliminated, e)
	p.Domains[e.Var], p.Primary[e.Var] = ir.Range(p.Min(e.Var), p.Min(e.Var)), false
	p.changes++
}

// dispensable reports whether x may be eliminated once no item mentions it.
func (p *presolver) dispensable(x flat.Var) bool { return !p.needed[x] && x != p.Cost }

// normal returns True, False, or the one spelling of an open literal.
func (p *presolver) normal(l flat.Lit) flat.Lit {
	p.poll()
	switch {
	case p.Entails(l):
		return flat.True()
	case p.Entails(l.Not()):
		return flat.False()
	}
	return p.BoundForm(l)
}

// value returns an open literal as x = v or x != v, if it says that.
func (p *presolver) value(l flat.Lit) (flat.Lit, bool) {
	if l = p.normal(l); l.Var == flat.Zero {
		return l, false
	}
	l = p.ValueForm(l)
	return l, l.Op == flat.OpEQ || l.Op == flat.OpNE
}

// isOne returns the literal that a term on a Boolean is at its greater value.
func isOne(t flat.Term) flat.Lit {
	if t.Coef > 0 {
		return flat.GE(t.Var, 1)
	}
	return flat.LE(t.Var, 0)
}

func always(r *flat.Row) bool { return r.When == flat.True() }

func equation(r *flat.Row) bool { return r.Relation == flat.Equal && always(r) }

// sift visits each item, which keep may change, and drops those that it rejects.
// Meanwhile, nothing may be added to the list.
func sift[Item flat.Row | flat.Clause | flat.AtMostOne | flat.Indicator | flat.Global](p *presolver, items []Item, keep func(i int, item *Item) bool) []Item {
	kept := 0
	for i := range items {
		p.poll()
		if !keep(i, &items[i]) {
			continue
		}
		if kept != i {
			items[kept] = items[i]
		}
		kept++
	}
	p.changes += len(items) - kept
	clear(items[kept:])
	return items[:kept]
}

func (p *presolver) dropRows(dropped []bool) {
	p.Rows = sift(p, p.Rows, func(i int, _ *flat.Row) bool { return i >= len(dropped) || !dropped[i] })
}

func (p *presolver) dropClauses(dropped []bool) {
	p.Clauses = sift(p, p.Clauses, func(i int, _ *flat.Clause) bool { return i >= len(dropped) || !dropped[i] })
}

// eachLiteral visits the literals of clauses and at-most-ones, and the conditions of rows.
func (p *presolver) eachLiteral(visit func(l *flat.Lit)) {
	list := func(lits []flat.Lit) {
		p.poll()
		for i := range lits {
			visit(&lits[i])
		}
	}
	for _, c := range p.Clauses {
		list(c.Lits)
	}
	for _, c := range p.AtMostOnes {
		list(c.Lits)
	}
	for i := range p.Rows {
		visit(&p.Rows[i].When)
	}
}
