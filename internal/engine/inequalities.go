package engine

import "slices"

// Arithmetic is a propagator that moves bounds by linear inequalities. Stating
// them lets the engine go straight to where a cycle of them leads.
type Arithmetic interface {
	StateInequalities(e *Store, q *Inequalities)
}

// Term is Coef times Var.
type Term struct {
	Coef int64
	Var  Var
}

func (t Term) scale() int64 { return max(t.Coef, -t.Coef) }

// Inequalities gathers how the bounds of some variables push each other.
type Inequalities struct {
	e      *Engine
	places map[Var]int32 // the least value of the variable at place i is bound 2i, its greatest 2i+1
	vars   []Var         // by place
	prop   int32
	stated []inequality
	pushes []push
}

type inequality struct {
	when  Lit
	terms []Term
	prop  int32
}

// push says that when one bound moves inwards by d, another must by at least
// (fromScale*d + lead) / toScale.
type push struct {
	from, to                 int32
	fromScale, toScale, lead int64
	inequality               int32
	terms                    [2]int32 // the two that it links; the others stay at their bounds
}

// farthestPush is the most that a linked term may vary by, so that a push cannot overflow.
const farthestPush = 1 << 62

// State says that the terms sum to at most limit whenever the literal holds.
func (q *Inequalities) State(when Lit, limit int64, terms ...Term) {
	e := q.e
	if !e.IsTrue(when) {
		return
	}
	e.work += 2 * int64(len(terms))
	slack := limit
	var linked []int32
	for i, t := range terms {
		slack -= t.Coef * q.least(t).Value
		_, watched := q.places[t.Var]
		if watched && float64(t.scale())*float64(e.Max(t.Var)-e.Min(t.Var)) < farthestPush {
			linked = append(linked, int32(i))
		}
	}
	if slack < 0 || len(linked) < 2 || len(linked) > mostLinkedTerms {
		return
	}
	for _, i := range linked {
		for _, j := range linked {
			if a, b := terms[i], terms[j]; i != j {
				q.pushes = append(q.pushes, push{
					from: q.bound(a), to: q.bound(b) ^ 1, fromScale: a.scale(), toScale: b.scale(),
					lead: b.scale()*q.span(q.bound(b)) - slack, inequality: int32(len(q.stated)), terms: [2]int32{i, j},
				})
			}
		}
	}
	q.stated = append(q.stated, inequality{when, terms, q.prop})
}

// least returns the bound at which the term is least.
func (q *Inequalities) least(t Term) Lit {
	s := Signed{t.Var, t.Coef <= 0}
	return s.atLeast(q.e.least(s))
}

// bound returns the number of that bound.
func (q *Inequalities) bound(t Term) int32 { return 2*q.places[t.Var] + int32(q.least(t).Op) }

// cite cites what a push rests on. The bounds that it links cancel around a cycle.
func (q *Inequalities) cite(p push) {
	from := q.stated[p.inequality]
	q.e.Cite(from.when)
	for i, t := range from.terms {
		if !slices.Contains(p.terms[:], int32(i)) {
			q.e.Cite(q.least(t))
		}
	}
}

// span returns how far a bound can move.
func (q *Inequalities) span(bound int32) int64 {
	x := q.vars[bound/2]
	return q.e.Max(x) - q.e.Min(x)
}
