package cli

import (
	"context"
	"os"
	"os/signal"
	"strings"
	"time"

	"github.com/regatta-solver/regatta/internal/race/machine"
	"github.com/regatta-solver/regatta/internal/ui/pipe"
)

func runPipe(c *call, args []string) error {
	const usage = "Usage: regatta pipe\n\nAnswers the Python package on standard input and output, until the input ends."
	err := c.parseExactly(newFlagSet(), args, usage, 0, "pipe takes no argument")
	if err != nil {
		return err
	}
	machine.CollectLaterWhenSmall()
	// A terminal sends Ctrl-C to this process too, which must live to give its answer.
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	return pipe.Serve(c.stdin, c.stdout, interrupts, runCaptured)
}

// runCaptured is a pipe.Command.
func runCaptured(ctx context.Context, args []string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	c := &call{stdin: strings.NewReader(""), stdout: &out, stderr: &errs, start: time.Now()}
	c.interruptible = func() (context.Context, context.CancelFunc) { return context.WithCancel(ctx) }
	status = c.run(args)
	return out.String(), errs.String(), status
}
