package runner

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/bench/internal/config"
	"github.com/regatta-solver/regatta/bench/internal/corpus"
	"github.com/regatta-solver/regatta/bench/internal/results"
)

func TestAClaimIsCheckedAgainstTheInstance(t *testing.T) {
	const instance = `<instance format="XCSP3" type="COP"> <variables> <var id="x"> 0..9 </var> </variables>
		<constraints> <intension> ge(x,3) </intension> </constraints> <objectives> <minimize> x </minimize> </objectives> </instance>`
	path := filepath.Join(t.TempDir(), "least.xml")
	if err := os.WriteFile(path, []byte(instance), 0o666); err != nil {
		t.Fatal(err)
	}
	check := func(instantiation string) results.Record {
		rec := results.Record{Claim: results.Claim{Status: results.Satisfiable, Cost: new(int64(3))}}
		if err := new(runner).check(t.Context(), &stage{Instance: corpus.FromFile(path)}, &rec, instantiation, nil); err != nil {
			t.Fatal(err)
		}
		return rec
	}
	solution := func(value string) string {
		return "<instantiation> <list> x </list> <values> " + value + " </values> </instantiation>"
	}
	if rec := check(solution("5")); !rec.Checked || *rec.Cost != 5 || rec.Sense != results.Minimize {
		t.Errorf("a solution that costs more than was announced: %+v", rec)
	}
	if rec := check(solution("2")); rec.Checked || rec.Rejected == "" {
		t.Errorf("no solution: %+v", rec)
	}
	if rec := check(""); rec.Status != results.Unknown || rec.Cost != nil {
		t.Errorf("a claim alone: %+v", rec)
	}
}

func TestOnlyMissingRunsArePending(t *testing.T) {
	entrant := func(command string) []config.Entrant {
		return []config.Entrant{{Solvers: []config.Solver{{Name: "a", Command: config.Words(command), Cores: 1}}}}
	}
	instances := []corpus.Instance{{Name: "done"}, {Name: "new"}}
	stored := &results.File{Records: []results.Record{{Solver: "a", Instance: "done", Command: "old", Cores: 1}}}
	for _, c := range []struct {
		options        Options
		command, fault string
		runs           int
	}{
		{command: "old", runs: 1},
		{command: "rebuilt", fault: "--redo a"},
		{command: "rebuilt", options: Options{Redo: []string{"a"}}, runs: 2},
		{command: "old", options: Options{Terms: results.Terms{Seed: 2}}, fault: "use another file"},
	} {
		r := &runner{Options: c.options, file: stored}
		_, err := r.pending(AllAgainstAll(instances, entrant(c.command)))
		if r.total != c.runs || (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%+v: %d runs, %v", c, r.total, err)
		}
	}
}
