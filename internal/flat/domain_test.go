package flat

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

// eachLiteral visits every literal on x with a value near 0.
func eachLiteral(x Var, visit func(Lit)) {
	for v := int64(-7); v <= 7; v++ {
		for op := range Op(4) {
			visit(Lit{Var: x, Op: op, Value: v})
		}
	}
}

func anyDomain(r *rand.Rand) ir.Domain {
	values := make([]int64, 1+r.IntN(5))
	for i := range values {
		values[i] = r.Int64N(9) - 4
	}
	return ir.DomainOf(values...)
}

func TestLiteralsThatMeanTheSameHaveOneSpelling(t *testing.T) {
	for seed := range uint64(200) {
		m := NewModel()
		x := m.NewVar(anyDomain(rand.New(rand.NewPCG(seed, 1))))
		meaning := func(l Lit) []int64 {
			return slices.DeleteFunc(slices.Collect(m.Domains[x].Values()), func(v int64) bool { return !l.Accepts(v) })
		}
		spellings := map[string][2]Lit{}
		eachLiteral(x, func(l Lit) {
			values := meaning(l)
			if m.Entails(l) != (int64(len(values)) == m.Domains[x].Size()) || !slices.Equal(values, slices.Collect(m.Domains[x].Intersect(Accepted(l)).Values())) {
				t.Fatalf("%v is misread in %v", l, m.Domains[x])
			}
			if m.Entails(l) || m.Entails(l.Not()) {
				return
			}
			forms := [2]Lit{m.BoundForm(l), m.ValueForm(l)}
			known, seen := spellings[fmt.Sprint(values)]
			if seen && known != forms || !slices.Equal(meaning(forms[0]), values) || !slices.Equal(meaning(forms[1]), values) {
				t.Fatalf("%v in %v is spelt %v, and before that %v", l, m.Domains[x], forms, known)
			}
			spellings[fmt.Sprint(values)] = forms
		})
	}
}

func TestALiteralThroughACopyMeansTheSame(t *testing.T) {
	for _, scale := range []int64{-3, -1, 1, 2} {
		eachLiteral(1, func(l Lit) {
			through := Through(l, scale, 2, 1)
			for y := int64(-9); y <= 9; y++ {
				if through.Accepts([]int64{0, 0, y}[through.Var]) != l.Accepts(scale*y+1) {
					t.Fatalf("%v through %d*y + 1 is %v, which is wrong at %d", l, scale, through, y)
				}
			}
		})
	}
}

func TestWithoutLeavesTheOtherValues(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		d, set := anyDomain(r), anyDomain(r)
		if got := slices.Collect(Without(d, set).Values()); !slices.Equal(got, slices.DeleteFunc(slices.Collect(d.Values()), set.Contains)) {
			t.Fatalf("%v without %v is %v", d, set, got)
		}
	}
}
