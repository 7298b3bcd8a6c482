package cli

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// OR-Tools 9.15 wrote the binary form of this model, and finds the cost 3.75.
const tourText, tourBinary = "../../../testdata/cpsat/tour.txt", "../../../testdata/cpsat/tour.pb"

func TestCPSATModelsInEveryForm(t *testing.T) {
	for _, file := range []string{tourText, tourBinary} {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write(data); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		for _, o := range []outcome{regatta("", file), regatta(packed.String(), "-")} {
			want := "o 3.75\ns OPTIMUM FOUND\n" + `v <instantiation type="optimum" cost="3.75"> <list> a_to_b b_to_c c_to_a #3 #4 #5 </list> <values> 1 1 1 0 0 0 <`
			if !strings.Contains(o.stdout, want) {
				t.Errorf("%s: got %+v", file, o)
			}
		}
	}
}

func TestCPSATAnswersAreCheckedInTheModelsUnits(t *testing.T) {
	for _, flag := range []string{"--json", "--all"} {
		answer := regatta("", flag, tourBinary).stdout
		if o := regatta(answer, "check", tourBinary, "-"); o.stdout != "OK: the solution holds, at cost 3.75\n" {
			t.Errorf("%s: got %+v", flag, o)
		}
		if o := regatta(strings.ReplaceAll(answer, "3.75", "3.25"), "check", tourBinary, "-"); !strings.Contains(o.stderr, "costs 3.75, but") {
			t.Errorf("%s: got %+v", flag, o)
		}
	}
	backward := `{"solution": {"a_to_b": 0, "b_to_c": 0, "c_to_a": 0, "#3": 1, "#4": 1, "#5": 1}}`
	if o := regatta(backward, "check", tourBinary, "-"); !strings.Contains(o.stderr, `violates a constraint, bool_or "#1"`) {
		t.Errorf("got %+v", o)
	}
	page := filepath.Join(t.TempDir(), "run.html")
	regatta("", "--report", page, tourBinary)
	if text, err := os.ReadFile(page); !bytes.Contains(text, []byte(">3.75<")) {
		t.Errorf("the report lacks the cost: %v", err)
	}
}

func TestExplanationsNameCPSATsConstraints(t *testing.T) {
	for file, wanted := range map[string][]string{
		tourText:   {`tour.txt:8: circuit "tour": `, "tour.txt:12: bool_or: "},
		tourBinary: {"\ncircuit \"tour\": ", "\nbool_or \"#1\": "},
	} {
		o := regatta("", "explain", "--assume", "a_to_b=0", file)
		for _, want := range append(wanted, "these 3 constraints") {
			if !strings.Contains(o.stdout, want) {
				t.Errorf("%s: no %q in %+v", file, want, o)
			}
		}
	}
}
