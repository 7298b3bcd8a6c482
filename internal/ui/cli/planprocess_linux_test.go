package cli

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// tour writes a problem of visiting so many places, with an action for each pair, and returns its files.
func tour(t *testing.T, places int) []string {
	var objects, goal strings.Builder
	for i := range places {
		fmt.Fprintf(&objects, " p%d", i)
		fmt.Fprintf(&goal, " (seen p%d)", i)
	}
	var paths []string
	for _, text := range []string{
		`(define (domain d) (:predicates (at ?p) (seen ?p))
		(:durative-action go :parameters (?a ?b) :duration (= ?duration 2) :condition (at start (at ?a))
			:effect (and (at start (not (at ?a))) (at end (at ?b)) (at end (seen ?b)))))`,
		fmt.Sprintf("(define (problem p) (:objects%s) (:init (at p0)) (:goal (and%s)))", &objects, &goal),
	} {
		path := filepath.Join(t.TempDir(), "tour.pddl")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, path)
	}
	return paths
}

func TestPlanPrintsItsBestAtSIGHUP(t *testing.T) {
	// A child inherits an ignored SIGHUP, but not a handled one.
	handled := make(chan os.Signal, 1)
	signal.Notify(handled, syscall.SIGHUP)
	defer signal.Stop(handled)
	files := tour(t, 30)
	cmd := program(t, append([]string{"plan", "-v"}, files...)...)
	line, rest, _ := started(t, cmd)
	for !strings.Contains(line, "makespan") {
		var err error
		if line, err = rest.ReadString('\n'); err != nil {
			t.Fatal(err)
		}
	}
	if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	plan, _ := io.ReadAll(rest)
	endsQuietly(t, cmd)
	if o := regatta(string(plan), "plan", "check", files[0], files[1], "-"); o.status != 0 || !strings.Contains(string(plan), "; satisfiable") {
		t.Errorf("%+v of\n%s", o, plan)
	}
}

// peakKiB follows a process until it ends. The peak that the system reports at the
// end would include this process's own.
func peakKiB(pid int) (peak int) {
	for {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, rest, found := strings.Cut(string(status), "VmHWM:")
		if _, err := fmt.Sscan(rest, &peak); !found || err != nil {
			return peak
		}
		time.Sleep(time.Millisecond)
	}
}

func TestPlanRefusesWithinItsMemoryLimit(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector takes memory of its own")
	}
	const limitMiB = 150
	for places, want := range map[int]string{540: "too large to ground", 1_000_000: "does not fit within the memory limit"} {
		cmd := program(t, append([]string{"plan", "--memory-limit", fmt.Sprintf("%dMiB", limitMiB)}, tour(t, places)...)...)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		peak := peakKiB(cmd.Process.Pid) >> 10
		err := cmd.Wait()
		if err == nil || !strings.Contains(fmt.Sprint(cmd.Stderr), want) || peak == 0 || peak > limitMiB*12/10 {
			t.Errorf("%d places: ended with %v and %q, after a peak of %d MiB", places, err, cmd.Stderr, peak)
		}
	}
}
