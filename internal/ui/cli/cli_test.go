package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/race"
)

const (
	queens = "../../../examples/queens.xml"
	roster = "../../../examples/roster.xml"
	golomb = "../../../examples/golomb.xml"

	flatZinc  = "var 1..3: x :: output_var;\nconstraint int_ne(x, 2);\n"
	symbolic  = `<instance><variables><var id="c" type="symbolic"> red green </var></variables></instance>`
	twoGoals  = `<instance><variables><array id="x" size="[2]"> 0..3 </array></variables><objectives combination="lexico"><minimize> dist(x[0],x[1]) </minimize><maximize> x[1] </maximize></objectives></instance>`
	endless   = `<instance><variables><array id="x" size="[60]"> 0 1 </array></variables></instance>`
	stretched = `<instance><variables><var id="x"> 0 1 </var></variables><constraints><stretch/></constraints></instance>`
)

type outcome struct {
	status         int
	stdout, stderr string
}

func regatta(stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	c := &call{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr, start: time.Now()}
	c.interruptible = func() (context.Context, context.CancelFunc) { return context.WithCancel(context.Background()) }
	return outcome{c.run(args), stdout.String(), stderr.String()}
}

func (o outcome) json(t *testing.T) (j struct {
	jsonResult
	All []map[string]int64 `json:"all_solutions"`
},
) {
	t.Helper()
	if err := json.Unmarshal([]byte(o.stdout), &j); err != nil || o.status != 0 || o.stderr != "" {
		t.Fatalf("%v in %+v", err, o)
	}
	return j
}

func TestCalls(t *testing.T) {
	for _, c := range []struct {
		args, stdin string
		status      int
		want        string // on standard error if the status is not 0
	}{
		{"--help", "", 0, "regatta check FILE ANSWER"},
		{"help check", "", 0, "Verifies the last solution"},
		{"strategies", "", 0, "restart="},
		{roster + " -v", "", 0, "o 6\n"},
		{roster, "", 0, "s OPTIMUM FOUND\nv <instantiation type=\"optimum\" cost=\"6\">"},
		{"../../../examples/timetable.xml", "", 0, "s UNSATISFIABLE\nd FOUND SOLUTIONS 0\nd DECISIONS"},
		{"--count " + queens, "", 0, "s SATISFIABLE\nd FOUND SOLUTIONS 92\n"},
		{"--count --over q[0] " + queens, "", 0, "d FOUND SOLUTIONS 8\n"},
		{"--count --over q[] --assume q[0]=0 " + queens, "", 0, "d FOUND SOLUTIONS 4\n"},
		{"--count -t 20ms -", endless, 0, "d INCOMPLETE EXPLORATION"},
		{"--target 150 " + golomb, "", 0, "s SATISFIABLE"},
		{"--seed 18446744073709551615 " + queens, "", 0, "s SATISFIABLE"},
		{"--gap 99% " + golomb, "", 0, "s SATISFIABLE"},
		{"--json --assume c!=red -", symbolic, 0, `"solution":{"c":"green"}`},
		{"--json -", twoGoals, 0, `"status":"optimum","objective":0,"objectives":[0,3],"bound":0`},
		{"-", flatZinc + "solve maximize x;", 0, "x = 3;\n----------\n==========\n"},
		{"- --count", flatZinc + "solve satisfy;", 0, "==========\n%%%mzn-stat: nSolutions=2\n"},
		{"- --assume x=2", flatZinc + "solve satisfy;", 0, "=====UNSATISFIABLE=====\n"},
		{"missing\x1b.xml", "", 1, `missing\x1b.xml: `},
		{".", "", 1, ".: is a folder"},
		{"-", "<instance>\n<variables>", 1, "<stdin>:2: "},
		{"--hint - " + queens, "s UNKNOWN\n", 1, "the hint has no solution"},
		{"check " + queens + " -", "v <instantiation><list>q[]</list><values>0 1 2 3 4 5 6 7</values></instantiation>", 1, "queens.xml:9: allDifferent is violated"},
		{"check " + queens + " -", "s UNSATISFIABLE", 1, "no solution to check"},
		{"", "", 2, "name a file"},
		{"a b", "", 2, "one file at a time"},
		{"check a", "", 2, "two files"},
		{"minizinc", "", 2, "minizinc install"},
		{"--fast a", "", 2, "unknown flag"},
		{"-t soon a", "", 2, "give seconds"},
		{"-t NaN a", "", 2, "give seconds"},
		{"-p 0 a", "", 2, "from 1 to"},
		{"--mix pickdom a", "", 2, `did you mean "pick/dom"?`},
		{"--count " + roster, "", 2, "without an objective"},
		{"--target 1 " + queens, "", 2, "with an objective"},
		{"--count --over z " + queens, "", 2, `no variable or array "z"`},
		{"--assume q[0]<3 " + queens, "", 2, "one of = != <= >="},
		{"--report nowhere/r.html " + queens, "", 2, "no folder"},
		{"--report " + queens + " " + queens, "", 2, "would replace the input"},
	} {
		o := regatta(c.stdin, strings.Fields(c.args)...)
		text, other := o.stdout, o.stderr
		if c.status != 0 {
			text, other = other, regexp.MustCompile(`^c error: .*\n`).ReplaceAllString(text, "")
		}
		if o.status != c.status || !strings.Contains(text, c.want) || other != "" {
			t.Errorf("regatta %s: got %+v, want status %d and %q", c.args, o, c.status, c.want)
		}
	}
}

