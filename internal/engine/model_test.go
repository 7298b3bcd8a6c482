package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

// naive is the values of each variable. A change makes a new one.
type naive [][]int64

func (m naive) with(l Lit) naive {
	next := slices.Clone(m)
	next[l.Var] = slices.DeleteFunc(slices.Clone(m[l.Var]), func(v int64) bool { return !l.Accepts(v) })
	return next
}

func (m naive) holds(l Lit) bool  { return !slices.ContainsFunc(m[l.Var], l.Not().Accepts) }
func (m naive) denies(l Lit) bool { return !slices.ContainsFunc(m[l.Var], l.Accepts) }

// literal returns a literal on a value near one of a variable's, often a bound.
func (m naive) literal(r *rand.Rand) Lit {
	x := 1 + r.IntN(len(m)-1)
	at := [...]int{0, len(m[x]) - 1, r.IntN(len(m[x])), r.IntN(len(m[x]))}[r.IntN(4)]
	return Lit{Value: m[x][at] + (r.Int64N(5)-2)/2, Var: Var(x), Op: Op(min(r.IntN(6), 3))}
}

func (m naive) openLiteral(r *rand.Rand) (l Lit, found bool) {
	for range 30 {
		if l = m.literal(r); !m.holds(l) && !m.denies(l) {
			return l, true
		}
	}
	return l, false
}

// mixedNetwork has a domain of each representation, with and without holes.
func mixedNetwork(r *rand.Rand) (*Network, naive) {
	base := r.Int64N(200) - 100
	scattered := func(n int, span int64) ir.Domain {
		values := []int64{base, base + span - 1}
		for range n {
			v := base + r.Int64N(span-1)
			values = append(values, v, v+r.Int64N(2))
		}
		return ir.DomainOf(values...)
	}
	net, m := NewNetwork(), naive{{0}}
	for _, d := range []ir.Domain{
		ir.Range(base, base+1), ir.Range(base, base+5), ir.Range(base, base+63), ir.Range(base, base+140),
		scattered(0, 3), scattered(4, 12), scattered(30, denseSpan), scattered(20, denseSpan+1),
		scattered(8, MaxSpan), scattered(8, MaxSpan+1), scattered(10, ir.Limit),
	} {
		net.NewVar(d)
		m = append(m, slices.Collect(d.Values()))
	}
	return net, m
}

func (m naive) compare(t *testing.T, e *Engine) {
	t.Helper()
	for i, want := range m {
		x, size := Var(i), int64(len(want))
		var up, down []int64
		for v := e.Next(x, e.Min(x)-9); v <= e.Max(x); v = e.Next(x, v) {
			up = append(up, v)
		}
		for v := e.Prev(x, e.Max(x)+9); v >= e.Min(x); v = e.Prev(x, v) {
			down = append(down, v)
		}
		slices.Reverse(down)
		if !slices.Equal(up, want) || !slices.Equal(down, want) || e.Min(x) != want[0] || e.Max(x) != want[size-1] {
			t.Fatalf("x%d is %v upwards and %v downwards, want %v", x, up, down, want)
		}
		if e.Fixed(x) != (size == 1) || e.Size(x) < size || e.net.Narrow(x) && e.Size(x) != size {
			t.Fatalf("x%d has size %d, want %d", x, e.Size(x), size)
		}
		if got := e.Nth(x, size/2); !slices.Contains(want, got) || e.net.Narrow(x) && got != want[size/2] {
			t.Fatalf("the median of x%d is %d, in %v", x, got, want)
		}
		if e.net.Narrow(x) {
			compareWords(t, e, x, want)
		}
	}
	for a := Atom(2); int(a) < e.Atoms(); a++ {
		l := e.Meaning(a)
		if slices.Contains(e.free, a&^1) {
			continue
		}
		if (e.truth[a] == isTrue) != m.holds(l) || (e.truth[a] == isFalse) != m.denies(l) {
			t.Fatalf("the atom of %v has truth %d, in %v", l, e.truth[a], m[l.Var])
		}
	}
}

func compareWords(t *testing.T, e *Engine, x Var, want []int64) {
	t.Helper()
	first, last := e.WordRange(x)
	for i := first; i <= last; i++ {
		var word uint64
		for ; len(want) > 0 && int(want[0]-e.Base(x))>>6 == i; want = want[1:] {
			word |= 1 << ((want[0] - e.Base(x)) & 63)
		}
		if e.Word(x, i) != word {
			t.Fatalf("word %d of x%d is %x, want %x", i, x, e.Word(x, i), word)
		}
	}
}
