package cuts

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// Cliques grows, from each fractional setting, a set of settings that exclude each
// other, the truest first. At most one of them holds.
func (s *Separator) Cliques(deadline int64) {
	marked, covered := make([]bool, len(s.Implications)), make([]bool, len(s.Implications))
	s.Work += int64(len(s.Implications))
	for i := 0; i < len(s.Implications) && s.Work < deadline; i++ {
		seed := Setting(i)
		if len(s.Implications[seed].Excluded) == 0 || covered[seed] || !fractional(s.truth(seed)) {
			continue
		}
		var count exact.Expression
		for _, member := range s.growClique(seed, marked) {
			covered[member] = true
			count.Plus(1, member.truth())
		}
		s.offer(count.AtMost(1))
	}
}

func (s *Separator) truth(setting Setting) float64 {
	if setting&1 == 1 {
		return s.values[setting/2]
	}
	return 1 - s.values[setting/2]
}

// growClique returns nil as soon as the clique cannot come to be violated.
func (s *Separator) growClique(seed Setting, marked []bool) []Setting {
	clique, weight := []Setting{seed}, s.truth(seed)
	candidates := slices.Clone(s.Implications[seed].Excluded)
	for len(candidates) > 0 {
		reachable := weight
		for _, c := range candidates {
			reachable += s.truth(c)
		}
		if reachable < 1+leastFraction {
			return nil
		}
		next := slices.MaxFunc(candidates, func(a, b Setting) int { return cmp.Compare(s.truth(a), s.truth(b)) })
		clique, weight = append(clique, next), weight+s.truth(next)
		excluded := s.Implications[next].Excluded
		s.Work += int64(4*len(candidates) + 2*len(excluded))
		for _, c := range excluded {
			marked[c] = true
		}
		candidates = slices.DeleteFunc(candidates, func(c Setting) bool { return !marked[c] || c == next })
		for _, c := range excluded {
			marked[c] = false
		}
	}
	if weight < 1+leastFraction {
		return nil
	}
	return clique
}
