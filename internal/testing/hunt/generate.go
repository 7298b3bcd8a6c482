// Package hunt looks for wrong answers. It makes random problems that lean toward
// what breaks solvers, solves each in several ways, compares the answers with an
// oracle's, and shrinks a problem on which they differ. Only tests use it.
package hunt

import (
	"fmt"
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// generator makes one problem.
type generator struct {
	*rand.Rand
	p       *ir.Problem
	witness []int64 // an assignment that most constraints are chosen to accept
	pool    []int   // the variables that the next constraint may use
	far     int64   // the size of outlying values; 0 if there are none
	unit    int64   // if not 0, the scale of many constants
	remote  bool    // many domains lie wholly among the outliers
	tables  []*ir.Tuples
	made    []*ir.Expr // to be repeated, as shared subexpressions
}

func newGenerator(seed, family uint64) *generator {
	return &generator{Rand: rand.New(rand.NewPCG(seed, family)), p: &ir.Problem{}}
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) between(lo, hi int64) int64 { return lo + g.Int64N(hi-lo+1) }

// Small returns a problem that brute force can solve.
func Small(seed uint64) *ir.Problem {
	g := newGenerator(seed, 1)
	if g.oneIn(3) {
		g.far = oneOf(g.Rand, 70, 300, 5000, 40000, 40000, 1<<20, 1<<29, 1<<31, 1<<40, ir.Limit/8, ir.Limit/3, ir.Limit/2, ir.Limit)
		g.remote = g.oneIn(3)
	}
	for size, n := int64(1), 1+g.IntN(7); len(g.p.Vars) < n && size < 1000; {
		d := g.domain(size)
		g.declare(d, g.uniform(d))
		size *= d.Size()
	}
	for g.oneIn(3) {
		g.declareDependent()
	}
	for range oneOf(g.Rand, 1, 1, 1, 2, 2, 3, 4, 6) {
		g.require(g.accepting(func() ir.Body { return g.body(2) }, oneOf(g.Rand, 1, 20, 20, 20, 20)))
	}
	g.Shuffle(len(g.p.Constraints), func(i, j int) {
		g.p.Constraints[i], g.p.Constraints[j] = g.p.Constraints[j], g.p.Constraints[i]
	})
	for g.oneIn(3 + 5*len(g.p.Objectives)) {
		g.optimise(func() *ir.Expr { return g.integer(g.IntN(3)) })
	}
	if g.oneIn(200) {
		g.p.Vars[g.IntN(len(g.p.Vars))].Domain = nil
	}
	g.annotate()
	return g.p
}

func (g *generator) declare(d ir.Domain, witness int64) *ir.Expr {
	x := len(g.p.Vars)
	g.p.Vars = append(g.p.Vars, ir.Variable{Name: fmt.Sprint("x", x), Domain: d, Hidden: g.oneIn(12)})
	g.witness, g.pool = append(g.witness, witness), append(g.pool, x)
	return ir.Var(x)
}

func (g *generator) require(b ir.Body) {
	g.p.Constraints = append(g.p.Constraints, ir.Constraint{Body: b, Kind: fmt.Sprintf("%T", b)})
}

// domain is small unless the variables so far have few assignments.
func (g *generator) domain(assignments int64) ir.Domain {
	lo := oneOf[int64](g.Rand, 0, 0, 0, 0, 1, 1, -1, -2, -4, 2)
	switch kind := g.IntN(14); {
	case g.remote && g.oneIn(2):
		at := g.outlier()
		return ir.Range(max(at-g.between(1, 4), -ir.Limit), at)
	case kind < 3:
		return ir.Range(0, 1)
	case kind == 3:
		return ir.Range(lo, lo)
	case kind < 6:
		return g.set()
	case kind == 6 && assignments < 12:
		return ir.Range(lo*10, lo*10+oneOf[int64](g.Rand, 12, 20, 40, 70, 140, 300))
	case kind < 10 && g.far > 0:
		at := g.outlier()
		parts := []ir.Interval{{Lo: max(at-g.Int64N(3), -ir.Limit), Hi: at}}
		if !g.oneIn(3) {
			parts = append(parts, g.set()...)
		}
		return ir.Union(parts...)
	}
	return ir.Range(lo, lo+g.between(1, 5))
}

func (g *generator) outlier() int64 {
	return (g.far - g.Int64N(3)) * oneOf[int64](g.Rand, 1, 1, -1)
}

func (g *generator) value() int64 {
	switch {
	case g.far > 0 && g.oneIn(8):
		return g.outlier()
	case g.unit > 0 && g.oneIn(4):
		return g.between(-g.unit, 4*g.unit)
	case len(g.pool) > 0 && g.oneIn(3):
		return g.witness[oneOf(g.Rand, g.pool...)]
	}
	return oneOf[int64](g.Rand, -3, -2, -1, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 7)
}

func (g *generator) values(n int) []int64 { return collect.Times(n, g.value) }

func (g *generator) set() ir.Domain { return ir.DomainOf(g.values(1 + g.IntN(5))...) }

func (g *generator) maybeSet() ir.Domain {
	if g.oneIn(3) {
		return g.set()
	}
	return nil
}

// declareDependent adds a variable with a large domain, and a constraint that
// leaves it few values, in a form that bruteForce knows.
func (g *generator) declareDependent() {
	e := g.accepting(func() ir.Body { return g.integer(g.IntN(3)) }, 1).(*ir.Expr)
	v, _ := e.Eval(g.witness)
	reach := max(g.far, 20)
	x := g.declare(ir.Range(oneOf(g.Rand, min(v, 0), min(v, -reach)), max(v, reach)), v)
	switch near := ir.In(ir.Apply(ir.OpSub, x, e), ir.DomainOf(0, g.between(-2, 2))); {
	case g.oneIn(4):
		g.require(ir.In(x, ir.DomainOf(v, g.value(), g.value())))
	case g.oneIn(4) && g.safe(near):
		g.require(near)
	default:
		g.require(ir.Apply(ir.OpEq, x, e))
	}
}

func (g *generator) safe(b ir.Body) bool {
	return (&ir.Problem{Vars: g.p.Vars, Constraints: []ir.Constraint{{Body: b}}}).Validate() == nil
}

// accepting draws bodies that cannot overflow, until one accepts the witness or
// the tries are spent.
func (g *generator) accepting(draw func() ir.Body, tries int) ir.Body {
	for {
		if b := draw(); g.safe(b) {
			if tries--; tries == 0 || b.Holds(g.witness) {
				return b
			}
		}
	}
}

func (g *generator) optimise(draw func() *ir.Expr) {
	e := g.accepting(func() ir.Body { return draw() }, 1).(*ir.Expr)
	g.p.Objectives = append(g.p.Objectives, ir.Objective{Expr: e, Maximize: g.oneIn(2)})
}

// annotate adds advice, none of which may change an answer.
func (g *generator) annotate() {
	some := func() []int { return g.Perm(len(g.p.Vars))[:g.IntN(len(g.p.Vars)+1)] }
	for g.oneIn(4) {
		g.p.Search = append(g.p.Search, ir.Phase{
			Vars:        some(),
			VarChoice:   oneOf(g.Rand, "input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence", "most_constrained", "max_regret", "dom_w_deg"),
			ValueChoice: "indomain_" + oneOf(g.Rand, "min", "max", "median", "middle", "random", "split", "reverse_split", "interval"),
		})
	}
	if g.oneIn(2) {
		g.p.Restart = ir.Restart{Kind: oneOf(g.Rand, "linear", "luby", "geometric"), Scale: 1, Base: 1.2}
	}
	if g.oneIn(8) {
		g.p.Decisions = some()
	}
	if g.oneIn(5) {
		for _, x := range some() {
			g.p.Hint = append(g.p.Hint, ir.Assignment{Var: x, Value: oneOf(g.Rand, g.witness[x], g.value())})
		}
	}
}
