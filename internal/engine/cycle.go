package engine

import (
	"math/big"
	"slices"
)

// move is a push that moved its bound in a simulation, and the move that it followed.
type move struct{ push, cause int32 }

// drivingChain propagates the pushes alone for about so many steps. It returns
// those that led to the last move, the latest first.
func (q *Inequalities) drivingChain(steps int) []push {
	moved := make([]int64, 2*len(q.vars))
	lastMove := slices.Repeat([]int32{-1}, len(moved))
	var moves []move
	for changed, crossed := true, false; changed && !crossed && steps > 0; steps -= len(q.pushes) {
		changed = false
		q.e.work += int64(len(q.pushes))
		for i := 0; i < len(q.pushes) && !crossed; i++ {
			p := &q.pushes[i]
			need := p.fromScale*moved[p.from] + p.lead
			if need <= p.toScale*moved[p.to] {
				continue
			}
			moves = append(moves, move{int32(i), lastMove[p.from]})
			moved[p.to], lastMove[p.to] = (need-1)/p.toScale+1, int32(len(moves)-1)
			changed, crossed = true, moved[p.to] > q.span(p.to)
		}
	}
	var chain []push
	for at := int32(len(moves)) - 1; at >= 0; at = moves[at].cause {
		chain = append(chain, q.pushes[moves[at].push])
	}
	return chain
}

// shortcut finds a cycle in a chain, and returns it with the bound that going round
// it for ever would reach. That is False if there is no end.
func (q *Inequalities) shortcut(chain []push) (cycle []push, limit Lit) {
	sources := make([]int, 2*len(q.vars))
	for _, p := range chain {
		sources[p.from]++
	}
	for starts := 0; len(chain) > 0 && starts < cycleStarts; chain = chain[1:] {
		if sources[chain[0].to] > 0 {
			starts++
			if cycle, limit = q.closeCycle(chain); cycle != nil {
				return cycle, limit
			}
		}
		sources[chain[0].from]--
	}
	return nil, True()
}

// closeCycle composes the pushes of a chain until they lead back to its first bound.
func (q *Inequalities) closeCycle(chain []push) (cycle []push, limit Lit) {
	bound, laps := chain[0].to, 0
	sum := composedPush{big.NewInt(1), big.NewInt(1), new(big.Int)}
	for i := 0; i < len(chain) && laps < cycleLaps && sum.bits() < cycleBits; i++ {
		q.e.work += 32
		sum.follow(chain[i])
		if chain[i].from != bound {
			continue
		}
		laps++
		if limit = q.limitOf(bound, sum); limit != True() {
			return chain[:i+1], limit
		}
	}
	return nil, True()
}

// limitOf reads a push from a bound to itself. It returns True if that moves nothing.
func (q *Inequalities) limitOf(bound int32, sum composedPush) Lit {
	if sum.lead.Sign() <= 0 {
		return True()
	}
	x, damping := Signed{q.vars[bound/2], Op(bound&1) == OpLE}, new(big.Int).Sub(sum.toScale, sum.fromScale)
	if damping.Sign() == 0 {
		return False()
	}
	if damping.Sign() < 0 {
		// Each lap pushes further than the last, so only values behind the bound are safe.
		return x.atLeast(q.e.least(x)).Not()
	}
	steps := q.span(bound) + 1
	if exact := divideUp(sum.lead, damping); exact.IsInt64() {
		steps = min(steps, exact.Int64())
	}
	return x.atLeast(q.e.least(x) + steps)
}

// composedPush is a push along a chain, whose scales multiply.
type composedPush struct{ toScale, fromScale, lead *big.Int }

func (c composedPush) bits() int { return max(c.toScale.BitLen(), c.fromScale.BitLen()) }

// follow goes back over the push that moves the present source. Dividing by the
// common factor rounds the lead up, which is how x = 2y, x = 2z + 1 is refuted.
func (c composedPush) follow(p push) {
	scale := big.NewInt(p.toScale)
	c.lead.Add(c.lead.Mul(c.lead, scale), new(big.Int).Mul(c.fromScale, big.NewInt(p.lead)))
	c.toScale.Mul(c.toScale, scale)
	c.fromScale.Mul(c.fromScale, big.NewInt(p.fromScale))
	common := new(big.Int).GCD(nil, nil, c.toScale, c.fromScale)
	c.toScale.Quo(c.toScale, common)
	c.fromScale.Quo(c.fromScale, common)
	c.lead.Set(divideUp(c.lead, common))
}

// divideUp rounds a/b up, for a positive b.
func divideUp(a, b *big.Int) *big.Int {
	quotient := new(big.Int).Neg(a)
	return quotient.Neg(quotient.Div(quotient, b))
}
