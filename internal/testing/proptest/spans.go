package proptest

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Span is the bounds of a variable in an example.
type Span [2]int64

func (s Span) domain() ir.Domain { return ir.Range(s[0], s[1]) }

// prunedSpans propagates a constraint over variables with the given bounds, and
// returns their new bounds, or nil on failure.
func prunedSpans(spans []Span, post func(net *engine.Network, vars []engine.Var)) []Span {
	e, vars := start(collect.Map(spans, Span.domain), post)
	if !e.Propagate() {
		return nil
	}
	return collect.Map(vars, func(x engine.Var) Span { return Span{e.Min(x), e.Max(x)} })
}

// SpanExample gives the bounds that one variable ends with, or -1 for a failure.
type SpanExample struct {
	Rule   string
	Before []Span
	At     int
	Want   Span
}

// CheckSpanExamples propagates each example at the root.
func CheckSpanExamples(t *testing.T, post func(*engine.Network, []engine.Var), examples []SpanExample) {
	t.Helper()
	for _, x := range examples {
		got := prunedSpans(x.Before, post)
		if (got == nil) != (x.At < 0) || got != nil && got[x.At] != x.Want {
			t.Errorf("%s: got %v, want %v at %d", x.Rule, got, x.Want, x.At)
		}
	}
}

// CheckIncrementalFixpoint walks a search tree at random. At each node, posting
// the constraint anew must prune no more.
func CheckIncrementalFixpoint(t *testing.T, r *rand.Rand, spans []Span, post func(*engine.Network, []engine.Var)) {
	t.Helper()
	e, vars := start(collect.Map(spans, Span.domain), post)
	e.Record(0)
	if !e.Propagate() {
		return
	}
	for range 150 {
		x := engine.Var(1 + r.IntN(len(spans)))
		e.Push()
		l := engine.Lit{Var: x, Op: engine.Op(r.IntN(3)), Value: e.Nth(x, r.Int64N(e.Size(x)))}
		if !e.Set(l, engine.Decided()) || !e.Propagate() || r.IntN(40) == 0 {
			e.Backtrack(r.IntN(e.Level()))
			continue
		}
		left := collect.Map(vars, func(x engine.Var) ir.Domain { return ir.DomainOf(appendValues(nil, e, x)...) })
		fresh, _ := start(left, post)
		alive := fresh.Propagate()
		for x := range engine.Var(len(spans) + 1) {
			if !alive || fresh.Size(x) != e.Size(x) {
				t.Fatalf("after %v, x%d is %d..%d, but %d..%d afresh (alive: %t)", l, x, e.Min(x), e.Max(x), fresh.Min(x), fresh.Max(x), alive)
			}
		}
	}
}
