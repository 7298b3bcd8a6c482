package main

import (
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/portfolio"
)

// Two jobs on two machines. The lengths are 3 and 2, and 1 and 4.
func TestEachFormatHasItsOptimumUnderEachEdit(t *testing.T) {
	const lengths = "3 2\n1 4\n"
	for format, c := range map[string]struct {
		text string
		cost int64
	}{
		"jobshop":   {"# a comment\r\n2 2\r\n0 3 1 2 -1 -1\r\n1 1 0 4\r\n", 7},
		"flexible":  {"2 2 1.5\n1 2 1 3 2 2\n1 1 2 4\n", 4},
		"JSP":       {"2\n2\n" + lengths + "1 2\n2 1\n", 7},
		"FJSP":      {"2\n2\n1 1\n3 2\n0 4\n", 4},
		"HFSP":      {"2\n2\n1 2\n" + lengths, 6},
		"PMP":       {"2\n2\n" + lengths, 2},
		"NPFSP":     {"2\n2\n" + lengths, 7},
		"OSP":       {"2\n2\n" + lengths, 6},
		"NW-PFSP":   {"2\n2\n" + lengths, 7},
		"PFSP":      {"2\n2\n" + lengths, 7},
		"SDST-PFSP": {"2\n2\n" + lengths + "0 5\n3 0\n0 5\n1 0\n", 9},
		"TT-PFSP":   {"2\n2\n5 6\n" + lengths, 2},
		"TCT-PFSP":  {"2\n2\n" + lengths, 12},
	} {
		for edit := range edits() {
			d, err := settings{format: format, edit: edit}.build(c.text)
			if err != nil {
				t.Fatalf("%s: %v", format, err)
			}
			result, err := portfolio.Solve(t.Context(), d.model, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
			if err != nil || result.Best == nil || result.Best.Value(d.cost) != c.cost {
				t.Errorf("%s with the edit %s: got %+v, %v; want the cost %d", format, edit, result.Best, err, c.cost)
			}
		}
	}
}

func TestABadFileIsRefusedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"2 2\n0 3 1 x\n": `line 2: "x" is no whole number`,
		"2 2\n0 3 2 1\n": "line 2: 2 is not from 0 to 1",
		"2 2\n0 3 1 2\n": "the file ends too soon",
		"-4 2\n":         "line 1: -4 is not from 1",
	} {
		_, err := settings{format: "jobshop", edit: "none"}.build(text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
