// Package examples holds programs and instances to start from, and tests them.
package examples

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/testing/testenv"
	"github.com/regatta-solver/regatta/model/xcsp3"
	"github.com/regatta-solver/regatta/portfolio"
)

// Outside the checkout, a program can use only what is public.
func TestProgramsRunAsModulesOfTheirOwn(t *testing.T) {
	goTool, root := testenv.Program(t, "go"), testenv.Root(t)
	read := func(path ...string) string {
		text, err := os.ReadFile(filepath.Join(path...))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	const module = "github.com/regatta-solver/regatta"
	goMod := strings.Replace(read(root, "go.mod"), module, "example", 1) +
		"require " + module + " v0.0.0\nreplace " + module + " => " + strconv.Quote(root) + "\n"
	for name, want := range map[string]string{
		"roster":      "optimum: 6 of 7 requests granted, at most 2 nights each",
		"jobshop":     "the shortest schedule takes 21",
		"heuristic":   "satisfiable, won by ",
		"custom":      "the plank: slidingSum(jar[0], ",
		"strategies":  "optimum at length 25: ",
		"sudoku":      "clues, 1 solution",
		"routing":     "the day costs ",
		"factory":     "the weighted tardiness is ",
		"changeovers": "all is done after ",
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(dir, os.DirFS(name)); err != nil {
				t.Fatal(err)
			}
			for file, text := range map[string]string{"go.mod": goMod, "go.sum": read(root, "go.sum")} {
				if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			// The programs that would use their whole time limit take it as a flag.
			run := exec.CommandContext(t.Context(), goTool, "run", "-mod=mod", ".", "-t=3s")
			run.Dir, run.Env = dir, append(os.Environ(), "GOWORK=off")
			if out, err := run.CombinedOutput(); err != nil || !strings.Contains(string(out), want) {
				t.Errorf("want %q, got %v:\n%s", want, err, out)
			}
		})
	}
}

func TestInstances(t *testing.T) {
	for file, want := range map[string]portfolio.Status{
		"roster.xml": portfolio.Optimum, "queens.xml": portfolio.Satisfiable,
		"timetable.xml": portfolio.Unsatisfiable, "golomb.xml": portfolio.Satisfiable,
	} {
		m, err := xcsp3.ReadFile(t.Context(), file)
		if err != nil {
			t.Fatal(err)
		}
		var goal portfolio.Option
		if file == "golomb.xml" {
			goal = portfolio.WithTarget(150)
		}
		if result, err := portfolio.Solve(t.Context(), m, goal); err != nil || result.Status != want {
			t.Errorf("%s: got %+v, %v; want %v", file, result, err, want)
		}
	}
}
