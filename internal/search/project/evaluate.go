package project

import "github.com/regatta-solver/regatta/internal/search/local"

// trust keeps track of whether the search's own scores are the judge's.
type trust struct {
	judge *local.Judge
	// judging says that they have differed lately, so that the judge sees every schedule that matters.
	judging bool
	agreed  int // verdicts in a row
	// offset is what the judge last added to a cost, and leastOffset the least, if it has been consulted.
	offset, leastOffset int64
	consulted           bool
}

// evaluate gives a schedule its score, and notes a record. It may be rough about one that is no match for a rival.
func (s *search) evaluate(candidate *schedule, rival local.Score) {
	s.rate(candidate)
	s.work += int64(len(s.activities)/3 + 6*len(s.charged) + len(s.loose))
	optimistic := local.Score{Cost: candidate.Cost + s.leastOffset}
	switch {
	case !s.judging:
		candidate.Cost += s.offset
	case candidate.Violation > 0:
		candidate.Score = local.Score{Violation: candidate.Violation * ownViolation, Cost: optimistic.Cost}
	case rival.Beats(optimistic) && s.random.IntN(judgedOneIn) > 0:
		candidate.Score = optimistic
		return
	default:
		s.consult(candidate)
	}
	if candidate.Beats(s.best.Score) {
		s.best.become(candidate)
	}
}

// consult replaces the own score of a schedule that breaks no known rule by the judge's.
func (s *search) consult(candidate *schedule) {
	for i, a := range s.activities {
		a.Assign(int(candidate.modes[i]), candidate.starts[i], s.judge.Set)
	}
	for r, slots := range candidate.slots {
		if n := s.Renewables[r].Neighbours; n != nil {
			n.Assign(slots, s.judge.Set)
		}
	}
	verdict := s.judge.RepairInRounds(int64(leastRepair + repairPerActivity*len(s.activities)))
	s.judge.Keep()
	offset := verdict.Cost - candidate.Cost
	s.agreed++
	if verdict.Violation > 0 || s.consulted && offset != s.offset {
		s.agreed, s.judging = 0, true
	}
	if verdict.Violation == 0 && (!s.consulted || offset < s.leastOffset) {
		s.leastOffset = offset
	}
	s.judging = s.judging && s.agreed < trustAfter
	s.offset, s.consulted = offset, s.consulted || verdict.Violation == 0
	candidate.Score = verdict
}

// reweigh raises the weights of the rules that the best schedule breaks, to lead the search away from it.
func (s *search) reweigh() {
	s.rate(s.best)
	if s.best.Violation > 0 {
		s.best.Violation *= ownViolation
		return
	}
	s.consult(s.best)
	s.judge.Reweigh()
	s.best.Violation = s.judge.Score().Violation
	s.genetic.forget()
	s.annealer.forget()
}

// offer submits the best schedule, if that is a record. That takes a small part of the time at most.
func (s *search) offer() {
	if s.best.Violation > 0 || !s.best.Beats(s.offered) {
		return
	}
	begun, expected := s.spent(), s.best.Score
	s.rate(s.best)
	s.consult(s.best)
	if s.best.Violation == 0 && s.best.Beats(s.offered) {
		if s.judge.Submit() {
			s.offered, s.barren = s.best.Score, 0
		} else {
			s.best.Violation = ownViolation
		}
	}
	if s.best.Score != expected {
		s.genetic.forget()
		s.annealer.forget()
	}
	s.nextOffer = s.spent() + offerPause*(s.spent()-begun)
}
