package race

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func tourOf(nodes int) *ir.Problem {
	p, circuit := problemOf(nodes, int64(nodes-1)), &constraint.Circuit[*ir.Expr]{}
	for x := range nodes {
		circuit.Next = append(circuit.Next, ir.Var(x))
	}
	p.Constraints, p.Objectives = []ir.Constraint{{Body: circuit}}, []ir.Objective{{Expr: ir.Var(0)}}
	return p
}

// playWithFinder plays rounds on two workers, in which only the finder's kind improves the cost, and only
// routes suits the problem. It returns the turns of each kind, and the strategies that started.
func playWithFinder(t *testing.T, p *ir.Problem, finder string) (turns map[string]float64, started []string) {
	const rounds = 1500
	a := newAttemptFor(t, p, 2)
	turns = map[string]float64{}
	for round := range rounds {
		var playing []*subsolver
		for worker := range 2 {
			if sub := a.assign(worker); sub != nil {
				sub.Busy, playing = true, append(playing, sub)
			}
		}
		for _, sub := range playing {
			sub.Busy, sub.turn = false, turn{}
			if sub.role == specialist && sub.Kind.Name != "routes" {
				sub.turn.status = strategy.Idle
			} else {
				sub.env.Stats.Work += sub.budget
				turns[sub.Kind.Name] += 0.5 / rounds
			}
			if sub.Kind.Name == finder {
				sub.turn.solutions, sub.turn.gain = 1, float64(min(a.solutions, 1))
				sub.turn.found = []*strategy.Solution{{Cost: int64(1e6 - round)}}
			}
			a.settle(sub)
			if !slices.Contains(started, sub.Name) && sub.suits {
				started = append(started, sub.Name)
			}
		}
	}
	return turns, started
}

func TestTheRaceGivesWayToASpecialistThatLeadsOnALargeModel(t *testing.T) {
	turns, started := playWithFinder(t, tourOf(1000), "routes")
	if want := []string{"routes", "routes#2", "rotate", "lns:learn=false"}; turns["routes"] < 0.9 || !slices.Equal(started, want) {
		t.Errorf("routes had %.2f of the turns among %v, want 0.9 or more among %v", turns["routes"], started, want)
	}
}

func TestASmallModelKeepsItsCompleteSearches(t *testing.T) {
	turns, started := playWithFinder(t, tourOf(30), "routes")
	if turns["routes"] > 0.5 || slices.Contains(started, "routes#2") || !slices.Contains(started, "rotate") {
		t.Errorf("routes had %.2f of the turns among %v", turns["routes"], started)
	}
}

func TestASpecialistThatFindsNothingLosesItsLead(t *testing.T) {
	turns, started := playWithFinder(t, tourOf(1000), "rotate")
	if turns["routes"] > 0.3 || !slices.Contains(started, "rotate") {
		t.Errorf("routes had %.2f of the turns among %v", turns["routes"], started)
	}
}
