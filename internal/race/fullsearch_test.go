package race

import (
	"fmt"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race/mix"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// ascendingWords orders n words of 0s and 1s that have `ones` ones each, bit by
// bit and through auxiliary variables, so that propagation sees little.
func ascendingWords(n, width, ones int) *ir.Problem {
	p := problemOf((2*n-1)*width, 1)
	bit := func(word, i int) *ir.Expr { return ir.Var(word*width + i) }
	less := func(word, from int) *ir.Expr {
		if from == width {
			return ir.Const(0)
		}
		return ir.Var((n+word)*width + from)
	}
	post := func(e *ir.Expr) { p.Constraints = append(p.Constraints, ir.Constraint{Body: e}) }
	for word := range n {
		var bits []*ir.Expr
		for i := range width {
			bits = append(bits, bit(word, i))
		}
		post(ir.Apply(ir.OpEq, ir.Apply(ir.OpAdd, bits...), ir.Const(int64(ones))))
	}
	for word := range n - 1 {
		post(less(word, 0))
		for i := range width {
			a, b := bit(word, i), bit(word+1, i)
			tied := ir.Apply(ir.OpAnd, ir.Apply(ir.OpEq, a, b), less(word, i+1))
			post(ir.Apply(ir.OpIff, less(word, i), ir.Apply(ir.OpOr, ir.Apply(ir.OpLt, a, b), tied)))
		}
	}
	return p
}

func listAll(t *testing.T, p *ir.Problem, config Config) *Result {
	t.Helper()
	seen := map[string]bool{}
	config.All, config.OnSolution = true, func(s Solution) bool {
		key := fmt.Sprint(s.Values)
		if seen[key] {
			t.Errorf("%s is listed twice", key)
		}
		seen[key] = true
		return true
	}
	r := mustRun(t, p, config)
	if int64(len(seen)) != r.Solutions || len(r.Faults) > 0 {
		t.Errorf("%d solutions were listed, %d counted; faults %q", len(seen), r.Solutions, r.Faults)
	}
	return r
}

const fewConflicts = 30_000

func TestEnumerationKeepsLearning(t *testing.T) {
	// There are 35 words, so 34 in order leave one out.
	p := ascendingWords(34, 7, 3)
	eachSchedule(t, func(t *testing.T, config Config) {
		config.ConflictLimit = 1000 * fewConflicts
		if r := listAll(t, p, config); !r.Complete || r.Solutions != 35 || r.Winner != fullSearchSpec {
			t.Errorf("%d solutions, complete %v, winner %q", r.Solutions, r.Complete, r.Winner)
		}
	})
}

func TestAscendingWordsAreHardWithoutLearning(t *testing.T) {
	skipLongAndSerial(t)
	config := Config{Workers: 1, Mix: "auto:learning=false", ConflictLimit: fewConflicts}
	if r := listAll(t, ascendingWords(34, 7, 3), config); r.Complete {
		t.Error("the problem is too easy without learning")
	}
}

func TestEnumerationListsEachSolutionOnce(t *testing.T) {
	eachSchedule(t, func(t *testing.T, config Config) {
		if r := listAll(t, queens(10), config); !r.Complete || r.Solutions != 724 {
			t.Errorf("%d solutions, complete %v", r.Solutions, r.Complete)
		}
	})
}

func TestRetiredFullSearchListsNothingTwice(t *testing.T) {
	over := make([]int, fullSearchValues/2) // room for two solutions
	b := newFullSearch(entry{Entry: mix.Entry[strategy.Kind]{Name: fullSearchSpec}}, over)
	for i, step := range []struct {
		value  int64
		finder string
		listed bool
	}{
		{1, fullSearchSpec, true},
		{2, "mac", true},
		{2, fullSearchSpec, false},
		{3, "mac", true}, // it retires
		{4, "mac", true},
		{4, fullSearchSpec, false},
		{5, fullSearchSpec, false},
		{5, "mac", true},
		{1, "mac", false},
	} {
		if got := b.admit(&strategy.Solution{Values: []int64{step.value}, Finder: step.finder}); got != step.listed {
			t.Errorf("step %d: listed %v", i, got)
		}
	}
	if !b.subsolver.retired {
		t.Error("the subsolver still plays")
	}
}
