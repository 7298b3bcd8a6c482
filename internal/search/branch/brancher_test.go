package branch

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// threeDigits returns a frame over x1, x2 and x3 of the problem and the auxiliary x4.
// Constraint 0 is on x1 and x2, and constraint 1 on x2, x3 and x4.
func threeDigits() *Frame {
	net := engine.NewNetwork()
	for range 4 {
		net.NewVar(ir.Range(0, 9))
	}
	net.AddClause(engine.NE(1, 7), engine.NE(2, 7))
	net.AddClause(engine.NE(2, 7), engine.NE(3, 7), engine.NE(4, 7))
	problem := &ir.Problem{Vars: make([]ir.Variable, 3), Constraints: make([]ir.Constraint, 2)}
	p := &compile.Program{Problem: problem, Net: net, Vars: []engine.Var{1, 2, 3}, Cost: engine.NoVar, Origins: []int32{0, 1}}
	env := &strategy.Env{Problem: problem, Port: strategy.Sharing(sharing.Everything()).Board(1, false)[0], Rand: rand.New(rand.NewPCG(1, 1))}
	return &Frame{Env: env, Program: p, Engine: engine.New(net, nil)}
}

// dive returns the branches down to the first leaf.
func dive(b *Brancher) (path []engine.Lit) {
	for l, open := b.Branch(); open; l, open = b.Branch() {
		b.e.Push()
		b.e.Set(l, engine.Decided())
		b.e.Propagate()
		path = append(path, l)
	}
	return path
}

func TestTheOrderAndValuesOfBranches(t *testing.T) {
	eq := engine.EQ
	for name, c := range map[string]struct {
		settings strategy.Settings
		prepare  func(f *Frame)
		failed   engine.Var
		want     []engine.Lit
	}{
		"auxiliary variables come last, from below": {
			settings: strategy.Settings{"value": "max"},
			want:     []engine.Lit{eq(1, 9), eq(2, 9), eq(3, 9), eq(4, 0)},
		},
		"the modeller's decisions come first": {
			prepare: func(f *Frame) { f.Program.Problem.Decisions = []int{2} },
			want:    []engine.Lit{eq(3, 0), eq(1, 0), eq(2, 0), eq(4, 0)},
		},
		"a hint gives values": {
			prepare: func(f *Frame) { f.Env.Hint = []ir.Assignment{{Var: 1, Value: 4}} },
			want:    []engine.Lit{eq(1, 0), eq(2, 4), eq(3, 0), eq(4, 0)},
		},
		"the best solution gives values, or their nearest bound": {
			settings: strategy.Settings{"save": "true"},
			prepare:  func(f *Frame) { f.Env.Port.Offer(&strategy.Solution{Values: []int64{7, 7, 3}}) },
			want:     []engine.Lit{eq(1, 7), eq(2, 9), eq(3, 3), eq(4, 0)},
		},
		"the last conflict comes first": {
			settings: strategy.Settings{"lc": "1"}, failed: 3,
			want: []engine.Lit{eq(3, 0), eq(1, 0), eq(2, 0), eq(4, 0)},
		},
		"conflict ordering does the same": {
			settings: strategy.Settings{"cos": "true"}, failed: 2,
			want: []engine.Lit{eq(2, 0), eq(1, 0), eq(3, 0), eq(4, 0)},
		},
	} {
		f := threeDigits()
		if c.prepare != nil {
			c.prepare(f)
		}
		settings := strategy.Settings{"value": "min"}
		maps.Copy(settings, c.settings)
		b := New(InOrder{}, settings, f)
		b.Restarted()
		if c.failed != engine.Zero {
			b.Propagated(strategy.Step{Lit: eq(c.failed, 5), Failed: true})
		}
		if got := dive(b); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestDegreesCountConstraintsWithAnotherOpenVariable(t *testing.T) {
	f := threeDigits()
	w := NewWeights(f, 1)
	other := NewWeights(&Frame{Program: f.Program, Engine: engine.New(f.Program.Net, nil)}, 1)
	if owners := f.Owners(4); !slices.Equal(owners, []engine.Var{2, 3}) {
		t.Errorf("the auxiliary variable stands for %v", owners)
	}
	w.Add(1, 10)
	before := w.Degree(2)
	f.Engine.Fix(3, 0, engine.Given())
	if before != 12 || w.Degree(2) != 1 || w.Bound(2) != 12 {
		t.Errorf("the degree went from %v to %v, under the bound %v", before, w.Degree(2), w.Bound(2))
	}
	if other.graph != w.graph || other.Degree(2) != 2 {
		t.Errorf("another search must share the graph and not the weights; its degree is %v", other.Degree(2))
	}
}

func TestTopAgainstSorting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var top Top
	for range 200 {
		room, scores := 1+r.IntN(6), make([]int, r.IntN(12))
		top.Reset(room)
		for _, x := range r.Perm(len(scores)) {
			num, den := r.IntN(4), 1+r.IntN(3)
			scores[x] = 6 * num / den
			top.Offer(engine.Var(x), float64(num), float64(den))
		}
		want := make([]engine.Var, len(scores))
		for x := range want {
			want[x] = engine.Var(x)
		}
		slices.SortStableFunc(want, func(a, b engine.Var) int { return scores[b] - scores[a] })
		if got := top.drain(nil); !slices.Equal(got, want[:min(room, len(want))]) {
			t.Fatalf("the best %d of %v are not %v", room, scores, got)
		}
	}
}

func TestRestartSchedules(t *testing.T) {
	for _, c := range []struct {
		name      string
		annotated ir.Restart
		want      []int64
	}{
		{"none", ir.Restart{}, []int64{Never, Never}},
		{"luby", ir.Restart{}, []int64{100, 100, 200, 100, 100, 200, 400, 100}},
		{"geometric", ir.Restart{}, []int64{5, 5, 5, 5, 6}},
		{"annotated", ir.Restart{Kind: "linear", Scale: 7}, []int64{7, 14, 21}},
		{"annotated", ir.Restart{Kind: "geometric", Scale: 2, Base: 1e30}, []int64{2, Never, Never}},
	} {
		s := newSchedule(strategy.Settings{"restart": c.name}, &ir.Problem{Restart: c.annotated})
		for run, want := range c.want {
			if got := s.next(false); got != want {
				t.Errorf("%s %v: run %d may take %d conflicts, want %d", c.name, c.annotated, run, got, want)
			}
		}
	}
	plain := newSchedule(strategy.Settings{"restart": "geometric", "cutoff": "10", "growth": "50"}, &ir.Problem{})
	if got := []int64{plain.next(false), plain.next(true), plain.next(false)}; !slices.Equal(got, []int64{10, 15, 22}) {
		t.Errorf("a plain geometric schedule gives %v", got)
	}
	s := newSchedule(strategy.Settings{"restart": "geometric"}, &ir.Problem{})
	s.runs = runsPerRound
	if second, improved := s.next(false), s.next(true); second != 2*firstCutoff || improved != firstCutoff {
		t.Errorf("the second round starts from %d, and a run after an improvement from %d", second, improved)
	}
}
