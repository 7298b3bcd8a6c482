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

func TestAScaledCopyGetsHolesOnlyWhereTheyAreRead(t *testing.T) {
	x, copied, other, entries := ir.Var(0), ir.Var(1), ir.Var(2), ir.Var(3)
	for reader, wantHole := range map[*ir.Expr]bool{ir.Apply(ir.OpLe, x, other): false, ir.Apply(ir.OpNe, x, other): true} {
		domains := []ir.Domain{ir.Range(0, 40), ir.Range(0, 280), ir.Range(0, 40), ir.Range(0, 1)}
		selected := ir.Apply(ir.OpLe, ir.Element([]*ir.Expr{copied, other}, entries, 0), ir.Const(279))
		eachFlavour(t, problemOf(domains, ir.Apply(ir.OpEq, ir.Apply(ir.OpMul, ir.Const(7), x), copied), reader, selected), func(p *Program) {
			e := engine.New(p.Net, nil)
			if !e.Propagate() || !e.Remove(p.Vars[0], 5, engine.Given()) || !e.Propagate() || e.Has(p.Vars[1], 35) == wantHole {
				t.Errorf("under %v the copy of a lost value is there: %t", reader.Op, wantHole)
			}
			if !e.SetMin(p.Vars[1], 29, engine.Given()) || !e.Propagate() || e.Min(p.Vars[0]) != 6 || e.Min(p.Vars[1]) != 42 {
				t.Errorf("under %v the least values are %d and %d, want 6 and 42", reader.Op, e.Min(p.Vars[0]), e.Min(p.Vars[1]))
			}
		})
	}
}

func TestAnElementWithAKnownResultAgainstBruteForce(t *testing.T) {
	const entries, values = 3, 3
	random := rand.New(rand.NewPCG(3, 4))
	for range 30 {
		first, wanted := random.Int64N(3)-1, random.Int64N(values)
		domains := []ir.Domain{ir.Range(-2, entries+1), ir.Range(0, values-1), ir.Range(0, values-1), ir.Range(0, values-1)}
		list := make([]*ir.Expr, entries)
		for i := range list {
			list[i] = ir.Var(1 + random.IntN(entries))
		}
		problem := problemOf(domains, ir.Apply(ir.OpEq, ir.Element(list, ir.Var(0), first), ir.Const(wanted)))
		eachFlavour(t, problem, func(p *Program) {
			e := engine.New(p.Net, nil)
			consistent := e.Propagate()
			for index := range domains[0].Values() {
				for code := range int64(values * values * values) {
					assignment := []int64{index, code % values, code / values % values, code / values / values}
					e.Push()
					accepted := consistent
					for x, v := range assignment {
						accepted = accepted && e.Fix(p.Vars[x], v, engine.Given()) && e.Propagate()
					}
					if e.Backtrack(0); accepted != (problem.Check(assignment) == nil) {
						t.Fatalf("%v is accepted: %t", assignment, accepted)
					}
				}
			}
		})
	}
}
