package presolve

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

var seeds = flag.Uint64("presolve.seeds", 300, "how many models each rule is tried on")

// solutions returns the cost of each solution of the problem that the model stands for.
func solutions(m *flat.Model, given flat.Lit) map[string]int64 {
	found, values := map[string]int64{}, make([]int64, len(m.Domains))
	checks := flattest.ChecksOf(m)
	var assign func(x flat.Var)
	assign = func(x flat.Var) {
		if x > 0 && !checks.Pass(x-1, values) {
			return
		}
		if int(x) < len(values) {
			for values[x] = range m.Domains[x].Values() {
				assign(x + 1)
			}
			return
		}
		if !given.Accepts(values[given.Var]) {
			return
		}
		var cost int64
		if m.Cost != flat.NoVar {
			cost = values[m.Cost]
		}
		found[fmt.Sprint(m.Restore(slices.Clone(values)))] = cost
	}
	assign(0)
	return found
}

func optimum(found map[string]int64) int64 {
	return slices.Min(append(slices.Collect(maps.Values(found)), math.MaxInt64))
}

func text(m *flat.Model) string {
	var b strings.Builder
	_ = m.Print(&b, &ir.Problem{Vars: make([]ir.Variable, len(m.Vars))})
	return b.String()
}

// checkPromise rewrites a model, and compares its solutions before and after.
func checkPromise(t *testing.T, m *flat.Model, promise Keep, rewrite func()) {
	t.Helper()
	before, written := solutions(m, flat.True()), text(m)
	rewrite()
	after := solutions(m, m.Canonical)
	fail := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("%s\n%s\nbecame\n%s", fmt.Sprintf(format, args...), written, text(m))
	}
	for solution, cost := range after {
		if want, exists := before[solution]; !exists || cost != want {
			fail("%s at cost %d is new", solution, cost)
		}
	}
	if optimum(after) != optimum(before) {
		fail("the optimum went from %d to %d", optimum(before), optimum(after))
	}
	if promise == EverySolution && len(after) != len(before) {
		fail("%d solutions became %d", len(before), len(after))
	}
}

func allRules() []rule {
	return slices.Concat([]rule{simplifying()}, cheapRules(), dearRules(), closingRules())
}

func TestEachRuleKeepsItsPromise(t *testing.T) {
	for _, r := range allRules() {
		t.Run(r.name, func(t *testing.T) {
			applied := uint64(0)
			for seed := range *seeds {
				m := randomModel(seed, plantsFor(r.name))
				checkPromise(t, m, r.keeps, func() {
					p := newRunner(m, AnOptimum, nil, new(atomic.Bool))
					if r.name != "simplify" && seed%4 > 0 { // a rule must be sound on an untidy model too
						p.run(simplifying())
					}
					if p.apply(r) {
						applied++
					}
					p.Finish()
				})
			}
			if applied < *seeds/20 {
				t.Errorf("the rule applied to %d of %d models", applied, *seeds)
			}
		})
	}
}

func TestAllRulesTogetherKeepWhatIsAsked(t *testing.T) {
	rules := allRules()
	for seed := range 5 * *seeds {
		for _, keep := range []Keep{EverySolution, AnOptimum} {
			m := randomModel(seed, plantsFor(rules[seed%uint64(len(rules))].name))
			checkPromise(t, m, keep, func() { Run(m, keep, nil, new(atomic.Bool)) })
			gone := func(e flat.Elimination) bool { return slices.Contains(m.Vars, e.Var) }
			if keep == EverySolution && slices.ContainsFunc(m.Eliminated, gone) {
				t.Fatalf("seed %d: a variable of the problem was eliminated:\n%s", seed, text(m))
			}
		}
	}
}

