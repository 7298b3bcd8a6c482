package race

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func TestRepeatsGoToTheSearchesThatLast(t *testing.T) {
	for text, want := range map[string][]string{
		"greedy,pocl:lc=0": {"greedy", "pocl:lc=0", "pocl:lc=0#2", "pocl:lc=0#3"},
		"greedy":           {"greedy", "greedy#2", "greedy#3"},
	} {
		entries, err := parseMix(text, &task.Task{})
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, e := range fill(entries, 3) {
			names = append(names, e.Name)
		}
		if !slices.Equal(names, want) {
			t.Errorf("%s gives %q", text, names)
		}
	}
}

// scripted returns a racer whose search is the function.
func scripted(share int64, s *side, run func(*search.Env)) *racer {
	r := &racer{side: s}
	r.Name, r.share, r.env.Race = "scripted", share, r
	r.Kind.Run = func(env *search.Env, _ strategy.Settings) { run(env) }
	return r
}

func TestSearchesTakeTurnsByTheirSharesUntilTheStop(t *testing.T) {
	var s side
	turns := 0
	spend := func(env *search.Env) {
		for env.Spend(turnWork) {
			turns++
			s.stop.Store(turns >= 400)
		}
	}
	small, large := scripted(1, &s, spend), scripted(3, &s, spend)
	play([]*racer{small, large}, 1)
	if a, b := small.work/turnWork, large.work/turnWork; a < 99 || a > 102 || b < 299 || b > 302 || !small.ended || !large.ended {
		t.Errorf("they had %d and %d turns; ended %t and %t", a, b, small.ended, large.ended)
	}
}

func TestAFaultEndsOnlyItsSearch(t *testing.T) {
	var s side
	bad := scripted(1, &s, func(env *search.Env) { env.Spend(turnWork); panic("boom") })
	good := scripted(1, &s, func(env *search.Env) {
		for range 50 {
			env.Spend(turnWork)
		}
	})
	play([]*racer{bad, good}, 2)
	if bad.fault != "the strategy scripted failed: boom" || good.fault != "" || good.work != 50*turnWork {
		t.Errorf("faults %q and %q, after %d work", bad.fault, good.fault, good.work)
	}
}

func TestOnlySearchesThatKnowCostsTakeThem(t *testing.T) {
	costly := &task.Task{Metric: task.TotalCost}
	for text, want := range map[string]int{"steps,pocl": 0, "pocl,astar": 1, "auto": 4} {
		entries, err := parseMix(text, costly)
		if err != nil {
			t.Fatal(err)
		}
		entries, err = suited(entries, costly)
		if len(entries) != want || (err != nil) != (want == 0) {
			t.Errorf("%s leaves %d searches, and the error %v", text, len(entries), err)
		}
	}
}

func TestTheSpareMemoryGoesToAStar(t *testing.T) {
	const limit = 30 << 30
	var greedy, astar racer
	greedy.Kind.Name, astar.Kind.Name, astar.share = "greedy", "astar", 1
	shareMemory([]*racer{&greedy, &astar}, limit)
	if g, a := greedy.env.Memory, astar.env.Memory; g != maxSearchMemory || a < limit/2 || g+a > limit/3*2 {
		t.Errorf("greedy may take %d bytes, and astar %d", g, a)
	}
}
