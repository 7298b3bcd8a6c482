// Package trial solves one model for a benchmark program, and reports on it in one line.
package trial

import (
	"context"
	"fmt"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// Settings is how to solve.
type Settings struct {
	Limit   time.Duration
	Workers int
	Seed    uint64
	Mix     []string
}

// AddFlags lets the command line set them.
func (s *Settings) AddFlags() {
	pflag.DurationVar(&s.Limit, "time", 10*time.Second, "the time for each instance")
	pflag.IntVar(&s.Workers, "workers", 2, "how many searches run at once")
	pflag.Uint64Var(&s.Seed, "seed", 1, "the seed of the searches")
	pflag.StringSliceVar(&s.Mix, "mix", []string{"auto"}, "the strategies")
}

// Solve returns the line, with the values of cost in the first and the best solution, and the best or nil.
func (s Settings) Solve(m *model.Model, cost model.Expr) (line string, best *portfolio.Solution, err error) {
	var first *portfolio.Solution
	noteFirst := func(p portfolio.Progress) {
		if first == nil {
			first = p.Best
		}
	}
	result, err := portfolio.Solve(context.Background(), m, portfolio.WithTimeLimit(s.Limit), portfolio.WithWorkers(s.Workers),
		portfolio.WithSeed(s.Seed), portfolio.WithMix(s.Mix...), portfolio.WithProgress(noteFirst))
	if err != nil {
		return "", nil, err
	}
	line, best = fmt.Sprintf("status=%s memory=%dMiB", result.Status, mapped()>>20), result.Best
	noteFirst(result.Progress)
	if best != nil {
		line += fmt.Sprintf(" cost=%d at=%.2fs by=%s first=%d first-at=%.2fs",
			best.Value(cost), best.Elapsed.Seconds(), best.Finder, first.Value(cost), first.Elapsed.Seconds())
	}
	return strings.Join(append([]string{line}, result.Faults...), "; "), best, nil
}

// mapped returns the bytes that the process has taken from the system. They never
// fall, so they are the peak over all models so far.
func mapped() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
