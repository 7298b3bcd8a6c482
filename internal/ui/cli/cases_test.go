package cli

import (
	"fmt"
	"strings"
	"testing"
)

const cases = "testdata/"

func TestCountsOfFormsThatPyCSP3Writes(t *testing.T) {
	for file, want := range map[string]int64{
		"refutation.xml": 1, "group-operator.xml": 36, "instantiation-pasted.xml": 1,
		"allequal-lists-except.xml": 10, "hybrid-constant-first.xml": 3,
	} {
		if got := regatta("", "--json", "--count", cases+file).json(t); got.Solutions != want || !got.Complete {
			t.Errorf("%s: %d solutions, want %d", file, got.Solutions, want)
		}
	}
}

func TestSwappedSymbolicColumnsAreRefused(t *testing.T) {
	o := regatta("", cases+"symbol-columns-swapped.xml")
	if o.status != 1 || !strings.Contains(o.stderr, "symbol-columns-swapped.xml:4: column 1 of the table has a symbol") {
		t.Errorf("got %+v", o)
	}
}

func TestLongTourWithOneMatrix(t *testing.T) {
	const file = cases + "tour-500.xml.xz"
	o := regatta("", "-p", "1", "--target", "4500", file)
	if !strings.Contains(o.stdout, "s SATISFIABLE") {
		t.Fatalf("got %+v", o)
	}
	if checked := regatta(o.stdout, "check", file, "-"); checked.status != 0 {
		t.Errorf("got %+v", checked)
	}
}

func TestUnusedVariables(t *testing.T) {
	const file = cases + "unused-cells.xml"
	for args, wanted := range map[string][]string{
		"--count":               {"c 6 variables are in no constraint, which multiplies", "SOLUTIONS 4374\n"},
		"--count --skip-unused": {"c 6 variables are in no constraint, and left out", "SOLUTIONS 6\n"},
		"--count --skip-unused --assume x[0][0]>=1": {"c 5 variables", "SOLUTIONS 12\n"},
		"--count --json":      {`"solutions":4374,`, `"unused_variables":6`},
		"--all --skip-unused": {"<list> x[0][1] x[0][2] x[1][2] </list>", "SOLUTIONS 6\n"},
	} {
		o := regatta("", append(strings.Fields(args), file)...)
		for _, want := range wanted {
			if !strings.Contains(o.stdout, want) {
				t.Errorf("%s: no %q in %+v", args, want, o)
			}
		}
	}
	if o := regatta(regatta("", "--skip-unused", file).stdout, "check", file, "-"); o.status != 0 {
		t.Errorf("a solution without them is refused: %+v", o)
	}
	if o := regatta(endless, "--count", "--skip-unused", "-"); !strings.Contains(o.stdout, "SOLUTIONS 1\n") {
		t.Errorf("with every variable left out: %+v", o)
	}
	if o := regatta("", "--count", queens); strings.Contains(o.stdout, "in no constraint") {
		t.Errorf("a remark without cause: %+v", o)
	}
}

func TestABareGapOfOneOrMoreIsRefused(t *testing.T) {
	for _, gap := range []string{"1", "5", "2.5"} {
		if o := regatta("", "--gap", gap, golomb); o.status != 2 || !strings.Contains(o.stderr, "write "+gap+"%") {
			t.Errorf("--gap %s: got %+v", gap, o)
		}
	}
	for _, gap := range []string{"0.99", "500%"} {
		if o := regatta("", "--gap", gap, golomb); o.stderr != "" {
			t.Errorf("--gap %s: got %+v", gap, o)
		}
	}
}

func TestAHintNamesWhatItBreaks(t *testing.T) {
	const hint = "<instantiation><list>q[0..1]</list><values>3 3</values></instantiation>"
	o := regatta(hint, "--hint", "-", queens)
	if !strings.Contains(o.stdout, "s SATISFIABLE") || !strings.Contains(o.stderr, "the hint breaks allDifferent: allDifferent(q[0], q[1]") {
		t.Errorf("got %+v", o)
	}
	if got := regatta(hint, "--json", "--hint", "-", queens).json(t).BrokenByHint; len(got) != 1 || got[0].Index != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestManyDifferentLists(t *testing.T) {
	const lists = 1200
	text := fmt.Sprintf(`<instance><variables><array id="x" size="[%d][20]"> 0..9 </array></variables><constraints><allDifferent>`, lists)
	for i := range lists {
		text += fmt.Sprintf("<list>x[%d][]</list>", i)
	}
	if o := regatta(text+"</allDifferent></constraints></instance>", "-p", "1", "-"); !strings.Contains(o.stdout, "s SATISFIABLE") {
		t.Errorf("got %+v", o)
	}
}
