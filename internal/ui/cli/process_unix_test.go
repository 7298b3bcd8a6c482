//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

const asProgram = "REGATTA_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

func program(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), asProgram+"=1"), &bytes.Buffer{}
	return cmd
}

// started returns the program's output once its first line has come.
func started(t *testing.T, cmd *exec.Cmd) (first string, rest *bufio.Reader, pipe io.Closer) {
	t.Helper()
	out, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	rest = bufio.NewReader(out)
	if first, err = rest.ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	return first, rest, out
}

func endsQuietly(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if err := cmd.Wait(); err != nil || cmd.Stderr.(*bytes.Buffer).Len() > 0 {
		t.Errorf("ended with %v and %q", err, cmd.Stderr)
	}
}

func TestSignalsPrintTheBestSolution(t *testing.T) {
	// A child inherits an ignored SIGHUP, as when the tests run under nohup, but not a handled one.
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, syscall.SIGHUP)
	defer signal.Stop(handled)
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		cmd := program(t, golomb)
		first, rest, _ := started(t, cmd)
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		text, _ := io.ReadAll(rest)
		endsQuietly(t, cmd)
		output := first + string(text)
		// The check also compares the last o line with the solution's cost.
		if o := regatta(output, "check", golomb, "-"); o.status != 0 || strings.Count(output, "\ns ") != 1 {
			t.Errorf("%v: %+v of\n%s", signal, o, output)
		}
	}
}

func TestAKilledRunLeavesEverySolutionThatItAnnounced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "best")
	costOf := func(line string) int {
		words := strings.Fields(line)
		cost, err := strconv.Atoi(words[len(words)-1])
		if err != nil {
			t.Fatalf("no cost in %q", line)
		}
		return cost
	}
	kept := 0
	for run := range 3 {
		cmd := program(t, "--output", path, "--hint", path, golomb)
		last, rest, _ := started(t, cmd)
		if run > 0 && costOf(last) != kept {
			t.Errorf("run %d began at %q, but the file had %d", run, last, kept)
		}
		if run == 0 {
			last, _ = rest.ReadString('\n')
		}
		if err := cmd.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		for line, err := rest.ReadString('\n'); err == nil; line, err = rest.ReadString('\n') {
			last = line
		}
		_ = cmd.Wait() // it was killed
		if kept = costOf(regatta("", "check", golomb, path).stdout); kept > costOf(last) {
			t.Errorf("run %d announced %q, but the file has %d", run, last, kept)
		}
	}
}

func TestNohupKeepsTheRunGoing(t *testing.T) {
	nohup, err := exec.LookPath("nohup")
	if err != nil {
		t.Skip("needs nohup")
	}
	cmd := program(t, "--all", "-")
	cmd.Path, cmd.Args, cmd.Stdin = nohup, append([]string{nohup}, cmd.Args...), strings.NewReader(endless)
	_, rest, pipe := started(t, cmd)
	if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	// That is far more than the buffers of a stopped run hold.
	if _, err := rest.Discard(4 << 20); err != nil {
		t.Errorf("the output ended: %v", err)
	}
	pipe.Close()
	endsQuietly(t, cmd)
}

func TestTheTimeLimitEndsABlockedRead(t *testing.T) {
	cmd := program(t, "-t", "50ms", "-")
	if _, err := cmd.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	first, rest, _ := started(t, cmd)
	if _, err := io.ReadAll(rest); err != nil || first != "s UNKNOWN\n" {
		t.Errorf("got %q, %v", first, err)
	}
	endsQuietly(t, cmd)
}

func TestAClosedPipeEndsTheRunQuietly(t *testing.T) {
	cmd := program(t, "--all", "-")
	cmd.Stdin = strings.NewReader(endless)
	_, _, pipe := started(t, cmd)
	pipe.Close()
	endsQuietly(t, cmd)
}
