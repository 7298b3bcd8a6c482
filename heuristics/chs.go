package heuristics

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// CHS is chs: conflict history over domain size.
func CHS() Ordering { return define("chs", "conflict history over domain size", newCHS, nil) }

const (
	chsFirstStep   = 0.4
	chsRestartStep = 0.1
	chsLeastStep   = 0.06
	chsStepDecline = 1e-6
	chsAgeing      = 0.995
	chsDelta       = 1e-4
)

// chs is conflict-history search. A constraint's score is a moving average of
// 1 / (conflicts since its last + 1), taken at each of its conflicts.
type chs struct {
	*branch.Weights
	step, conflicts float64
	history         []struct{ score, lastConflict float64 }
	scored          []int // the constraints that have failed
}

func newCHS(f *branch.Frame, _ strategy.Settings) branch.Ordering {
	history := make([]struct{ score, lastConflict float64 }, f.Program.Net.Constraints())
	return &chs{Weights: branch.NewWeights(f, 0), step: chsFirstStep, history: history}
}

func (h *chs) Rank(vars []engine.Var, top *branch.Top) { h.RankDegrees(vars, top, chsDelta, true) }

func (h *chs) Propagated(step strategy.Step) {
	c := h.Engine.Culprit()
	if !step.Failed || c < 0 {
		return
	}
	past := &h.history[c]
	if past.lastConflict == 0 {
		h.scored = append(h.scored, c)
	}
	reward := 1 / (h.conflicts - past.lastConflict + 1)
	h.set(c, (1-h.step)*past.score+h.step*reward)
	h.conflicts++
	past.lastConflict = h.conflicts
	h.step = max(chsLeastStep, h.step-chsStepDecline)
}

func (h *chs) set(c int, score float64) {
	h.Add(c, score-h.history[c].score)
	h.history[c].score = score
}

func (h *chs) Restarted(forget bool) {
	if h.conflicts > 0 {
		h.step = chsRestartStep
	}
	if forget {
		h.Reset()
		clear(h.history)
		h.scored, h.conflicts = h.scored[:0], 0
	}
	for _, c := range h.scored {
		h.set(c, h.history[c].score*math.Pow(chsAgeing, h.conflicts-h.history[c].lastConflict))
	}
	h.Engine.Charge(20 * len(h.scored))
}
