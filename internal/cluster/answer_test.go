package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/format/xcsp"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/testing/testenv"
	"github.com/regatta-solver/regatta/model"
)

func (s *site) agree(name string, p *ir.Problem, config race.Config) {
	s.Helper()
	summary := func(r *race.Result) string {
		text := fmt.Sprint("status ", r.Status, ", complete ", r.Complete)
		if config.All {
			text += fmt.Sprint(", count ", r.Solutions)
		} else if r.Best != nil {
			text += fmt.Sprint(", objective ", r.Best.Objective, ", bound ", r.Bound)
		}
		return text
	}
	want := summary(must(race.Run(s.Context(), p, config)))
	if got := summary(must(s.solve(NewJobID(), p, config))); got != want {
		s.Errorf("%s: the cluster has %s; one machine has %s", name, got, want)
	}
}

func TestEdgeCasesAgreeWithOneMachine(t *testing.T) {
	s := newSite(t)
	s.addWorker(2)
	s.addWorker(1)
	files := must(filepath.Glob(filepath.Join(testenv.Root(t), "testdata", "edge-cases", "*.xml")))
	if len(files) == 0 {
		t.Fatal("no edge cases")
	}
	for _, path := range files {
		file := must(os.Open(path))
		p := must(xcsp.Read(must(source.Open(t.Context(), file, path))))
		file.Close()
		s.agree(path, p, race.Config{All: len(p.Objectives) == 0})
	}
}

func TestQuestionsAgreeWithOneMachine(t *testing.T) {
	s := newSite(t)
	s.addWorker(2)
	s.addWorker(2)
	atLeast := []race.Assumption{{Var: 1, Op: engine.OpGE, Value: 5}}
	s.agree("satisfiable", queens(20), race.Config{})
	s.agree("unsatisfiable", queens(3), race.Config{})
	s.agree("minimum", golomb(8, false), race.Config{})
	s.agree("maximum", golomb(8, true), race.Config{Mix: "chs,learn"})
	s.agree("assumed optimum", golomb(7, false), race.Config{Assume: atLeast})
	s.agree("assumed count", queens(8), race.Config{All: true, Assume: atLeast})
	s.agree("projected count", queens(8), race.Config{All: true, Over: []int{0, 3}})

	wide := model.New()
	wide.Ints("x", 6000, 1<<40, 1<<40)
	s.agree("a solution too large for a record", problemOf(wide), race.Config{})
}

// addProver adds a one-core machine under an odd number, so that it takes parts.
func (s *site) addProver(j *job) {
	joined := must(j.update(s.Context(), func(st *state) { st.Machines |= 1 })).Machines
	s.addWorker(1)
	Eventually(s.T, "the worker joins", func() bool { st := s.state(j); return st.Machines > joined || st.End != nil })
}

func TestPartsAloneProveAnOptimum(t *testing.T) {
	for _, maximize := range []bool{false, true} {
		s := newSite(t)
		s.client.pace.Patience = 2 * time.Millisecond
		p, want := golomb(8, maximize), map[bool]int64{false: 34, true: -34}[maximize]
		j, _ := s.submit(t.Context(), "proof", p, race.Config{})
		s.addProver(j)
		s.addProver(j)
		r := must(s.solve("proof", p, race.Config{}))
		if r.Status != race.Optimum || r.Best.Objective != want || r.Winner != partsWinner {
			t.Errorf("status %v and objective %d, by %s; want %d", r.Status, r.Best.Objective, r.Winner, want)
		}
		reliedOn := noSolution
		must(j.readLedger(t.Context(), func(o outcome) {
			if o.Below != nil && o.Part != "" {
				reliedOn = min(reliedOn, *o.Below)
			}
		}))
		if reliedOn != 34 {
			t.Errorf("the outcomes say that they rely on the cost %d", reliedOn)
		}
		if bound := s.state(j).Bound; bound != noBound {
			t.Errorf("a part's bound, %d, was taken for the whole problem's", bound)
		}
	}
}

func TestLongPartsAreSplitAndListedOnce(t *testing.T) {
	s := newSite(t)
	s.client.pace.Parts, s.client.pace.Patience = 2, time.Millisecond
	s.addWorker(4)
	seen := map[string]int{}
	r := must(s.solve("list", queens(11), race.Config{All: true, OnSolution: func(found race.Solution) bool {
		seen[fmt.Sprint(found.Values)]++
		return true
	}}))
	if !r.Complete || r.Solutions != 2680 || len(seen) != 2680 {
		t.Errorf("%d solutions, %d distinct; want 2680", r.Solutions, len(seen))
	}
	if parts := s.client.SettledParts(t.Context(), "list"); parts <= 3 {
		t.Errorf("%d parts: none was split again", parts)
	}
}

func TestAVastListingYieldsSolutions(t *testing.T) {
	s := newSite(t)
	s.addWorker(1)
	m := model.New()
	m.Ints("x", 12, 1<<50, 1<<50+9)
	n := 0
	r := must(s.solve("vast", problemOf(m), race.Config{All: true, OnSolution: func(race.Solution) bool { n++; return n < 100 }}))
	if n != 100 || r.Complete || r.Status != race.Satisfiable {
		t.Errorf("%d solutions, complete %v, status %v", n, r.Complete, r.Status)
	}
	s.awaitLog("job vast: ended")
}

func TestAPartSearchedTwiceCountsOnce(t *testing.T) {
	s := newSite(t)
	p, config := queens(9), race.Config{All: true}
	j, q := s.submit(t.Context(), "twice", p, config)
	split := outcome{Children: must(compiledFor(t, p, q.query).split(t.Context(), nil, q.Pace.Parts))}
	must(j.swap(t.Context(), j.bucket, partKeys+rootPart, seal(split), 0))
	for _, child := range (part{Name: rootPart}).children(split) {
		for range 3 {
			must(0, j.enqueue(t.Context(), child))
		}
	}
	s.addWorker(3)
	if r := must(s.solve("twice", p, config)); !r.Complete || r.Solutions != 352 {
		t.Errorf("counted %d; want 352", r.Solutions)
	}
}

func TestAPartThatTheQueueLostIsQueuedAgain(t *testing.T) {
	s := newSite(t)
	p, config := queens(8), race.Config{All: true}
	j, _ := s.submit(t.Context(), "lost", p, config)
	must(0, must(j.js.Stream(t.Context(), storeName("lost"))).Purge(t.Context()))
	s.addWorker(1)
	if r := must(s.solve("lost", p, config)); !r.Complete || r.Solutions != 92 {
		t.Errorf("counted %d; want 92", r.Solutions)
	}
}
