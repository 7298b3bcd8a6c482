//go:build !race

package limits

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/race/machine"
	"github.com/regatta-solver/regatta/internal/ui/cli"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

const (
	role     = "REGATTA_TEST_ROLE"
	limitMiB = 200
)

// TestMain lets the tests start this binary as the command, or as a program that uses the
// library. That reports its own peak, since the one from wait4 includes its parent's.
func TestMain(m *testing.M) {
	status := 0
	switch os.Getenv(role) {
	case "":
		os.Exit(m.Run())
	case "command":
		machine.CollectSoonerWhenLarge()
		status = cli.Main(os.Args[1:])
	case "changeovers":
		solveChangeovers()
	}
	process, _ := os.ReadFile("/proc/self/status") // the test fails without it
	fmt.Print(string(process))
	os.Exit(status)
}

func solveChangeovers() {
	m := model.New()
	var tasks []model.Task
	for i, start := range m.Ints("start", 500, 0, 100_000) {
		tasks = append(tasks, model.NewTask(start, 1+i%17))
	}
	m.Add(model.Changeovers(tasks, func(a, b int) int { return 1 + (7*a+13*b)%11 }))
	m.Minimize(tasks[0].End())
	result, err := portfolio.Solve(context.Background(), m,
		portfolio.WithMemoryLimit(limitMiB<<20), portfolio.WithWorkers(2), portfolio.WithConflictLimit(100))
	fmt.Println("ended with", result.Faults, err)
}

var peakLine = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// runWithinLimit returns all that the process printed.
func runWithinLimit(t *testing.T, as, input string, args ...string) string {
	t.Helper()
	// The time limit only ends a run that has found room to go on.
	args = append(args, "--memory-limit", fmt.Sprint(limitMiB, "MiB"), "-p", "2", "-t", "1m", "-")
	cmd := exec.CommandContext(t.Context(), os.Args[0], args...)
	cmd.Env, cmd.Stdin = append(os.Environ(), role+"="+as), strings.NewReader(input)
	output, err := cmd.CombinedOutput()
	found := peakLine.FindSubmatch(output)
	if found == nil {
		t.Fatalf("ended with %v and %.2000s", err, output)
	}
	peak, _ := strconv.Atoi(string(found[1])) // it is digits
	t.Logf("the peak is %d MiB", peak>>10)
	if peak>>10 > limitMiB*12/10 {
		t.Errorf("that is more than 1.2 times the limit of %d MiB", limitMiB)
	}
	return string(output)
}

func TestPeakMemoryStaysWithinTheLimit(t *testing.T) {
	const refused, pressed = "does not fit within the memory limit of 200 MiB", "memory"
	for name, c := range map[string]struct{ text, mix, want string }{
		"nine million variables": {manyVariables(9_000_000), "auto", refused},
		"a million variables":    {manyVariables(1_000_000), "auto", "stopped at the memory limit of 200 MiB"},
		"long slide":             {slide(3_000_000), "auto", refused},
		"allDifferent":           {allDifferent(20_000), "learn:shuffle=true", pressed},
		"cardinality":            {cardinality(6000), "auto", pressed},
		"regular":                {regular(20_000), "auto", pressed},
		"FlatZinc":               {flatZincRows(150_000), "auto", pressed},
	} {
		t.Run(name, func(t *testing.T) {
			output := runWithinLimit(t, "command", c.text, "--mix", c.mix, "--conflict-limit", "100")
			if !strings.Contains(output, c.want) {
				t.Errorf("no %q in %.2000s", c.want, output)
			}
		})
	}
}

func TestTheBestSolutionOutlivesTheMemoryLimit(t *testing.T) {
	const n = 300_000
	hint := filepath.Join(t.TempDir(), "hint.xml")
	solution := "<instantiation><list> x[] </list><values>" + strings.Repeat("1 9 ", n/2) + "</values></instantiation>"
	if err := os.WriteFile(hint, []byte(solution), 0o600); err != nil {
		t.Fatal(err)
	}
	output := runWithinLimit(t, "command", slide(n), "--hint", hint, "--conflict-limit", "100")
	if !strings.Contains(output, "\ns SATISFIABLE") || !strings.Contains(output, "stopped at the memory limit") {
		t.Errorf("got %.2000s", output)
	}
}

func TestChangeoversStayWithinTheLimit(t *testing.T) {
	if output := runWithinLimit(t, "changeovers", ""); !strings.Contains(output, "] <nil>") {
		t.Errorf("got %.2000s", output)
	}
}
