package runner

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/sync/errgroup"

	"github.com/regatta-solver/regatta/bench/internal/answer"
	"github.com/regatta-solver/regatta/bench/internal/config"
	"github.com/regatta-solver/regatta/bench/internal/process"
	"github.com/regatta-solver/regatta/bench/internal/results"
)

// attempt is one solver's go at one instance.
type attempt struct {
	solver config.Solver
	file   string
	cpus   []int

	answer   answer.Answer
	outcome  process.Outcome
	first    time.Duration // until a solution was announced; 0 if none was
	fellBack bool
}

// enter runs a solver, or all of a team at once. Files are made ready before any
// clock starts, and answers are checked after all have stopped.
func (r *runner) enter(ctx context.Context, s *stage, e config.Entrant, cpus []int) (err error) {
	each := len(cpus) / len(e.Solvers)
	attempts := make([]attempt, len(e.Solvers))
	for i, solver := range e.Solvers {
		attempts[i] = attempt{solver: solver, file: s.File, cpus: cpus[i*each : (i+1)*each]}
		if solver.Uncompressed {
			if attempts[i].file, err = s.plainFile(ctx); err != nil {
				return err
			}
		}
	}
	var race errgroup.Group
	for i := range attempts {
		race.Go(func() error { return r.try(ctx, s, &attempts[i]) })
	}
	if err := race.Wait(); err != nil {
		return err
	}
	records := make([]results.Record, len(attempts))
	for i, a := range attempts {
		records[i] = r.record(s, a)
		if e.Team != "" {
			records[i].Team, records[i].TeamSize = e.Team, len(attempts)
		}
		if err := r.check(ctx, s, &records[i], a.answer.Instantiation, cpus); err != nil {
			return err
		}
	}
	// An interrupted check must not be stored as a verdict.
	if err := ctx.Err(); err != nil {
		return err
	}
	return r.store(records)
}

func (r *runner) try(ctx context.Context, s *stage, a *attempt) error {
	err := r.execute(ctx, s, a, a.solver.Command)
	if err == nil && a.brokeDown() && !a.solver.Fallback.Empty() {
		a.fellBack = true
		err = r.execute(ctx, s, a, a.solver.Fallback)
	}
	if err != nil {
		return fmt.Errorf("%s on %s: %w", a.solver.Name, s.Name, err)
	}
	return nil
}

// brokeDown reports whether the solver gave up in silence, before the limit.
func (a *attempt) brokeDown() bool { return a.answer.Status == "" && !a.outcome.Interrupted }

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

func (r *runner) execute(ctx context.Context, s *stage, a *attempt, command config.Command) error {
	argv, err := command.Expand(map[string]string{
		"file":         a.file,
		"data":         s.Data,
		"seconds":      strconv.FormatFloat(math.Ceil(r.Terms.Limit), 'f', 0, 64),
		"milliseconds": strconv.FormatFloat(math.Ceil(r.Terms.Limit*1000), 'f', 0, 64),
		"seed":         strconv.FormatUint(r.Terms.Seed, 10),
		"cores":        strconv.Itoa(len(a.cpus)),
	})
	if err != nil {
		return err
	}
	var logFile string
	if r.Logs != "" {
		if logFile, err = logPath(r.Logs, a.solver.Name, s.Name); err != nil {
			return err
		}
	}
	parser := answer.NewParser(a.solver.Format)
	var log bytes.Buffer
	began := time.Now()
	a.outcome, err = process.Run(ctx, process.Spec{
		Argv: argv, CPUs: a.cpus, Limit: seconds(r.Terms.Limit), Grace: seconds(r.Terms.Grace),
		Line: func(line string) {
			parser.Line(line)
			if a.first == 0 && parser.Announced() {
				a.first = time.Since(began)
			}
			if r.Logs != "" {
				log.WriteString(line + "\n")
			}
		},
	})
	a.answer = parser.Answer()
	if err != nil || r.Logs == "" {
		return err
	}
	log.WriteString(a.outcome.Stderr)
	return writeLog(logFile, log.Bytes())
}

func (r *runner) record(s *stage, a attempt) results.Record {
	rec := results.Record{
		Solver: a.solver.Name, Command: a.solver.Command.String(), Cores: len(a.cpus), Terms: r.Terms,
		Instance: s.Name, Sense: s.Sense, Known: s.Known,
		Claim: a.answer.Claim, Counts: a.answer.Counts, Bound: a.answer.Bound,
		Seconds: rounded(a.outcome.Wall), FirstSeconds: rounded(a.first), PeakBytes: a.outcome.PeakBytes,
	}
	if rec.Sense == "" {
		rec.Sense = a.answer.Sense
	}
	if a.fellBack {
		addNote(&rec, "ran the fallback command")
	}
	if a.outcome.Killed {
		addNote(&rec, "killed at the end of the grace")
	}
	if a.brokeDown() {
		rec.Status = results.Failed
		addNote(&rec, "ended without an answer")
	} else if rec.Status == "" {
		rec.Status = results.Unknown
	}
	if rec.Status == results.Failed || rec.Status == results.Unsupported {
		addNote(&rec, a.outcome.Failure)
		addNote(&rec, lastLine(a.outcome.Stderr))
	}
	if !rec.HasSolution() {
		rec.Cost = nil
	}
	return rec
}

func rounded(d time.Duration) float64 { return d.Round(100 * time.Microsecond).Seconds() }

func addNote(rec *results.Record, note string) {
	if rec.Note != "" && note != "" {
		rec.Note += "; "
	}
	rec.Note += note
}

// lastLine is the end of some output, made short and safe for a terminal.
func lastLine(text string) string {
	text = strings.TrimSpace(text)
	letters := []rune(text[strings.LastIndexByte(text, '\n')+1:])
	for i, r := range letters {
		if unicode.IsControl(r) {
			letters[i] = ' '
		}
	}
	return string(letters[:min(len(letters), 200)])
}
