// Package cli is the regatta command: flags, signals and printing.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/internal/ui/report"
	"github.com/regatta-solver/regatta/internal/ui/signals"
)

// The exit statuses.
const (
	exitAnswer    = 0
	exitBadInput  = 1
	exitWrongCall = 2
)

// command is a word that may follow "regatta".
type command struct {
	name, operands, about string
	run                   func(c *call, args []string) error
}

func commands() []command {
	return []command{
		{"check", "FILE ANSWER", "verify any solver's output", runCheck},
		{"explain", "FILE", "find a minimal set of constraints that cannot hold together", runExplain},
		{"plan", "DOMAIN PROBLEM", "find a shortest plan for a PDDL problem; plan check verifies one", runPlan},
		{"presolve", "FILE", "print the model that is searched", runPresolve},
		{"strategies", "", "list every strategy and its settings", runStrategies},
		{"minizinc", "install", "register Regatta with MiniZinc", runMiniZinc},
		{"cluster", "COMMAND", "race on several machines: serve, work, jobs, cancel", runCluster},
		{"pipe", "", "answer the Python package, which starts it", runPipe},
	}
}

// call is one invocation of the program.
type call struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	start          time.Time
	memoryLimit    int64 // as for machine.Limit
	// interruptible returns a context that ends when the user asks to stop.
	interruptible func() (context.Context, context.CancelFunc)
}

// wrongCall is a mistake in the arguments.
type wrongCall struct{ error }

func wrongCallf(format string, args ...any) error { return wrongCall{fmt.Errorf(format, args...)} }

// exitStatus ends a command that has said everything itself.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Main runs the command on the process's own streams, and returns its exit status.
func Main(args []string) int {
	c := &call{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, start: time.Now(), interruptible: signals.Context}
	signal.Ignore(syscall.SIGPIPE)
	return c.run(args)
}

func (c *call) run(args []string) int {
	err := c.dispatch(args)
	var status exitStatus
	switch {
	case err == nil, isClosedPipe(err):
		return exitAnswer
	case errors.As(err, &status):
		return int(status)
	case errors.As(err, &wrongCall{}):
		c.warn("regatta: " + err.Error())
		c.warn("Run regatta --help for usage.")
		return exitWrongCall
	}
	c.warn(err.Error())
	return exitBadInput
}

func (c *call) dispatch(args []string) error {
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:len(args):len(args)], "--help")
	}
	for _, cmd := range commands() {
		if len(args) > 0 && args[0] == cmd.name {
			return cmd.run(c, args[1:])
		}
	}
	return runSolve(c, args)
}

// warn prints one line on standard error. It may quote the user's file.
func (c *call) warn(message string) { fmt.Fprintln(c.stderr, report.Printable(message)) }

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		onWindows && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}

func newFlagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("regatta", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	return flags
}

// parse reads the flags. For --help it prints usage and them, and ends the command.
func (c *call) parse(flags *pflag.FlagSet, args []string, usage string) error {
	help := flags.BoolP("help", "h", false, "print this help")
	if err := flags.Parse(args); err != nil {
		return wrongCall{err}
	}
	if *help {
		fmt.Fprintf(c.stdout, "%s\n\nFlags:\n", usage)
		flags.VisitAll(c.describe)
		return exitStatus(exitAnswer)
	}
	return nil
}

// parseExactly is parse for a command that takes so many operands.
func (c *call) parseExactly(flags *pflag.FlagSet, args []string, usage string, operands int, complaint string) error {
	err := c.parse(flags, args, usage)
	if err == nil && flags.NArg() != operands {
		return wrongCall{errors.New(complaint)}
	}
	return err
}

// describe prints a flag's line of help. pflag's own gives every switch a value.
func (c *call) describe(flag *pflag.Flag) {
	short := ""
	if flag.Shorthand != "" {
		short = "-" + flag.Shorthand + ","
	}
	value, about := pflag.UnquoteUsage(flag)
	if flag.NoOptDefVal != "" {
		value = ""
	}
	fmt.Fprintf(c.stdout, "  %3s --%-19s %s\n", short, flag.Name+" "+value, about)
}

func mainUsage() string {
	var text strings.Builder
	text.WriteString("Regatta solves constraint problems by racing search strategies on every core.\n\nUsage:\n")
	line := func(call, about string) { fmt.Fprintf(&text, "  regatta %-20s %s\n", call, about) }
	line("[flags] FILE", "solve XCSP3, FlatZinc or CP-SAT, plain or compressed; - is standard input")
	for _, cmd := range commands() {
		line(cmd.name+" "+cmd.operands, cmd.about)
	}
	text.WriteString("\nThe exit status is 0 for any answer, 1 for bad input and 2 for a wrong call.")
	return text.String()
}
