package race

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"github.com/regatta-solver/regatta/internal/format/source"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/format/xcsp"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

var (
	replayModels = flag.String("replay.models", "", "a pattern of XCSP3 files to record and replay, instead of the built-in problems")
	replayTurns  = flag.Int("replay.turns", 60, "how many turns to record of each")
)

// recordedTurn is all that the scheduler learns from a turn.
type recordedTurn struct {
	turn
	work, units     int64
	progress, doubt float64
}

// recording has the turns of a real race, by strategy.
type recording map[string][]recordedTurn

func newHeatFor(t *testing.T, p *ir.Problem, workers int) *heat {
	t.Helper()
	r, err := newRace(&Solver{problem: p, presolve: true}, Config{Workers: workers, Deterministic: true})
	if err != nil {
		t.Fatal(err)
	}
	return newHeat(r, 0)
}

// record races on one worker. It returns nil if the race ends within so many turns.
func record(t *testing.T, p *ir.Problem, turns int) recording {
	t.Helper()
	h, recorded := newHeatFor(t, p, 1), recording{}
	for range turns {
		a := h.next()
		a.play(h.turnWork(a))
		now, before := a.env.Stats, a.counted
		recorded[a.name] = append(recorded[a.name], recordedTurn{a.turn, now.Work - before.Work, now.Units - before.Units, now.Progress - before.Progress, now.Doubt})
		h.settle(a)
		if h.stop.Load() {
			return nil
		}
	}
	return recorded
}

// family returns the row of the table that an arm counts in.
func family(a *arm) string {
	name, _, _ := strings.Cut(a.kind.Name, "-")
	if _, isOrdering := a.settings["lc"]; isOrdering && name != "fac" {
		return "orderings"
	}
	return name
}

// turnsOf returns the turns that an arm plays again: its own, or those of the first of its family.
func (r recording) turnsOf(a *arm, arms []*arm) []recordedTurn {
	name, _, _ := strings.Cut(a.name, "#")
	if turns := r[name]; turns != nil {
		return turns
	}
	return r[arms[slices.IndexFunc(arms, func(other *arm) bool { return family(other) == family(a) })].name]
}

// replay simulates many workers: the scheduler is the real one, and each turn is a recorded
// one. An arm that has had them all goes round the later half, or rests if its original did.
// It returns how many workers each family keeps busy on average.
func replay(t *testing.T, p *ir.Problem, recorded recording, workers int) map[string]float64 {
	t.Helper()
	const seconds = 10
	h := newHeatFor(t, p, workers)
	h.work = math.MaxInt64 / 2 // every arm may start
	busy, played, endsAt := map[string]float64{}, map[*arm]int{}, map[*arm]float64{}
	var running []*arm
	for now := 0.0; now < seconds; {
		for len(running) < workers {
			a := h.next()
			if a == nil {
				t.Fatalf("at %.2f s, only %d of %d workers have something to do", now, len(running), workers)
			}
			endsAt[a] = now + recorded.turnOf(a, h.arms, played[a]).duration().Seconds()
			busy[family(a)] += (min(endsAt[a], seconds) - now) / seconds
			running = append(running, a)
		}
		a := slices.MinFunc(running, func(a, b *arm) int { return cmp.Compare(endsAt[a], endsAt[b]) })
		running, now = slices.DeleteFunc(running, func(other *arm) bool { return other == a }), endsAt[a]
		r := recorded.turnOf(a, h.arms, played[a])
		a.turn, a.env.Stats.Doubt, a.env.Stats.Units = r.turn, r.doubt, r.units
		h.solutions += r.solutions
		h.charge(a, r.work, r.progress)
		played[a]++
		a.retired = r.status == strategy.Idle && played[a] >= len(recorded.turnsOf(a, h.arms))
	}
	return busy
}

func (r recording) turnOf(a *arm, arms []*arm, number int) recordedTurn {
	turns := r.turnsOf(a, arms)
	if len(turns) == 0 {
		return recordedTurn{turn: turn{status: strategy.Idle}}
	}
	if later := turns[len(turns)/2:]; number >= len(turns) {
		return later[(number-len(turns))%len(later)]
	}
	return turns[number]
}

func (r recordedTurn) duration() time.Duration { return time.Duration(r.work * nanosPerWork) }

func problemsToReplay(t *testing.T) []*ir.Problem {
	t.Helper()
	if *replayModels == "" {
		return []*ir.Problem{golomb(11)}
	}
	paths, err := filepath.Glob(*replayModels)
	if err != nil {
		t.Fatal(err)
	}
	var problems []*ir.Problem
	for _, path := range paths {
		problems = append(problems, readProblem(t, path))
	}
	return problems
}

func readProblem(t *testing.T, path string) *ir.Problem {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	in, err := source.Open(t.Context(), bytes.NewReader(text), path)
	if err != nil {
		t.Fatal(err)
	}
	p, err := xcsp.Read(in)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestReplayOnManyWorkers(t *testing.T) {
	skipLongAndSerial(t)
	counts := []int{2, 8, 16, 64}
	busy, replayed := map[string][4]float64{}, 0
	for _, p := range problemsToReplay(t) {
		recorded := record(t, p, *replayTurns)
		if recorded == nil {
			continue
		}
		replayed++
		for i, workers := range counts {
			for name, mean := range replay(t, p, recorded, workers) {
				row := busy[name]
				row[i] += mean
				busy[name] = row
			}
		}
	}
	if replayed == 0 {
		t.Fatal("every race ended before it was recorded")
	}
	t.Logf("mean busy workers of %v, over %d problems:", counts, replayed)
	for _, name := range slices.Sorted(maps.Keys(busy)) {
		row := fmt.Sprintf("%-10s", name)
		for _, sum := range busy[name] {
			row += fmt.Sprintf(" %6.2f", sum/float64(replayed))
		}
		t.Log(row)
	}
	if mean := busy["fac"][1] / float64(replayed); mean > 0.5 {
		t.Errorf("fac, with a small share, keeps %.2f of 8 workers busy", mean)
	}
}
