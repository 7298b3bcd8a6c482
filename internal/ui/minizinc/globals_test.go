package minizinc

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/race"
)

// globalCase is a line of testdata/globals.txt or testdata/degenerate.txt.
type globalCase struct {
	name       string // of its array in the model
	tag        string // the last member of that array
	domains    [][2]int
	arguments  []string // the members of x: variables of the array, or constants
	constraint string
	meaning    string // stands in for the decomposition
	setting    setting
	want       []string // x and b in each solution, sorted
	whole      bool
	unfixed    bool // the standard library fails on constants
	positive   bool // the standard library's function cannot be negated
}

func (c globalCase) String() string { return fmt.Sprint(c.name, ": ", c.constraint, " ", c.arguments) }

// inEachSetting returns a copy of the case for each setting that allows it.
func (c globalCase) inEachSetting() []globalCase {
	var copies []globalCase
	for i, s := range settings() {
		if !c.positive || s.name == "plain" || s.name == "implied" {
			copied := c
			copied.name, copied.tag, copied.setting = c.name+"_"+s.name, fmt.Sprintf("%d%04s", i+1, c.tag), s
			copies = append(copies, copied)
		}
	}
	return copies
}

// setting is a way to use a constraint, beside a variable b of 0..1.
type setting struct {
	name    string
	pattern string // of the constraint, given its call and b
	allows  func(holds, b bool) bool
}

