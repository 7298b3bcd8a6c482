package minizinc

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"time"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/internal/race"
)

// options are the flags that the FlatZinc specification gives every solver.
type options struct {
	all, intermediate, free bool
	statistics, verbose     bool
	solutions               int64
	workers                 int
	seed                    uint64
	timeLimit               time.Duration
	mix                     string
	file                    string
}

const usage = `Usage: fzn-regatta [flags] FILE

Solves a FlatZinc file, or standard input if FILE is -. MiniZinc runs this for
"minizinc --solver regatta", once "regatta minizinc install" has registered it.

`

// parseOptions returns [pflag.ErrHelp] after printing the help that was asked for.
func parseOptions(args []string, help io.Writer) (options, error) {
	var o options
	flags := pflag.NewFlagSet("fzn-regatta", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Usage = func() { fmt.Fprint(help, usage, flags.FlagUsages()) }
	flags.BoolVarP(&o.all, "all-solutions", "a", false, "print every solution or, with an objective, every improvement")
	flags.Int64VarP(&o.solutions, "num-solutions", "n", 0, "without an objective, stop after `N` solutions")
	flags.BoolVarP(&o.intermediate, "intermediate", "i", false, "with an objective, print every improvement")
	flags.BoolVarP(&o.free, "free-search", "f", false, "race other strategies beside the model's search, even on one worker")
	flags.IntVarP(&o.workers, "parallel", "p", 0, "use `N` workers (default: one per core); one follows the model's search")
	flags.FuncP("random-seed", "r", "seed random choices with `N`", o.setSeed)
	flags.BoolVarP(&o.statistics, "statistics", "s", false, "print statistics")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "log progress on standard error")
	milliseconds := flags.Int64P("time-limit", "t", 0, "stop after `MS` milliseconds, reading included")
	flags.StringVar(&o.mix, "mix", "auto", "race the strategies in `LIST`, separated by commas")
	switch err := flags.Parse(args); {
	case err != nil:
		return o, err
	case flags.NArg() != 1:
		return o, fmt.Errorf("expected one FlatZinc file, found %d", flags.NArg())
	case o.solutions < 0 || o.workers < 0 || *milliseconds < 0:
		return o, errors.New("-n, -p and -t cannot be negative")
	}
	o.file = flags.Arg(0)
	o.all = o.all || flags.Changed("num-solutions")
	o.timeLimit = time.Duration(min(*milliseconds, math.MaxInt64/int64(time.Millisecond))) * time.Millisecond
	return o, race.CheckMix(o.mix, nil)
}

// setSeed takes any integer, modulo 2^64: MiniZinc passes a negative seed on as an unsigned one.
func (o *options) setSeed(text string) error {
	n, ok := new(big.Int).SetString(text, 0)
	if !ok {
		return errors.New("give a whole number")
	}
	o.seed = n.And(n, new(big.Int).SetUint64(math.MaxUint64)).Uint64()
	return nil
}
