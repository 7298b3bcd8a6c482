package heuristics

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

// differ is x != y, with no explanation of its own.
type differ struct{ x, y engine.Var }

func (d differ) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Immediate)
	s.Wake(engine.Assigned, d.x, d.y)
}

func (d differ) Instance(*engine.Store) engine.Propagator { return d }

func (d differ) Propagate(e *engine.Store) bool {
	return (!e.Fixed(d.x) || e.Remove(d.y, e.Min(d.x), e.Because(0))) &&
		(!e.Fixed(d.y) || e.Remove(d.x, e.Min(d.y), e.Because(0)))
}

// The variables of a trace.
const (
	a engine.Var = iota + 1
	b
	c
	d
	f
)

// trace drives an ordering or a brancher by hand.
type trace struct {
	*testing.T
	*branch.Frame
	ordering branch.Ordering
	listener interface{ Propagated(strategy.Step) }
	path     []engine.Lit
}

func newTrace(t *testing.T, domains ...ir.Domain) *trace {
	p := &compile.Program{Problem: &ir.Problem{}, Net: engine.NewNetwork(), Cost: engine.NoVar}
	for _, d := range domains {
		p.Vars = append(p.Vars, p.Net.NewVar(d))
	}
	env := &strategy.Env{Problem: p.Problem, Port: strategy.Sharing(sharing.Everything()).Board(1, false)[0], Rand: rand.New(rand.NewPCG(1, 1)), Stop: new(atomic.Bool)}
	return &trace{T: t, Frame: &branch.Frame{Env: env, Program: p}}
}

// triangle is a, b and c, all different in 0..1, and a != d != f in 0..2. Then
// a = 0 removes a value from each of b, c and d, and the pick of b wipes c out.
func triangle(t *testing.T) *trace {
	two, three := ir.Range(0, 1), ir.Range(0, 2)
	tr := newTrace(t, two, two, two, three, three)
	for _, edge := range []differ{{a, b}, {a, c}, {b, c}, {a, d}, {d, f}} {
		tr.Program.Net.Add(edge)
	}
	return tr
}

func named(name string) branch.Heuristic {
	all := All()
	return branch.Heuristic(all[slices.IndexFunc(all, func(o Ordering) bool { return o.String() == name })])
}

func settings(name string, changes ...string) strategy.Settings {
	s := named(name).Defaults()
	for i := 0; i < len(changes); i += 2 {
		s[changes[i]] = changes[i+1]
	}
	return s
}

func (tr *trace) startEngine() {
	for p := tr.Program; len(p.Origins) < p.Net.Constraints(); {
		p.Origins = append(p.Origins, -1)
	}
	tr.Engine = tr.Env.NewEngine(tr.Program)
	tr.Engine.Propagate()
}

func (tr *trace) order(name string, changes ...string) *trace {
	tr.startEngine()
	tr.ordering = named(name).Brancher(tr.Frame, settings(name, changes...)).(*branch.Brancher).Ordering
	tr.listener = tr.ordering
	tr.ordering.Restarted(false)
	return tr
}

func (tr *trace) brancher(name string, changes ...string) strategy.Brancher {
	tr.startEngine()
	brancher := named(name).Brancher(tr.Frame, settings(name, changes...))
	tr.listener = brancher
	brancher.Restarted()
	return brancher
}

func (tr *trace) decide(l engine.Lit) *trace {
	tr.Engine.Push()
	tr.path = append(tr.path, l)
	ok := tr.Engine.Set(l, engine.Decided()) && tr.Engine.Propagate()
	tr.listener.Propagated(strategy.Step{Lit: l, Failed: !ok, Depth: len(tr.path)})
	return tr
}

func (tr *trace) refute() *trace {
	l := tr.path[len(tr.path)-1]
	tr.backTo(len(tr.path) - 1)
	ok := tr.Engine.Set(l.Not(), engine.Given()) && tr.Engine.Propagate()
	tr.listener.Propagated(strategy.Step{Lit: l, Refutation: true, Failed: !ok, Depth: len(tr.path)})
	return tr
}

func (tr *trace) backTo(depth int) *trace {
	tr.path = tr.path[:depth]
	tr.Engine.Backtrack(depth)
	return tr
}

type scores map[engine.Var]float64

func (tr *trace) expect(want scores) {
	tr.Helper()
	for x, score := range want {
		var top branch.Top
		top.Reset(1)
		tr.ordering.Rank([]engine.Var{x}, &top)
		if _, got := top.Best(); math.Abs(got-score) > 1e-7 {
			tr.Errorf("variable %d scores %v, want %v", x, got, score)
		}
	}
}
