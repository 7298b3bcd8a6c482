package xcspwrite_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/format/xcsp"
	"github.com/regatta-solver/regatta/internal/format/xcspwrite"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/internal/testing/testenv"
)

func read(t *testing.T, text []byte) *ir.Problem {
	t.Helper()
	in, err := source.Open(t.Context(), bytes.NewReader(text), "written.xml")
	if err != nil {
		t.Fatal(err)
	}
	p, err := xcsp.Read(in)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return p
}

func write(t *testing.T, p *ir.Problem) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := xcspwrite.Write(&text, p); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

// solutions lists, by backtracking over the definitions, the first shown values
// and the costs of every solution.
func solutions(p *ir.Problem, shown int) (found []string) {
	due := make([][]ir.Body, len(p.Vars))
	for _, c := range p.Constraints {
		last := slices.Max(append(ir.Scope(c.Body), 0))
		due[last] = append(due[last], c.Body)
	}
	values := make([]int64, len(p.Vars))
	var try func(x int)
	try = func(x int) {
		if x == len(values) {
			if p.Check(values) == nil {
				found = append(found, fmt.Sprint(values[:shown], solve.Costs(p, values)))
			}
			return
		}
		for values[x] = range p.Vars[x].Domain.Values() {
			if !slices.ContainsFunc(due[x], func(b ir.Body) bool { return !b.Holds(values) }) {
				try(x + 1)
			}
		}
	}
	try(0)
	return found
}

// The lists are equal only if each helper is a function of the variables, too.
func TestRoundTripKeepsEverySolution(t *testing.T) {
	satisfiable := 0
	const models = 2000
	for seed := range uint64(models) {
		p := generator{rand.New(rand.NewPCG(seed, 1))}.problem()
		text := write(t, p)
		want, got := solutions(p, len(p.Vars)), solutions(read(t, text), len(p.Vars))
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v from\n%s", seed, got, want, text)
		}
		satisfiable += min(len(want), 1)
	}
	if satisfiable < models/3 {
		t.Errorf("only %d models have a solution", satisfiable)
	}
}

func TestRoundTripOfTheEdgeCases(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Root(t), "testdata", "edge-cases", "*.xml"))
	if len(files) == 0 {
		t.Fatal("no edge cases")
	}
	count := func(p *ir.Problem) int64 {
		result, err := race.Run(t.Context(), p, race.Config{All: true, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		return result.Solutions
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		p := read(t, text)
		if got, want := count(read(t, write(t, p))), count(p); got != want {
			t.Errorf("%s: %d solutions, want %d", file, got, want)
		}
	}
}

func TestNamesBecomeDistinctIdentifiers(t *testing.T) {
	p := &ir.Problem{Arrays: []ir.Array{{Name: "on <call>", Dims: []int{3}, Vars: []int{6, -1, 7}}}}
	for i, name := range []string{"a b", "a_b", "add", "9", "aux0", "é", "c0", "c2"} {
		p.Vars = append(p.Vars, ir.Variable{Name: name, Domain: ir.Range(0, int64(i))})
	}
	p.Constraints = []ir.Constraint{{Name: "a b", Body: ir.Apply(ir.OpLt, ir.Var(6), ir.Var(7))}}
	back := read(t, write(t, p))
	var names []string
	for _, x := range back.Vars {
		names = append(names, x.Name)
	}
	if got, want := strings.Join(append(names, back.Constraints[0].Name), " "), "a_b_2 a_b add_2 v9 aux0 v_ on__call_[0] on__call_[2] a_b_3"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDeepAndSharedTermsStaySmall(t *testing.T) {
	p := &ir.Problem{Vars: []ir.Variable{{Name: "x", Domain: ir.Range(0, 1)}}}
	deep, shared := ir.Var(0), ir.Var(0)
	for range 20000 {
		deep = ir.Apply(ir.OpAbs, deep)
	}
	for range 18 {
		shared = ir.Apply(ir.OpMax, shared, shared)
	}
	p.Constraints = []ir.Constraint{{Body: deep}, {Body: shared}}
	text := write(t, p)
	if got := solutions(read(t, text), 1); len(text) > 1<<19 || !slices.Equal(got, []string{"[1] []"}) {
		t.Errorf("%d bytes with the solutions %v", len(text), got)
	}
}

func TestANegativeLoadSurvives(t *testing.T) {
	x := []*ir.Expr{ir.Var(0), ir.Var(1)}
	p := &ir.Problem{
		Vars:        []ir.Variable{{Name: "a", Domain: ir.Range(0, 1)}, {Name: "b", Domain: ir.Range(0, 1)}},
		Constraints: []ir.Constraint{{Body: &constraint.BinPacking[*ir.Expr]{Bins: x, Sizes: []int64{2, -1}, Loads: []*ir.Expr{ir.Const(2), ir.Const(-1)}}}},
	}
	if got := solutions(read(t, write(t, p)), 2); len(got) != 1 {
		t.Errorf("the file has the solutions %v, want one", got)
	}
}
