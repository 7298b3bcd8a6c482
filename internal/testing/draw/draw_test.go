package draw

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

func drawn(seed uint64, kind constraint.Global[*ir.Expr]) constraint.Global[*ir.Expr] {
	r := rand.New(rand.NewPCG(seed, 1))
	operands := func(n int) []*ir.Expr { return collect.Times(n, func() *ir.Expr { return ir.Var(r.IntN(3)) }) }
	return Global(r, kind, 1+int(seed%3), operands, func() int64 { return r.Int64N(4) })
}

func TestKindsLeavesOutThoseWithOtherArguments(t *testing.T) {
	names := collect.Map(Kinds[*ir.Expr](), constraint.Global[*ir.Expr].Name)
	if !slices.Contains(names, "lex") || !slices.Contains(names, "binPacking") || slices.Contains(names, "regular") {
		t.Errorf("the kinds are %v", names)
	}
}

// A field that is always left at zero is a part of a kind that no random test sees.
func TestEveryArgumentOfEveryKindIsDrawn(t *testing.T) {
	for _, kind := range Kinds[*ir.Expr]() {
		set := map[string]bool{}
		for seed := range uint64(200) {
			c := drawn(seed, kind)
			if reflect.TypeOf(c) != reflect.TypeOf(kind) || !c.WellFormed() {
				t.Fatalf("seed %d: %s gave %+v", seed, kind.Name(), c)
			}
			for field, value := range reflect.ValueOf(c).Elem().Fields() {
				set[field.Name] = set[field.Name] || !value.IsZero()
			}
		}
		for name, everSet := range set {
			if !everSet {
				t.Errorf("%s never has %s set", kind.Name(), name)
			}
		}
	}
}

func TestASeedGivesOneConstraint(t *testing.T) {
	for _, kind := range Kinds[*ir.Expr]() {
		if first, second := drawn(5, kind), drawn(5, kind); !reflect.DeepEqual(first, second) {
			t.Errorf("%+v and %+v differ", first, second)
		}
	}
}
