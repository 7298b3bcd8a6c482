package released

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/bench"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/ui/cli"
	"github.com/regatta-solver/regatta/internal/ui/minizinc"
)

// asProgram names the program that the test binary stands in for.
const asProgram = "REGATTA_TEST_AS"

func TestMain(m *testing.M) {
	switch args := os.Args[1:]; os.Getenv(asProgram) {
	case "regatta":
		os.Exit(cli.Main(args))
	case "fzn-regatta":
		os.Exit(minizinc.Main(args, os.Stdout, os.Stderr))
	case "regatta-bench":
		os.Exit(bench.Main(context.Background(), args, os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

// run runs a command line in testdata. A failure shows in what it prints.
func run(t *testing.T, line string) (stdout, stderr string) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	words := strings.Fields(line)
	var out, messages strings.Builder
	command := exec.CommandContext(t.Context(), self, words[1:]...)
	command.Dir, command.Env = "testdata", append(os.Environ(), asProgram+"="+words[0])
	command.Stdout, command.Stderr = &out, &messages
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return out.String(), messages.String()
}

// standInOnPath lets the test binary be found, and run, as a program.
func standInOnPath(t *testing.T, program string) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.Symlink(self, filepath.Join(folder, program)); err != nil {
		t.Skip("no symbolic links:", err)
	}
	t.Setenv("PATH", folder)
	t.Setenv(asProgram, program)
}

func stored(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// transcript returns what the release printed, by command line.
func transcript(t *testing.T, name string) map[string]string {
	printed := map[string]string{}
	for _, section := range strings.Split("\n"+stored(t, name), "\n$ ")[1:] {
		line, output, _ := strings.Cut(section, "\n")
		printed[line] = output
	}
	return printed
}

// flagsIn lists each flag of a help text, also under its short name, and whether it needs a value.
func flagsIn(help string) []string {
	var flags []string
	for _, m := range regexp.MustCompile(`(?m)^ +(-\w, )?(--[\w-]+)( \S)?`).FindAllStringSubmatch(help, -1) {
		flag := m[2]
		if m[3] != "" {
			flag += " VALUE"
		}
		flags = append(flags, flag, m[1]+flag)
	}
	return slices.Compact(flags)
}

func TestFlags(t *testing.T) {
	checked := 0
	for line, help := range transcript(t, "help.txt") {
		stdout, stderr := run(t, line)
		now := flagsIn(stdout + stderr)
		for _, flag := range flagsIn(help) {
			if checked++; !slices.Contains(now, flag) {
				t.Errorf("%s no longer lists %s", line, flag)
			}
		}
	}
	if checked < 150 {
		t.Errorf("only %d flags were checked", checked)
	}
}

func TestStrategiesAndTheirSettings(t *testing.T) {
	listing, settings, _ := strings.Cut(stored(t, "strategies.txt"), "\nSettings:\n")
	// A setting is listed once for each meaning. The words that all of them share must work for every strategy.
	words := map[string][]string{}
	for _, m := range regexp.MustCompile(`(?m)^  (\S+) .*\(([a-z, ]+)\)$`).FindAllStringSubmatch(settings, -1) {
		listed := strings.Split(m[2], ", ")
		if earlier, seen := words[m[1]]; seen {
			listed = slices.DeleteFunc(listed, func(word string) bool { return !slices.Contains(earlier, word) })
		}
		words[m[1]] = listed
	}
	var mixes []string
	for _, m := range regexp.MustCompile(`(?m)^  (\S+) .*\n(?: {5,}(.*)\n)?`).FindAllStringSubmatch(listing, -1) {
		mixes = append(mixes, m[1])
		for setting := range strings.FieldsSeq(m[2]) {
			key, _, _ := strings.Cut(setting, "=")
			mixes = append(mixes, m[1]+":"+setting)
			for _, word := range words[key] {
				mixes = append(mixes, m[1]+":"+key+"="+word)
			}
		}
	}
	for _, mix := range mixes {
		if err := race.CheckMix(mix, nil); err != nil {
			t.Errorf("--mix %s: %v", mix, err)
		}
	}
	if len(mixes) < 500 {
		t.Errorf("only %d mixes were checked", len(mixes))
	}
}

// lost describes what the released JSON value has and the present one lacks. A
// field that depends on the course of the search need only keep its type.
func lost(path string, released, now any, exact bool) []string {
	if reflect.TypeOf(released) != reflect.TypeOf(now) {
		return []string{fmt.Sprintf("%s was %v, and is %v", path, released, now)}
	}
	var faults []string
	switch was := released.(type) {
	case map[string]any:
		varying := []string{"solutions", "solution", "all_solutions", "winner", "seconds", "decisions", "conflicts", "strategies", "fac_variables"}
		for name, value := range was {
			faults = append(faults, lost(path+"."+name, value, now.(map[string]any)[name], exact && !slices.Contains(varying, name))...)
		}
	case []any:
		is := now.([]any)
		if exact && len(is) != len(was) {
			return []string{fmt.Sprintf("%s was %v, and is %v", path, was, is)}
		}
		for i := range min(len(was), len(is)) {
			faults = append(faults, lost(fmt.Sprintf("%s[%d]", path, i), was[i], is[i], exact)...)
		}
	default:
		if exact && released != now {
			return []string{fmt.Sprintf("%s was %v, and is %v", path, released, now)}
		}
	}
	return faults
}

func TestJSONFields(t *testing.T) {
	printed := transcript(t, "json.txt")
	printed["regatta -p 1 --json 19e1b81/plan.xml"] = stored(t, "19e1b81/answer.json")
	printed["regatta -p 1 --json --all 19e1b81/order.fzn"] = stored(t, "19e1b81/answer.fzn.json")
	for line, printed := range printed {
		stdout, stderr := run(t, line)
		var released, now any
		if json.Unmarshal([]byte(printed), &released) != nil || json.Unmarshal([]byte(stdout), &now) != nil {
			t.Fatalf("%s prints\n%s%s", line, stdout, stderr)
		}
		for _, fault := range lost("", released, now, true) {
			t.Errorf("%s: %s", line, fault)
		}
	}
}

const bakery = "19e1b81/bakery-domain.pddl 19e1b81/bakery-problem.pddl"

func TestStoredAnswers(t *testing.T) {
	for line, want := range map[string]string{
		"regatta check plan.xml answer.json":              "OK: the solution holds, at cost 3 2\n",
		"regatta check plan.xml answer.txt":               "OK: the solution holds, at cost 3 2\n",
		"regatta check pair.fzn answer.fzn.txt":           "OK: the solution holds\n",
		"regatta -p 1 --json --hint answer.json plan.xml": `"objectives":[3,2]`,

		"regatta check 19e1b81/plan.xml 19e1b81/answer.json":                   "OK: the solution holds, at cost 3 2\n",
		"regatta check 19e1b81/order.fzn 19e1b81/answer.fzn.json":              "OK: the solution holds, at cost 2\n",
		"regatta -p 1 --json --hint 19e1b81/answer.json 19e1b81/plan.xml":      `"solution":{"x[0]":2,"x[1]":1,"x[2]":0,"colour":"green"}`,
		"regatta -p 1 --json --hint 19e1b81/answer.fzn.json 19e1b81/order.fzn": `"solution":{"boxes":2,"express":1,"pair[1]":3,"pair[2]":3}`,
		"regatta plan check " + bakery + " 19e1b81/plan.json":                  "The plan is valid, with makespan 67.5.\n",
	} {
		if stdout, stderr := run(t, line); !strings.Contains(stdout, want) || stderr != "" {
			t.Errorf("%s prints\n%s%s", line, stdout, stderr)
		}
	}
}

// Each step of the plan is needed, so a reader that passed over one would refuse
// the plan. That its start is read too shows when it is moved.
func TestEveryStartOfAStoredPlanIsRead(t *testing.T) {
	plan := stored(t, "19e1b81/plan.json")
	starts := regexp.MustCompile(`"start":[\d.]+`).FindAllStringIndex(plan, -1)
	for _, start := range starts {
		moved := filepath.Join(t.TempDir(), "plan.json")
		if err := os.WriteFile(moved, []byte(plan[:start[0]]+`"start":1000`+plan[start[1]:]), 0o600); err != nil {
			t.Fatal(err)
		}
		stdout, stderr := run(t, "regatta plan check "+bakery+" "+moved)
		if said := stdout + stderr; !regexp.MustCompile(`makespan 10\d\d|\(\w+ \w+`).MatchString(said) {
			t.Errorf("with the start at byte %d moved, the check prints %s", start[0], said)
		}
	}
	if len(starts) != 12 {
		t.Errorf("the plan has %d steps", len(starts))
	}
}

func TestStoredResults(t *testing.T) {
	for release, folder := range map[string]string{"562fa11": ".", "19e1b81": "19e1b81"} {
		t.Run(release, func(t *testing.T) { checkResults(t, folder) })
	}
}

func checkResults(t *testing.T, folder string) {
	results := stored(t, filepath.Join(folder, "results.jsonl"))
	cells := func(row string) []string { return regexp.MustCompile(` *\| *`).Split(strings.TrimSpace(row), -1) }
	stdout, stderr := run(t, "regatta-bench table --instances "+filepath.Join(folder, "results.jsonl"))
	for row := range strings.Lines(stored(t, filepath.Join(folder, "table.txt"))) {
		holdsRow := func(now string) bool {
			return !slices.ContainsFunc(cells(row), func(cell string) bool { return !slices.Contains(cells(now), cell) })
		}
		isData := strings.HasPrefix(row, "|") && !strings.Contains(row, "---")
		if isData && !slices.ContainsFunc(strings.Split(stdout, "\n"), holdsRow) {
			t.Errorf("the row %q is not in\n%s%s", row, stdout, stderr)
		}
	}

	// With the same configuration, every run is already there.
	copied := filepath.Join(t.TempDir(), "results.jsonl")
	if err := os.WriteFile(copied, []byte(results), 0o600); err != nil {
		t.Fatal(err)
	}
	standInOnPath(t, "regatta")
	var out strings.Builder
	t.Chdir(filepath.Join("testdata", folder))
	status := bench.Main(t.Context(), []string{"run", "-c", "bench.json", "-t", "2", "-o", copied, "plan.xml", "clash.xml"}, &out, &out)
	if resumed, _ := os.ReadFile(copied); status != 0 || string(resumed) != results {
		t.Errorf("resuming gives status %d, and\n%s%s", status, &out, resumed)
	}
}
