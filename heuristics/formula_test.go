package heuristics

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
	"github.com/regatta-solver/regatta/internal/search/branch"
)

var eq = engine.EQ

func TestPickModes(t *testing.T) {
	// L = <(a, 3), (b, 1)>, at depth 1 of 5 variables; both domains have 2 values.
	for mode, want := range map[string]scores{
		"0": {a: 1.0 / 2, b: 1.0 / 2, c: 0},
		"1": {a: 3.0 / 2, b: 1.0 / 2, c: 0},
		"2": {a: 75.0 / 2, b: 25.0 / 2, c: 0},
		"3": {a: 0.8 * 75 / 2, b: 0.8 * 25 / 2, c: 0},
	} {
		triangle(t).order("pick/dom", "mode", mode).decide(eq(a, 0)).backTo(0).decide(eq(f, 0)).backTo(0).expect(want)
	}
}

func TestFailureBased(t *testing.T) {
	// f = 0 holds; a = 0 fails at depth 2 (failure 1); its refutation fails (2);
	// then b = 0 fails at depth 1 (3). So A(a) = 1/3, A(b) = 1 and the rest have 1/4.
	for name, want := range map[string]scores{
		"frb/dom":  {a: 1.5 / 2 / 2, b: 1.5 / 2 / 2, c: 0.5 / 2, f: 0.5 / 2 / 3},
		"frba/dom": {a: (0.75 + 1.0/3) / 2, b: (0.75 + 1) / 2, c: (0.5 + 0.25) / 2, f: (0.25 + 0.25) / 3},
		"flb/dom":  {a: 0.5 / 2, b: 1.0 / 2, c: 0},
		"flba/dom": {a: 0.5 / 3 / 2, b: 1.0 / 2, c: 0},
	} {
		triangle(t).order(name).decide(eq(f, 0)).decide(eq(a, 0)).refute().backTo(0).decide(eq(b, 0)).backTo(0).expect(want)
	}
}

func TestWeightedDegrees(t *testing.T) {
	// b != c fails with b = 1 and c empty, both future. Fixing f then retires d != f.
	for name, want := range map[string]scores{
		"wdeg":       {a: 3, b: 3, c: 3, d: 1},
		"wdeg/dom":   {a: 3.0 / 2, b: 3.0 / 2, d: 1.0 / 2},
		"cacd":       {a: 0, b: 1.0 / (2 * 2), c: 1.0 / (2 * 1)},
		"dom/ddeg":   {a: 3.0 / 2, b: 2.0 / 2, d: 1.0 / 2},
		"dom":        {a: 1.0 / 2, d: 1.0 / 2},
		"e-wdeg/dom": {a: 3 * 0.95 / 2, b: (2*0.95 + 1) / 2, d: 2 * 0.95 / 2},
	} {
		triangle(t).order(name).decide(eq(a, 0)).backTo(0).decide(eq(f, 0)).expect(want)
	}
}

func TestDecayFavoursTheLatestConflicts(t *testing.T) {
	// The weights stay, and the first conflict gains 1 / 0.95.
	tr := triangle(t).order("wdeg/dom", "decay", "true").decide(eq(a, 0)).backTo(0)
	tr.expect(scores{b: (2 + 1/decay) / 2, c: (2 + 1/decay) / 2})
}

func TestOnlyFutureVariablesGainWeight(t *testing.T) {
	tr := newTrace(t, ir.Range(0, 1), ir.Range(0, 1))
	tr.Program.Net.AddClause(eq(a, 1), eq(b, 1))
	tr.Program.Net.AddClause(eq(a, 1), eq(b, 0))
	tr.order("wdeg").decide(eq(a, 0)).backTo(0).expect(scores{a: 2, b: 3})
}

func TestWeightOnAnAuxiliaryVariableGoesToItsOrigin(t *testing.T) {
	tr := newTrace(t, ir.Range(0, 1), ir.Range(0, 1), ir.Range(0, 1))
	net := tr.Program.Net
	u, v := net.NewVar(ir.Range(0, 1)), net.NewVar(ir.Range(0, 1))
	for _, edge := range []differ{{a, u}, {a, v}, {u, v}, {b, u}} {
		net.Add(edge)
	}
	tr.Program.Problem.Constraints, tr.Program.Origins = make([]ir.Constraint, 1), []int32{0, 0, 0, 0}
	// The pick of a removes auxiliary values only. That of u counts, and a and b share it.
	tr.order("pick/dom", "mode", "0").decide(eq(a, 0)).backTo(0).expect(scores{a: 0.5 / 2, b: 0.5 / 2, c: 0})
}

