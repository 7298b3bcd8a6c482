package cluster

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/race"
)

// Each test stores what a power cut may leave on a server that does not sync.

func (s *site) settle(j *job, name string, o outcome) {
	must(j.swap(s.Context(), j.bucket, partKeys+name, seal(o), 0))
}

func TestALostSolutionGivesNoVerdict(t *testing.T) {
	s := newSite(t)
	j, _ := s.submit(t.Context(), "cut", golomb(4, false), race.Config{})
	s.settle(j, rootPart, outcome{Below: new(int64(6))})
	s.addProver(j)
	_, err := s.solve("cut", golomb(4, false), race.Config{})
	wantError(t, err, "were lost")
}

func TestTheOutcomeOfAnotherSplitGivesNoCount(t *testing.T) {
	below := func(v int64) cube { return cube{{Var: 0, Op: engine.OpLE, Value: v}} }
	s := newSite(t)
	config := race.Config{All: true}
	j, _ := s.submit(t.Context(), "cut", queens(6), config)
	s.settle(j, rootPart, outcome{Children: []cube{below(5)}})
	s.settle(j, "0-0", outcome{Count: 1, Part: part{Cube: below(1)}.digest()})
	s.addWorker(1)
	s.awaitLog("cannot be finished")
	_, err := s.solve("cut", queens(6), config)
	wantError(t, err, "were lost")
}
