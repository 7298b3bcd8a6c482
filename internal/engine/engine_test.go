package engine

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

// walk applies the same random operations to an engine and a naive model.
type walk struct {
	*testing.T
	r       *rand.Rand
	e       *Engine
	initial naive
	now     walkState
	stack   []walkState
	cells   Cell
}

type walkState struct {
	doms  naive
	cells [3]int64
}

func TestRandomOperationsMatchNaiveModel(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 1))
		net, m := mixedNetwork(r)
		w := &walk{T: t, r: r, e: New(net, nil), initial: m, now: walkState{doms: m}}
		w.cells = w.e.NewCells(len(w.now.cells))
		if seed&1 == 1 {
			w.e.Record(0)
		}
		for range 200 {
			w.step(seed&2 == 2)
			w.check()
		}
	}
}

func (w *walk) step(atoms bool) {
	switch e, op := w.e, w.r.IntN(16); {
	case op < 3 || op < 12 && e.Level() == 0:
		if !e.Propagate() {
			w.Fatal("a network without constraints failed")
		}
		e.Push()
		w.stack = append(w.stack, w.now)
	case op == 3:
		w.backtrack(w.r.IntN(e.Level()))
	case op == 4:
		i, v := w.r.IntN(len(w.now.cells)), w.r.Int64()-1<<62
		e.Put(w.cells+Cell(i), v)
		w.now.cells[i] = v
	case op < 7 && atoms:
		if l, found := w.initial.openLiteral(w.r); found {
			a := e.Intern(l)
			if e.Intern(l.Not()) != a^1 || !slices.Equal(w.initial.with(l)[l.Var], w.initial.with(e.Meaning(a))[l.Var]) {
				w.Fatalf("%v is interned as %v", l, e.Meaning(a))
			}
		}
	case op == 7:
		w.keep()
	default:
		l := w.now.doms.literal(w.r)
		if e.Level() > 0 || !w.now.doms.denies(l) {
			w.expect(e.Set(l, Decided()), w.now.doms.with(l), l.Var)
		}
	}
}

func (w *walk) keep() {
	x := w.now.doms.literal(w.r).Var
	if !w.e.net.Narrow(x) {
		return
	}
	values := w.now.doms[x]
	word, mask := (values[w.r.IntN(len(values))]-w.e.Base(x))>>6, w.r.Uint64()
	next := slices.Clone(w.now.doms)
	next[x] = slices.DeleteFunc(slices.Clone(values), func(v int64) bool {
		v -= w.e.Base(x)
		return v>>6 == word && mask>>(v&63)&1 == 0
	})
	w.expect(w.e.Keep(x, int(word), mask, Decided()), next, x)
}

func (w *walk) expect(ok bool, next naive, x Var) {
	if ok != (len(next[x]) > 0) {
		w.Fatalf("a change of %v to %v reported %t", w.now.doms[x], next[x], ok)
	}
	if w.now.doms = next; !ok {
		w.backtrack(w.e.Level() - 1)
	}
}

func (w *walk) backtrack(level int) {
	e, was := w.e, w.stack[level]
	saved := e.ChangedAbove(level)
	for x, values := range was.doms {
		at := slices.IndexFunc(saved, func(s Saved) bool { return s.Var == Var(x) })
		if at < 0 && len(w.now.doms[x]) > 0 && len(w.now.doms[x]) != len(values) ||
			at >= 0 && (saved[at].Min != values[0] || saved[at].Max != values[len(values)-1]) {
			w.Fatalf("x%d was %v, but the changes are %v", x, values, saved)
		}
	}
	e.Backtrack(level)
	w.now, w.stack = was, w.stack[:level]
}

func (w *walk) check() {
	e, m := w.e, w.now.doms
	m.compare(w.T, e)
	for i, want := range w.now.cells {
		if got := e.Get(w.cells + Cell(i)); got != want {
			w.Fatalf("cell %d is %d, want %d", i, got, want)
		}
	}
	for range 8 {
		l := w.initial.literal(w.r)
		if e.IsTrue(l) != m.holds(l) || e.IsFalse(l) != m.denies(l) {
			w.Fatalf("%v: true %t, false %t, in %v", l, e.IsTrue(l), e.IsFalse(l), m[l.Var])
		}
		if e.recording && e.Level() > 0 {
			w.checkHistory(l)
		}
	}
}

