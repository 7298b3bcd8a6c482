//go:build unix

package lp

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
	"github.com/regatta-solver/regatta/internal/lp/simplex"
	"github.com/regatta-solver/regatta/internal/presolve"
)

var (
	clpModels = flag.String("clp.models", "", "a glob of FlatZinc files, on whose root relaxations the simplex is compared with CLP")
	clpLimit  = flag.Duration("clp.limit", 10*time.Second, "the CPU time of each solver on each")
	clpKeep   = flag.String("clp.keep", "", "a folder in which to keep the programs, as MPS")
)

// linearProgram is a relaxation with all its rows.
type linearProgram struct {
	box   exact.Box
	costs []int64
	rows  []relax.Row
}

// lpResult is a solver's verdict, and the CPU time that it took without reading.
type lpResult struct {
	status    simplex.Status
	objective float64
	time      time.Duration
}

// TestAgainstCLP requires the same answers, and logs the ratio of the CPU times.
func TestAgainstCLP(t *testing.T) {
	// Below this, CLP's time is lost in the noise of starting it.
	const measurable = 5 * time.Millisecond
	files, _ := filepath.Glob(*clpModels)
	if len(files) == 0 {
		t.Skip("needs -clp.models, and the program clp")
	}
	folder := *clpKeep
	if folder == "" {
		folder = t.TempDir()
	}
	var agreed, timed int
	var logRatios float64
	for _, file := range files {
		name, program := strings.TrimSuffix(filepath.Base(file), ".fzn"), rootRelaxation(t, file)
		if len(program.rows) == 0 {
			continue
		}
		ours, theirs := program.solve(), program.solveWithCLP(t, filepath.Join(folder, name+".mps"))
		t.Logf("%s, %d by %d: %v; CLP %v", name, len(program.rows), len(program.costs), ours, theirs)
		switch {
		case ours.status == simplex.Stopped || theirs.status == simplex.Stopped:
			continue
		case ours.status != theirs.status, ours.status == simplex.Optimal && math.Abs(ours.objective-theirs.objective) > 1e-6*(1+math.Abs(ours.objective)):
			t.Errorf("%s: the answers differ", name)
		default:
			agreed++
		}
		if theirs.time >= measurable {
			timed++
			logRatios += math.Log(max(ours.time, time.Millisecond).Seconds() / theirs.time.Seconds())
		}
	}
	t.Logf("%d agree. On the %d of them that take CLP %v or more, the time is %.2f times its (geometric mean).", agreed, timed, measurable, math.Exp(logRatios/float64(timed)))
}

func (r lpResult) String() string {
	return fmt.Sprintf("%v %.9g, %.3f s", r.status, r.objective, r.time.Seconds())
}

func rootRelaxation(t *testing.T, file string) linearProgram {
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	read, err := fzn.Read(t.Context(), bytes.NewReader(text), file)
	if err != nil {
		t.Fatal(err)
	}
	m := compile.Prepare(read.Problem, presolve.AnOptimum, new(atomic.Bool)).Model
	r := relax.Of(structure.Of(m), m.Domains, func() {})
	p := linearProgram{box: r.Box, costs: make([]int64, len(r.Columns)), rows: r.Rows}
	if r.Optimises() {
		p.costs = p.costs[:len(p.costs)-1]
		for _, term := range r.Cost.Terms[:len(r.Cost.Terms)-1] {
			p.costs[term.Col] = term.Coef
		}
	}
	return p
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func (p linearProgram) solve() lpResult {
	s := simplex.New()
	for col, cost := range p.costs {
		s.AddColumn(float64(p.box.Lo[col]), float64(p.box.Hi[col]), float64(cost))
	}
	for _, row := range p.rows {
		lo, hi := math.Inf(-1), math.Inf(1)
		if row.LoBinds {
			lo = float64(row.Lo)
		}
		if row.HiBinds {
			hi = float64(row.Hi)
		}
		var entries []simplex.Entry
		for _, term := range row.Terms {
			entries = append(entries, simplex.Entry{Index: term.Col, Value: float64(term.Coef)})
		}
		s.AddRow(lo, hi, entries)
	}
	runtime.GC()
	start := cpuTime()
	status := s.Solve(simplex.Limits{Interrupted: func() bool { return cpuTime()-start > *clpLimit }})
	return lpResult{status, s.Objective(), cpuTime() - start}
}

func (p linearProgram) solveWithCLP(t *testing.T, path string) lpResult {
	if err := os.WriteFile(path, p.mps(), 0o666); err != nil {
		t.Fatal(err)
	}
	run := func(args ...string) (string, time.Duration) {
		command := exec.CommandContext(t.Context(), "clp", append([]string{path, "-presolve", "off"}, args...)...)
		output, err := command.Output()
		if err != nil {
			t.Fatalf("clp: %v\n%s", err, output)
		}
		return string(output), command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	}
	_, reading := run()
	output, all := run("-seconds", fmt.Sprint(clpLimit.Seconds()), "-dualsimplex")
	verdict := regexp.MustCompile(`(?m)^(\w+) objective (\S+) - \d+ iterations`).FindStringSubmatch(output)
	if verdict == nil {
		t.Fatalf("clp gave no verdict:\n%s", output)
	}
	result := lpResult{time: max(all-reading, 0)}
	result.status = map[string]simplex.Status{"Optimal": simplex.Optimal, "PrimalInfeasible": simplex.Infeasible}[verdict[1]]
	result.objective, _ = strconv.ParseFloat(verdict[2], 64)
	return result
}

func (p linearProgram) mps() []byte {
	text := []byte("NAME relaxation FREE\nROWS\n N cost\n")
	columns := make([][]byte, len(p.costs))
	var sides, ranges, bounds []byte
	for i, row := range p.rows {
		kind, side := "L", row.Hi
		if row.LoBinds {
			kind, side = "G", row.Lo
		}
		if row.LoBinds && row.HiBinds {
			ranges = fmt.Appendf(ranges, " range r%d %d\n", i, row.Hi-row.Lo)
		}
		text = fmt.Appendf(text, " %s r%d\n", kind, i)
		sides = fmt.Appendf(sides, " side r%d %d\n", i, side)
		for _, term := range row.Terms {
			columns[term.Col] = fmt.Appendf(columns[term.Col], " x%d r%d %d\n", term.Col, i, term.Coef)
		}
	}
	text = append(text, "COLUMNS\n"...)
	for col, cost := range p.costs {
		text = fmt.Appendf(text, " x%d cost %d\n%s", col, cost, columns[col])
		bounds = fmt.Appendf(bounds, " LO box x%d %d\n UP box x%[1]d %[3]d\n", col, p.box.Lo[col], p.box.Hi[col])
	}
	return fmt.Appendf(text, "RHS\n%sRANGES\n%sBOUNDS\n%sENDATA\n", sides, ranges, bounds)
}
