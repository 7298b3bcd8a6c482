// Package proptest checks propagators and their explanations against brute force.
package proptest

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxAssignments is the largest case that is enumerated. Larger ones are passed
// over, which is an error if they are the majority.
const maxAssignments = 200_000

// Check builds seeded random cases and searches each, with and without
// recording. It fails the test on a lost or false solution, or an explanation
// that is not true in time or does not imply its literal.
func Check(t testing.TB, cases int, build func(g *Gen)) {
	t.Helper()
	tooLarge := 0
	for seed := range cases {
		g := &Gen{Net: engine.NewNetwork(), Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
		build(g)
		if g.assignments() > maxAssignments {
			tooLarge++
		} else if err := g.check(); err != nil {
			t.Fatalf("case %d: %v\n%s", seed, err, g.describe())
			return
		}
	}
	if 2*tooLarge > cases {
		t.Fatalf("%d of %d cases have over %d assignments; use smaller domains", tooLarge, cases, maxAssignments)
	}
}

func (g *Gen) check() (err error) {
	if g.meaning == nil {
		return fmt.Errorf("the case never calls Expect")
	}
	all := g.solutions()
	var s *search
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
		if err != nil && s != nil {
			err = fmt.Errorf("%w\nrecording: %t, decisions: %v", err, s.recording, s.path)
		}
	}()
	for _, recording := range []bool{false, true} {
		s = newSearch(g, all, recording)
		if err := s.run(); err != nil {
			return err
		}
	}
	return nil
}

func (g *Gen) assignments() float64 {
	product := 1.0
	for x := range g.Net.Vars() {
		product *= float64(g.Net.Domain(engine.Var(x)).Size())
	}
	return product
}

func (g *Gen) solutions() []solution {
	var all []solution
	domains := make([]ir.Domain, g.Net.Vars())
	for x := range domains {
		domains[x] = g.Net.Domain(engine.Var(x))
	}
	ir.EachAssignment(domains, func(values []int64) {
		if g.meaning.Holds(values) {
			all = append(all, slices.Clone(values))
		}
	})
	return all
}

func (g *Gen) describe() string {
	var text strings.Builder
	for x := 1; x < g.Net.Vars(); x++ {
		fmt.Fprintf(&text, "x%d in %v\n", x, g.Net.Domain(engine.Var(x)))
	}
	for _, body := range g.meaning {
		fmt.Fprintf(&text, "%T %+v over %v\n", body, body, ir.Operands(body))
	}
	return text.String()
}
