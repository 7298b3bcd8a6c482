// Package runner runs solvers over instances, and stores each checked result.
package runner

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/regatta-solver/regatta/bench/internal/config"
	"github.com/regatta-solver/regatta/bench/internal/corpus"
	"github.com/regatta-solver/regatta/bench/internal/process"
	"github.com/regatta-solver/regatta/bench/internal/results"
	"github.com/regatta-solver/regatta/bench/internal/score"
)

// Match is one instance and those who compete on it.
type Match struct {
	Instance corpus.Instance
	Entrants []config.Entrant
}

// AllAgainstAll puts every entrant on every instance.
func AllAgainstAll(instances []corpus.Instance, entrants []config.Entrant) []Match {
	matches := make([]Match, len(instances))
	for i, in := range instances {
		matches[i] = Match{in, entrants}
	}
	return matches
}

// Options are the conditions of a benchmark.
type Options struct {
	Terms    results.Terms
	Jobs     int             // how many one-core solvers may run side by side
	Redo     []string        // solvers and teams whose earlier results do not count
	Checker  *config.Checker // a second opinion on each solution
	Logs     string          // a folder for each run's output
	Progress io.Writer
}

type runner struct {
	Options
	cpus []int

	mu          sync.Mutex
	file        *results.File
	done, total int
}

// Run plays the matches that the results file lacks, in order. It returns the
// records of all the matches, old and new.
func Run(ctx context.Context, matches []Match, path string, options Options) ([]results.Record, error) {
	cpus, err := process.CPUs()
	if err != nil {
		return nil, err
	}
	r := &runner{Options: options, cpus: cpus}
	if err := r.preflight(matches); err != nil {
		return nil, err
	}
	if r.file, err = results.Open(path); err != nil {
		return nil, err
	}
	defer r.file.Close()
	pending, err := r.pending(matches)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := r.play(ctx, pending); err != nil {
		return nil, err
	}
	played := map[string]bool{}
	for _, m := range matches {
		played[m.Instance.Name] = true
	}
	return slices.DeleteFunc(r.file.Records, func(rec results.Record) bool { return !played[rec.Instance] }), nil
}

// preflight finds now what would otherwise stop a long run half way.
func (r *runner) preflight(matches []Match) error {
	if r.Jobs > len(r.cpus) {
		return fmt.Errorf("%d jobs need as many cores, and this process may use %d", r.Jobs, len(r.cpus))
	}
	if r.Checker != nil {
		if err := runnable(r.Checker.Command); err != nil {
			return fmt.Errorf("checker: %w", err)
		}
	}
	type entry struct{ solver, instance string }
	files := map[entry]string{}
	for _, m := range matches {
		in := m.Instance
		for _, file := range []string{in.File, in.Data} {
			if info, err := os.Stat(file); file != "" && (err != nil || info.IsDir()) {
				return fmt.Errorf("instance %s: there is no file %s", in.Name, file)
			}
		}
		for _, e := range m.Entrants {
			for _, s := range e.Solvers {
				if err := r.admit(e, s, in); err != nil {
					return fmt.Errorf("solver %s: %w", s.Name, err)
				}
				if other, taken := files[entry{s.Name, in.Name}]; taken {
					return fmt.Errorf("%s and %s are both named %s", other, in.File, in.Name)
				}
				files[entry{s.Name, in.Name}] = in.File
			}
		}
	}
	return nil
}

func (r *runner) admit(e config.Entrant, s config.Solver, in corpus.Instance) error {
	if !s.Format.Reads(in.Language) {
		return fmt.Errorf("it reads %s, but %s is %s", s.Format.Input(), in.File, in.Language)
	}
	if need := r.coresOf(e); need > len(r.cpus) {
		return fmt.Errorf("it needs %d cores, and this process may use %d", need, len(r.cpus))
	}
	if !s.Fallback.Empty() {
		if err := runnable(s.Fallback); err != nil {
			return err
		}
	}
	return runnable(s.Command)
}

func runnable(c config.Command) error {
	argv, err := c.Expand(nil)
	if err == nil {
		_, err = exec.LookPath(argv[0])
	}
	return err
}

func (r *runner) coresOf(e config.Entrant) int {
	if e.Solvers[0].Cores == config.AllCores {
		return len(r.cpus)
	}
	return len(e.Solvers) * int(e.Solvers[0].Cores)
}

// pending drops what is done, and refuses to mix in runs made differently.
func (r *runner) pending(matches []Match) ([]Match, error) {
	for _, old := range r.file.Records {
		if old.Terms != r.Terms {
			return nil, fmt.Errorf("its results have %s, not %s; use another file", score.DescribeTerms(old.Terms), score.DescribeTerms(r.Terms))
		}
	}
	latest := results.Latest(r.file.Records)
	var pending []Match
	for _, m := range matches {
		left := Match{Instance: m.Instance}
		for _, e := range m.Entrants {
			name, done := e.Name(), true
			for _, s := range e.Solvers {
				old, ran := latest[results.Key{Solver: s.Name, Instance: m.Instance.Name}]
				if !ran || slices.Contains(r.Redo, name) {
					done = false
				} else if old.Command != s.Command.String() || old.Cores != r.coresOf(e)/len(e.Solvers) {
					return nil, fmt.Errorf("%s ran with another command or number of cores; use another file, or --redo %s", s.Name, name)
				}
			}
			if !done {
				left.Entrants = append(left.Entrants, e)
				r.total += len(e.Solvers)
			}
		}
		pending = append(pending, left)
	}
	return pending, nil
}

// play starts the entrants in order. Those with one core share the machine, up
// to Jobs at a time; any other has it alone.
func (r *runner) play(ctx context.Context, matches []Match) error {
	slots := semaphore.NewWeighted(int64(r.Jobs))
	idle := make(chan int, r.Jobs)
	for _, cpu := range r.cpus[:r.Jobs] {
		idle <- cpu
	}
	group, ctx := errgroup.WithContext(ctx)
	for _, m := range matches {
		stage := &stage{Instance: m.Instance}
		var users sync.WaitGroup
		for _, e := range m.Entrants {
			cores, weight := r.coresOf(e), int64(1)
			if cores > 1 {
				weight = int64(r.Jobs)
			}
			if err := slots.Acquire(ctx, weight); err != nil {
				group.Go(func() error { return err })
				break
			}
			users.Add(1)
			group.Go(func() error {
				defer users.Done()
				defer slots.Release(weight)
				cpus := r.cpus[:cores]
				if cores == 1 {
					cpus = []int{<-idle}
					defer func() { idle <- cpus[0] }()
				}
				return r.enter(ctx, stage, e, cpus)
			})
		}
		group.Go(func() error {
			users.Wait()
			return stage.clear()
		})
	}
	return group.Wait()
}

func (r *runner) store(records []results.Record) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, rec := range records {
		r.done++
		remark := rec.Note
		if rec.Rejected != "" {
			remark = "INVALID: " + rec.Rejected
		}
		if remark != "" {
			remark = " (" + remark + ")"
		}
		fmt.Fprintf(r.Progress, "[%d/%d] %s  %s: %s, %.2f s, %d MiB%s\n", r.done, r.total,
			rec.Instance, rec.Solver, score.Describe(rec.Claim), rec.Seconds, rec.PeakBytes>>20, remark)
	}
	return r.file.Append(records...)
}
