package minizinc

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	fixingSeed = flag.Uint64("fixing-seed", 1, "chooses the arguments of globals that are fixed")
	aloneUpTo  = flag.Int("alone-up-to", 6, "the last release 2.N that flattens each false global alone, which is slow in WebAssembly")
)

// fixedCases returns copies of the case in which constants take the place of variables.
// The constants come from a solution, since one failure would spoil the whole batch.
func (c globalCase) fixedCases(random *rand.Rand) []globalCase {
	var copies []globalCase
	for i, fixed := range c.fixings(random) {
		point := c.want[random.IntN(len(c.want))]
		if c.hasOptions() && random.IntN(2) == 0 {
			point = c.mostAbsent()
		}
		copied := c.fixedAt(strings.Fields(point), fixed, strconv.Itoa(i))
		copies = append(copies, copied)
	}
	return copies
}

// fixings returns choices of the variables to fix: all or some and, among optional
// arguments, each one alone.
func (c globalCase) fixings(random *rand.Rand) [][]bool {
	if c.unfixed {
		return nil
	}
	n := len(c.domains)
	count := n
	if random.IntN(3) > 0 {
		count = 1 + random.IntN(n)
	}
	some := make([]bool, n)
	for _, i := range random.Perm(n)[:count] {
		some[i] = true
	}
	choices := [][]bool{some}
	if c.hasOptions() {
		for i := range n {
			one := make([]bool, n)
			one[i] = true
			choices = append(choices, one)
		}
	}
	return choices
}

func (c globalCase) hasOptions() bool { return strings.Contains(c.constraint, "optional(") }

// mostAbsent returns the solution with the most absent arguments.
func (c globalCase) mostAbsent() string {
	absences := func(point string) int { return strings.Count(" "+point, fmt.Sprint(" ", c.domains[0][0])) }
	return slices.MaxFunc(c.want, func(a, b string) int { return absences(a) - absences(b) })
}

// fixedAt returns the case with the point's values for the fixed variables.
func (c globalCase) fixedAt(point []string, fixed []bool, suffix string) globalCase {
	copied := globalCase{name: c.name + suffix, tag: c.tag + suffix, constraint: c.constraint, setting: c.setting}
	for i, domain := range c.domains {
		argument := point[i]
		if !fixed[i] {
			copied.domains = append(copied.domains, domain)
			argument = fmt.Sprintf("%s[%d]", copied.name, len(copied.domains))
		}
		copied.arguments = append(copied.arguments, argument)
	}
	copied.want = restricted(c.want, point, fixed)
	return copied
}

// restricted returns the solutions that agree with the point, less the fixed variables.
func restricted(solutions, point []string, fixed []bool) []string {
	var kept []string
	for _, solution := range solutions {
		rest, agrees := "", true
		for i, value := range strings.Fields(solution) {
			if i < len(fixed) && fixed[i] {
				agrees = agrees && value == point[i]
			} else {
				rest += value + " "
			}
		}
		if agrees {
			kept = append(kept, rest)
		}
	}
	slices.Sort(kept)
	return kept
}

// A global over empty arrays, or over nothing but absent tasks, has its plain meaning.
func TestDegenerateGlobals(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		prelude, cases := readText(t, "testdata/prelude.mzn"), globalCases(t, r, "testdata/degenerate.txt")
		meanings := slices.Clone(cases)
		for i := range meanings {
			// A meaning may be false, so it is reified. Its solutions with b = 1 are those of the plain form.
			meanings[i].constraint, meanings[i].setting = meanings[i].meaning, settings()[1]
		}
		meant := flattenCases(t, r, "predicate shown(array[int] of var int: xs);", meanings)
		var possible []globalCase
		for _, c := range cases {
			plain, err := allSolutions(t, meant[c.tag])
			if err != nil {
				t.Fatalf("%s: %s: %v", c.name, c.meaning, err)
			}
			for _, used := range c.inEachSetting() {
				used.want = used.expected(plain)
				if len(used.want) > 0 {
					possible = append(possible, used)
				} else if used.setting.name == "plain" && r.minor <= *aloneUpTo {
					used.checkAlone(t, r, prelude)
				}
			}
		}
		checkCases(t, r, prelude, possible)
	})
}

// checkAlone checks a case without solutions, which MiniZinc may refute itself.
func (c globalCase) checkAlone(t *testing.T, r release, prelude string) {
	items := strings.ReplaceAll(c.items(), "constraint shown(", "% shown(")
	flat, messages, err := r.compile(prelude+items, []string{"--solver", "regatta", "-c", "--no-output-ozn"})
	if err != nil {
		t.Errorf("%s: %v: %s", c, err, messages)
	} else if got := answer(t, flat, false); got != "unsatisfiable" {
		t.Errorf("%s is %s", c, got)
	}
}
