//go:build unix

package minizinc

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"

	"github.com/regatta-solver/regatta/internal/format/fzn"
)

// golomb is a ruler that is quick to find, and takes far too long to prove the shortest.
func golomb(marks int) string {
	var text strings.Builder
	var distances []string
	for i := range marks {
		fmt.Fprintf(&text, "var 0..999: m%d :: output_var;\n", i)
		for j := range i {
			d := fmt.Sprintf("d%d_%d", i, j)
			fmt.Fprintf(&text, "var 1..999: %s; constraint int_plus(m%d, %s, m%d);\n", d, j, d, i)
			distances = append(distances, d)
		}
	}
	return fmt.Sprintf("%sconstraint regatta_all_different([%s], {}); solve minimize m%d;", text.String(), strings.Join(distances, ","), marks-1)
}

func TestSignalsPrintTheBestSolution(t *testing.T) {
	// A child inherits an ignored SIGHUP, as when the tests run under nohup, but not a handled one.
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, syscall.SIGHUP)
	defer signal.Stop(handled)
	path := writeFile(t, "m.fzn", golomb(16))
	for _, stop := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		var stdout strings.Builder
		command := exec.CommandContext(t.Context(), os.Args[0], asSolver, "-v", "-p", "1", "--mix", "lexico", path)
		command.Stdout = &stdout
		log, err := command.StderrPipe()
		if err != nil {
			t.Fatal(err)
		}
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		lines := bufio.NewScanner(log)
		for lines.Scan() && !strings.Contains(lines.Text(), "found a solution") {
			continue
		}
		signalErr := command.Process.Signal(stop)
		_, readErr := io.Copy(io.Discard, log)
		if err := errors.Join(signalErr, readErr, command.Wait()); err != nil || !strings.HasSuffix(stdout.String(), ";\n"+fzn.SolutionEnd) {
			t.Errorf("%v: ended with %v and %q", stop, err, stdout.String())
		}
	}
}
