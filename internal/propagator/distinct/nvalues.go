package distinct

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// NValues makes count the number of distinct values outside except that list takes.
// It is at least the size of a greedy set of disjoint domains, and at most both the
// size of the domains' union and the number of variables that can add a value; a
// bound that is tight prunes. Domains that are far apart or wide count as intervals.
func NValues(net *engine.Network, list []engine.Var, except ir.Domain, count engine.Var) {
	c := nValues{list: slices.Compact(slices.Sorted(slices.Values(list))), except: except, count: count}
	var parts []ir.Interval
	for _, x := range c.list {
		parts = append(parts, net.Domain(x)...)
	}
	if all := ir.Union(parts...); len(all) > 0 && all.Max()-all.Min() < nValuesSpan {
		net.Add(newNValuesSets(c, all))
	} else {
		net.Add(&nValuesIntervals{nValues: c})
	}
}

// nValues is what the two representations share: the rules' reasons.
type nValues struct {
	list   []engine.Var // distinct
	except ir.Domain
	count  engine.Var
	cited  []engine.Var // the witnesses of the rule at hand
	log    propagator.WitnessLog[engine.Var]
	proofs propagator.WitnessLog[nValuesProof]
}

type nValuesRule uint8

const (
	nValuesAtLeast   nValuesRule = iota // the witnesses take different values
	nValuesNoOther                      // and count allows no more
	nValuesAtMost                       // the witnesses repeat values, or take exceptions
	nValuesNoRepeat                     // and count allows no more of that
	nValuesUnion                        // the domains hold only so many values
	nValuesAllNeeded                    // and count needs them all
)

type nValuesProof struct {
	rule       nValuesRule
	first, end int32 // its witnesses in the log
	bound      int64 // on count
}

func (c *nValues) subscribe(s *engine.Subscriber, events engine.Events) {
	s.Priority(engine.Costly)
	s.Wake(events, c.list...)
	s.Wake(engine.BoundsMoved, c.count)
}

func (c *nValues) start(e *engine.Store) {
	c.cited = make([]engine.Var, 0, len(c.list))
	c.log, c.proofs = propagator.NewWitnessLog[engine.Var](e), propagator.NewWitnessLog[nValuesProof](e)
}

func (c *nValues) because(e *engine.Store, rule nValuesRule, bound int64) engine.Reason {
	first := c.log.Add(e, c.cited...)
	return e.Because(c.proofs.Add(e, nValuesProof{rule, first, first + int32(len(c.cited)), bound}))
}

// atLeast raises count to the number of witnesses.
func (c *nValues) atLeast(e *engine.Store) bool {
	bound := int64(len(c.cited))
	return bound <= e.Min(c.count) || e.SetMin(c.count, bound, c.because(e, nValuesAtLeast, bound))
}

func (c *nValues) atMost(e *engine.Store, rule nValuesRule, bound int64) bool {
	return bound >= e.Max(c.count) || e.SetMax(c.count, bound, c.because(e, rule, bound))
}

// explain covers the rules that have witnesses; cite states one witness's domain.
func (c *nValues) explain(past *engine.Past, lit engine.Lit, proof nValuesProof, cite func(engine.Var)) {
	witnesses := c.log.Entries[proof.first:proof.end]
	switch proof.rule {
	case nValuesAtLeast:
		witnesses = witnesses[:max(lit.Value, 0)]
	case nValuesNoOther:
		past.Cite(engine.LE(c.count, proof.bound))
		switch lit.Op {
		case engine.OpGE:
			past.Cite(engine.GE(lit.Var, past.Min(lit.Var)))
		case engine.OpLE:
			past.Cite(engine.LE(lit.Var, past.Max(lit.Var)))
		}
	case nValuesNoRepeat:
		past.Cite(engine.GE(c.count, proof.bound))
		if !c.except.Contains(lit.Value) {
			holder := slices.IndexFunc(c.list, func(x engine.Var) bool { return x != lit.Var && past.IsTrue(engine.EQ(x, lit.Value)) })
			past.Cite(engine.EQ(c.list[holder], lit.Value))
		}
	}
	for _, x := range witnesses {
		cite(x)
	}
}
