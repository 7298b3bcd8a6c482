package learn

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const vars, values = 6, 3

func randomLits(r *rand.Rand, n int) (lits []engine.Lit) {
	for range n {
		lits = append(lits, engine.Lit{Var: engine.Var(1 + r.IntN(vars)), Op: engine.Op(r.IntN(4)), Value: r.Int64N(values)})
	}
	return lits
}

// satisfiable tries every assignment against the clauses and the assumptions.
func satisfiable(clauses [][]engine.Lit, assumptions []engine.Lit) bool {
	for code := range int64(math.Pow(values, vars)) {
		assignment := [vars + 1]int64{}
		for x := range vars {
			assignment[x+1], code = code%values, code/values
		}
		holds := func(l engine.Lit) bool { return l.Accepts(assignment[l.Var]) }
		if !slices.ContainsFunc(assumptions, func(l engine.Lit) bool { return !holds(l) }) &&
			!slices.ContainsFunc(clauses, func(c []engine.Lit) bool { return !slices.ContainsFunc(c, holds) }) {
			return true
		}
	}
	return false
}

func TestAssumptionsAndCoresAgainstBruteForce(t *testing.T) {
	met := map[Outcome]int{}
	for seed := range uint64(200) {
		r, net := rand.New(rand.NewPCG(seed, 0)), engine.NewNetwork()
		for range vars {
			net.NewVar(ir.Range(0, values-1))
		}
		clauses := make([][]engine.Lit, 60)
		for i := range clauses {
			clauses[i] = randomLits(r, 3)
			net.AddClause(clauses[i]...)
		}
		p, e := &compile.Program{Net: net, Cost: engine.NoVar}, engine.New(net, nil)
		s := NewSolver(&strategy.Env{Stop: new(atomic.Bool)}, p, e, NewActivity(p, e, 1, nil), 0)
		for round, open := 0, e.Propagate(); round < 5 && open; round++ {
			s.Assumptions, s.Conflicts = randomLits(r, r.IntN(5)), math.MaxInt64
			outcome := s.Search(math.MaxInt64)
			refuted := s.Assumptions
			if met[outcome]++; outcome == Contradicted {
				refuted = s.Core()
			} else if open = outcome != Refuted; !open {
				refuted = nil
			}
			foreign := slices.ContainsFunc(refuted, func(l engine.Lit) bool { return !slices.Contains(s.Assumptions, l) })
			if foreign || satisfiable(clauses, refuted) != (outcome == Solved) {
				t.Fatalf("seed %d: outcome %d under %v, blaming %v", seed, outcome, s.Assumptions, refuted)
			}
			s.Backtrack(0)
		}
	}
	if met[Solved] == 0 || met[Contradicted] == 0 || met[Refuted] == 0 {
		t.Errorf("the outcomes met were only %v", met)
	}
}

func TestAScoutRecordsNothingUntilItsFirstConflict(t *testing.T) {
	met := map[[2]bool]int{}
	for seed := range uint64(60) {
		r, net := rand.New(rand.NewPCG(seed, 1)), engine.NewNetwork()
		for range vars {
			net.NewVar(ir.Range(0, values-1))
		}
		clauses := make([][]engine.Lit, 20+seed)
		for i := range clauses {
			clauses[i] = randomLits(r, 3)
			net.AddClause(clauses[i]...)
		}
		p, e, env := &compile.Program{Net: net, Cost: engine.NoVar}, engine.New(net, nil), &strategy.Env{}
		s := NewSolver(env, p, e, NewActivity(p, e, 1, nil), 0)
		s.deferRecording()
		s.Conflicts = math.MaxInt64
		solved := e.Propagate() && s.Search(math.MaxInt64) == Solved
		easy := env.Stats.Conflicts == 0
		if solved != satisfiable(clauses, nil) || easy && len(e.Events()) > 0 {
			t.Fatalf("seed %d: solved is %t after %d conflicts, with %d events", seed, solved, env.Stats.Conflicts, len(e.Events()))
		}
		met[[2]bool{solved, easy}]++
	}
	if len(met) < 3 {
		t.Errorf("solved and easy were only %v", met)
	}
}

func TestACoreHasTheBoundThatARemovedValueWasAt(t *testing.T) {
	net := engine.NewNetwork()
	x := net.NewVar(ir.Range(0, 9))
	p, e := &compile.Program{Net: net, Cost: engine.NoVar}, engine.New(net, nil)
	s := NewSolver(&strategy.Env{Stop: new(atomic.Bool)}, p, e, NewActivity(p, e, 1, nil), 0)
	s.Assumptions, s.Conflicts = []engine.Lit{engine.GE(x, 4), engine.NE(x, 4), engine.LE(x, 4)}, 1
	if s.Search(math.MaxInt64) != Contradicted || len(s.Core()) != len(s.Assumptions) {
		t.Errorf("the core of %v is %v", s.Assumptions, s.Core())
	}
}

func TestOnlyShortClausesAreKeptInGrowingNumbers(t *testing.T) {
	keptAfterTidying := func(length int) int {
		net, clause := engine.NewNetwork(), make([]engine.Lit, length)
		for i := range clause {
			clause[i] = engine.LE(net.NewVar(ir.Range(0, 1)), 0)
		}
		clause[0] = engine.EQ(net.NewVar(ir.Range(0, 1<<20)), 0)
		p, e := &compile.Program{Net: net, Cost: engine.NoVar}, engine.New(net, nil)
		s := NewSolver(&strategy.Env{Stop: new(atomic.Bool)}, p, e, NewActivity(p, e, 1, nil), 0)
		for range 3 {
			for !s.Crowded() {
				clause[0].Value++ // so that none implies another
				e.AddClause(clause, 3)
			}
			s.Tidy()
		}
		return e.Deletable()
	}
	if short, long := keptAfterTidying(3), keptAfterTidying(300); short != 2300 || long != 2000 {
		t.Errorf("kept %d short clauses and %d long ones, want 2300 and 2000", short, long)
	}
}
