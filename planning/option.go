package planning

import (
	"errors"
	"fmt"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/race"
	"github.com/regatta-solver/regatta/internal/race/scheduler"
)

// Option changes how Solve searches.
type Option func(*settings)

type settings struct {
	race       race.Config
	model      TimeModel
	epsilon    float64
	onProgress func(*Result)
}

func settingsOf(options []Option) (s settings, err error) {
	for _, option := range options {
		option(&s)
	}
	switch {
	case s.race.Workers < 0 || s.race.Workers > scheduler.MaxWorkers:
		return s, fmt.Errorf("the number of workers must be from 0 to %d", scheduler.MaxWorkers)
	case s.race.MemoryLimit < 0:
		return s, errors.New("the memory limit must not be negative")
	case exact(s.epsilon) == nil || s.epsilon < 0:
		return s, errors.New(badEpsilon)
	case s.model != PDDL21 && s.model != CPT:
		return s, errors.New("the time model must be PDDL21 or CPT")
	}
	return s, race.CheckMix(s.race.Mix)
}

// TimeModel says which plans count, and so what a status or a bound speaks of.
type TimeModel uint8

// The models.
const (
	// PDDL21 is the standard, as the validator VAL reads it. A plain action among
	// durative ones takes no time.
	PDDL21 = TimeModel(pddl.Standard)
	// CPT is the model of the planner CPT. An action needs its conditions when it
	// starts, its effects count from its end, actions that interfere do not overlap,
	// and a plain action lasts 1.
	CPT = TimeModel(pddl.CPT)
)

// WithTimeModel chooses which plans count. The default is [PDDL21].
func WithTimeModel(model TimeModel) Option { return func(s *settings) { s.model = model } }

// WithEpsilon asks for a plan that still fits its windows and deadlines with dependent
// moments so far apart. The default, 0, is [DefaultEpsilon].
func WithEpsilon(gap float64) Option { return func(s *settings) { s.epsilon = gap } }

// WithMemoryLimit keeps the memory of the process near or below a number of bytes.
// The default, 0, is most of what it may use. At the limit Solve returns the best
// so far with a note or, while it is still grounding, an error.
func WithMemoryLimit(bytes int64) Option { return func(s *settings) { s.race.MemoryLimit = bytes } }

// WithWorkers runs n searches at a time. The default, 0, is one per core.
func WithWorkers(n int) Option { return func(s *settings) { s.race.Workers = n } }

// WithMix races the strategies that it names, by commas: "greedy,pocl:lc=0". The default is "auto".
func WithMix(mix string) Option { return func(s *settings) { s.race.Mix = mix } }

// WithSeed seeds the random choices. With one worker and no deadline, the same seed gives the same run.
func WithSeed(seed uint64) Option { return func(s *settings) { s.race.Seed = seed } }

// WithProgress has report called after each better plan or bound, on the goroutine
// that called Solve. The search does not wait for it, so a slow one misses some.
func WithProgress(report func(*Result)) Option { return func(s *settings) { s.onProgress = report } }