func settings() []setting {
	return []setting{
		{"plain", "%s /\\ %s = 1", func(holds, b bool) bool { return holds && b }},
		{"reified", "%s <-> %s = 1", func(holds, b bool) bool { return holds == b }},
		{"implied", "%s \\/ %s = 0", func(holds, b bool) bool { return holds || !b }},
		{"negated", "not %s /\\ %s = 1", func(holds, b bool) bool { return !holds && b }},
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func globalCases(t *testing.T, r release, file string) []globalCase {
	var cases []globalCase
	for i, line := range strings.Split(readText(t, file), "\n") {
		if line == "" || line[0] == '#' {
			continue
		}
		fields := strings.Split(line+" ; ", " ; ")
		c := globalCase{name: fmt.Sprint("line", i+1), tag: strconv.Itoa(i + 1), setting: settings()[0]}
		c.constraint, c.meaning, _ = strings.Cut(fields[1], " MEANS ")
		c.whole, c.positive = strings.Contains(fields[2], "whole"), strings.Contains(fields[2], "positive")
		c.unfixed = strings.Contains(fields[2], "unfixed")
		for _, text := range strings.Fields(fields[0]) {
			var lo, hi, count int
			if _, err := fmt.Sscanf(text+"^1", "%d..%d^%d", &lo, &hi, &count); err != nil {
				t.Fatalf("%s: %v", c.name, err)
			}
			c.domains = append(c.domains, slices.Repeat([][2]int{{lo, hi}}, count)...)
		}
		absence := fmt.Sprintf("optional(%d, ", c.domains[0][0])
		c.constraint = strings.ReplaceAll(c.constraint, "optional(", absence)
		_, since, _ := strings.Cut(fields[2], "since 2.")
		if minor, _ := strconv.Atoi(since); minor <= r.minor {
			cases = append(cases, c)
		}
	}
	return cases
}

// items declares the case's array, which is x, b and the tag, and constrains it.
func (c globalCase) items() string {
	var variables []string
	for _, d := range slices.Concat(c.domains, [][2]int{{0, 1}}) {
		variables = append(variables, fmt.Sprintf("let { var %d..%d: v } in v", d[0], d[1]))
	}
	call := fmt.Sprintf("holds_%[1]s(%[1]s[1..%[2]d])", c.name, len(c.domains))
	if c.arguments != nil {
		call = fmt.Sprintf("holds_%s([%s])", c.name, strings.Join(c.arguments, ", "))
	}
	b := fmt.Sprintf("%s[%d]", c.name, len(variables))
	return fmt.Sprintf("array[int] of var int: %[1]s = [%[2]s, %[3]s];\nconstraint shown(%[1]s);\n", c.name, strings.Join(variables, ", "), c.tag) +
		fmt.Sprintf("predicate holds_%s(array[int] of var int: x) = %s;\n", c.name, c.constraint) +
		"constraint " + fmt.Sprintf(c.setting.pattern, call, b) + ";\n"
}

// points lists every assignment of x, each value followed by a space.
func (c globalCase) points() []string {
	points := []string{""}
	for _, d := range c.domains {
		var longer []string
		for _, start := range points {
			for v := d[0]; v <= d[1]; v++ {
				longer = append(longer, start+strconv.Itoa(v)+" ")
			}
		}
		points = longer
	}
	return points
}

// flattenCases returns the FlatZinc of each case by its tag. It reports each
// case that MiniZinc rejects, and goes on without it.
func flattenCases(t *testing.T, r release, prelude string, cases []globalCase, args ...string) map[string]string {
	t.Helper()
	model := prelude
	for _, c := range cases {
		model += c.items()
	}
	flat, err := r.flatten(model, args...)
	if err != nil {
		culprit := slices.IndexFunc(cases, func(c globalCase) bool { return strings.Contains(err.Error(), "'holds_"+c.name+"'") })
		if culprit < 0 && len(cases) > 1 {
			parts := flattenCases(t, r, prelude, cases[:len(cases)/2], args...)
			maps.Copy(parts, flattenCases(t, r, prelude, cases[len(cases)/2:], args...))
			return parts
		}
		if len(cases) == 0 {
			t.Fatal(err)
		}
		culprit = max(culprit, 0)
		t.Errorf("%s: %v", cases[culprit], err)
		return flattenCases(t, r, prelude, slices.Delete(slices.Clone(cases), culprit, culprit+1), args...)
	}
	return splitFlatZinc(flat)
}

// allSolutions returns x and b in each solution of a case, sorted.
func allSolutions(t *testing.T, flat string) ([]string, error) {
	model, err := fzn.Read(t.Context(), strings.NewReader(flat), "part.fzn")
	if err != nil {
		return nil, err
	}
	shown := model.Problem.Arrays[0].Vars
	var found []string
	result, err := race.Run(t.Context(), model.Problem, race.Config{All: true, Workers: 1, OnSolution: func(s race.Solution) bool {
		var text []byte
		for _, x := range shown[:len(shown)-1] {
			text = append(strconv.AppendInt(text, s.Values[x], 10), ' ')
		}
		found = append(found, string(text))
		return true
	}})
	if err == nil && (!result.Complete || len(result.Faults) > 0) {
		err = fmt.Errorf("the search did not finish: %q", result.Faults)
	}
	slices.Sort(found)
	return found, err
}

// expected derives the solutions in the case's setting from those of the plain constraint.
func (c globalCase) expected(plain []string) []string {
	var want []string
	for _, point := range c.points() {
		_, holds := slices.BinarySearch(plain, point+"1 ")
		if c.setting.allows(holds, false) {
			want = append(want, point+"0 ")
		}
		if c.setting.allows(holds, true) {
			want = append(want, point+"1 ")
		}
	}
	slices.Sort(want)
	return want
}

// With Regatta's library, each global in each setting has the solutions that
// follow from the release's own decomposition of the plain global. That holds too
// when some or all of its arguments are fixed, or known to be absent.
func TestGlobalsAgreeWithDecompositions(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		prelude, cases := readText(t, "testdata/prelude.mzn"), globalCases(t, r, "testdata/globals.txt")
		decomposed := flattenCases(t, r, prelude+`include "nosets.mzn";`, cases, "-G", "std")
		random := rand.New(rand.NewPCG(*fixingSeed, 0))
		var batch []globalCase
		for _, c := range cases {
			plain, err := allSolutions(t, decomposed[c.tag])
			if err != nil || len(plain) == 0 || len(plain) == len(c.points()) || strings.Contains(decomposed[c.tag], "regatta_") {
				t.Errorf("%s, decomposed: %d solutions, %v", c, len(plain), err)
				continue
			}
			for _, used := range c.inEachSetting() {
				used.want = used.expected(plain)
				batch = append(append(batch, used), used.fixedCases(random)...)
			}
		}
		checkCases(t, r, prelude, batch)
	})
}

func checkCases(t *testing.T, r release, prelude string, cases []globalCase) {
	const batchSize = 1000 // MiniZinc's time grows faster than the model
	for batch := range slices.Chunk(cases, batchSize) {
		parts := flattenCases(t, r, prelude, batch)
		for _, c := range batch {
			c.check(t, parts[c.tag])
		}
		if got := answer(t, parts[""], false); got != "satisfiable" {
			t.Errorf("the constraints on no shown variable are %s", got)
		}
	}
}

func (c globalCase) check(t *testing.T, flat string) {
	got, err := allSolutions(t, flat)
	switch {
	case err != nil:
		t.Errorf("%s: %v", c, err)
	case !slices.Equal(c.want, got):
		t.Errorf("%s: missing %q, extra %q", c, firstAbsent(c.want, got), firstAbsent(got, c.want))
	case c.whole && c.setting.name == "plain" && !strings.Contains(flat, "constraint regatta_"):
		t.Errorf("%s did not reach the solver whole", c)
	}
}

// firstAbsent returns the first item that the other list lacks, or "".
func firstAbsent(items, other []string) string {
	for _, item := range items {
		if !slices.Contains(other, item) {
			return item
		}
	}
	return ""
}
