package project

import (
	"github.com/regatta-solver/regatta/internal/search/local"
)

// referee keeps track of whether the search's own scores are the judge's.
type referee struct {
	judge *local.Judge
	// judging says that they have differed lately, so that the judge sees every schedule that matters.
	judging bool
	agreed  int // verdicts in a row
	// offset is what the judge last added to a cost, and leastOffset the least, if it has been heard.
	offset, leastOffset int64
	heard               bool
}

// evaluate gives a schedule its score, and notes a record. It may be rough about one that is no match for a rival.
func (s *search) evaluate(candidate *schedule, rival score) {
	s.rate(candidate)
	s.work += int64(len(s.activities)/3 + 6*len(s.charged) + len(s.loose))
	hope := score{cost: candidate.cost + s.leastOffset}
	switch {
	case !s.judging:
		candidate.cost += s.offset
	case candidate.violation > 0:
		candidate.score = score{candidate.violation * ownViolation, hope.cost}
	case rival.beats(hope) && s.random.IntN(judgedOneIn) > 0:
		candidate.score = hope
		return
	default:
		s.consult(candidate)
	}
	if candidate.beats(s.best.score) {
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
	offset := verdict.Cost - candidate.cost
	s.agreed++
	if verdict.Violation > 0 || s.heard && offset != s.offset {
		s.agreed, s.judging = 0, true
	}
	if verdict.Violation == 0 && (!s.heard || offset < s.leastOffset) {
		s.leastOffset = offset
	}
	s.judging = s.judging && s.agreed < trustAfter
	s.offset, s.heard = offset, s.heard || verdict.Violation == 0
	candidate.score = score{verdict.Violation, verdict.Cost}
}

// reweigh raises the weights of the rules that the best schedule breaks, to lead the search away from it.
func (s *search) reweigh() {
	s.rate(s.best)
	if s.best.violation > 0 {
		s.best.violation *= ownViolation
		return
	}
	s.consult(s.best)
	s.judge.Reweigh()
	s.best.violation = s.judge.Score().Violation
	s.breeder.forget()
	s.annealer.forget()
}

// offer submits the best schedule, if that is a record. That takes a small part of the time at most.
func (s *search) offer() {
	if s.best.violation > 0 || !s.best.beats(s.offered) {
		return
	}
	begun, expected := s.spent(), s.best.score
	s.rate(s.best)
	s.consult(s.best)
	if s.best.violation == 0 && s.best.beats(s.offered) {
		if s.judge.Submit() {
			s.offered, s.barren = s.best.score, 0
		} else {
			s.best.violation = ownViolation
		}
	}
	if s.best.score != expected {
		s.breeder.forget()
		s.annealer.forget()
	}
	s.nextOffer = s.spent() + offerPause*(s.spent()-begun)
}
