package cli

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"runtime/debug"
	"time"

	"github.com/regatta-solver/regatta/internal/format/atomicfile"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

// grace is how long a stopped run may take to return before it is abandoned.
const grace = 120 * time.Millisecond

func runSolve(c *call, args []string) error {
	f, err := c.parseSolve(args)
	if errors.As(err, &wrongCall{}) {
		c.commentOnWrongCall(args, err)
	}
	if err != nil {
		return err
	}
	ctx, cancel := c.limited(&f.raceFlags)
	defer cancel()
	if f.cpuProfile != "" {
		stop, err := c.profile(f.cpuProfile)
		if err != nil {
			return err
		}
		defer stop()
	}
	defer f.remote.await()
	s := newSession(c, f)
	result, err := promptly(ctx, func() (*race.Result, error) { return c.solveFile(ctx, f, s) })
	if err != nil {
		s.fail(result, err)
		return s.output.failure(err)
	}
	result, err = s.finish(result, nil)
	for _, fault := range result.Faults {
		c.warn("warning: " + fault)
	}
	if f.report != "" {
		page := func(w io.Writer) error {
			return s.history.WritePage(w, filepath.Base(displayName(f.file)), s.problem, result)
		}
		if err := atomicfile.Write(f.report, page); err != nil {
			return s.output.failure(fileError(f.report, err))
		}
	}
	return s.output.failure(err)
}

// limited returns a context that ends at the time limit or a signal.
func (c *call) limited(f *raceFlags) (context.Context, context.CancelFunc) {
	c.memoryLimit = f.config.MemoryLimit
	if f.config.MemoryLimit > 0 {
		debug.SetMemoryLimit(f.config.MemoryLimit)
	}
	ctx, stop := c.interruptible()
	if f.timeLimit == 0 {
		return ctx, stop
	}
	ctx, cancel := context.WithDeadline(ctx, c.start.Add(f.timeLimit))
	return ctx, func() { cancel(); stop() }
}

// promptly returns what work does. If ctx ends, and work then fails for that
// reason or does not return within the grace, it returns nil and no error.
func promptly[T any](ctx context.Context, work func() (*T, error)) (*T, error) {
	type outcome struct {
		value *T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	wait := grace
	if deadline, set := ctx.Deadline(); set { // a busy machine may have woken this goroutine late
		wait = max(min(grace, time.Until(deadline)+grace), grace/4)
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(wait):
		return nil, nil
	}
}

func (c *call) solveFile(ctx context.Context, f *solveFlags, s *session) (*race.Result, error) {
	in, err := c.readProblem(ctx, f.file, s.detected)
	if err != nil {
		return nil, err
	}
	config, err := c.question(ctx, f, in)
	if err != nil {
		return nil, err
	}
	if f.skipUnused || config.All && config.Over == nil {
		in.unused = unusedVariables(in.problem, config)
	}
	if f.skipUnused {
		leaveOut(in.problem, in.unused)
	}
	s.begin(in, config.All)
	solver, err := solve.New(in.problem, !f.noPresolve)
	if err != nil {
		return nil, err
	}
	s.keepIn(c.newOutputFile(ctx, f, in, config.Assume))
	config.OnSolution, config.OnProgress = s.onSolution, s.onProgress
	if f.remote.access.URL != "" {
		return c.solveRemotely(ctx, s, solver, config)
	}
	result, err := solver.Run(ctx, config, f.goal)
	if err != nil {
		err = wrongCall{err} // the flags do not suit the problem
	}
	return result, err
}
