package relaxed

import (
	"math"

	"github.com/regatta-solver/regatta/internal/search/learn"
)

// plainLearning is a run of clause learning that does not solve the relaxation. It
// keeps the strategy quick where the relaxation is slow and weak.
type plainLearning struct{ *searcher }

func (u *plainLearning) begin() { u.learner.Conflicts = u.activity.Restarted() }

func (u *plainLearning) run(deadline int64) outcome {
	switch u.learner.Search(deadline) {
	case learn.OutOfWork:
		return paused
	case learn.Refuted:
		return refuted
	case learn.Solved:
		u.submit()
	}
	return ended
}

// share is small unless the relaxation has proved nearly useless.
func (u *plainLearning) share() float64 {
	return leastPlainShare + mostPlainShare*math.Pow(u.env.Stats.Discount, plainSharePower)
}
