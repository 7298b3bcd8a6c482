package minizinc

import (
	"fmt"
	"time"

	"github.com/regatta-solver/regatta/internal/race"
)

// standingInterval spaces the reports of a bound that moves in many small steps.
const standingInterval = 100 * time.Millisecond

// standing is the objective and its bound during a run.
type standing struct {
	now       race.Progress
	printed   string
	printedAt time.Time
}

// block is one group of statistics.
type block []byte

func (b *block) add(format string, args ...any) {
	*b = append(*b, "%%%mzn-stat: "...)
	*b = fmt.Appendf(*b, format+"\n", args...)
}

func (b *block) end() []byte { return append(*b, "%%%mzn-stat-end\n"...) }

// objectiveStatistics returns the objective, the bound and the gap, where known.
func (t *transcript) objectiveStatistics(p race.Progress) block {
	var b block
	if !t.optimizing {
		return b
	}
	if p.Best != nil {
		b.add("objective=%s", t.model.Problem.FormatObjective(p.Best.Objective))
	}
	if p.HasBound {
		b.add("objectiveBound=%s", t.model.Problem.FormatObjective(p.Bound))
	}
	if p.Best != nil && p.HasBound {
		b.add("relativeGap=%.6g", race.Gap(p.Best.Objective, p.Bound))
	}
	return b
}

// progressed prints the objective and the bound if either has moved, and
// reports whether the race should go on.
func (t *transcript) progressed(p race.Progress) bool {
	s := &t.standing
	s.now = p
	if time.Since(s.printedAt) >= standingInterval && string(t.objectiveStatistics(p)) != s.printed {
		t.printStanding()
	}
	return t.writeErr == nil
}

func (t *transcript) printStanding() {
	s := &t.standing
	b := t.objectiveStatistics(s.now)
	s.printed, s.printedAt = string(b), time.Now()
	b.add("solveTime=%.3f", t.solveTime().Seconds())
	t.write(b.end())
}

func (t *transcript) solveTime() time.Duration { return time.Since(t.start) - t.readTime }

func (t *transcript) printStatistics(result *race.Result) {
	b := t.objectiveStatistics(result.Progress)
	solutions := result.Solutions
	if t.seen != nil {
		solutions = t.printed
	}
	b.add("nSolutions=%d", solutions)
	b.add("nodes=%d", result.Decisions+1) // the root is a node too
	b.add("failures=%d", result.Conflicts)
	b.add("variables=%d", len(t.model.Problem.Vars))
	b.add("initTime=%.3f", t.readTime.Seconds())
	b.add("solveTime=%.3f", t.solveTime().Seconds())
	if result.Winner != "" {
		b.add("winner=%q", result.Winner)
	}
	t.write(b.end())
}
