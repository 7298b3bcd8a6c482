package cli

import (
	"fmt"
	"strings"
	"testing"
)

const bakery = "../../../examples/planning/bakery-domain.pddl ../../../examples/planning/bakery-problem.pddl"

// planCase returns the two files of a small problem.
func planCase(name string) string {
	return fmt.Sprintf("../../../planning/testdata/%[1]s-domain.pddl ../../../planning/testdata/%[1]s-problem.pddl", name)
}

func TestPlanCases(t *testing.T) {
	for name, want := range map[string]string{
		"long-rings":   "; optimum: makespan 63,",
		"scarce-parts": "; unsatisfiable",
		"costs-tolls":  "; optimum: cost 9,",
		"adl-tray":     "; optimum: makespan 2,",
		"timed-tide":   ": makespan 15,",
		"burning":      ": makespan 10,",
	} {
		o := regatta("", strings.Fields("plan -p 2 "+planCase(name))...)
		if o.status != 0 || o.stderr != "" || !strings.Contains(o.stdout, want) {
			t.Errorf("%s: got %+v, want %q", name, o, want)
		}
		checked := regatta(o.stdout, strings.Fields("plan check "+planCase(name)+" -")...)
		if (checked.status == 0) == (name == "scarce-parts") {
			t.Errorf("%s: the check gives %+v", name, checked)
		}
	}
}

func TestPlanCalls(t *testing.T) {
	domain, warming, tolls := strings.Fields(bakery)[0], planCase("warming"), planCase("costs-tolls")
	const noOven = "(define (problem p) (:objects d - dough) (:init (mixed d)) (:goal (baked d)))"
	for _, c := range []struct {
		args, stdin string
		status      int
		want        string // on standard error if the status is not 0
	}{
		{"plan " + bakery, "", 0, "; optimum: makespan 67.5, bound 67.5\n; with dependent actions 0.01 apart"},
		{"plan --epsilon 0 -p 1 " + bakery, "", 0, "\n10: (rise rye) [30]\n"},
		{"plan -v --mix pocl:lc=0 " + bakery, "", 0, " s, pocl:lc=0"},
		{"plan --json " + bakery, "", 0, `{"status":"optimum","makespan":67.5,"bound":67.5,"plan":[{"start":0,"action":"(`},
		{"plan --json " + domain + " -", strings.Replace(noOven, "(baked d)", "(mixed d)", 1), 0, `"makespan":0,"bound":0,"plan":[]`},
		{"plan --json " + domain + " -", noOven, 0, `"makespan":null`},
		{"plan --seed 18446744073709551615 --memory-limit 8GiB --time-model cpt " + bakery, "", 0, "; optimum: makespan 67.5"},
		{"plan " + warming, "", 0, "; optimum: makespan 10, bound 10\n"},
		{"plan --time-model cpt " + warming, "", 0, "; optimum: makespan 20, bound 20\n"},
		{"plan --time-model val " + warming, "", 2, "give pddl2.1 or cpt"},
		{"plan check " + warming + " -", "0: (heat) 0.01: (cook)", 0, "valid, with makespan 10.01"},
		{"plan check --time-model cpt " + warming + " -", "0: (heat) 0.01: (cook)", 1, "needs (on)"},
		{"plan --json " + tolls, "", 0, `{"status":"optimum","makespan":3,"cost":9,"bound":9,`},
		{"plan --json " + strings.Fields(tolls)[0] + " -", "(define (problem p) (:goal (or)) (:metric minimize (total-cost)))", 0, `"cost":null,"bound":null`},
		{"plan check " + tolls + " -", "(ride a d)", 0, "valid, with makespan 1 and cost 12."},
		{"plan --time-model cpt " + planCase("timed-tide"), "", 1, "timed initial literals are not supported under the time model cpt"},
		{"plan --help", "", 0, "lc=1"},
		{"plan " + domain + " -", "(define (problem p)\n(:goal (preference a (and))))", 1, "<stdin>:2: preferences are not supported"},
		{"plan " + domain + " absent.pddl", "", 1, "absent.pddl: "},
		{"plan " + domain, "", 2, "DOMAIN PROBLEM"},
		{"plan - -", "", 2, "only one file"},
		{"plan --mix chs " + bakery, "", 2, "there are: auto, greedy, astar, count, steps, pocl"},
		{"plan --mix pocl:lc=2 " + bakery, "", 2, "must be a whole number from 0 to 1"},
		{"plan --epsilon -1 " + bakery, "", 2, "epsilon"},
		{"plan check " + bakery + " -", "\n0: (rise rye) [30]", 1, "<stdin>:2: the plan is not valid: (rise rye) at 0 needs (kneaded rye)"},
		{"plan check " + bakery, "", 2, "DOMAIN PROBLEM PLAN"},
	} {
		o := regatta(c.stdin, strings.Fields(c.args)...)
		got := o.stdout
		if c.status != 0 {
			got = o.stderr
		}
		if o.status != c.status || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %+v, want %q", c.args, o, c.want)
		}
	}
}

func TestPlanCheckAcceptsEachOutput(t *testing.T) {
	for flags, want := range map[string]string{"--json": "67.5.\n", "--epsilon 0 -v": "67.5.\n", "--epsilon 0.001": "67.50"} {
		plan := regatta("", strings.Fields("plan "+flags+" "+bakery)...)
		o := regatta(plan.stdout, strings.Fields("plan check "+bakery+" -")...)
		if o.status != 0 || !strings.HasPrefix(o.stdout, "The plan is valid, with makespan "+want) {
			t.Errorf("%s: got %+v for\n%s", flags, o, plan.stdout)
		}
	}
}
