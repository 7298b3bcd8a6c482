package arithmetic

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Linear adds: when the condition holds, the terms sum to at most limit.
func Linear(net *engine.Network, when engine.Lit, terms []flat.Term, limit int64) {
	terms = flat.MergeTerms(slices.Clone(terms))
	if len(terms) == 2 && terms[0].Unit() && terms[1].Unit() {
		net.Add(&difference{when, propagator.View{Offset: -limit, Var: terms[0].Var, Negated: terms[0].Coef < 0}, propagator.View{Offset: 0, Var: terms[1].Var, Negated: terms[1].Coef > 0}})
		return
	}
	net.Add(&linear{NewRow(when, terms, limit, func(x engine.Var) ir.Interval { return net.Domain(x).Hull() })})
}

// Row filters "when implies terms <= limit" to bounds consistency. Its owner keeps the
// slack up to date, and calls Filter only when that falls below the widest term.
type Row struct {
	when  engine.Lit
	limit int64
	terms []linearTerm // widest first
	// Slack holds the limit less the least sum, or more. The next cell holds the slack
	// below which Filter may prune.
	Slack engine.Cell
}

// NewRow takes terms on distinct variables, which stay within the given bounds.
func NewRow(when engine.Lit, terms []flat.Term, limit int64, bounds func(engine.Var) ir.Interval) Row {
	r := Row{when: when, limit: limit, terms: make([]linearTerm, len(terms))}
	for i, t := range terms {
		// The product may fit only once the network's unit clauses have narrowed the bounds.
		hull, size := bounds(t.Var), max(t.Coef, -t.Coef)
		r.terms[i] = linearTerm{t, size * min(hull.Hi-hull.Lo, math.MaxInt64/size)}
	}
	slices.SortStableFunc(r.terms, func(a, b linearTerm) int { return cmp.Compare(b.span, a.span) })
	return r
}

type linearTerm struct {
	flat.Term
	span int64 // between its least and greatest initial value
}

// linear is a row whose slack the engine keeps, so most changes cost O(1).
type linear struct{ Row }

func (p *linear) Subscribe(s *engine.Subscriber) {
	coefs, vars := make([]int64, len(p.terms)), make([]engine.Var, len(p.terms))
	for i, t := range p.terms {
		coefs[i], vars[i] = t.Coef, t.Var
	}
	p.Slack = s.Slack(coefs, vars)
	s.Condition(p.when)
	s.Cost(2)
}

func (p *linear) Instance(e *engine.Store) engine.Propagator {
	// The slack may wrap around until the unit clauses are applied, which is before
	// it is first read. So the sign picks the bound, not a comparison of products.
	slack := p.limit
	for _, t := range p.terms {
		if t.Coef > 0 {
			slack -= t.Coef * e.Min(t.Var)
		} else {
			slack -= t.Coef * e.Max(t.Var)
		}
	}
	e.Put(p.Slack, slack)
	return p
}

func (p *linear) Propagate(e *engine.Store) bool { return p.Filter(e, 0) }

// Filter gives its reasons the payload, or its complement if the sum is too large.
func (p *Row) Filter(e *engine.Store, payload int32) bool {
	slack, wakeBelow := e.Get(p.Slack), p.Slack+1
	switch {
	case slack < 0:
		e.Put(wakeBelow, math.MinInt64)
		return e.Set(p.when.Not(), e.Because(^payload))
	case !e.IsTrue(p.when):
		return true
	}
	var widest int64
	i := 0
	for ; i < len(p.terms); i++ {
		t := &p.terms[i]
		if t.span <= slack {
			widest = max(widest, t.span)
			break
		}
		lo, hi, size := e.Min(t.Var), e.Max(t.Var), max(t.Coef, -t.Coef)
		span := size * (hi - lo)
		if span > slack {
			// This moves the bound that the slack does not depend on, so it cannot fail.
			steps := slack / size
			if span = steps * size; t.Coef > 0 {
				e.SetMax(t.Var, lo+steps, e.Because(payload))
			} else {
				e.SetMin(t.Var, hi-steps, e.Because(payload))
			}
		}
		widest = max(widest, span)
	}
	e.Charge(i)
	e.Put(wakeBelow, widest)
	return true
}

// Explain cites the bounds that make the sum too large without lit, and spends
// what they overshoot by on dropping and weakening them.
func (p *Row) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	e := past.Store()
	spare := -p.limit - 1
	risen := past.Rises(len(p.terms))
	for i := range p.terms {
		t := &p.terms[i]
		var bound, steps int64
		switch {
		case t.Var == lit.Var && payload >= 0:
			bound = lit.Not().Value
			past.Cite(p.when)
		case t.Coef > 0:
			bound = past.Min(t.Var)
			steps = bound - e.RootMin(t.Var)
		default:
			bound = past.Max(t.Var)
			steps = e.RootMax(t.Var) - bound
		}
		spare += t.Coef * bound
		if steps > 0 {
			risen = append(risen, engine.Rise{Index: int32(i), Bound: bound, Steps: steps})
		}
	}
	e.Charge(2 * len(p.terms))
	for i := len(risen) - 1; i >= 0 && spare > 0; i-- {
		r := &risen[i]
		if coef := p.terms[r.Index].Coef; max(coef, -coef)*r.Steps <= spare {
			spare -= max(coef, -coef) * r.Steps
			r.Steps = 0
		}
	}
	for _, r := range risen {
		if r.Steps == 0 {
			continue
		}
		t := &p.terms[r.Index]
		var back int64
		if size := max(t.Coef, -t.Coef); spare >= size {
			back = spare / size
			spare -= back * size
		}
		if t.Coef > 0 {
			past.Cite(engine.GE(t.Var, r.Bound-back))
		} else {
			past.Cite(engine.LE(t.Var, r.Bound+back))
		}
	}
}