func TestConflictHistory(t *testing.T) {
	// b != c fails twice running, with reward 1; then a != c, with reward 1/3.
	tr := triangle(t).order("chs").decide(eq(a, 0)).backTo(0).decide(eq(a, 1)).backTo(0).decide(eq(b, 0)).backTo(0)
	bc, ac := (1-0.399999)*0.4+0.399999, 0.399998/3
	tr.expect(scores{a: (ac + 1e-4) / 2, b: (bc + 1e-4) / 2, c: (ac + bc + 1e-4) / 2, f: 1e-4 / 3})
	tr.ordering.Restarted(false)
	tr.expect(scores{a: (ac + 1e-4) / 2, b: (bc*0.995 + 1e-4) / 2})
	tr.decide(eq(b, 0)).backTo(0).expect(scores{a: (0.9*ac + 0.1 + 1e-4) / 2})
}

func TestExplainedWeightsSpareTheInnocent(t *testing.T) {
	// The paper's example: in a sum of Booleans only those at 1 are to blame.
	two := ir.Range(0, 1)
	tr := newTrace(t, two, two, two, two)
	arithmetic.Linear(tr.Program.Net, engine.True(), []flat.Term{{Coef: 1, Var: a}, {Coef: 1, Var: b}, {Coef: 1, Var: c}, {Coef: 1, Var: d}}, 1)
	tr.Program.Net.AddClause(eq(a, 0), eq(b, 1))
	tr.order("e-wdeg/dom").decide(eq(a, 1)).backTo(0).expect(scores{a: 2.9 / 2, b: 2.9 / 2, c: 0.95 / 2, d: 0.95 / 2})
}

func TestBrelaz(t *testing.T) {
	// b and d tie on size and degree, until fixing a retires a != b.
	tr := newTrace(t, ir.Range(0, 2), ir.Range(0, 1), ir.Range(5, 9), ir.Range(0, 1), ir.Range(5, 9))
	for _, edge := range []differ{{a, b}, {c, b}, {c, d}, {f, d}, {c, f}} {
		tr.Program.Net.Add(edge)
	}
	brancher := tr.brancher("bz")
	tr.expectBranch(brancher, eq(b, 0))
	tr.decide(eq(a, 2)).expectBranch(brancher, eq(d, 0))
}

func TestActivity(t *testing.T) {
	// Activities start at the degree. d = 2 reduces d and f; then f = 0, f alone.
	tr := triangle(t).order("abs").decide(eq(d, 2)).decide(eq(f, 0)).backTo(0)
	tr.expect(scores{a: 3 * 0.95 * 0.95 / 2, d: (2*0.95 + 1) * 0.95 / 3, f: ((0.95+1)*0.95 + 1) / 3})
	if v := tr.ordering.(branch.Valuer).Value(f); v != 1 {
		t.Errorf("the least active value of f is %d, want 1", v)
	}
}

func TestImpact(t *testing.T) {
	// d has degree 2, so its impacts start at 1/2. d = 2 leaves 1/3 of d and 2/3 of f.
	tr := triangle(t).order("ibs").decide(eq(d, 2)).backTo(0).decide(eq(a, 0)).backTo(0)
	ofD, ofA := (7*0.5+(1-2.0/9))/8, (7*2.0/3+1)/8
	tr.expect(scores{d: 1 / (0.5 + 0.5 + 1 - ofD), a: 1 / (1 - ofA + 1.0/3)})
	if v := tr.ordering.(branch.Valuer).Value(a); v != 1 {
		t.Errorf("the value of a with the least impact is %d, want 1", v)
	}
}

func TestCorrelation(t *testing.T) {
	// a = 0 fails: its row is 1, and 2 on the diagonal. d = 2 then reduces f only:
	// (d,f) gains 1 and the rest of its row loses 1. With d the only fixed variable:
	// a has (d) 0 and (a,b,c,f) 2+1+1+1; b has -1 and 1; f has 1 and 1.
	triangle(t).order("crbs").decide(eq(a, 0)).backTo(0).decide(eq(d, 2)).
		expect(scores{a: 0.5 / 2, b: (-1 + 0.1) / 2, f: (1 + 0.1) / 2})
}

func TestRotationTakesTurns(t *testing.T) {
	tr := triangle(t).order("rotate")
	for _, want := range []float64{0, 3.0 / 2, (0.5 + 1) / 2, 0, 0} {
		tr.expect(scores{a: want})
		tr.ordering.Restarted(false)
	}
}
