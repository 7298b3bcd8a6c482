package route

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy "routes".
func Kind() strategy.Kind {
	return local.ProposerKind("routes", "ruin and recreate, for routes and tours", func(env *strategy.Env, s *structure.Structure) local.Proposer {
		if search := start(env, s); search != nil {
			return search
		}
		return nil
	})
}

// weight is how much the structure knows of a sequence. Of successors and predecessors, that picks the one with the rules.
func weight(q *structure.Sequence) int {
	priced := slices.ContainsFunc(q.Classes, func(c structure.Class) bool { return c.Legs != nil || c.Rows != nil })
	return len(q.Next) * (1 + len(q.Quantities) + oneIf(priced))
}

// start returns a search of the largest sequence, or nil.
func start(env *strategy.Env, s *structure.Structure) *search {
	var q *structure.Sequence
	for _, other := range s.Sequences() {
		if len(other.Lists) > 0 && (q == nil || weight(other) > weight(q)) {
			q = other
		}
	}
	if q == nil {
		return nil
	}
	p := read(q, env.Rand, env.Stop.Load)
	if p == nil || env.Stop.Load() {
		return nil
	}
	kept := structure.KeepsLevels | structure.KeepsSpans | structure.KeepsBreaks
	if p.keepsPairs(q) {
		kept |= structure.KeepsPairs
	}
	judge := local.NewJudge(env, s, q.Decided(), func(item flat.Item) bool { return q.Covers(item, kept) })
	if judge == nil {
		return nil
	}
	return newSearch(p, s.Model(), q, judge, env.Rand)
}
