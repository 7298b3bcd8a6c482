package portfolio

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/regatta-solver/regatta/internal/race/scheduler"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/model"
)

// Option changes how a race runs. A later option replaces an earlier one of its
// kind, but assumptions and orderings add up. The zero Option does nothing.
type Option struct {
	name  string
	apply func(q *question) error
}

// setting is an option that is valid if ok.
func setting(name string, ok bool, wanted string, set func(q *question)) Option {
	return Option{name, func(q *question) error {
		if !ok {
			return errors.New("needs " + wanted)
		}
		set(q)
		return nil
	}}
}

func always(set func(q *question)) Option { return setting("", true, "", set) }

// WithMix chooses the strategies, each as name[:key=value]..., such as
// "pick/dom:lc=2". The command regatta strategies lists them. The default is "auto".
func WithMix(strategies ...string) Option {
	mix := strings.Join(strategies, ",")
	return always(func(q *question) { q.config.Mix = mix })
}

// WithWorkers sets how many strategies run at once. The default, 0, is one per core.
func WithWorkers(n int) Option {
	return setting("WithWorkers", n >= 0 && n <= scheduler.MaxWorkers, fmt.Sprintf("a number from 0 to %d", scheduler.MaxWorkers),
		func(q *question) { q.config.Workers = n })
}

// WithSeed seeds the random choices. With one worker, or with [Deterministic],
// the same seed gives the same run, unless the clock ends it.
func WithSeed(seed uint64) Option { return always(func(q *question) { q.config.Seed = seed }) }

// Deterministic makes the workers exchange what they find at points set by the
// work done. The same seed and number of workers then give the same run under any load.
func Deterministic() Option { return always(func(q *question) { q.config.Deterministic = true }) }

// WithoutPresolve searches the constraints as they were written.
func WithoutPresolve() Option { return always(func(q *question) { q.noPresolve = true }) }

// WithTimeLimit ends the race after a time, as a context's deadline does. 0 is no limit.
func WithTimeLimit(limit time.Duration) Option {
	return setting("WithTimeLimit", limit >= 0, "a time that is not negative", func(q *question) { q.timeLimit = limit })
}

// WithConflictLimit ends the race after about n conflicts in all. 0 is no limit.
func WithConflictLimit(n int64) Option {
	return setting("WithConflictLimit", n >= 0, "a number that is not negative", func(q *question) { q.config.ConflictLimit = n })
}

// WithMemoryLimit makes the race shed load, and at last end, as the memory of
// the process nears a number of bytes. The default, 0, is most of what it may use.
func WithMemoryLimit(bytes int64) Option {
	return setting("WithMemoryLimit", bytes >= 0, "a size that is not negative", func(q *question) { q.config.MemoryLimit = bytes })
}

// WithTarget ends the race at a solution whose first objective is this value or better.
func WithTarget(objective int64) Option {
	return goal("WithTarget", nil, func(g *solve.Goal) { g.Target = &objective })
}

// WithGap ends the race once [Progress.Gap] is at most the fraction, which is below 1:
// 5% is 0.05.
func WithGap(fraction float64) Option {
	var mistake error
	switch {
	case math.IsNaN(fraction) || fraction < 0:
		mistake = errors.New("needs a number that is not negative")
	case fraction >= 100:
		mistake = errors.New("needs a fraction below 1, such as 0.05 for 5%")
	case fraction >= 1:
		mistake = fmt.Errorf("needs a fraction below 1; for %g%%, write %.10g", fraction, fraction/100)
	}
	return goal("WithGap", mistake, func(g *solve.Goal) { g.Gap = fraction })
}

func goal(name string, mistake error, set func(*solve.Goal)) Option {
	return Option{name, func(q *question) error {
		if len(q.solver.problem.Objectives) == 0 {
			return errors.New("the model has no objective")
		}
		set(&q.goal)
		return mistake
	}}
}

// WithProgress calls report about ten times a second, and when the bound moves. The
// calls come one at a time. The race does not wait for them, so a slow report gets only
// the latest state. A panic in report ends the race, and goes on in the caller.
func WithProgress(report func(Progress)) Option {
	return setting("WithProgress", report != nil, "a function", func(q *question) { q.onProgress = report })
}

// WithHint gives values to try first. If they are a solution, or the constraints define
// the rest of one from them, that is the first solution, and no answer is worse.
//
// A hint may be partial, or wrong: it changes how soon the answer comes, never the
// optimum. [Result.BrokenByHint] says what is wrong with it.
func WithHint(hint model.Assignment) Option {
	return Option{"WithHint", func(q *question) (err error) {
		q.hint, err = q.solver.assignments(hint)
		return err
	}}
}

// Over makes [All], [Count], [SolvePool] and [Near] tell solutions apart by these
// variables only. Each combination of their values that some solution has then
// comes at most once.
func Over(variables ...model.Expr) Option {
	return Option{"Over", func(q *question) error {
		vars, err := q.solver.variables(variables)
		if len(variables) == 0 {
			return errors.New("needs at least one variable")
		}
		slices.Sort(vars)
		q.config.Over = slices.Compact(vars)
		return err
	}}
}
