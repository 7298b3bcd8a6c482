package edit

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Editor is a model being rewritten, and the steps that all rules are made of.
type Editor struct {
	*flat.Model
	Stop        *atomic.Bool
	Needed      []bool  // by variable: it may not be eliminated
	Pinned      []bool  // by variable: nor renamed, since an introduction names it
	Substituted []bool  // by variable: only its definition and globals still mention it
	Touched     []int32 // by variable: the tidying during or after which it, or a clause on it, last changed
	Tidyings    int32
	Linked      map[[2]flat.Lit]bool

	PassWork   int // the work of one pass over the model
	Budget     int // the work that is left for the rounds of cheap rules
	Changes    int
	Narrowings int
	Infeasible bool

	outerCosts []outerCost
}

// New starts to edit a model. The variables in needed are not eliminated.
func New(m *flat.Model, needed []flat.Var, stop *atomic.Bool) *Editor {
	p := &Editor{
		Model: m, Stop: stop, Needed: make([]bool, len(m.Domains)), Substituted: make([]bool, len(m.Domains)),
		Pinned: make([]bool, len(m.Domains)), Touched: make([]int32, len(m.Domains)), Linked: map[[2]flat.Lit]bool{}, PassWork: len(m.Domains),
	}
	m.EachUse(func(flat.Item, flat.Var) { p.PassWork++ })
	for _, x := range needed {
		p.Needed[x] = true
	}
	p.SetAsideHeavyRows()
	return p
}

// Finish leaves the model as package flat describes it.
func (p *Editor) Finish() {
	p.RestoreHeavyRows()
	p.restoreCost()
	if p.Infeasible {
		p.DropItems()
		p.Clauses = []flat.Clause{{Origin: flat.NoOrigin}}
	}
	p.Orders = slices.DeleteFunc(p.Orders, func(o flat.Order) bool { return p.Fixed(o.Bool) })
}

// Poll abandons the model once stop is set.
func (p *Editor) Poll() { interrupt.Poll(p.Stop) }

// Allowance returns the work for a dear rule: so many passes over the model, up to most.
func (p *Editor) Allowance(passes, most int) int { return min(passes*p.PassWork, most) }

func (p *Editor) NewVar(d ir.Domain) flat.Var {
	p.Needed, p.Substituted = append(p.Needed, false), append(p.Substituted, false)
	p.Pinned, p.Touched = append(p.Pinned, false), append(p.Touched, p.Tidyings)
	return p.Model.NewVar(d)
}

// Introduce notes how new variables follow from a solution of the problem. It takes all that set reads or writes.
func (p *Editor) Introduce(set func(values []int64), vars ...[]flat.Var) {
	p.Introduced = append(p.Introduced, set)
	for _, x := range slices.Concat(vars...) {
		p.Needed[x], p.Pinned[x] = true, true
	}
}

// Touch has the next tidying look at the clauses on x.
func (p *Editor) Touch(x flat.Var) { p.Touched[x] = p.Tidyings }

func (p *Editor) Refute() {
	p.Infeasible = true
	p.Changes++
}

// Restrict keeps x within a set.
func (p *Editor) Restrict(x flat.Var, set ir.Domain) {
	p.Poll()
	narrowed := p.Domains[x].Intersect(set)
	switch {
	case len(narrowed) == 0:
		p.Refute()
	case !slices.Equal(narrowed, p.Domains[x]):
		p.Domains[x] = narrowed
		p.Touch(x)
		p.Changes++
		p.Narrowings++
	}
}

func (p *Editor) Require(l flat.Lit) {
	if !p.Entails(l) {
		p.Restrict(l.Var, flat.Accepted(l))
	}
}

func (p *Editor) AddClause(origin flat.Origin, lits ...flat.Lit) {
	p.Clauses = append(p.Clauses, flat.Clause{Lits: lits, Origin: origin})
	p.Touch(lits[0].Var)
	p.Changes++
}

// AddEquation requires x = scale*y + offset.
func (p *Editor) AddEquation(x flat.Var, scale int64, y flat.Var, offset int64) {
	terms := flat.MergeTerms([]flat.Term{{Coef: 1, Var: x}, {Coef: -scale, Var: y}})
	p.Rows = append(p.Rows, flat.Row{Terms: terms, Constant: offset, Relation: flat.Equal, Origin: flat.NoOrigin})
	p.Changes++
}

