package branch

import (
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Never is the cutoff of a run that is not to be cut off.
const Never int64 = 1 << 62

const (
	firstCutoff           = 5
	firstOptimisingCutoff = 50
	growth                = 1.05
	runsPerRound          = 90
	lubyUnit              = 100
)

// schedule gives each run its number of conflicts.
type schedule struct {
	ir.Restart
	// inRounds has the growth start again every runsPerRound runs, from twice as
	// high so that cutoffs have no limit, and from the bottom on a better solution.
	inRounds bool
	runs     int64
}

func newSchedule(settings strategy.Settings, p *ir.Problem) schedule {
	switch name := settings[KeyRestart]; name {
	case "geometric":
		if cutoff := settings.Int(KeyCutoff); cutoff > 0 {
			// It must grow, or the search would not be complete.
			base := 1 + float64(max(settings.Int(KeyGrowth), 1))/100
			return schedule{Restart: ir.Restart{Kind: name, Scale: int64(cutoff), Base: base}}
		}
		s := schedule{Restart: ir.Restart{Kind: name, Scale: firstCutoff, Base: growth}, inRounds: true}
		if len(p.Objectives) > 0 {
			s.Scale = firstOptimisingCutoff
		}
		return s
	case "luby":
		return schedule{Restart: ir.Restart{Kind: name, Scale: lubyUnit}}
	case "annotated":
		return schedule{Restart: p.Restart}
	}
	return schedule{}
}

func (s *schedule) next(improved bool) int64 {
	if improved && s.inRounds {
		s.runs = 0
	}
	run, factor := s.runs, 1.0
	s.runs++
	switch s.Kind {
	case "constant":
	case "linear":
		factor = float64(run + 1)
	case "luby":
		factor = float64(strategy.Luby(uint64(run + 1)))
	case "geometric":
		if s.inRounds {
			factor, run = math.Exp2(float64(run/runsPerRound)), run%runsPerRound
		}
		factor *= math.Pow(s.Base, float64(run))
	default:
		return Never
	}
	return int64(max(1, min(factor*float64(s.Scale), float64(Never))))
}
