package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/lp/relax"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

// trial is a propagator alone in an engine, with every solution of its model.
type trial struct {
	*testing.T
	*Propagator
	seed      uint64
	chance    *rand.Rand
	model     *flat.Model
	solutions [][]int64
	explained int
	cuts      int
}

func newTrial(t *testing.T, seed uint64) *trial {
	m := flattest.Linear(seed)
	if seed%3 == 0 {
		m = flattest.Mixed(seed)
	}
	net := engine.NewNetwork()
	for _, d := range m.Domains[1:] {
		net.NewVar(d)
	}
	e := engine.New(net, nil)
	e.Record(0)
	tr := &trial{T: t, Propagator: New(e), seed: seed, chance: rand.New(rand.NewPCG(seed, 0)), model: m, solutions: flattest.Solutions(m)}
	tr.Load(relax.Of(structure.Of(m), m.Domains, e.Poll))
	return tr
}

// forbid fails the test if some solution satisfies all the literals.
func (t *trial) forbid(what string, lits ...engine.Lit) {
	for _, s := range t.solutions {
		if !slices.ContainsFunc(lits, func(l engine.Lit) bool { return !l.Accepts(s[l.Var]) }) {
			t.Fatalf("seed %d: %s rules out %v, which the solution %v satisfies", t.seed, what, lits, s)
		}
	}
}

// checkEvents holds each explanation against the solutions, for the literal set and for a weaker one.
func (t *trial) checkEvents(from int) {
	for at, event := range t.e.Events()[from:] {
		weaker := event.Lit()
		if weaker.Op <= engine.OpLE {
			weaker.Value += t.chance.Int64N(4) * (2*int64(weaker.Op) - 1)
		}
		for _, need := range []engine.Lit{event.Lit(), weaker} {
			if position := int32(from + at); !event.IsDecision() && t.e.Position(need) == position {
				reason := t.e.AppendExplanation(nil, position, need)
				if slices.ContainsFunc(reason, func(l engine.Lit) bool { return !t.e.IsTrue(l) || t.e.Position(l) >= position }) {
					t.Fatalf("seed %d: %v was not all true before %v", t.seed, reason, need)
				}
				t.forbid("an explanation", append(reason, need.Not())...)
				t.explained++
			}
		}
	}
}

// node propagates, cuts and propagates again. It reports false after a conflict.
func (t *trial) node() bool {
	verdict := t.Propagate(t.e.Work() + 1<<22)
	if verdict == Solved {
		t.cuts += t.Separate(true)
		verdict = t.Propagate(t.e.Work() + 1<<22)
	}
	t.checkEvents(0)
	if verdict == Conflict && t.e.Level() == 0 {
		t.forbid("a conflict at the root")
	} else if verdict == Conflict {
		t.forbid("a conflict", t.e.AppendConflict(nil)...)
	}
	return verdict != Conflict
}

func (t *trial) checkRoot() {
	for _, s := range t.solutions {
		for x, v := range s {
			if !t.e.Has(engine.Var(x), v) {
				t.Fatalf("seed %d: the root lost x%d = %d, of the solution %v", t.seed, x, v, s)
			}
		}
	}
}

func (t *trial) run() {
	if !t.node() {
		return
	}
	t.checkRoot()
	for range 12 {
		x := engine.Var(1 + t.chance.IntN(len(t.model.Domains)-1))
		if t.chance.IntN(4) == 0 {
			x = t.model.Cost
		}
		l := engine.Lit{Var: x, Op: engine.Op(t.chance.IntN(4)), Value: t.e.Min(x) + t.chance.Int64N(t.e.Max(x)-t.e.Min(x)+1)}
		if t.e.IsTrue(l) || t.e.IsFalse(l) {
			continue
		}
		t.e.Push()
		if !t.e.Set(l, engine.Decided()) || !t.e.Propagate() || !t.node() || t.chance.IntN(5) == 0 {
			t.e.Backtrack(t.chance.IntN(t.e.Level()))
		}
	}
}

func TestConclusionsAndExplanationsHoldInEverySolution(t *testing.T) {
	for name, corrupt := range map[string]bool{"as it is": false, "with a corrupted simplex": true} {
		t.Run(name, func(t *testing.T) {
			var explained, conflicts, cuts int64
			for seed := range uint64(900) {
				tr := newTrial(t, seed)
				if corrupt {
					tr.Distort = flattest.Corruption(seed)
				}
				tr.run()
				explained, conflicts = explained+int64(tr.explained), conflicts+tr.Conflicts
				cuts += int64(tr.cuts)
			}
			if min(explained, conflicts, cuts) < 200 {
				t.Errorf("checked only %d explanations, %d conflicts and %d cuts", explained, conflicts, cuts)
			}
		})
	}
}

func TestTheBoundIsTheRelaxedCostRoundedUp(t *testing.T) {
	checked := 0
	for seed := range uint64(300) {
		tr := newTrial(t, seed)
		cost := tr.model.Cost
		if tr.e.Max(cost)-tr.e.Min(cost) > 1<<30 || tr.e.Max(cost) > 1<<30 || tr.e.Min(cost) < -1<<30 || tr.Propagate(math.MaxInt64) != Solved || !tr.Optimises() {
			continue
		}
		if checked++; float64(tr.e.Min(cost)) < tr.Objective()-1e-3 {
			t.Errorf("seed %d: the relaxed cost is %g, but the bound only %d", seed, tr.Objective(), tr.e.Min(cost))
		}
	}
	if checked < 100 {
		t.Errorf("checked only %d", checked)
	}
}