func TestUnsupportedInput(t *testing.T) {
	if o := regatta(stretched, "-"); o.status != 1 || o.stdout != "c error: "+o.stderr+"s UNSUPPORTED\n" || !strings.Contains(o.stderr, "<stdin>:1:") {
		t.Errorf("got %+v", o)
	}
	if o := regatta(stretched, "--json", "-"); o.status != 1 || !json.Valid([]byte(o.stdout)) || !strings.Contains(o.stdout, `"error":`) {
		t.Errorf("got %+v", o)
	}
}

func TestAllPrintsEachSolutionOnce(t *testing.T) {
	if o := regatta("", "-a", "-p", "4", queens); strings.Count(o.stdout, "v <inst") != 92 || !strings.Contains(o.stdout, "d COMPLETE") {
		t.Errorf("got %+v", o)
	}
	if j := regatta("", "-a", "--json", queens).json(t); len(j.All) != 92 || j.Solutions != 92 || !j.Complete || j.Version != 1 {
		t.Errorf("got %+v", j)
	}
	lines := "\n" + regatta("", "-a", roster).stdout
	if costs := strings.Count(lines, "\no "); costs == 0 || strings.Count(lines, "\nv ") != costs {
		t.Errorf("got %s", lines)
	}
}

func TestOutputServesAsAnswerAndHint(t *testing.T) {
	for _, flag := range []string{"--json", "--all", "-v"} {
		answer := regatta("", flag, roster).stdout
		if o := regatta(answer, "check", roster, "-"); o.status != 0 || !strings.Contains(o.stdout, "at cost 6") {
			t.Errorf("%s: got %+v", flag, o)
		}
		if j := regatta(answer, "--json", "--hint", "-", "-p", "1", "--mix", "chs", roster).json(t); j.Solutions != 1 {
			t.Errorf("%s: %d solutions after an optimal hint", flag, j.Solutions)
		}
	}
}

