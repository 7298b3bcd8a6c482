package heuristics

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	tables "github.com/regatta-solver/regatta/internal/propagator/table"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func (tr *trace) expectBranch(brancher strategy.Brancher, want engine.Lit) {
	tr.Helper()
	if got, _ := brancher.Branch(); got != want {
		tr.Errorf("the branch is %v, want %v", got, want)
	}
}

func TestAnnotatedChoices(t *testing.T) {
	domains := []ir.Domain{ir.Range(2, 5), ir.DomainOf(1, 2, 3, 7, 9), ir.DomainOf(3, 8), ir.Range(4, 12)}
	for choices, want := range map[[2]string]engine.Lit{
		{"input_order", "indomain_min"}:             eq(d, 4),
		{"first_fail", "indomain_max"}:              eq(c, 8),
		{"anti_first_fail", "indomain_split"}:       engine.LE(d, 8),
		{"largest", "indomain_reverse_split"}:       engine.GE(d, 9),
		{"smallest", "indomain_median"}:             eq(b, 3),
		{"smallest", "indomain_middle"}:             eq(b, 3),
		{"smallest", "indomain_interval"}:           engine.LE(b, 3),
		{"max_regret", "outdomain_min"}:             engine.NE(c, 3),
		{"occurrence", "outdomain_max"}:             engine.NE(a, 5),
		{"most_constrained", "indomain"}:            eq(c, 3),
		{"dom_w_deg", "indomain_min"}:               eq(a, 2),
		{"smallest_largest", "indomain_middle"}:     eq(a, 3),
		{"no_such_choice", "no_such_choice_either"}: eq(d, 4),
	} {
		tr := newTrace(t, domains...)
		tr.Program.Net.Add(differ{a, b})
		tr.Program.Net.Add(differ{a, d})
		tr.Program.Problem.Search = []ir.Phase{{Vars: []int{3, 2, 1, 0}, VarChoice: choices[0], ValueChoice: choices[1]}}
		tr.expectBranch(tr.brancher("annotated"), want)
	}
}

func TestDistinguishingVariablesComeFirst(t *testing.T) {
	for _, k := range All() {
		tr := triangle(t)
		tr.Env.Enumeration = &strategy.Enumeration{Over: []int{4}}
		tr.Program.Problem.Decisions = []int{1}
		tr.Program.Problem.Search = []ir.Phase{{Vars: []int{0, 4}, VarChoice: "input_order", ValueChoice: "indomain_min"}}
		brancher := tr.brancher(k.String(), "cos", "true")
		tr.decide(eq(a, 0)).backTo(0).expectBranch(brancher, eq(f, 0))
	}
}

func TestValueOrderings(t *testing.T) {
	for rule, want := range map[string]engine.Lit{
		"min": eq(a, 0), "max": eq(a, 3), "split": engine.LE(a, 1), "objective": eq(a, 3), "bivs": eq(a, 2),
	} {
		tr := newTrace(t, ir.Range(0, 3))
		p := tr.Program
		p.Cost, p.CostTerms = p.Net.NewVar(ir.Range(0, 9)), []compile.Term{{Coef: -1, Var: a}}
		tables.ElementConst(p.Net, flat.Shifted{Var: a}, []int64{7, 5, 2, 4}, p.Cost, tables.OnValues)
		tr.expectBranch(tr.brancher("lexico", "value", rule), want)
	}
}

func TestHintThenSavedSolution(t *testing.T) {
	tr := newTrace(t, ir.Range(0, 9))
	tr.Env.Hint = []ir.Assignment{{Var: 0, Value: 4}}
	brancher := tr.brancher("dom")
	tr.expectBranch(brancher, eq(a, 4))
	tr.Env.Port.Offer(&strategy.Solution{Values: []int64{7}})
	tr.expectBranch(brancher, eq(a, 7))
	tr.decide(engine.LE(a, 5)).expectBranch(brancher, eq(a, 5))
}

func TestConflictOrdering(t *testing.T) {
	tr := triangle(t)
	brancher := tr.brancher("lexico", "cos", "true")
	tr.decide(eq(b, 0)).backTo(0).decide(eq(c, 0)).backTo(0).expectBranch(brancher, eq(c, 0))
	tr.decide(eq(b, 1)).backTo(0).expectBranch(brancher, eq(b, 0))
}

func TestFACAdviceOpensSomeRunsUntilAConflict(t *testing.T) {
	tr := triangle(t)
	tr.Env.Port.AddFAC([]int{4})
	brancher, opened := tr.brancher("dom", "lc", "0"), 0
	for range 20 {
		brancher.Restarted()
		if l, _ := brancher.Branch(); l.Var == f {
			opened++
			tr.decide(eq(a, 0)).backTo(0).expectBranch(brancher, eq(a, 0))
		}
	}
	if opened != 5 {
		t.Errorf("%d runs of 20 opened on the advice, want 5", opened)
	}
}

func TestWideDomainsAreSplitOnceRefuted(t *testing.T) {
	tr := newTrace(t, ir.Range(0, 1e9))
	brancher := tr.brancher("dom")
	tr.expectBranch(brancher, eq(a, 0))
	tr.decide(eq(a, 0)).refute().expectBranch(brancher, engine.LE(a, 5e8))
}

func TestRestartSchedules(t *testing.T) {
	cutoffs := func(brancher strategy.Brancher, n int) (all []int64) {
		for range n {
			all = append(all, brancher.Restarted())
		}
		return all
	}
	if got := cutoffs(triangle(t).brancher("dom", "restart", "luby"), 7); !slices.Equal(got, []int64{100, 200, 100, 100, 200, 400, 100}) {
		t.Errorf("luby: %v", got)
	}
	if got := cutoffs(triangle(t).brancher("dom"), 90); got[3] != 6 || got[88] != 384 || got[89] != 10 {
		t.Errorf("geometric: %v", got)
	}
	tr := triangle(t)
	tr.Program.Problem.Restart = ir.Restart{Kind: "linear", Scale: 7}
	if got := cutoffs(tr.brancher("annotated"), 2); !slices.Equal(got, []int64{14, 21}) {
		t.Errorf("annotated: %v", got)
	}
}

func TestManyVariablesCostLittleEach(t *testing.T) {
	const n = 10_000
	for _, k := range All() {
		tr := newTrace(t, slices.Repeat([]ir.Domain{ir.Range(0, 2)}, n)...)
		for x := a; x < n; x++ {
			tr.Program.Net.Add(differ{x, x + 1})
		}
		brancher := tr.brancher(k.String())
		for l, open := brancher.Branch(); open; l, open = brancher.Branch() {
			tr.decide(l)
		}
		if each := tr.Engine.Work() / n; each > 2000 || slices.ContainsFunc(tr.Program.Vars, func(x engine.Var) bool { return !tr.Engine.Fixed(x) }) {
			t.Errorf("%s: %d units of work a variable, or one is left", k.String(), each)
		}
	}
}

func TestBranchingAllocatesNothing(t *testing.T) {
	for _, k := range All() {
		tr := triangle(t)
		brancher := tr.brancher(k.String())
		if n := testing.AllocsPerRun(50, func() {
			l, _ := brancher.Branch()
			tr.decide(l).backTo(0)
		}); n > 0 {
			t.Errorf("%s: %v allocations a decision", k.String(), n)
		}
	}
}