// Equate requires two literals on Booleans to agree.
func (p *Editor) Equate(a, b flat.Lit) {
	if a.Accepts(1) == b.Accepts(1) {
		p.AddEquation(a.Var, 1, b.Var, 0)
	} else {
		p.AddEquation(a.Var, -1, b.Var, 1)
	}
}

func (p *Editor) AddGlobal(origin flat.Origin, body flat.Body) {
	p.Globals = append(p.Globals, flat.Global{Body: body, Origin: origin})
	p.Changes++
}

func (p *Editor) AddImplied(body flat.Body) {
	p.Globals = append(p.Globals, flat.Global{Body: body, Origin: flat.NoOrigin, Implied: true})
	p.Changes++
}

// Eliminate takes out a variable that no item will mention again.
func (p *Editor) Eliminate(e flat.Elimination) {
	p.Eliminated = append(p.Eliminated, e)
	p.Domains[e.Var], p.Primary[e.Var] = ir.Range(p.Min(e.Var), p.Min(e.Var)), false
	p.Changes++
}

// Dispensable reports whether x may be eliminated once no item mentions it.
func (p *Editor) Dispensable(x flat.Var) bool { return !p.Needed[x] && x != p.Cost }

// Normal returns True, False, or the one spelling of an open literal.
func (p *Editor) Normal(l flat.Lit) flat.Lit {
	p.Poll()
	switch {
	case p.Entails(l):
		return flat.True()
	case p.Entails(l.Not()):
		return flat.False()
	}
	return p.BoundForm(l)
}

// AsValue returns an open literal as x = v or x != v, if it says that.
func (p *Editor) AsValue(l flat.Lit) (flat.Lit, bool) {
	if l = p.Normal(l); l.Var == flat.Zero {
		return l, false
	}
	l = p.ValueForm(l)
	return l, l.Op == flat.OpEQ || l.Op == flat.OpNE
}

// IsOne returns the literal that a term on a Boolean is at its greater value.
func IsOne(t flat.Term) flat.Lit {
	if t.Coef > 0 {
		return flat.GE(t.Var, 1)
	}
	return flat.LE(t.Var, 0)
}

func Always(r *flat.Row) bool { return r.When == flat.True() }

// Sift visits each item, which keep may change, and drops those that it rejects.
// Meanwhile, nothing may be added to the list.
func Sift[Item flat.Row | flat.Clause | flat.AtMostOne | flat.Indicator | flat.Global](p *Editor, items []Item, keep func(i int, item *Item) bool) []Item {
	kept := 0
	for i := range items {
		p.Poll()
		if !keep(i, &items[i]) {
			continue
		}
		if kept != i {
			items[kept] = items[i]
		}
		kept++
	}
	p.Changes += len(items) - kept
	clear(items[kept:])
	return items[:kept]
}

func (p *Editor) DropRows(dropped []bool) {
	p.Rows = Sift(p, p.Rows, func(i int, _ *flat.Row) bool { return i >= len(dropped) || !dropped[i] })
}

func (p *Editor) DropClauses(dropped []bool) {
	p.Clauses = Sift(p, p.Clauses, func(i int, _ *flat.Clause) bool { return i >= len(dropped) || !dropped[i] })
}

// EachLiteral visits the literals of clauses and at-most-ones, and the conditions of rows.
func (p *Editor) EachLiteral(visit func(l *flat.Lit)) {
	list := func(lits []flat.Lit) {
		p.Poll()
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

// ExactlyOne reports whether a row says that exactly one of some Booleans is 1.
func (p *Editor) ExactlyOne(r *flat.Row) bool {
	other := func(t flat.Term) bool { return t.Coef != r.Constant || !p.Boolean(t.Var) }
	return r.IsEquation() && Abs(r.Constant) == 1 && !slices.ContainsFunc(r.Terms, other)
}

// ComparesTwo reports whether a row compares one variable with another.
func ComparesTwo(r *flat.Row) bool {
	return len(r.Terms) == 2 && r.Constant == 0 && r.Terms[0].Coef == -r.Terms[1].Coef
}
