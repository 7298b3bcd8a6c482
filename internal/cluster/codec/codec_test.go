package codec

import (
	"bytes"
	stdcmp "cmp"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// sample has every kind of constraint and operator of the first release.
func sample() *ir.Problem {
	x := []*ir.Expr{ir.Var(0), ir.Var(1)}
	sum, tuples := ir.Apply(ir.OpAdd, x...), &ir.Tuples{Arity: 2, Cells: []int64{0, ir.Star, 1, -1}}
	p := &ir.Problem{
		Source: "a.xml", Symbols: []string{"red"}, Decisions: []int{1}, Hint: []ir.Assignment{{Var: 1, Value: -3}},
		Vars:       []ir.Variable{{Name: "x", Domain: ir.DomainOf(0, 1, 5)}, {Name: "y", Domain: ir.Range(-3, 3), Hidden: true}},
		Arrays:     []ir.Array{{Name: "a", Dims: []int{2}, Vars: []int{0, -1}}},
		Objectives: []ir.Objective{{Expr: sum, Maximize: true}},
		Search:     []ir.Phase{{Vars: []int{0}, VarChoice: "first_fail"}}, Restart: ir.Restart{Kind: "geometric", Scale: 9, Base: 1.5},
	}
	for _, body := range []ir.Body{
		&constraint.Table[*ir.Expr]{List: x, Tuples: tuples}, &constraint.Table[*ir.Expr]{List: x, Tuples: tuples, Conflicts: true}, ir.In(sum, ir.Range(0, 4)),
		ir.All{&ir.Conditional{If: x[0], Then: &constraint.AllDifferent[*ir.Expr]{List: x, Except: ir.DomainOf(0)}}},
		&constraint.Regular[*ir.Expr]{List: x, Automaton: &ir.Automaton{States: 2, Finals: []int32{1}, Transitions: []ir.Transition{{To: 1, Value: 1}}}},
		&constraint.Lex[*ir.Expr]{Lesser: x[:1], Greater: x[1:], Strict: true}, &constraint.Precedence[*ir.Expr]{List: x, Values: []int64{0, 1}},
		constraint.MixedCardinality(x, x, []*ir.Expr{nil, sum}, []ir.Interval{{Hi: 1}, {}}, false),
		&constraint.Channel[*ir.Expr]{X: x, Y: x, YBase: 1}, &constraint.Circuit[*ir.Expr]{Next: x}, &constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes([][]*ir.Expr{x, x}, [][]*ir.Expr{x, x})},
		&constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(x, x, x), Capacity: ir.Const(2)}, &constraint.BinPacking[*ir.Expr]{Bins: x, Sizes: []int64{1, 2}, Loads: x},
	} {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: body, Kind: "k", Line: 7})
	}
	for op := ir.OpNeg; op <= ir.OpImp; op++ {
		arity := map[ir.Op]int{ir.OpNeg: 1, ir.OpAbs: 1, ir.OpIn: 1, ir.OpNot: 1, ir.OpIf: 3}[op]
		args := []*ir.Expr{x[0], x[1], x[0]}[:stdcmp.Or(arity, 2)]
		p.Constraints = append(p.Constraints, ir.Constraint{Body: ir.Apply(op, args...)})
	}
	return p
}

