package minizinc

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ui/signals"
)

// The exit statuses.
const (
	answered  = 0
	badInput  = 1
	wrongCall = 2
)

// Main is fzn-regatta: it takes the arguments after the program's name, and
// returns the exit status. SIGINT, SIGTERM and SIGHUP end it with the best so far.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signals.Context()
	defer stop()
	return run(ctx, args, stdout, stderr)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	o, err := parseOptions(args, stdout)
	if errors.Is(err, pflag.ErrHelp) {
		return answered
	}
	if err != nil {
		fmt.Fprintf(stderr, "fzn-regatta: %v; see --help\n", err)
		return wrongCall
	}
	if o.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.timeLimit)
		defer cancel()
	}
	t := transcript{options: o, stdout: stdout, stderr: stderr, start: time.Now()}
	switch err := t.solve(ctx); {
	case err == nil:
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		t.write([]byte(fzn.Unknown))
	default:
		fmt.Fprintln(stderr, err)
		return badInput
	}
	if t.writeErr != nil && !errors.Is(t.writeErr, syscall.EPIPE) {
		fmt.Fprintln(stderr, "fzn-regatta:", t.writeErr)
		return badInput
	}
	return answered
}

func readModel(ctx context.Context, path string) (*fzn.Model, error) {
	input, name := os.Stdin, "standard input"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		input, name = file, path
	}
	return source.WithinMemory(ctx, 0, name, func(ctx context.Context) (*fzn.Model, error) { return fzn.Read(ctx, input, name) })
}
