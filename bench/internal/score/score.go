// Package score judges answers against each other, and scores them as the XCSP3
// competition and the MiniZinc Challenge do.
package score

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/bench/internal/results"
)

// Run is a record with its verdict.
type Run struct {
	results.Record
	Wrong  bool
	Points float64
}

// Row is the runs on one instance.
type Row struct {
	Instance string
	Sense    results.Sense
	Runs     []Run // in the order of Board.Solvers
	Best     Run   // the virtual best solver's
}

// Board is a comparison of some solvers, on the instances that all of them ran.
type Board struct {
	Terms    results.Terms
	Solvers  []string
	Rows     []Row
	Partial  int // instances left out, because some of the solvers did not run them
	Findings []Finding
}

// VirtualBest names the solver that has the best answer on each instance.
const VirtualBest = "virtual best"

// Compare scores the chosen solvers, or all if none is chosen, against each
// other. The answers of the rest still serve to expose wrong ones.
func Compare(records []results.Record, chosen []string) (*Board, error) {
	if len(records) == 0 {
		return nil, errors.New("there are no results")
	}
	b := &Board{Terms: records[0].Terms, Solvers: chosen}
	var solvers, instances []string
	seen := map[string]bool{}
	for _, r := range records {
		if r.Terms != b.Terms {
			return nil, fmt.Errorf("the results cannot be compared: some have %s, and some %s", DescribeTerms(b.Terms), DescribeTerms(r.Terms))
		}
		for _, name := range []string{r.Team, r.Solver} {
			if name != "" && !slices.Contains(solvers, name) {
				solvers = append(solvers, name)
			}
		}
		if !seen[r.Instance] {
			seen[r.Instance], instances = true, append(instances, r.Instance)
		}
	}
	if len(chosen) == 0 {
		b.Solvers = solvers
	}
	for _, name := range chosen {
		if !slices.Contains(solvers, name) {
			return nil, fmt.Errorf("there are no results of %q; there are of %s", name, strings.Join(solvers, ", "))
		}
	}
	latest := results.Latest(records)
	for _, instance := range instances {
		row := Row{Instance: instance}
		for _, solver := range solvers {
			if r, ran := latest[results.Key{Solver: solver, Instance: instance}]; ran {
				row.Runs = append(row.Runs, Run{Record: r})
				if r.Sense != "" {
					row.Sense = r.Sense
				}
			}
		}
		b.add(row)
	}
	return b, nil
}

// DescribeTerms puts the conditions of a run in words.
func DescribeTerms(t results.Terms) string {
	return fmt.Sprintf("limit %g s, grace %g s, seed %d", t.Limit, t.Grace, t.Seed)
}

func (b *Board) add(row Row) {
	for _, f := range row.judge() {
		team, _, _ := strings.Cut(f.Solver, "/")
		if slices.Contains(b.Solvers, f.Solver) || slices.Contains(b.Solvers, team) {
			b.Findings = append(b.Findings, f)
		}
	}
	var runs []Run
	for _, name := range b.Solvers {
		run, ran := row.runOf(name)
		if !ran {
			b.Partial++
			return
		}
		runs = append(runs, run)
	}
	row.Runs = runs
	best := row.bestOf(runs)
	for i := range runs {
		runs[i].Points = row.points(runs[i], best)
	}
	row.Best = row.bestOf(runs)
	row.Best.Wrong, row.Best.Claim = false, row.Best.Standing()
	b.Rows = append(b.Rows, row)
}

// runOf finds a solver's run, or makes a team's from those of its members.
func (row *Row) runOf(name string) (Run, bool) {
	var members []Run
	for _, run := range row.Runs {
		if run.Solver == name {
			return run, true
		}
		if run.Team == name {
			members = append(members, run)
		}
	}
	if len(members) == 0 || len(members) < members[0].TeamSize {
		return Run{}, false
	}
	team := row.bestOf(members)
	team.Solver, team.Cores, team.PeakBytes, team.Counts = name, len(members), 0, results.Counts{}
	for _, m := range members {
		team.PeakBytes += m.PeakBytes
		if !m.Wrong && (team.Bound == nil || row.Sense.Better(team.Bound, m.Bound)) {
			team.Bound = m.Bound
		}
		if m.FirstSeconds > 0 && (team.FirstSeconds == 0 || m.FirstSeconds < team.FirstSeconds) {
			team.FirstSeconds = m.FirstSeconds
		}
		if !team.Standing().Settles(row.Sense) {
			team.Seconds = max(team.Seconds, m.Seconds)
		}
	}
	return team, true
}

// Standing is the run's claim, or none if it was wrong.
func (r Run) Standing() results.Claim {
	if r.Wrong {
		return results.Claim{Status: results.Unknown}
	}
	return r.Claim
}

// bestOf prefers a settled instance, then the better solution, then less time.
func (row *Row) bestOf(runs []Run) Run {
	best := runs[0]
	for _, run := range runs[1:] {
		if cmp.Or(row.compare(run, best), cmp.Compare(run.Seconds, best.Seconds)) < 0 {
			best = run
		}
	}
	return best
}

// compare orders runs by their answers, the better first.
func (row *Row) compare(first, second Run) int {
	a, b := first.Standing(), second.Standing()
	for _, ahead := range [...][2]bool{
		{a.Settles(row.Sense), b.Settles(row.Sense)},
		{a.HasSolution(), b.HasSolution()},
		{row.Sense.Better(a.Cost, b.Cost), row.Sense.Better(b.Cost, a.Cost)},
	} {
		switch ahead {
		case [2]bool{true, false}:
			return -1
		case [2]bool{false, true}:
			return 1
		}
	}
	return 0
}

// points gives 1 for settling the instance. The best cost without a proof earns
// 1, or 0.5 if another solver proved it.
func (row *Row) points(run, best Run) float64 {
	switch claim := run.Standing(); {
	case claim.Settles(row.Sense):
		return 1
	case !claim.HasSolution() || claim.Cost == nil || row.Sense.Better(best.Cost, claim.Cost):
		return 0
	case best.Status == results.Optimum:
		return 0.5
	}
	return 1
}
