package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

// closure is unit propagation; nil on a conflict.
func (m naive) closure(clauses [][]Lit) naive {
	for changed := true; changed; {
		changed = false
		for _, clause := range clauses {
			open := slices.DeleteFunc(slices.Clone(clause), m.denies)
			if len(open) == 0 {
				return nil
			}
			if len(open) == 1 && !m.holds(open[0]) {
				m, changed = m.with(open[0]), true
			}
		}
	}
	return m
}

// clauses returns random ones, each on distinct variables.
func (m naive) clauses(r *rand.Rand, n int) [][]Lit {
	clauses := make([][]Lit, n)
	for i := range clauses {
		for size := 2 + r.IntN(3); len(clauses[i]) < size; {
			l := m.literal(r)
			if l.Op == OpNE && r.IntN(2) == 0 {
				l.Op = OpEQ
			}
			if !slices.ContainsFunc(clauses[i], func(other Lit) bool { return other.Var == l.Var }) {
				clauses[i] = append(clauses[i], l)
			}
		}
	}
	return clauses
}

// checkDives compares random dives from the root with unit propagation, and
// returns the number of conflicts.
func checkDives(t *testing.T, r *rand.Rand, e *Engine, root naive, clauses [][]Lit) (conflicts int) {
	t.Helper()
	stack := []naive{root}
	for range 30 {
		m := stack[e.Level()]
		l, open := m.openLiteral(r)
		if open {
			e.Push()
			m = m.with(l).closure(clauses)
			if ok := e.Set(l, Decided()) && e.Propagate(); ok != (m != nil) {
				t.Fatalf("after %v propagation reports %t", l, ok)
			}
			checkClauseReasons(t, e, root, clauses, m == nil)
			stack = append(stack, m)
		}
		if m == nil {
			conflicts++
		}
		if e.Level() > 0 && (m == nil || !open) {
			e.Backtrack(r.IntN(e.Level()))
			stack = stack[:e.Level()+1]
		}
		stack[e.Level()].compare(t, e)
	}
	e.Backtrack(0)
	return conflicts
}

// checkClauseReasons has unit propagation refute each reason of the last level
// together with the negation of what it explains.
func checkClauseReasons(t *testing.T, e *Engine, root naive, clauses [][]Lit, failed bool) {
	t.Helper()
	refute := func(cited []Lit, need Lit, at int32) {
		m := root.with(need.Not())
		for _, l := range cited {
			if !e.IsTrue(l) || e.Position(l) >= at {
				t.Fatalf("%v cites %v, which was not true", need, l)
			}
			m = m.with(l)
		}
		if !slices.ContainsFunc(m, func(values []int64) bool { return len(values) == 0 }) && m.closure(clauses) != nil {
			t.Fatalf("%v does not follow from %v", need, cited)
		}
	}
	for at, event := range e.Events() {
		if !event.IsDecision() && int(event.Level) == e.Level() {
			refute(e.AppendExplanation(nil, int32(at), event.Lit()), event.Lit(), int32(at))
		}
	}
	if failed {
		refute(e.AppendConflict(nil), False(), int32(len(e.Events())))
	}
}

// learnedClauses reads back the clauses that are not the network's.
func learnedClauses(e *Engine) (clauses [][]Lit, permanent int) {
	for c := e.firstLearned; int(c) < len(e.arena); c = e.nextClause(c) {
		var clause []Lit
		for _, a := range e.clauseAtoms(c) {
			clause = append(clause, e.Meaning(a))
		}
		if clauses = append(clauses, clause); e.arena[c+clauseGlue] == 0 && !slices.ContainsFunc(clause, e.IsTrue) {
			permanent++
		}
	}
	return clauses, permanent
}

func TestClausesMatchUnitPropagation(t *testing.T) {
	conflicts := 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 2))
		net, m := mixedNetwork(r)
		given, added := m.clauses(r, 20), m.clauses(r, 20)
		for _, clause := range given {
			net.AddClause(clause...)
		}
		e := New(net, nil)
		e.Record(0)
		alive := e.Propagate()
		for _, clause := range added {
			alive = alive && e.AddClause(clause, r.IntN(5)) && e.Propagate()
		}
		all := slices.Concat(given, added)
		if m = m.closure(all); alive != (m != nil) {
			t.Fatalf("seed %d: the root reports %t", seed, alive)
		} else if !alive {
			continue
		}
		conflicts += checkDives(t, r, e, m, all)

		_, permanent := learnedClauses(e)
		e.Reduce(4)
		kept, stillPermanent := learnedClauses(e)
		if e.Deletable() > 4 || stillPermanent != permanent || len(kept) != permanent+e.Deletable() {
			t.Fatalf("seed %d: Reduce left %d clauses, %d deletable, of %d permanent", seed, len(kept), e.Deletable(), permanent)
		}
		conflicts += checkDives(t, r, e, m, slices.Concat(given, kept))

		// These take over the atoms of the deleted ones.
		all = slices.Concat(given, kept)
		for _, clause := range m.clauses(r, 10) {
			if !slices.ContainsFunc(clause, m.denies) {
				e.AddClause(clause, 1)
				all = append(all, clause)
			}
		}
		conflicts += checkDives(t, r, e, m, all)

		e.ForgetClauses()
		conflicts += checkDives(t, r, e, m, given)
	}
	if conflicts < 20 {
		t.Errorf("only %d conflicts were tested", conflicts)
	}
}

func TestAssertedClausesPropagateAndReduceKeepsLowGlue(t *testing.T) {
	net := NewNetwork()
	x, y, z := net.NewVar(ir.Range(0, 9)), net.NewVar(ir.Range(0, 1e9)), net.NewVar(ir.Range(0, 1))
	e := New(net, nil)
	e.Record(0)
	decide := func(lits ...Lit) {
		e.Backtrack(0)
		for _, l := range lits {
			e.Push()
			if !e.Set(l, Decided()) || !e.Propagate() {
				t.Fatalf("%v failed", l)
			}
		}
	}
	decide(GE(x, 6), EQ(z, 1))
	e.Assert([]Lit{GE(y, 500), EQ(z, 0), LE(x, 4)}, 9)
	at := e.Position(GE(y, 400))
	if got := e.AppendExplanation(nil, at, GE(y, 400)); !slices.Equal(got, []Lit{GE(z, 1), GE(x, 5)}) {
		t.Errorf("the reason is %v", got)
	}
	decide(EQ(x, 2))
	e.Assert([]Lit{NE(y, 7), NE(x, 2)}, 1)
	if decide(LE(y, 499), GE(x, 5)); e.Max(z) != 0 {
		t.Error("the long clause does not propagate")
	}
	decide()
	e.Reduce(1)
	if decide(EQ(y, 7), GE(z, 1)); e.Has(x, 2) || e.Max(x) != 9 {
		t.Error("Reduce kept the wrong clause")
	}
}

func TestReduceFreesTheRoomOfDeletedWatches(t *testing.T) {
	net := NewNetwork()
	x, y := net.NewVar(ir.Range(0, 1)), net.NewVar(ir.Range(0, 1))
	e := New(net, nil)
	for range 1000 {
		e.AddClause([]Lit{LE(x, 0), LE(y, 0)}, 2)
	}
	e.Reduce(1)
	for a, list := range e.watches {
		if cap(list) > 36 {
			t.Errorf("atom %d has room for %d watches, and needs %d", a, cap(list), len(list))
		}
	}
	if !e.SetMin(x, 1, Given()) || !e.Propagate() || e.Max(y) != 0 {
		t.Error("the clause that was spared no longer propagates")
	}
}
