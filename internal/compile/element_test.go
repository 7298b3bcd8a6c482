package compile

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

func TestAnElementMakesHolesOnlyWhereTheyAreRead(t *testing.T) {
	const entries = 40
	index, result, other := ir.Var(0), ir.Var(1), ir.Var(2)
	var list []*ir.Expr
	for i := range int64(entries) {
		list = append(list, ir.Const(i*7%entries))
	}
	for reader, wantHole := range map[*ir.Expr]bool{ir.Apply(ir.OpLe, result, other): false, ir.Apply(ir.OpNe, result, other): true} {
		domains := []ir.Domain{ir.Range(0, entries-1), ir.Range(0, entries-1), ir.Range(0, entries-1)}
		eachFlavour(t, problemOf(domains, ir.Apply(ir.OpEq, ir.Element(list, index, 0), result), reader), func(p *Program) {
			e := engine.New(p.Net, nil)
			if !e.Propagate() || !e.Remove(p.Vars[0], 1, engine.Given()) || !e.Propagate() || e.Has(p.Vars[1], 7) == wantHole {
				t.Errorf("under %v the value of a lost index is there: %t", reader.Op, wantHole)
			}
		})
	}
}

func TestALongAbsoluteValueAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		lo, hole := -random.Int64N(90), random.Int64N(40)-20
		signed := ir.Range(lo, lo+shortestDistance+random.Int64N(20)).Intersect(ir.Range(hole, hole).Complement())
		sizes := ir.Range(random.Int64N(20)-5, 40+random.Int64N(40))
		problem := problemOf([]ir.Domain{signed, sizes}, ir.Apply(ir.OpEq, ir.Apply(ir.OpAbs, ir.Var(0)), ir.Var(1)))
		eachFlavour(t, problem, func(p *Program) {
			e := engine.New(p.Net, nil)
			consistent := e.Propagate()
			for v := range signed.Values() {
				for size := range sizes.Values() {
					e.Push()
					accepted := consistent && e.Fix(p.Vars[0], v, engine.Given()) && e.Fix(p.Vars[1], size, engine.Given()) && e.Propagate()
					if e.Backtrack(0); accepted != (size == max(v, -v)) {
						t.Fatalf("|%d| = %d is accepted: %t", v, size, accepted)
					}
				}
			}
		})
	}
}

func TestABandWithAHoleIsArcConsistentForMAC(t *testing.T) {
	x, y := ir.Var(0), ir.Var(1)
	near := ir.Apply(ir.OpAnd, ir.Apply(ir.OpNe, x, y), ir.Apply(ir.OpLt, ir.Apply(ir.OpDist, x, y), ir.Const(3)))
	eachFlavour(t, problemOf([]ir.Domain{ir.Range(0, 143), ir.Range(0, 143)}, near), func(p *Program) {
		if p.Flavour != ForMAC {
			return
		}
		// The two values that are left to each are too far apart, or equal.
		e := engine.New(p.Net, nil)
		for v := range int64(144) {
			if v != 50 && v != 53 {
				e.Remove(p.Vars[0], v, engine.Given())
				e.Remove(p.Vars[1], v, engine.Given())
			}
		}
		if e.Propagate() {
			t.Error("propagation does not fail")
		}
	})
}