func encoded(t *testing.T, p *ir.Problem) []byte {
	t.Helper()
	data, err := Encode(p)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestRoundTripKeepsWhatIsShared(t *testing.T) {
	data := encoded(t, sample())
	p, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(sample(), p); diff != "" {
		t.Error(diff)
	}
	if p.Constraints[0].Body.(*constraint.Table[*ir.Expr]).Tuples != p.Constraints[1].Body.(*constraint.Table[*ir.Expr]).Tuples ||
		p.Constraints[2].Body.(*ir.Expr).Args[0] != p.Objectives[0].Expr {
		t.Error("shared tuples or expressions were copied")
	}
	if !bytes.Equal(encoded(t, p), data) {
		t.Error("the copy encodes otherwise")
	}
}

// The file is sample(), as the releases 562fa11 and 19e1b81 encoded it, with three kinds that are now retired.
func TestStoredProblemsOpenWhole(t *testing.T) {
	stored, err := os.ReadFile("testdata/sample-562fa11.bin")
	if err != nil {
		t.Fatal(err)
	}
	p, err := Decode(stored)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(sample(), p); diff != "" {
		t.Error(diff)
	}
}

// everyKind adds the kinds that the sample lacks.
func everyKind() *ir.Problem {
	p, x := sample(), []*ir.Expr{ir.Var(0), ir.Var(1)}
	tasks := []constraint.Task[*ir.Expr]{{Start: x[0], Length: x[1]}, constraint.Task[*ir.Expr]{Start: x[1], Length: x[0]}.When(x[1])}
	steps := constraint.Matrices{constraint.MatrixOf([][]int64{{0, 1}, {2, 3}})}
	for _, body := range []ir.Body{
		&constraint.DifferentRows[*ir.Expr]{Width: 1, Cells: x, Except: []int64{3}},
		&constraint.Disjunctive[*ir.Expr]{Tasks: tasks, Changeovers: &ir.Tuples{Arity: 2, Cells: []int64{0, 1, 2, 0}}},
		&constraint.Sequence[*ir.Expr]{Next: x, List: x[:1], Optional: []bool{true}},
		&constraint.Accumulation[*ir.Expr]{Next: x, Leaving: x, Arriving: x, Base: 1, Least: steps},
		&constraint.Total[*ir.Expr]{Next: x, List: x, Result: x[0], Values: steps},
		&constraint.Pauses[*ir.Expr]{
			Starts: x, Departures: x, Next: x, Leaving: x, Arriving: x, List: x,
			Owners: []int64{0, 1}, Lengths: []int64{2, 3}, Stay: []int64{4, 5}, Steps: steps,
		},
		&constraint.Calendar[*ir.Expr]{Task: tasks[1], Work: x[1], Choice: x[0], Breaks: []*constraint.Breaks{{}, {Times: ir.DomainOf(2, 3, 7)}}},
		&constraint.Setups[*ir.Expr]{Tasks: tasks[1:], Previous: x, Times: &ir.Tuples{Arity: 2, Cells: []int64{0, 0, 5, 0}}, Setups: tasks[:1], From: -1},
	} {
		p.Constraints = append(p.Constraints, ir.Constraint{Body: body})
	}
	return p
}

// The file is everyKind(). If this fails after a release, retire the kind that changed.
func TestThePresentEncodingIsKept(t *testing.T) {
	stored, err := os.ReadFile("testdata/every-kind.bin")
	if err != nil {
		t.Fatal(err)
	}
	p, err := Decode(stored)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(everyKind(), p); diff != "" || !bytes.Equal(encoded(t, everyKind()), stored) {
		t.Errorf("the encoding has changed\n%s", diff)
	}
}

func TestACustomConstraintIsRefused(t *testing.T) {
	own := &constraint.Custom[*ir.Expr]{Check: func([]int64) bool { return true }}
	if _, err := Encode(&ir.Problem{Constraints: []ir.Constraint{{Body: own}}}); err == nil || !strings.Contains(err.Error(), "custom constraint") {
		t.Errorf("got %v", err)
	}
}

func TestAnotherVersionIsRefused(t *testing.T) {
	data := encoded(t, sample())
	data[len(magic)]++
	if _, err := Decode(data); err == nil || !strings.Contains(err.Error(), "same version") {
		t.Errorf("got %v", err)
	}
}

func TestDamageIsAnErrorOrLeavesAUsableProblem(t *testing.T) {
	data := encoded(t, everyKind())
	for n := range data {
		if _, err := Decode(data[:n]); err == nil {
			t.Fatalf("the first %d of %d bytes were accepted", n, len(data))
		}
	}
	random, start, accepted := rand.New(rand.NewPCG(1, 2)), len(header), 0
	for range 2000 {
		damaged := slices.Clone(data)
		for range 1 + random.IntN(2) {
			damaged[start+random.IntN(len(data)-start)] = byte(random.IntN(1 << (1 + random.IntN(8))))
		}
		p, err := Decode(damaged)
		if err != nil || p.Validate() != nil {
			continue
		}
		accepted++
		for _, c := range p.Constraints {
			c.Body.Holds(make([]int64, len(p.Vars))) // must not panic
		}
	}
	if accepted == 0 || accepted > 1800 {
		t.Errorf("%d damaged problems were accepted", accepted)
	}
}
