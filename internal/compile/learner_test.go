package compile

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
)

// supported returns, for each variable, the values that some solution within the engine's domains has.
func supported(p *Program, e *engine.Engine) []map[int64]bool {
	found, values := make([]map[int64]bool, len(p.Vars)), make([]int64, len(p.Vars))
	for i := range found {
		found[i] = map[int64]bool{}
	}
	var extend func(i int)
	extend = func(i int) {
		if i < len(values) {
			for v := range p.Problem.Vars[i].Domain.Values() {
				if values[i] = v; e.Has(p.Vars[i], v) {
					extend(i + 1)
				}
			}
		} else if p.Problem.Check(values) == nil {
			for k, v := range values {
				found[k][v] = true
			}
		}
	}
	extend(0)
	return found
}

func TestAnAutomatonAsClausesLeavesExactlyTheSupportedValues(t *testing.T) {
	const length, letters, states = 5, 3, 4
	encoded := 0
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		word := &constraint.Regular[*ir.Expr]{Automaton: &ir.Automaton{States: states, Finals: []int32{r.Int32N(states), r.Int32N(states)}}}
		for range 6 + r.IntN(10) {
			word.Automaton.Transitions = append(word.Automaton.Transitions, ir.Transition{From: r.Int32N(states), To: r.Int32N(states), Value: r.Int64N(letters + 1)})
		}
		for i := range length {
			word.List = append(word.List, ir.Var(i))
		}
		problem := problemOf(slices.Repeat([]ir.Domain{ir.Range(0, letters-1)}, length), word)
		p := Prepare(problem, presolve.AsWritten, new(atomic.Bool)).Compile(ForLearning, new(atomic.Bool))
		if p.Net.Vars() > len(p.Flat.Domains) {
			encoded++
		}
		e := engine.New(p.Net, nil)
		for range 4 {
			want := supported(p, e)
			if !e.Propagate() {
				if len(want[0]) > 0 {
					t.Fatalf("seed %d: a word was lost", seed)
				}
				break
			}
			for i, x := range p.Vars {
				for v := range int64(letters) {
					if e.Has(x, v) != want[i][v] {
						t.Fatalf("seed %d: letter %d has %d: %t", seed, i, v, e.Has(x, v))
					}
				}
			}
			if x := p.Vars[r.IntN(length)]; !e.Fixed(x) {
				e.Remove(x, r.Int64N(letters), engine.Given())
			}
		}
	}
	if encoded < 150 {
		t.Errorf("only %d automata became clauses", encoded)
	}
}

func TestASumInPartsAcceptsWhatTheWholeDoes(t *testing.T) {
	met := map[bool]int{}
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		values, sum := make([]int64, longSum+10+r.IntN(40)), ir.Apply(ir.OpAdd)
		scale := []int64{1, 1, largestPart / 20}[seed%3]
		for i := range values {
			values[i] = r.Int64N(4) - 1
			sum.Args = append(sum.Args, ir.Apply(ir.OpMul, ir.Const(1+scale*(r.Int64N(19)-9)), ir.Var(i)))
		}
		total, _ := sum.Eval(values)
		row := ir.Apply([]ir.Op{ir.OpLe, ir.OpEq, ir.OpLt}[r.IntN(3)], sum, ir.Const(total+r.Int64N(3)-1))
		if r.IntN(2) == 0 {
			row = ir.Apply(ir.OpOr, row, ir.Apply(ir.OpEq, ir.Var(0), ir.Const(1)))
		}
		problem := problemOf(slices.Repeat([]ir.Domain{ir.Range(-1, 2)}, len(values)), row)
		p := Prepare(problem, presolve.AsWritten, new(atomic.Bool)).Compile(ForLearning, new(atomic.Bool))
		if scale == 1 && p.Net.Vars() == len(p.Flat.Domains) {
			t.Fatalf("seed %d: the sum has no parts", seed)
		}
		e := engine.New(p.Net, nil)
		ok := e.Propagate()
		for _, i := range r.Perm(len(values)) {
			ok = ok && e.Fix(p.Vars[i], values[i], engine.Given()) && e.Propagate()
		}
		if met[ok]++; ok != (problem.Check(values) == nil) {
			t.Fatalf("seed %d: the network's answer is %t", seed, ok)
		}
	}
	if met[true] < 50 || met[false] < 50 {
		t.Errorf("the answers were %v", met)
	}
}
