package cluster

import (
	"maps"
	"slices"
	"sync"

	"github.com/regatta-solver/regatta/internal/race"
)

// tally adds up the races of one machine.
type tally struct {
	mu       sync.Mutex
	finished status
	live     map[int]race.Progress // by lane
}

func newTally(host string) *tally {
	return &tally{finished: status{Host: host}, live: map[int]race.Progress{}}
}

func (t *tally) progress(lane int, p race.Progress) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.live[lane] = p
}

func (t *tally) finish(lane int, r *race.Result) {
	const mostFaults, mostFAC = 16, 1 << 12
	t.mu.Lock()
	defer t.mu.Unlock()
	t.live[lane] = race.Progress{Running: r.Running}
	f := &t.finished
	f.Decisions += r.Decisions
	f.Conflicts += r.Conflicts
	f.Strategies = race.AddShares(f.Strategies, r.Strategies)
	if lane == 0 { // those of a part hold only there
		f.FAC = r.FAC[:min(len(r.FAC), mostFAC)]
	}
	for _, fault := range r.Faults {
		if len(f.Faults) < mostFaults && !slices.Contains(f.Faults, fault) {
			f.Faults = append(f.Faults, fault)
		}
	}
}

func (t *tally) leave(cause string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.finished.Left = cause
	clear(t.live)
}

func (t *tally) status() status {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.finished
	for _, lane := range slices.Sorted(maps.Keys(t.live)) {
		p := t.live[lane]
		s.Decisions += p.Decisions
		s.Conflicts += p.Conflicts
		s.Running = append(s.Running, p.Running...)
	}
	return s
}
