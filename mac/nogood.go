package mac

import "github.com/regatta-solver/regatta/internal/search/strategy"

const (
	longestNogood = 64 // longer ones seldom prune
	keptNogoods   = 1500
	receivedSize  = 2
)

// restart returns to the root and records, for each refutation on the path, that
// the decisions above it rule its literal out (Lecoutre et al., IJCAI 2007).
func (s *search) restart() strategy.Status {
	s.e.Backtrack(0)
	s.env.Stats.Restarts++
	path := s.path
	s.path, s.depth, s.running, s.clause = s.path[:0], 0, false, s.clause[:0]
	for _, b := range path {
		s.clause = append(s.clause, b.lit.Not())
		if len(s.clause) > longestNogood {
			break
		}
		if !b.refuted {
			continue
		}
		s.env.Publish(s.program, s.clause, len(s.clause))
		if !s.e.AddClause(s.clause, len(s.clause)) {
			return strategy.Failed(s.e)
		}
		s.clause = s.clause[:len(s.clause)-1]
	}
	if !s.e.Propagate() {
		return strategy.Failed(s.e)
	}
	return strategy.Paused
}