func TestFlatZincAnswers(t *testing.T) {
	file := filepath.Join(t.TempDir(), "m.fzn")
	model := `var 0..5: a; var 0..5: b; var bool: p :: output_var; var 0..10: cost;
array [1..2] of var int: x :: output_array([3..4]) = [a, b];
constraint int_lt_reif(a, b, p); constraint int_lin_le([-1, -2], [a, b], -4); constraint int_plus(a, b, cost);
solve minimize cost;`
	if err := os.WriteFile(file, []byte(model), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, flag := range []string{"--json", "--all", "-v"} {
		answer := regatta("", flag, file).stdout
		if o := regatta(answer, "check", file, "-"); o.status != 0 || !strings.Contains(o.stdout, "at cost 2") {
			t.Errorf("%s: got %+v", flag, o)
		}
		if j := regatta(answer, "--json", "--hint", "-", "-p", "1", "--mix", "lexico:value=max", file).json(t); j.Solutions != 1 {
			t.Errorf("%s: %d solutions after an optimal hint", flag, j.Solutions)
		}
	}
	for answer, want := range map[string]string{
		"\ufeffp = false;\r\nx = [+4, 1]; % a note\r\n":                               "at cost 5",
		"p = true;\nx = array1d(3..4, [1, 2]);\n----------\np = false;\nx = array1d(": "at cost 3",
		`{"solution": {"x[3]": 4, "x[4]": 0, "p": 0}}`:                                "at cost 4",
		`{"solution": {"x[0]": 4}}`:                                                   "has no variable",
		`{"objective": 3, "solution": {"x[3]": 4, "x[4]": 0, "p": 0}}`:                "violates a constraint",
		"p = true; x = [4, 1];":                                                       "violates a constraint",
		"p = true; x = [4, 9];":                                                       "9 is not a value of x[4]",
		"p = true; x = [_, 2];":                                                       "x[3] has no value",
		"p = true;\nx = [1, 2, 3];":                                                   "<stdin>:2: x has 2 members, but is given 3 values",
		"----------\np = 1;\n----------":                                              "<stdin>:2: expected true or false",
		"p = true; p = true;":                                                         "given a value twice",
		"cost = 2;":                                                                   "no output variable",
		"=====UNSATISFIABLE=====":                                                     "no solution to check",
	} {
		o := regatta(answer, "check", file, "-")
		if !strings.Contains(o.stdout+o.stderr, want) || (o.status == 0) != strings.HasPrefix(want, "at cost") {
			t.Errorf("%q: got %+v, want %s", answer, o, want)
		}
	}
}

func TestCyclesOfPrecedencesOverHugeRanges(t *testing.T) {
	const vars = "var -1000000000000000..1000000000000000: "
	for constraints, want := range map[string]string{
		"int_lt(x,y) int_lt(y,x)":                                            "unsatisfiable",
		"int_lt(x,y) int_le(y,z) int_le(z,x)":                                "unsatisfiable",
		"int_lin_eq([1,-1],[x,y],3) int_lin_le([1,-1],[x,y],2)":              "unsatisfiable",
		"int_lin_le([1,1],[x,y],0) int_lin_le([-1,-1],[y,z],-1) int_le(z,x)": "unsatisfiable",
		"int_lt(x,y) int_lt(y,z) int_lin_le([1,-1],[z,x],2)":                 "satisfiable",
	} {
		model := vars + "x;" + vars + "y;" + vars + "z; constraint " + strings.ReplaceAll(constraints, " ", "; constraint ") + "; solve satisfy;"
		if j := regatta(model, "--json", "-t", "20", "-").json(t); j.Status != want {
			t.Errorf("%s: %s, want %s", constraints, j.Status, want)
		}
	}
}

func TestAnAbandonedRaceLeavesItsBestSolution(t *testing.T) {
	var out bytes.Buffer
	c := &call{stdin: strings.NewReader(twoGoals), stdout: &out}
	in, err := c.readProblem(t.Context(), "-", nil)
	if err != nil {
		t.Fatal(err)
	}
	s := newSession(c, &solveFlags{})
	s.begin(in, false)
	ctx, cancel := context.WithCancel(t.Context())
	release, late := make(chan struct{}), make(chan bool)
	result, _ := promptly(ctx, func() (*race.Result, error) {
		s.onSolution(race.Solution{Values: []int64{0, 2}, Objective: 2})
		cancel()
		<-release
		late <- s.onSolution(race.Solution{Values: []int64{0, 1}, Objective: 1})
		return nil, nil
	})
	if _, err := s.finish(result, nil); err != nil {
		t.Fatal(err)
	}
	close(release)
	if <-late || !strings.HasPrefix(out.String(), "o 2\ns SATISFIABLE\nv <instantiation type=\"solution\" cost=\"2 2\">") || strings.Contains(out.String(), "o 1") {
		t.Errorf("got %s", &out)
	}
}

func TestReportIsWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.html")
	o := regatta("", "--report", path, "--conflict-limit", "2000", golomb)
	if page, err := os.ReadFile(path); err != nil || o.status != 0 || !bytes.Contains(page, []byte("distances")) {
		t.Errorf("got %v, %+v and\n%s", err, o, page)
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"4GiB": 4 << 30, "2g": 2 << 30, "1.5 GB": 15e8, "2000000B": 2e6, "512": 0, "-1G": 0, "lots": 0, "NaN": 0} {
		if got, err := parseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: got %d, %v", text, got, err)
		}
	}
}

func TestAnAssumedBoundIsNotAnOptimum(t *testing.T) {
	got := regatta("var int: x :: output_var;\nsolve maximize x;", "-")
	if !strings.HasSuffix(got.stdout, "----------\n") || !strings.Contains(got.stderr, "may be unbounded") {
		t.Errorf("got %+v, want a solution, a warning and no claim", got)
	}
}
