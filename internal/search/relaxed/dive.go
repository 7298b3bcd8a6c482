package relaxed

import "math"

// diving rounds the relaxed solution one column at a time, and gives up after a few conflicts.
type diving struct {
	*phased
	attempts, successes int
	work                int64
	rule                rule
}

func (d *diving) begin() {
	rules := [...]rule{byLargestFraction, byCheapestRounding, bySurestRounding}
	d.rule, d.learner.Conflicts, d.found = rules[d.attempts%len(rules)], diveConflicts, false
	d.attempts++
}

func (d *diving) run(deadline int64) outcome {
	start := d.e.Work()
	result := d.descend(d.rule, deadline)
	d.work += d.e.Work() - start
	if result == ended && d.found {
		d.successes++
		d.foundAt = d.e.Work()
	}
	return result
}

// share falls as attempts fail.
func (d *diving) share() float64 {
	attempts := max(float64(d.attempts), float64(d.work)/attemptWork)
	yield := leastYield + min(1, freeAttempts*float64(1+d.successes)/(freeAttempts+attempts))
	return yield * d.findingShare() / 2
}

func (s *searcher) forDive(r rule) branch {
	best, direction, greatest := s.fractional[0], up, math.Inf(-1)
	for _, col := range s.fractional {
		score, toward := s.diveScore(r, col)
		score *= math.Sqrt(float64(1 + s.lp.Degree(col))) // a column in many rows decides others
		score *= 1 + diveNoise*s.env.Rand.Float64()
		if score > greatest {
			best, direction, greatest = col, toward, score
		}
	}
	return s.rounding(best, direction)
}

// diveScore puts columns with two values before wider ones, which those often decide.
func (s *searcher) diveScore(r rule, col int32) (score float64, direction int) {
	fraction := s.lp.Fraction(col)
	score, direction = fraction, up
	switch r {
	case bySurestRounding:
		if fraction < 0.5 {
			score, direction = 1-fraction, down
		}
	case byCheapestRounding:
		id, least := s.lp.Columns()[col].ID, leastRise*s.costs.typical()
		score = fraction * (s.costs.rate(id, down) + least) / ((1 - fraction) * (s.costs.rate(id, up) + least))
		if score < 1 {
			score, direction = 1/score, down
		}
	}
	if s.lp.Wide(col) {
		score *= widePenalty
	}
	return score, direction
}
