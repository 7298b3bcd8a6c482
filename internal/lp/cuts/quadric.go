package cuts

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// mostFactors keeps a cut, which has a term for each pair, short.
const mostFactors = 12

// signed is a factor that is added or subtracted.
type signed struct {
	factor int32
	sign   int64
}

// candidate is a factor that has a gate with each member of a sum.
type candidate struct {
	factor int32
	cross  float64 // twice its product with the sum, at the point
}

// Quadrics offers Padberg's clique and triangle cuts. An integer sum L of factors never
// lies between t and t+1, so (L-t)(L-t-1) >= 0, and the gates make that linear. It grows
// a sum from each factor in turn.
func (s *Separator) Quadrics(q *relax.Quadric, first int, deadline int64) {
	gateWith := slices.Repeat([]int32{noGate}, len(q.Factors))
	for i := 0; i < len(q.Factors) && s.Work < deadline; i++ {
		seed := int32((first + i) % len(q.Factors))
		if !fractional(q.Factors[seed].At(s.values)) {
			continue
		}
		if members, t := s.growSum(q, seed, first+i, gateWith); members != nil {
			s.offerQuadric(q, members, t)
		}
	}
}

const noGate = -1

// shortfall returns the least of (L-t)(L-t-1) over t, given L and its square.
func shortfall(sum, square float64) float64 {
	t := math.Floor(sum)
	return square - (2*t+1)*sum + t*(t+1)
}

// growSum returns the sum that is most violated for its length, or nil. The turn breaks ties.
func (s *Separator) growSum(q *relax.Quadric, seed int32, turn int, gateWith []int32) (best []signed, t int64) {
	var candidates []candidate
	touching := q.Touching[seed]
	for i := range touching {
		g := &q.Gates[touching[(turn+i)%len(touching)]]
		if other := g.Other(seed); fractional(q.Factors[other].At(s.values)) {
			candidates = append(candidates, candidate{other, s.twiceProduct(q, g)})
		}
	}
	s.Work += 4 * int64(len(touching))
	members, sum := []signed{{seed, 1}}, q.Factors[seed].At(s.values)
	square, deepest := sum, -leastFraction/mostFactors
	for len(candidates) > 0 && len(members) < mostFactors {
		var next signed
		nextSum, nextSquare, least := 0.0, 0.0, math.Inf(1)
		for _, c := range candidates {
			value := q.Factors[c.factor].At(s.values)
			for _, sign := range [...]float64{1, -1} {
				newSum, newSquare := sum+sign*value, square+value+sign*c.cross
				if short := shortfall(newSum, newSquare); short < least-tolerance {
					next, nextSum, nextSquare, least = signed{c.factor, int64(sign)}, newSum, newSquare, short
				}
			}
		}
		if next.sign == 0 {
			break
		}
		members, sum, square = append(members, next), nextSum, nextSquare
		if depth := least / float64(len(members)); depth < deepest {
			best, t, deepest = members, int64(math.Floor(sum)), depth-tolerance
		}
		candidates = s.alsoTiedTo(q, next, candidates, gateWith)
	}
	return best, t
}

// alsoTiedTo keeps the candidates that have a gate with a new member.
func (s *Separator) alsoTiedTo(q *relax.Quadric, member signed, candidates []candidate, gateWith []int32) []candidate {
	touching := q.Touching[member.factor]
	for _, gate := range touching {
		gateWith[q.Gates[gate].Other(member.factor)] = gate
	}
	s.Work += int64(2*len(touching) + 12*len(candidates))
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return gateWith[c.factor] == noGate })
	for i, c := range candidates {
		candidates[i].cross += float64(member.sign) * s.twiceProduct(q, &q.Gates[gateWith[c.factor]])
	}
	for _, gate := range touching {
		gateWith[q.Gates[gate].Other(member.factor)] = noGate
	}
	return candidates
}

func (s *Separator) twiceProduct(q *relax.Quadric, g *relax.Gate) float64 {
	product := g.Rest.At(s.values)
	for i, factor := range g.Factors {
		product += float64(g.Weights[i]) * q.Factors[factor].At(s.values)
	}
	return product
}

func (s *Separator) offerQuadric(q *relax.Quadric, members []signed, t int64) {
	var x exact.Expression
	for i, m := range members {
		x.Plus(1-(2*t+1)*m.sign, q.Factors[m.factor])
		for _, gate := range q.Touching[m.factor] {
			g := &q.Gates[gate]
			at := slices.IndexFunc(members[:i], func(earlier signed) bool { return earlier.factor == g.Other(m.factor) })
			if at < 0 {
				continue
			}
			sign := m.sign * members[at].sign
			x.Plus(sign, g.Rest).Plus(sign*g.Weights[0], q.Factors[g.Factors[0]]).Plus(sign*g.Weights[1], q.Factors[g.Factors[1]])
		}
		s.Work += int64(len(q.Touching[m.factor]) * (1 + i))
	}
	s.offer(x.AtLeast(-t * (t + 1)))
}
