package mac

import (
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Option is a setting of [New]. A later one replaces an earlier one of its kind.
// docs/strategies.md has the defaults, some of which depend on the ordering.
type Option strategy.Setting

const keyLearn = "learn"

// LastConflict has up to k variables of the latest conflicts come first. 0 turns that off.
func LastConflict(k int) Option { return strategy.Set(branch.KeyLastConflict, k) }

// ConflictOrdering has the variable whose branch failed last come first.
func ConflictOrdering(on bool) Option { return strategy.Set(branch.KeyConflictOrder, on) }

// RandomTies takes either of the two best variables.
func RandomTies(on bool) Option {
	if on {
		return strategy.Set(branch.KeyTies, "random")
	}
	return strategy.Set(branch.KeyTies, "first")
}

// ValueOrder says which value of a variable is tried first.
type ValueOrder string

// The orders of values.
const (
	Min       ValueOrder = "min"
	Max       ValueOrder = "max"
	Random    ValueOrder = "random"
	Rotate    ValueOrder = "rotate"    // those three by turns at restarts
	Split     ValueOrder = "split"     // the lower half of the domain
	Objective ValueOrder = "objective" // the end of the domain that improves the objective
	BIVS      ValueOrder = "bivs"      // the value that leaves the objective its best bound
)

// Values chooses the value to try first.
func Values(order ValueOrder) Option { return strategy.Set(branch.KeyValue, order) }

// Schedule says how many conflicts each run may take.
type Schedule string

// The schedules of restarts.
const (
	Geometric Schedule = "geometric"
	Luby      Schedule = "luby"
	Never     Schedule = "none"
)

// Restarts chooses the schedule.
func Restarts(s Schedule) Option { return strategy.Set(branch.KeyRestart, s) }

// Cutoff makes [Geometric] start from so many conflicts, and grow by [Growth] for ever.
func Cutoff(conflicts int) Option { return strategy.Set(branch.KeyCutoff, conflicts) }

// Growth is how much a [Cutoff] grows with each run.
func Growth(percent int) Option { return strategy.Set(branch.KeyGrowth, percent) }

// ForgetEvery clears the ordering's scores every so many runs. 0 never does.
func ForgetEvery(runs int) Option { return strategy.Set(branch.KeyForget, runs) }

// SaveSolutions tries the values of the best solution first.
func SaveSolutions(on bool) Option { return strategy.Set(branch.KeySave, on) }

// ExactValues tries the values of a wide domain one by one, and never halves it instead.
func ExactValues(on bool) Option { return strategy.Set(branch.KeyExact, on) }

// PrimaryFirst branches first on the variables that define the others.
func PrimaryFirst(on bool) Option { return strategy.Set(branch.KeyPrimary, on) }

// FACAdvice opens some runs with the FAC variables that other strategies found.
func FACAdvice(on bool) Option { return strategy.Set(branch.KeyFAC, on) }

// Learning learns a clause from each conflict.
func Learning(on bool) Option { return strategy.Set(keyLearn, on) }
