package arithmetic

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Evaluation adds: result = a op b, for ir.OpDiv, ir.OpMod or ir.OpPow. It must
// not overflow.
func Evaluation(net *engine.Network, op ir.Op, a, b, result engine.Var) {
	net.Add(&evaluation{op, a, b, result})
}

// evaluation sets the result once both operands are assigned. It serves only the
// domains too large for a table or a product.
type evaluation struct {
	op           ir.Op
	a, b, result engine.Var
}

func (p *evaluation) Subscribe(s *engine.Subscriber) {
	s.Wake(engine.Assigned, p.a, p.b)
	s.Mention(p.result)
}

func (p *evaluation) Propagate(e *engine.Store) bool {
	if !e.Fixed(p.a) || !e.Fixed(p.b) {
		return true
	}
	a, b := e.Min(p.a), e.Min(p.b)
	why := e.Citing(engine.EQ(p.a, a), engine.EQ(p.b, b))
	switch {
	case p.op == ir.OpPow && (a != 0 || b >= 0):
		return e.Fix(p.result, evaluationPower(a, b), why)
	case p.op == ir.OpPow || b == 0:
		return e.Fail(why)
	case p.op == ir.OpDiv:
		return e.Fix(p.result, a/b, why)
	}
	return e.Fix(p.result, a%b, why)
}

func evaluationPower(base, exponent int64) int64 {
	if exponent < 0 {
		base, exponent = 1/base, -exponent
	}
	value := int64(1)
	for ; exponent > 0; exponent, base = exponent/2, base*base {
		if exponent%2 == 1 {
			value *= base
		}
	}
	return value
}
