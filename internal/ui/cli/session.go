package cli

import (
	"bufio"
	"fmt"
	"sync"
	"time"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/internal/ui/report"
)

// format is one way to print a run.
type format interface {
	begin(in *input)
	// cost announces a better value of the first objective.
	cost(objective int64)
	// solution prints one of the solutions that --all asks for.
	solution(values []int64)
	comment(text string)
	// finish ends the output. Best is still to be printed, unless --all or --count is set.
	// A failure is what cut the run short.
	finish(r *race.Result, failure error)
	// fail ends the output of a run that has no answer.
	fail(err error)
}

func newFormat(out *bufio.Writer, flags *solveFlags, flatZinc bool) format {
	switch {
	case flags.json:
		return &jsonFormat{out: out, flags: flags}
	case flatZinc:
		return &flatZincFormat{out: out, flags: flags}
	}
	return &competitionFormat{out: out, flags: flags}
}

// session is what the user has been told of a run. It can end the output at any
// moment, whatever the goroutine that reads and solves is doing.
type session struct {
	flags *solveFlags
	start time.Time

	mu         sync.Mutex
	out        *bufio.Writer
	format     format
	live       *liveView   // nil off a terminal
	output     *outputFile // nil without --output, and until the problem has been read
	problem    *ir.Problem
	enumerates bool
	state      race.Progress // Best and Solutions are as printed
	history    report.History
	searching  bool // a cluster has taken the job
	closed     bool
}

func newSession(c *call, f *solveFlags) *session {
	s := &session{flags: f, start: c.start, problem: &ir.Problem{}}
	out := c.stdout
	if !f.json {
		s.live = newLiveView(c.stdout, c.stderr)
		if s.live != nil {
			out = s.live.above(out)
		}
	}
	s.out = bufio.NewWriterSize(out, 64<<10)
	// Until the content is seen, the name is the best guess at its language.
	if looksLikeFlatZinc(f.file) {
		s.detected(source.FlatZinc)
	} else {
		s.detected(source.XCSP3)
	}
	return s
}

// ifOpen runs do under the lock, unless the output has ended. It reports
// whether there is any use in going on.
func (s *session) ifOpen(do func()) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return false
	}
	do()
	_, err := s.out.Write(nil) // a bufio.Writer keeps its first error
	return err == nil
}

func (s *session) detected(language source.Format) {
	s.ifOpen(func() { s.format = newFormat(s.out, s.flags, language == source.FlatZinc) })
}

func (s *session) keepIn(output *outputFile) { s.ifOpen(func() { s.output = output }) }

// flush passes the output on, but not before the file of --output has the solution that
// it announces. The next report of progress flushes what has to wait.
func (s *session) flush() {
	s.state.Elapsed = time.Since(s.start)
	if s.output.catchUp(s.state) {
		s.out.Flush()
	}
}

func (s *session) begin(in *input, enumerates bool) {
	s.ifOpen(func() {
		s.problem, s.enumerates = in.problem, enumerates
		s.format.begin(in)
		s.note("read %d variables and %d constraints", len(in.problem.Vars), len(in.problem.Constraints))
		s.out.Flush()
	})
}

// note prints a timed comment, with -v.
func (s *session) note(format string, args ...any) {
	if s.flags.verbose {
		s.format.comment(fmt.Sprintf("%7.2fs ", time.Since(s.start).Seconds()) + fmt.Sprintf(format, args...))
	}
}

func gapNote(p race.Progress) string {
	if p.Best == nil || !p.HasBound {
		return ""
	}
	return fmt.Sprintf(", gap %.1f%%", 100*race.Gap(p.Best.Objective, p.Bound))
}

func (s *session) onSolution(found race.Solution) bool { return s.ifOpen(func() { s.show(&found) }) }

func (s *session) show(found *race.Solution) {
	previous := s.state.Best
	s.state.Best = found
	s.state.Solutions++
	if len(s.problem.Objectives) > 0 && (previous == nil || previous.Objective != found.Objective) {
		s.format.cost(found.Objective)
		s.history.AddCost(time.Since(s.start), found.Objective, found.Finder)
	}
	if s.flags.all {
		s.format.solution(found.Values)
	}
	// An enumeration may give millions a second, so onProgress flushes for it.
	if !s.enumerates || previous == nil {
		s.note("solution %d by %s%s", s.state.Solutions, found.Finder, gapNote(s.state))
		s.flush()
		s.live.redraw()
	}
}

func (s *session) onProgress(p race.Progress) bool {
	return s.ifOpen(func() {
		s.advance(p)
		s.flush()
		s.live.update(s.state, s.problem, &s.history)
	})
}

func (s *session) advance(p race.Progress) {
	if p.Presolve == nil {
		p.Presolve = s.state.Presolve
	} else if s.state.Presolve == nil {
		for _, line := range p.Presolve.Lines() {
			s.note("%s", line)
		}
	}
	if s.state.Structure != nil {
		p.Structure = s.state.Structure
	} else {
		for _, line := range p.Structure {
			s.note("structure: %s", line)
		}
	}
	// A count prints no solution, and a cluster does not pass each one on.
	p.Elapsed = time.Since(s.start)
	if !s.flags.count {
		p.Best, p.Solutions = s.state.Best, s.state.Solutions
	}
	if p.HasBound && (!s.state.HasBound || p.Bound != s.state.Bound) {
		s.history.AddBound(p.Elapsed, p.Bound, p.BoundFinder)
		s.note("bound %s by %s%s", s.problem.FormatObjective(p.Bound), p.BoundFinder, gapNote(p))
	}
	s.state = p
}

// finish ends the output with the race's result or, if that is nil, with what
// the callbacks gave. It returns the result as printed, and any error in writing.
func (s *session) finish(result *race.Result, failure error) (*race.Result, error) {
	s.ifOpen(func() {
		s.closed = true
		if result == nil {
			result = &race.Result{Progress: s.state}
			result.Conclude(false)
		}
		if best, shown := result.Best, s.state.Best; best != nil && (shown == nil || solve.Better(s.problem, best.Values, shown.Values)) {
			s.show(best)
		}
		s.advance(result.Progress)
		result.Progress = s.state
		s.live.erase()
		s.output.finish(result)
		if s.flags.verbose {
			for _, share := range result.Strategies {
				s.format.comment(fmt.Sprintf("%-24s %7.2fs %11d decisions %11d conflicts %4d solutions",
					share.Name, share.Time.Seconds(), share.Decisions, share.Conflicts, share.Solutions))
			}
		}
		s.format.finish(result, failure)
	})
	return result, s.out.Flush()
}

// fail ends the output after an error, with the best so far if a search had begun.
func (s *session) fail(result *race.Result, err error) {
	begun := false
	s.ifOpen(func() { begun = s.searching || s.state.Best != nil })
	if begun {
		_, _ = s.finish(result, err) // the error at hand matters more than one in writing
		return
	}
	s.ifOpen(func() {
		s.closed = true
		s.live.erase()
		s.format.fail(err)
		s.out.Flush()
	})
}
