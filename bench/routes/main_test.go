package main

import (
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/bench/internal/trial"
)

// Each has its depot at a corner of a rectangle of 3 by 4.
const (
	loads = "NAME : four\r\nTYPE : CVRP\r\nCAPACITY : 2\r\nEDGE_WEIGHT_TYPE : EUC_2D\r\nNODE_COORD_SECTION\r\n1 0 0\r\n2 0 3\r\n3 4 3\r\n4 4 0\r\n" +
		"DEMAND_SECTION\r\n1 0\r\n2 1\r\n3 1\r\n4 1\r\nDEPOT_SECTION\r\n1\r\n-1\r\nEOF\r\n"
	windows = "TYPE : VRPTW\nVEHICLES : 1\nSERVICE_TIME : 1\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\n4 4 0\n" +
		"TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 5\n4 0 99\n"
	pairs = "2 10 1\n0 0 0 0 0 99 0 0 0\n1 0 3 -1 0 99 1 2 0\n2 4 3 1 0 99 1 0 1\n"
)

func solved(t *testing.T, text, rule, edit string) string {
	t.Helper()
	in, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	s := settings{Settings: trial.Settings{Limit: time.Minute, Workers: 1, Mix: []string{"routes"}}, rule: rule, edit: edit}
	line, err := s.solve(in)
	if err != nil {
		t.Fatal(err)
	}
	return line
}

func TestEachFormatHasItsOptimum(t *testing.T) {
	for text, want := range map[string]string{loads: "distance=18.00", windows: "distance=16.00", pairs: "distance=12.00"} {
		if line := solved(t, text, "none", "none"); !strings.HasSuffix(line, want) {
			t.Errorf("got %s, want %s", line, want)
		}
	}
}

func TestNoEditChangesTheOptimum(t *testing.T) {
	for edit := range edits() {
		if line := solved(t, loads, "none", edit); !strings.Contains(line, " cost=18 ") {
			t.Errorf("got %s, want the cost 18", line)
		}
	}
}

func TestEachRuleLeavesASolution(t *testing.T) {
	for rule := range rules() {
		if line := solved(t, pairs+"3 4 0 0 0 99 1 0 0\n4 4 1 0 0 99 1 0 0\n5 0 4 0 0 99 1 0 0\n", rule, "none"); !strings.Contains(line, " cost=") {
			t.Errorf("got %s, want a solution", line)
		}
	}
}

func TestAMistakeNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		strings.Replace(loads, "3 4 3", "3 4 x", 1):     `line 8: "x" is no usable number`,
		strings.Replace(loads, "4 1\r", "9 1\r", 1):     "line 14: there is no place 9",
		strings.Replace(loads, "EUC_2D", "EXPLICIT", 1): "line 4: EDGE_WEIGHT_TYPE EXPLICIT is not supported",
		"": "there is no place to visit",
	} {
		if _, err := parse(text); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
