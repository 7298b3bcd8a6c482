package cluster

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func TestAdviceIsCutToFit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func() string {
		return "a" + strings.Repeat([]string{"x", "<", "é"}[random.IntN(3)], random.IntN(2000))
	}
	for range 50 {
		room := leastPayload<<random.IntN(6) - headerRoom
		s := status{
			Host: text(), Left: text(), Conflicts: 7, FAC: make([]int, random.IntN(4096)), Running: []string{text()},
			Strategies: make([]race.Share, random.IntN(40)), Faults: slices.Repeat([]string{text()}, 1+random.IntN(16)),
		}
		data := s.within(room)
		if cut := must(unseal[status](data)); len(data) > room || cut.Conflicts != 7 || cut.Left == "" || len(cut.Faults) == 0 {
			t.Errorf("for %d bytes, a status is %s", room, data)
		}
		fact := strategy.Fact{Lits: slices.Repeat([]engine.Lit{engine.LE(1<<20, 1<<50)}, longestFact)}
		data = batch{Facts: slices.Repeat([]strategy.Fact{fact}, factsPerBatch), FAC: s.FAC}.within(room)
		if len(data) > room || len(must(unseal[batch](data)).Facts) == 0 {
			t.Errorf("for %d bytes, a batch is %s", room, data)
		}
	}
}

func TestReplacedSolutionsMakeRoomForBetterOnes(t *testing.T) {
	s := newSite(t)
	j, _ := s.submit(t.Context(), "long", golomb(3, false), race.Config{})
	config := must(j.js.Stream(t.Context(), "OBJ_"+storeName(j.id))).CachedInfo().Config
	config.MaxBytes = 6 * mostInline
	must(j.js.UpdateStream(t.Context(), config))
	values := bytes.Repeat([]byte{1}, mostInline+1)
	var states []state
	for cost := int64(20); cost > 0; cost-- {
		best := &storedSolution{Cost: cost, Values: must(j.pack(t.Context(), bestPrefix(cost), values))}
		states = append(states, must(j.update(t.Context(), func(st *state) { st.Best = best })))
	}
	must(codec.Decode(must(j.download(t.Context(), problemObject))))
	must(j.unpack(t.Context(), s.state(j).Best.Values))
	w := newWatch(task{problem: golomb(3, false)}, race.Config{})
	if err := w.takeState(t.Context(), j, states[0]); err != nil || w.best != nil {
		t.Errorf("a client that is behind has %v, and %v", w.best, err)
	}
}

func TestAFullRegistryDropsCollectedAnswers(t *testing.T) {
	s := newSite(t)
	c := s.client
	config := must(c.js.Stream(t.Context(), "KV_"+registryBucket)).CachedInfo().Config
	config.MaxBytes = 2000
	must(c.js.UpdateStream(t.Context(), config))
	must(c.swapListing(t.Context(), "awaited", listing{Ended: true, Removed: true}, 0))
	for range 40 {
		must(c.swapListing(t.Context(), NewJobID(), listing{Ended: true, Removed: true, Collected: true}, 0))
	}
	must(c.registry.Get(t.Context(), "awaited"))
}
