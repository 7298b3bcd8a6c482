package local

import (
	"math"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// knightsPath numbers the squares of a board in the order in which a knight visits them.
func knightsPath(side int64) *ir.Problem {
	n := int(side * side)
	p := problemOver(n, ir.Range(0, side*side-1))
	post(p, &constraint.AllDifferent[*ir.Expr]{List: listOf(n, ir.Var)})
	for i := range n - 1 {
		apart := func(op ir.Op) *ir.Expr {
			return ir.Apply(ir.OpDist, ir.Apply(op, ir.Var(i), ir.Const(side)), ir.Apply(op, ir.Var(i+1), ir.Const(side)))
		}
		post(p, equal(ir.Apply(ir.OpMul, apart(ir.OpDiv), apart(ir.OpMod)), ir.Const(2)))
	}
	return p
}

// roundsByPosition has three vehicles with places for ten customers each, and 0 for the
// depot. The customers lie along three rays, so the best is one vehicle for each ray.
func roundsByPosition() (p *ir.Problem, optimum int64) {
	const vehicles, places, onRay = 3, 10, 7
	const nodes = 1 + vehicles*onRay
	p = problemOver(vehicles*places, ir.Range(0, nodes-1))
	post(p, &constraint.AllDifferent[*ir.Expr]{List: listOf(vehicles*places, ir.Var), Except: ir.Range(0, 0)})
	visits := func(i int) *ir.Expr { return ir.Apply(ir.OpNe, ir.Var(i), ir.Const(0)) }
	post(p, equal(sumOf(vehicles*places, visits), ir.Const(nodes-1)))
	distances := listOf(nodes*nodes, func(i int) *ir.Expr {
		a, b := i/nodes, i%nodes
		depthA, depthB := (a+vehicles-1)/vehicles, (b+vehicles-1)/vehicles
		if a%vehicles == b%vehicles {
			return ir.Const(int64(math.Abs(float64(depthA - depthB))))
		}
		return ir.Const(int64(depthA + depthB))
	})
	cost := ir.Apply(ir.OpAdd)
	leg := func(from, to *ir.Expr) {
		cost.Args = append(cost.Args, ir.Element(distances, ir.Apply(ir.OpAdd, times(nodes, from), to), 0))
	}
	for first := 0; first < vehicles*places; first += places {
		leg(ir.Const(0), ir.Var(first))
		for i := first + 1; i < first+places; i++ {
			leg(ir.Var(i-1), ir.Var(i))
		}
		leg(ir.Var(first+places-1), ir.Const(0))
	}
	p.Objectives = []ir.Objective{{Expr: cost}}
	return p, 2 * vehicles * onRay
}

func TestChainsAreWhereNeighboursAreLinked(t *testing.T) {
	rounds, _ := roundsByPosition()
	everyPair := problemOver(8, ir.Range(0, 7))
	post(everyPair, &constraint.AllDifferent[*ir.Expr]{List: listOf(8, ir.Var)})
	for i := range 8 {
		for j := range i {
			post(everyPair, ir.Apply(ir.OpNe, ir.Apply(ir.OpDist, ir.Var(i), ir.Var(j)), ir.Const(int64(i-j))))
		}
	}
	for p, length := range map[*ir.Problem]int{knightsPath(5): 25, rounds: 10, everyPair: 0} {
		s, _ := newUnliftedSearch(t, p)
		for _, leaf := range s.leaves {
			if len(s.chains[leaf]) != length {
				t.Fatalf("a chain of %d leaves, want %d", len(s.chains[leaf]), length)
			}
		}
	}
}

func TestStretchesSolveToursByPosition(t *testing.T) {
	rounds, shortest := roundsByPosition()
	for p, optimum := range map[*ir.Problem]int64{knightsPath(10): 0, rounds: shortest} {
		s, b := newUnliftedSearch(t, p)
		if !reach(s, optimum, 100_000_000) || b.best.Cost != optimum {
			t.Errorf("%d violations and the bound %d, want the cost %d", s.Violations(), s.bound, optimum)
		}
	}
}
