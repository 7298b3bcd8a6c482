package planning_test

import (
	"context"
	"flag"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/planning"
)

var (
	toyCount = flag.Uint64("toys", 1000, "how many random problems to compare with brute force")
	firstToy = flag.Uint64("first-toy", 0, "the seed of the first")
)

func (l literals) holdIn(state facts) bool { return state&l.yes == l.yes && state&l.no == 0 }

func (l literals) appliedTo(state facts) facts { return state&^l.no | l.yes }

func (a *toyAction) canStart(state facts) bool {
	started := a.early.appliedTo(state)
	return a.conditions[0].holdIn(state) && a.conditions[1].holdIn(started) && a.conditions[2].holdIn(started)
}

func (a *toyAction) spoils(b *toyAction) bool {
	adds, deletes := a.early.yes|a.late.yes, a.early.no|a.late.no
	for _, l := range []literals{b.conditions[0], b.conditions[1], b.conditions[2], b.early, b.late} {
		if deletes&l.yes != 0 || adds&l.no != 0 {
			return true
		}
	}
	return false
}

// moment is a state, and the ticks that each action has left to run.
type moment struct {
	state facts
	left  [12]uint8
}

func (t *toy) start(m moment, i int) (moment, bool) {
	a := &t.actions[i]
	for j := range t.actions {
		if b := &t.actions[j]; m.left[j] > 0 && (j == i || a.spoils(b) || b.spoils(a)) {
			return m, false
		}
	}
	m.left[i] = uint8(a.ticks)
	if a.ticks == 0 {
		m.left[i] = uint8(t.ticksPerUnit)
	}
	return m, a.canStart(m.state)
}

func (t *toy) tick(m moment) moment {
	for i, a := range t.actions {
		if m.left[i] == 1 {
			m.state = a.late.appliedTo(a.early.appliedTo(m.state))
		}
		m.left[i] = max(m.left[i], 1) - 1
	}
	return m
}

// bruteForce tries every set of actions at every tick, under the conservative model.
func (t *toy) bruteForce() (makespan float64, solvable bool) {
	seen := map[moment]bool{}
	visit := func(list []moment, m moment) []moment {
		if seen[m] {
			return list
		}
		seen[m] = true
		return append(list, m)
	}
	for ticks, now := 0, visit(nil, moment{state: t.init}); len(now) > 0; ticks++ {
		for k := 0; k < len(now); k++ {
			if now[k] == (moment{state: now[k].state}) && t.goal.holdIn(now[k].state) {
				return float64(ticks) / float64(t.ticksPerUnit), true
			}
			for i := range t.actions {
				if m, ok := t.start(now[k], i); ok {
					now = visit(now, m)
				}
			}
		}
		var next []moment
		for _, m := range now {
			next = visit(next, t.tick(m))
		}
		now = next
	}
	return 0, false
}

func read(t testing.TB, domain, problem string) *planning.Problem {
	t.Helper()
	p, err := planning.Read(t.Context(), planning.File{Name: "domain", Text: strings.NewReader(domain)},
		planning.File{Name: "problem", Text: strings.NewReader(problem)})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solve(t testing.TB, p *planning.Problem, options ...planning.Option) *planning.Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	r, err := planning.Solve(ctx, p, append([]planning.Option{planning.WithWorkers(1)}, options...)...)
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Faults) > 0 {
		t.Fatal(r.Faults)
	}
	return r
}

func repeatsAnAction(plan []planning.Step) bool {
	seen := map[string]bool{}
	for _, s := range plan {
		seen[s.Action] = true
	}
	return len(seen) < len(plan)
}

// Each complete strategy runs alone, so that another's plan cannot hide a wrong bound.
func TestMakespanEqualsBruteForce(t *testing.T) {
	cpt := planning.WithTimeModel(planning.CPT)
	var unsolvable, searchedInVain, repeating uint64
	for seed := *firstToy; seed < *firstToy+*toyCount; seed++ {
		toy := randomToy(rand.New(rand.NewPCG(seed, 0)))
		domain, problem := toy.pddl()
		p := read(t, domain, problem)
		want, solvable := toy.bruteForce()
		if !solvable {
			r := solve(t, p, cpt)
			if r.Status != planning.Unsatisfiable {
				t.Fatalf("seed %d has no plan, but got %+v\n%s\n%s", seed, r, domain, problem)
			}
			unsolvable++
			searchedInVain += uint64(min(len(r.Winner), 1))
			continue
		}
		mixes := []string{"auto", "steps", "steps:from=above", "pocl:learn=true", "pocl:learn=true:from=above"}
		if first := solve(t, p, cpt); len(first.Plan) <= longestWithoutLearning {
			mixes = append(mixes, "pocl:lc=0", "pocl:lc=1", "greedy,pocl:from=above")
		}
		for _, mix := range mixes {
			r := solve(t, p, cpt, planning.WithMix(mix), planning.WithSeed(seed))
			if r.Status != planning.Optimum || r.Makespan != want {
				t.Fatalf("seed %d, %s: want makespan %v, got %+v\n%s\n%s", seed, mix, want, r, domain, problem)
			}
			if mix == "auto" && repeatsAnAction(r.Plan) {
				repeating++
			}
		}
	}
	t.Logf("%d unsolvable, %d of them shown by search; %d optimal plans repeat an action", unsolvable, searchedInVain, repeating)
	if least := *toyCount / 200; searchedInVain < least || repeating < 5*least || unsolvable > *toyCount*3/4 {
		t.Error("the random problems are too easy to test much")
	}
}

// longestWithoutLearning keeps the test quick: beyond so many steps, plain branching may take seconds.
const longestWithoutLearning = 9
