package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const hiddenCost = `var 0..9: x :: output_var; var 0..9: y :: output_var; var 0..99: cost;
constraint int_lin_le([2, 3, -1], [x, y, cost], 0); constraint int_lin_le([-1, -1], [x, y], -5); solve minimize cost;`

// fileOf returns the path of a new file with the content.
func fileOf(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func wantKept(t *testing.T, problem, path, cost string) {
	t.Helper()
	if o := regatta("", "check", problem, path); !strings.HasSuffix(o.stdout, "at cost "+cost+"\n") {
		t.Errorf("got %+v, want the cost %s, of\n%s", o, cost, textOf(t, path))
	}
}

func TestARunGoesOnFromItsOwnOutput(t *testing.T) {
	for _, c := range []struct{ problem, assume, first, best string }{
		{fileOf(t, "m.fzn", hiddenCost), "y>=4", "14", "10"},
		{fileOf(t, "m.xml", twoGoals), "x[1]<=1", "0 1", "0 3"},
	} {
		for _, form := range []string{"--verbose", "--json", "--all"} {
			path := filepath.Join(t.TempDir(), "best")
			run := func(more ...string) outcome {
				o := regatta("", append(more, form, "--hint", path, "--output", path, c.problem)...)
				if o.status != 0 || o.stderr != "" {
					t.Fatalf("%s: got %+v", form, o)
				}
				return o
			}
			run("--assume", c.assume)
			wantKept(t, c.problem, path, c.first)
			if o := run(); form == "--verbose" && !strings.Contains(o.stdout, "solution 1 by hint") {
				t.Errorf("got %+v", o)
			}
			wantKept(t, c.problem, path, c.best)
			if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
				t.Errorf("the folder holds %v", entries)
			}
		}
	}
}

func TestAWorseRunKeepsTheOutput(t *testing.T) {
	problem := fileOf(t, "m.fzn", hiddenCost)
	path := fileOf(t, "best", regatta("", "--json", problem).stdout)
	o := regatta("x = 9; y = 9;", "--hint", "-", "--target", "50", "--output", path, problem)
	if !strings.Contains(o.stdout, "x = 9") || !strings.Contains(o.stderr, "keeps the better solution") {
		t.Errorf("got %+v", o)
	}
	wantKept(t, problem, path, "10")

	impossible := []string{"--assume", "x=0", "--assume", "y=0", "--output", path, problem}
	regatta("", append(impossible, "--hint", path)...)
	wantKept(t, problem, path, "10")
	if regatta("", impossible...); !strings.Contains(textOf(t, path), "UNSATISFIABLE") {
		t.Errorf("a proof left %s", textOf(t, path))
	}
}

func TestOnlyRegattasOwnFilesAreReplaced(t *testing.T) {
	answer, page := regatta("", queens).stdout, textOf(t, "testdata/report-19e1b81.html")
	for _, c := range []struct {
		flag, content string
		replaced      bool
	}{
		{"--report", "", true},
		{"--report", page, true},
		{"--report", textOf(t, roster), false},
		{"--report", "<!doctype html>\n<title>Notes - Regatta</title>\n", false},
		{"--report", answer, false},
		{"--output", "", true},
		{"--output", answer, true},
		{"--output", "My notes\n" + answer, false},
		{"--output", textOf(t, roster), false},
		{"--output", `{"version":1,"solver":"ace"}`, false},
		{"--output", page, false},
	} {
		path := fileOf(t, "file", c.content)
		o := regatta("", c.flag, path, roster)
		if replaced := textOf(t, path) != c.content; replaced != c.replaced || !replaced && (o.status != 2 || strings.Contains(o.stdout, "\ns ")) {
			t.Errorf("%s on %.40q: got %+v", c.flag, c.content, o)
		}
		if again := regatta("", c.flag, path, queens); again.status != o.status {
			t.Errorf("%s on %.40q, again: got %+v", c.flag, c.content, again)
		}
	}
}

func TestAnUnwritablePathIsFoundBeforeTheSolve(t *testing.T) {
	folder := t.TempDir()
	both := filepath.Join(folder, "both")
	for want, args := range map[string][]string{
		"there is no folder": {"--output", filepath.Join(folder, "absent", "best")},
		"it is a folder":     {"--output", folder},
		"cannot write":       {"--report", filepath.Join(folder, strings.Repeat("long", 100))},
		"the same file":      {"--report", both, "--output", folder + "/./both"},
		"--count finds no":   {"--count", "--output", both},
	} {
		if o := regatta("", append(args, queens)...); o.status != 2 || !strings.Contains(o.stderr, want) {
			t.Errorf("%v: got %+v, want %q", args, o, want)
		}
	}
}

func TestARefusalsCauseIsAComment(t *testing.T) {
	const forged = "a\ns UNSATISFIABLE\r<instantiation></instantiation> <unsatisfiable s OPTIMUM FOUND d FOUND SOLUTIONS 1"
	for _, args := range [][]string{{forged}, {"--mix", forged, queens}, {"--count", "--over", forged, queens}, {"--assume", forged, queens}} {
		o := regatta("", args...)
		if !strings.HasPrefix(o.stdout, "c error: ") || strings.IndexAny(o.stdout, "\r\n") != len(o.stdout)-1 {
			t.Errorf("%q: got %+v", args, o)
		}
		for _, word := range []string{"SATISFIABLE", "OPTIMUM", "FOUND", "<instantiation", "</instantiation", "<unsatisfiable"} {
			if strings.Contains(o.stdout, word) {
				t.Errorf("%q: %s is in %q", args, word, o.stdout)
			}
		}
	}
	for _, args := range [][]string{{"--gap", "5", "--json", roster}, {"--json", "--count", roster}, {"absent.fzn"}} {
		if o := regatta("", args...); o.status == 0 || o.stdout != "" {
			t.Errorf("%q: got %+v", args, o)
		}
	}
}
