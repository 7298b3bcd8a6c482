package cli

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/regatta-solver/regatta/internal/format/atomicfile"
	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/infer"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/internal/ui/report"
)

const (
	// outputMark is the first comment in the file of --output.
	outputMark = "Regatta's best answer so far"
	// saveRest, times what a save took, passes before the next. That bounds their share of the run.
	saveRest = 4
)

// checkFiles finds a file that cannot or may not be written before the run, rather than after it.
func (f *solveFlags) checkFiles() error {
	if f.output != "" && sameFile(f.output, f.report) {
		return wrongCallf("--output and --report name the same file")
	}
	if sameFile(f.cpuProfile, f.output) || sameFile(f.cpuProfile, f.report) {
		return wrongCallf("--cpuprofile needs a file of its own")
	}
	if info, err := os.Stat(f.output); err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0 {
		return wrongCallf("--output: %s is a pipe, which cannot be replaced; --all prints each better solution", f.output)
	}
	for _, file := range []struct {
		flag, what, path string
		own              func(head, tail []byte) bool
	}{
		{"--report", "a report", f.report, report.IsPage},
		{"--output", "an answer", f.output, f.isAnswer},
		{"--cpuprofile", "a profile", f.cpuProfile, isProfile},
	} {
		if file.path == "" {
			continue
		}
		if sameFile(file.path, f.file) {
			return wrongCallf("%s would replace the input %s", file.flag, f.file)
		}
		if err := atomicfile.Check(file.path, file.own); err != nil {
			return wrongCallf("%s: cannot write %s to %s: %w", file.flag, file.what, file.path, err)
		}
	}
	return nil
}

// sameFile reports whether two paths lead to one file, which need not exist yet.
func sameFile(a, b string) bool {
	if a == "" || b == "" || a == "-" || b == "-" {
		return false
	}
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	if errFirst == nil && errSecond == nil {
		return os.SameFile(first, second)
	}
	return filepath.Base(a) == filepath.Base(b) && filepath.Dir(a) != a && sameFile(filepath.Dir(a), filepath.Dir(b))
}

// resumes reports whether the run goes on from its own output, if there is any yet.
func (f *solveFlags) resumes() bool { return sameFile(f.hint, f.output) }

// isAnswer recognises a file of --output, or the saved output of a run. That of a
// FlatZinc run looks like any solver's, so it counts only where it is also the hint.
func (f *solveFlags) isAnswer(head, tail []byte) bool {
	marked := regexp.MustCompile(`^([c%] ` + outputMark + `\n|\{"version":\d+,"status":"[a-z]+",|\{"all_solutions":\[)`).Match(head)
	competition := regexp.MustCompile(`^[cosv] `).Match(head) &&
		regexp.MustCompile(`\nd DECISIONS \d+\nd CONFLICTS \d+\n(d .*\n)?c \d+\.\d\d s.*\n$`).Match(tail)
	flatZinc := bytes.HasSuffix(bytes.TrimSuffix(tail, []byte(fzn.Complete)), []byte(fzn.SolutionEnd))
	return marked || competition || flatZinc && f.resumes()
}

// outputFile keeps the best answer so far in the file of --output. A nil one does nothing.
type outputFile struct {
	flags   *solveFlags
	in      *input
	warn    func(string)
	earlier []int64 // the solution that the file had, while none as good has been found

	saved   *race.Solution
	restsTo time.Time
	err     error // of the latest save
}

func (c *call) newOutputFile(ctx context.Context, f *solveFlags, in *input, assume []race.Assumption) *outputFile {
	if f.output == "" {
		return nil
	}
	o := &outputFile{flags: f, in: in, warn: c.warn}
	if !hasText(f.output) || len(in.problem.Objectives) == 0 {
		return o
	}
	// What cannot be read as a solution of this problem is the answer to another.
	if answer, err := c.readAnswer(ctx, f.output, in); err == nil && answer.HasSolution {
		known := infer.From(ctx, in.problem, answer.Assignments)
		known.Guess()
		if _, err := race.Checked(in.problem, assume, known.Values, ""); err == nil {
			o.earlier = known.Values
		}
	}
	return o
}

func hasText(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() > 0
}

// catchUp saves a new best solution, unless it is too soon for that. It reports
// whether the file is now as far as the run.
func (o *outputFile) catchUp(state race.Progress) bool {
	if o == nil || state.Best == o.saved {
		return true
	}
	if time.Now().Before(o.restsTo) {
		return false
	}
	began, failedBefore := time.Now(), o.err != nil
	o.save(&race.Result{Progress: state, Status: race.Satisfiable, Winner: state.Best.Finder})
	o.restsTo = time.Now().Add(saveRest * time.Since(began))
	if o.err != nil && !failedBefore {
		o.warn("warning: " + o.err.Error())
	}
	return true
}

// finish saves the result. Without a solution, only a proof that there is none replaces
// an earlier answer, and not the one that the run went on from.
func (o *outputFile) finish(r *race.Result) {
	if o == nil {
		return
	}
	refutes := r.Status == race.Unsatisfiable && !o.flags.resumes()
	if r.Best != nil || refutes || !hasText(o.flags.output) {
		o.save(r)
	}
	if o.earlier != nil && r.Best != nil {
		o.warn("warning: " + o.flags.output + " keeps the better solution that it had")
	}
}

func (o *outputFile) save(r *race.Result) {
	o.saved = r.Best
	if o.earlier != nil && r.Best != nil && solve.Better(o.in.problem, o.earlier, r.Best.Values) {
		return
	}
	o.earlier = nil
	o.err = atomicfile.Write(o.flags.output, func(w io.Writer) error {
		out := bufio.NewWriter(w)
		text := newFormat(out, &solveFlags{json: o.flags.json, skipUnused: o.flags.skipUnused}, o.in.flatZinc != nil)
		text.comment(outputMark)
		text.begin(o.in)
		text.finish(r, nil)
		return out.Flush()
	})
}

// failure returns why the file lacks the result, unless there is a graver error.
func (o *outputFile) failure(other error) error {
	if o != nil && o.err != nil && (other == nil || isClosedPipe(other)) {
		return o.err
	}
	return other
}