func TestSymmetryCanBeSwitchedOff(t *testing.T) {
	halved := 0
	for seed := range *seeds {
		m := randomModel(seed, plantsFor("symmetry"))
		before := solutions(m, flat.True())
		p := newRunner(m, AnOptimum, nil, new(atomic.Bool))
		breakSymmetry(p.Editor)
		p.Finish()
		if m.Canonical == flat.True() {
			continue
		}
		if !maps.Equal(before, solutions(m, m.Canonical.Not())) {
			t.Fatalf("seed %d: the switch leaves out solutions of\n%s", seed, text(m))
		}
		if 2*len(solutions(m, m.Canonical)) < len(before) {
			halved++
		}
	}
	if halved < int(*seeds/10) {
		t.Errorf("only %d models lost more than half of their solutions", halved)
	}
}

func TestIdenticalRowsOfAMatrixAreOrdered(t *testing.T) {
	const nurses, days = 4, 3
	b := newBuilder(0)
	var rota [nurses][]flat.Var
	for n := range rota {
		rota[n] = b.booleans(days)
		b.row(flat.AtMost, 2, ones(rota[n])...)
	}
	for d := range days {
		b.row(flat.Equal, int64(d+1), ones([]flat.Var{rota[0][d], rota[1][d], rota[2][d], rota[3][d]})...)
	}
	m := b.done()
	clear(m.Primary)
	Run(m, AnOptimum, nil, new(atomic.Bool))
	distinct := map[string]bool{}
	after := solutions(m, m.Canonical)
	for solution := range after {
		cells := strings.Fields(strings.Trim(solution, "[]"))
		var rows []string
		for row := range slices.Chunk(cells, days) {
			rows = append(rows, fmt.Sprint(row))
		}
		slices.Sort(rows)
		distinct[fmt.Sprint(rows)] = true
	}
	if len(after) == 0 || len(distinct) != len(after) {
		t.Errorf("%d solutions are left, of which %d differ by more than their order:\n%s", len(after), len(distinct), text(m))
	}
}

func TestNeededVariablesStay(t *testing.T) {
	for _, needed := range []bool{false, true} {
		b := newBuilder(0)
		x, y := b.variable(0, 5), b.variable(0, 20)
		b.row(flat.Equal, 1, flat.Term{Coef: -3, Var: x}, flat.Term{Coef: 1, Var: y})
		b.global(&flat.NotAllEqual{List: []flat.Var{x, b.variable(0, 5)}})
		m := b.done()
		m.Primary[y] = false
		var vars []flat.Var
		if needed {
			vars = []flat.Var{y}
		}
		Run(m, AnOptimum, vars, new(atomic.Bool))
		if eliminated := len(m.Eliminated) > 0; eliminated == needed {
			t.Errorf("needed is %t, and the model is\n%s", needed, text(m))
		}
	}
}

func TestAMutualTableDoesNotHideASymmetry(t *testing.T) {
	b := newBuilder(0)
	vars, differ := b.alike(3, 0, 2), &ir.Tuples{Arity: 2, Cells: []int64{0, 1, 1, 0, 0, 2, 2, 0, 1, 2, 2, 1}}
	for i, x := range vars {
		for _, y := range vars[:i] {
			b.global(&constraint.Table[flat.Var]{List: []flat.Var{y, x}, Tuples: differ})
		}
	}
	m := b.done()
	Run(m, AnOptimum, nil, new(atomic.Bool))
	if left := solutions(m, m.Canonical); len(left) != 1 {
		t.Errorf("%d of the six permutations are left:\n%s", len(left), text(m))
	}
}

func TestRelabellingLeavesOneOfEachKindOfInvolution(t *testing.T) {
	b := newBuilder(0)
	partners := b.alike(4, 0, 3)
	for i, x := range partners {
		b.global(&flat.Element{Index: flat.Shifted{Var: x}, List: slices.Clone(partners), Result: b.variable(int64(i), int64(i))})
	}
	m := b.done()
	breakRelabelling(newRunner(m, AnOptimum, nil, new(atomic.Bool)).Editor)
	if left := solutions(m, m.Canonical); len(left) != 3 {
		t.Errorf("%d of the ten are left, want those with no, one and two pairs:\n%s", len(left), text(m))
	}
}