// checkHistory replays the events of a variable over its ground domain, and
// compares Position and Past before each change that was asked for.
func (w *walk) checkHistory(l Lit) {
	e, x, m := w.e, l.Var, w.stack[0].doms
	if e.RootMin(x) != m[x][0] || e.RootMax(x) != m[x][len(m[x])-1] {
		w.Fatalf("x%d was %d..%d at ground, want %v", x, e.RootMin(x), e.RootMax(x), m[x])
	}
	for at, event := range e.Events() {
		if event.x != x {
			continue
		}
		if past := (&Past{e: e, at: int32(at)}); event.IsDecision() {
			if past.Min(x) != m[x][0] || past.Max(x) != m[x][len(m[x])-1] || past.Fixed(x) != (len(m[x]) == 1) ||
				past.IsTrue(l) != m.holds(l) || past.Has(x, l.Value) != slices.Contains(m[x], l.Value) {
				w.Fatalf("before event %d, the past of %v disagrees with %v", at, l, m[x])
			}
		} else {
			w.checkInternalReason(int32(at))
		}
		if got := e.Position(event.Lit()); got != int32(at) {
			w.Fatalf("%v has position %d, want %d", event.Lit(), got, at)
		}
		m = m.with(event.Lit())
	}
	if !slices.Equal(m[x], w.now.doms[x]) {
		w.Fatalf("the events of x%d lead to %v, want %v", x, m[x], w.now.doms[x])
	}
}

// checkInternalReason checks an event that follows from others on its variable.
func (w *walk) checkInternalReason(at int32) {
	need, m := w.e.Events()[at].Lit(), w.stack[0].doms
	cited := w.e.AppendExplanation(nil, at, need)
	for _, l := range cited {
		if !w.e.IsTrue(l) || w.e.Position(l) >= at {
			w.Fatalf("%v cites %v, which was not true", need, l)
		}
		m = m.with(l)
	}
	if !m.holds(need) {
		w.Fatalf("%v does not follow from %v", need, cited)
	}
}

func TestWideIntervalKeepsHolesAndBounds(t *testing.T) {
	net := NewNetwork()
	x := net.NewVar(ir.Range(0, 1e15))
	e := New(net, nil)
	e.Push()
	for _, l := range []Lit{NE(x, 7), NE(x, 8), GE(x, 7), LE(x, 11), NE(x, 10)} {
		e.Set(l, Decided())
	}
	if e.Min(x) != 9 || e.Next(x, 9) != 11 || e.Fixed(x) {
		t.Errorf("got %d..%d, want 9 and 11", e.Min(x), e.Max(x))
	}
	if e.Backtrack(0); !e.Has(x, 8) || e.Size(x) != 1e15+1 {
		t.Errorf("the domain is not restored: size %d", e.Size(x))
	}
}

// probe notes each of its runs.
type probe struct {
	name      string
	subscribe func(s *Subscriber)
	runs      *[]string
}

func (p *probe) Subscribe(s *Subscriber)    { p.subscribe(s) }
func (p *probe) Instance(*Store) Propagator { return p }
func (p *probe) Propagate(*Store) bool {
	*p.runs = append(*p.runs, p.name)
	return true
}

func TestPropagatorsWakeByEventAndPriority(t *testing.T) {
	net, stop := NewNetwork(), new(atomic.Bool)
	x := net.NewVar(ir.Range(0, 9))
	var runs []string
	add := func(name string, priority Priority, events Events) {
		net.Add(&probe{name, func(s *Subscriber) { s.Priority(priority); s.Wake(events, x) }, &runs})
	}
	add("any", Last, AnyChange)
	add("min", Costly, MinRaised)
	add("max", Cheap, MaxLowered)
	add("fixed", Immediate, Assigned)
	e := New(net, stop)
	e.Propagate()
	for l, want := range map[Lit][]string{
		NE(x, 4): {"any"}, NE(x, 0): {"min", "any"}, LE(x, 4): {"max", "any"},
		GE(x, 9): {"fixed", "min", "any"}, EQ(x, 4): {"fixed", "max", "min", "any"}, GE(x, 0): nil,
	} {
		runs = nil
		e.Push()
		if e.Set(l, Decided()); !e.Propagate() || !slices.Equal(runs, want) {
			t.Errorf("%v ran %v, want %v", l, runs, want)
		}
		e.Backtrack(0)
	}
	if stop.Store(true); e.Propagate() || !e.Interrupted() {
		t.Error("a stopped engine went on")
	}
}
