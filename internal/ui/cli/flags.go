package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/scheduler"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/internal/version"
)

// raceFlags are the flags of every command that runs a race.
type raceFlags struct {
	config     race.Config
	timeLimit  time.Duration
	noPresolve bool
}

// declareCommon declares those that the planner has too.
func (f *raceFlags) declareCommon(flags *pflag.FlagSet, whereListed string) {
	c := &f.config
	flags.FuncP("time-limit", "t", "stop after this `TIME` from the start, such as 90, 1.5s or 2m", into(&f.timeLimit, parseTime))
	flags.FuncP("workers", "p", "run `N` workers (default: one per core)", into(&c.Workers, parseWorkers))
	flags.StringVar(&c.Mix, "mix", "auto", "race this `LIST` of strategies (default: auto); see "+whereListed)
	flags.Func("seed", "seed the random choices with `N`", into(&c.Seed, parseSeed))
	flags.Func("memory-limit", "stay within this `SIZE`, such as 4GiB (default: most of the memory)", into(&c.MemoryLimit, parseSize))
}

func (f *raceFlags) declare(flags *pflag.FlagSet) {
	c := &f.config
	f.declareCommon(flags, "regatta strategies")
	flags.BoolVar(&c.Deterministic, "deterministic", false, "make a run with several workers repeatable")
	flags.Func("conflict-limit", "stop after `N` conflicts", into(&c.ConflictLimit, parseCount))
	flags.BoolVar(&f.noPresolve, "no-presolve", false, "search the constraints as written")
	flags.BoolVar(&c.NoSharing, "no-sharing", false, "let strategies share only solutions and bounds")
}

func (f *raceFlags) check() error {
	if err := race.CheckMix(f.config.Mix, nil); err != nil {
		return wrongCall{err}
	}
	return nil
}

// solveFlags is a call to solve a file.
type solveFlags struct {
	raceFlags
	remote                    remoteRun
	file                      string
	goal                      solve.Goal
	all, count, json, verbose bool
	skipUnused                bool
	over, assume              []string
	hint, output, report      string
	cpuProfile                string
	commentsCauses            bool // standard output is not a terminal
}

func (c *call) parseSolve(args []string) (*solveFlags, error) {
	f, flags := &solveFlags{commentsCauses: !isTerminal(c.stdout)}, newFlagSet()
	f.declare(flags)
	flags.BoolVarP(&f.all, "all", "a", false, "print every solution or, with an objective, every improving one")
	flags.BoolVar(&f.count, "count", false, "only count the solutions")
	flags.StringArrayVar(&f.over, "over", nil, "tell solutions apart only by these `NAMES` of variables or arrays")
	flags.BoolVar(&f.skipUnused, "skip-unused", false, "leave out the variables that no constraint mentions")
	flags.StringArrayVar(&f.assume, "assume", nil, "require a `COMPARISON` such as x[2]=5, x!=5, x<=5 or x>=5; may be repeated")
	flags.Func("target", "stop at a solution of this `COST` or better", into(&f.goal.Target, parseTarget))
	flags.Func("gap", "stop once the cost is within this `FRACTION` of the bound, such as 0.05 or 5%", into(&f.goal.Gap, parseGap))
	flags.StringVar(&f.hint, "hint", "", "start from the whole or partial solution in `FILE`")
	flags.StringVarP(&f.output, "output", "o", "", "keep the best answer so far in `FILE`, from which --hint goes on")
	flags.StringVar(&f.report, "report", "", "write an HTML report of the run to `FILE`")
	flags.BoolVar(&f.json, "json", false, "print one JSON object and nothing else")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "say who found what, and when")
	f.remote.declare(flags)
	showVersion := flags.Bool("version", false, "print the version")
	flags.StringVar(&f.cpuProfile, "cpuprofile", "", "write a CPU profile to `FILE`, for go tool pprof")
	if err := c.parse(flags, args, mainUsage()); err != nil {
		return nil, err
	}
	if *showVersion {
		fmt.Fprintln(c.stdout, "regatta", version.Number)
		return nil, exitStatus(exitAnswer)
	}
	f.file = flags.Arg(0)
	switch {
	case f.file == "":
		return nil, wrongCallf("name a file to solve, or - for standard input")
	case flags.NArg() > 1:
		return nil, wrongCallf("one file at a time, but got %q and %q; a command, such as check, comes first", f.file, flags.Arg(1))
	case f.all && f.count:
		return nil, wrongCallf("give --all or --count, not both")
	case f.over != nil && !f.all && !f.count:
		return nil, wrongCallf("--over needs --all or --count")
	case f.output != "" && f.count:
		return nil, wrongCallf("--count finds no answer for --output to keep")
	case f.output == "-":
		return nil, wrongCallf("--output needs a file; the answer goes to standard output anyway")
	case f.hint == "-" && f.file == "-":
		return nil, wrongCallf("the problem and the hint cannot both be standard input")
	}
	f.config.CountBlame = f.report != ""
	return f, cmp.Or(f.check(), f.remote.check(flags, f.config), f.checkFiles())
}

// into adapts a parser to pflag.
func into[T any](value *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*value, err = parse(text)
		return err
	}
}

func parseTime(text string) (time.Duration, error) {
	const longest = 1e9 // seconds; more would overflow
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && seconds >= 0 {
		return time.Duration(math.Ceil(min(seconds, longest) * float64(time.Second))), nil
	}
	if d, err := time.ParseDuration(text); err == nil && d >= 0 {
		return d, nil
	}
	return 0, errors.New("give seconds, or a time such as 500ms, 30s or 2m")
}

func parseWorkers(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > scheduler.MaxWorkers {
		return 0, fmt.Errorf("give a number from 1 to %d", scheduler.MaxWorkers)
	}
	return n, nil
}

func parseSeed(text string) (uint64, error) {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number from 0 to 2^64 - 1")
	}
	return n, nil
}

func parseCount(text string) (int64, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < 0 {
		return 0, errors.New("give a whole number, or 0 for no limit")
	}
	return n, nil
}

func parseTarget(text string) (*int64, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return nil, errors.New("give a whole number")
	}
	return &n, nil
}

func parseGap(text string) (float64, error) {
	number, percent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(number, 64)
	if err != nil || math.IsNaN(gap) || gap < 0 {
		return 0, errors.New("give a fraction such as 0.05, or 5%")
	}
	if percent {
		return gap / 100, nil
	}
	if gap >= 1 {
		return 0, fmt.Errorf("write %s%% for a percentage; a bare number is a fraction below 1, such as 0.05", number)
	}
	return gap, nil
}

// parseSize reads bytes. G and GiB count in 1024s, and GB in 1000s.
func parseSize(text string) (int64, error) {
	text = strings.ToUpper(text)
	number, scale := strings.TrimSuffix(text, "B"), 1.0
	for i, letter := range []string{"K", "M", "G", "T"} {
		for unit, base := range map[string]float64{letter: 1024, letter + "IB": 1024, letter + "B": 1000} {
			if rest, found := strings.CutSuffix(text, unit); found {
				number, scale = rest, math.Pow(base, float64(i+1))
			}
		}
	}
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	size *= scale
	if err != nil || math.IsNaN(size) || size < 1<<20 || size > 1<<60 {
		return 0, errors.New("give a size of 1MiB or more, such as 512MiB or 4GiB")
	}
	return int64(size), nil
}
