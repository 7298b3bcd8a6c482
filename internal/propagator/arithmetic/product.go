package arithmetic

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Product adds: x * y = result. The product of any two bounds must fit ir.Limit.
func Product(net *engine.Network, x, y, result engine.Var) {
	net.Add(&product{x, y, result})
}

// product reasons on bounds in O(1). While a factor's sign is open it uses
// interval arithmetic; after that, the rules for factors that are not negative.
type product struct{ x, y, result engine.Var }

func (p *product) Subscribe(s *engine.Subscriber) {
	s.Wake(engine.BoundsMoved, p.x, p.y, p.result)
	s.Cost(12)
}

func (p *product) Propagate(e *engine.Store) bool {
	x, y := propagator.View{Var: p.x, Negated: e.Min(p.x) < 0}, propagator.View{Var: p.y, Negated: e.Min(p.y) < 0}
	if x.Min(e) < 0 || y.Min(e) < 0 {
		return p.mixed(e) && p.divide(e, p.x, p.y) && p.divide(e, p.y, p.x)
	}
	z := propagator.View{Var: p.result, Negated: x.Negated != y.Negated}
	const ge, le = engine.OpGE, engine.OpLE
	if lo := x.Min(e) * y.Min(e); lo > z.Min(e) && !z.SetMin(e, lo, e.Citing(x.Lit(ge, x.Min(e)), y.Lit(ge, y.Min(e)))) {
		return false
	}
	if hi := x.Max(e) * y.Max(e); hi < z.Max(e) &&
		!z.SetMax(e, hi, e.Citing(x.Lit(ge, 0), y.Lit(ge, 0), x.Lit(le, x.Max(e)), y.Lit(le, y.Max(e)))) {
		return false
	}
	if p.x == p.y {
		return productRoot(e, x, z)
	}
	return productFactor(e, x, y, z) && productFactor(e, y, x, z)
}

// productFactor bounds x by z / y, where none is negative.
func productFactor(e *engine.Store, x, y, z propagator.View) bool {
	const ge, le = engine.OpGE, engine.OpLE
	if least, most := y.Min(e), z.Max(e); least > 0 && x.Max(e)*least > most {
		hi := most / least
		if !x.SetMax(e, hi, e.Citing(y.Lit(ge, least), z.Lit(le, (hi+1)*least-1))) {
			return false
		}
	}
	if most, least := y.Max(e), z.Min(e); most > 0 && x.Min(e)*most < least {
		lo := (least + most - 1) / most
		return x.SetMin(e, lo, e.Citing(y.Lit(ge, 0), y.Lit(le, most), z.Lit(ge, (lo-1)*most+1)))
	}
	return true
}

// productRoot bounds x by the square root of z, where neither is negative.
func productRoot(e *engine.Store, x, z propagator.View) bool {
	const ge, le = engine.OpGE, engine.OpLE
	if hi := floorRoot(z.Max(e)); hi < x.Max(e) && !x.SetMax(e, hi, e.Citing(z.Lit(le, (hi+1)*(hi+1)-1))) {
		return false
	}
	if z.Min(e) <= x.Min(e)*x.Min(e) {
		return true
	}
	below := floorRoot(z.Min(e) - 1)
	return x.SetMin(e, below+1, e.Citing(x.Lit(ge, 0), z.Lit(ge, below*below+1)))
}

func floorRoot(v int64) int64 {
	root := int64(math.Sqrt(float64(v))) + 1
	for root*root > v {
		root--
	}
	return root
}

func (p *product) mixed(e *engine.Store) bool {
	a, b := e.Min(p.x)*e.Min(p.y), e.Min(p.x)*e.Max(p.y)
	c, d := e.Max(p.x)*e.Min(p.y), e.Max(p.x)*e.Max(p.y)
	lo := min(a, b, c, d)
	if p.x == p.y {
		lo = 0
	}
	if !e.SetMin(p.result, lo, e.Because(0)) || !e.SetMax(p.result, max(a, b, c, d), e.Because(0)) {
		return false
	}
	if p.x != p.y {
		return true
	}
	root := floorRoot(e.Max(p.result))
	return e.SetMin(p.x, -root, e.Because(0)) && e.SetMax(p.x, root, e.Because(0))
}

// divide bounds x by result / y when y keeps clear of 0.
func (p *product) divide(e *engine.Store, x, y engine.Var) bool {
	if e.Min(y) <= 0 && e.Max(y) >= 0 {
		return true
	}
	a, b := e.Min(p.result)/e.Min(y), e.Min(p.result)/e.Max(y)
	c, d := e.Max(p.result)/e.Min(y), e.Max(p.result)/e.Max(y)
	return e.SetMin(x, min(a, b, c, d), e.Because(0)) && e.SetMax(x, max(a, b, c, d), e.Because(0))
}

func (p *product) Explain(past *engine.Past, _ engine.Lit, _ int32) {
	past.CiteBounds(p.x)
	past.CiteBounds(p.y)
	past.CiteBounds(p.result)
}
