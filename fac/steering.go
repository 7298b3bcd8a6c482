package fac

import (
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// steering is the brancher of the hybrid and MAC phases. Each phase is one run of
// the same tree search, so they share its nogoods and root-level facts.
type steering struct {
	*branch.Brancher // that of the run
	solver           *solver
	weights          sharedWeights
	hybrid           *hybrid
	inHybrid, inMAC  *branch.Brancher
}

func newSteering(f *solver, frame *branch.Frame) *steering {
	s := &steering{solver: f, weights: sharedWeights{Weights: branch.NewWeights(frame, 1), search: f.search}}
	s.inMAC = branch.New(s.weights, strategy.Settings{
		branch.KeyValue: "random", branch.KeySave: "true",
		branch.KeyLastConflict: f.settings[branch.KeyLastConflict], branch.KeyFocus: f.settings[branch.KeyFocus],
	}, frame)
	if f.search != nil && f.settings.On(keyHybrid) {
		s.hybrid = newHybrid(s.weights)
		s.inHybrid = branch.New(s.hybrid, nil, frame)
	}
	s.Brancher = s.inMAC
	return s
}

func (s *steering) Restarted() int64 {
	if s.solver.phase == hybridPhase {
		s.Brancher = s.inHybrid
		s.inHybrid.Restarted()
	} else {
		s.Brancher = s.inMAC
		s.inMAC.Restarted()
		s.inMAC.Open(s.solver.opening())
	}
	return s.solver.cutoff()
}

// inheritWeights passes on what the local minima say of each constraint. All of
// them together count for as much as the conflicts of one phase.
func (s *steering) inheritWeights() {
	blame, total := s.solver.search.Blame, 0.0
	for _, minima := range blame {
		total += minima
	}
	scale := min(1, s.solver.maxConf/max(total, 1))
	for c, origin := range s.weights.Program.Origins {
		if origin >= 0 && blame[origin] > 0 {
			s.weights.Add(c, scale*blame[origin])
		}
	}
	s.weights.Engine.Charge(len(blame) + len(s.weights.Program.Origins))
	clear(blame)
}
