package propagator

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
)

func StateZero(q *engine.Inequalities, when engine.Lit, sum ...View) {
	StateAtMostZero(q, when, sum...)
	StateAtMostZero(q, when, collect.Map(sum, View.Neg)...)
}

func StateAtMostZero(q *engine.Inequalities, when engine.Lit, sum ...View) {
	var limit int64
	terms := make([]engine.Term, len(sum))
	for i, s := range sum {
		limit -= s.Offset
		terms[i] = engine.Term{Coef: 1, Var: s.Var}
		if s.Negated {
			terms[i].Coef = -1
		}
	}
	q.State(when, limit, terms...)
}
