package cluster

import (
	"slices"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/sharing"
)

func received(port strategy.Port) (n int) {
	port.Receive(func(strategy.Fact) { n++ })
	return n
}

func TestAFactWaitsForTheSolutionThatItReliesOn(t *testing.T) {
	sender, receiver := newHub(), newHub()
	there, here := strategy.Sharing(sharing.Everything()).Board(2, false), strategy.Sharing(sharing.Everything()).Board(2, false)
	there[0].Offer(&strategy.Solution{Cost: 10})
	there[0].Share(strategy.Fact{Lits: []engine.Lit{engine.LE(1, 3)}})
	there[0].Share(strategy.Fact{Lits: make([]engine.Lit, longestFact+1)})
	there[0].AddFAC([]int{4})
	sender.cross(there[1])
	b, _ := sender.collect()
	receiver.deliver(b)
	for _, step := range []struct {
		cost  int64
		facts int
		fac   []int
	}{{noSolution, 0, nil}, {11, 0, nil}, {10, 1, []int{4}}, {9, 0, nil}} {
		receiver.offer(&strategy.Solution{Cost: step.cost})
		receiver.cross(here[1])
		if n := received(here[0]); n != step.facts {
			t.Errorf("%d facts arrived at cost %d; want %d", n, step.cost, step.facts)
		}
		if fac := here[0].FAC(); !slices.Equal(fac, step.fac) {
			t.Errorf("the FAC variables at cost %d are %v; want %v", step.cost, fac, step.fac)
		}
	}
	if b, _ := receiver.collect(); len(b.Facts) > 0 {
		t.Error("a received fact was sent on")
	}
}

func TestAPartsBoardTakesTheSolutionAndGivesNothing(t *testing.T) {
	h, ports, done := newHub(), strategy.Sharing(sharing.Everything()).Board(2, false), make(chan struct{})
	close(done)
	h.offer(&strategy.Solution{Cost: 10})
	ports[0].Prove(7)
	ports[0].Share(strategy.Fact{Lits: []engine.Lit{engine.LE(1, 3)}})
	h.bridgeSolutions(ports[1], done)
	if _, news := h.collect(); news || h.view().bound != noBound || costOf(ports[0].Best()) != 10 {
		t.Errorf("news %v, bound %d, best %v", news, h.view().bound, ports[0].Best())
	}
}

func TestAFaultWithdrawsTheBoundAndTheRaceGoesOn(t *testing.T) {
	h, ports, done := newHub(), strategy.Sharing(sharing.Everything()).Board(1, false), make(chan struct{})
	close(done)
	bridge := h.bridgeAll()
	for _, want := range []bool{false, true} {
		if bridge(ports[0], done); h.view().distrust != want {
			t.Errorf("distrust is not %v", want)
		}
	}

	s := newSite(t)
	j, _ := s.submit(t.Context(), "fault", golomb(7, false), race.Config{})
	must(j.update(t.Context(), func(st *state) { st.Bound, st.Distrust = 40, true }))
	s.addWorker(1)
	if r := must(s.solve("fault", golomb(7, false), race.Config{})); r.Status != race.Optimum || r.Best.Objective != 25 {
		t.Errorf("status %v and objective %d; want the optimum 25", r.Status, r.Best.Objective)
	}
}

func TestBatchesTravelAndBadOnesAreDropped(t *testing.T) {
	s := newSite(t)
	p := golomb(14, false)
	j, q := s.submit(t.Context(), "share", p, race.Config{})
	subscription := must(s.client.nc.SubscribeSync(j.boardSubject()))
	s.addWorker(1)
	var message *nats.Msg
	Eventually(t, "a batch is sent", func() bool { message, _ = subscription.NextMsg(bridgePeriod); return message != nil })

	listener := &shift{task: compiledFor(t, essence(p), q.query), hub: newHub()}
	good := must(unseal[batch](message.Data))
	for _, bad := range []batch{
		{Network: "other", Facts: good.Facts},
		{Network: good.Network, FAC: []int{99}},
		{Network: good.Network, Facts: []strategy.Fact{{}}},
		{Network: good.Network, Facts: []strategy.Fact{{Lits: []engine.Lit{engine.LE(1<<30, 0)}}}},
	} {
		listener.receiveBatch(seal(bad))
	}
	if listener.receiveBatch(message.Data); len(listener.hub.inbox) != 1 {
		t.Errorf("%d batches were taken; want the good one", len(listener.hub.inbox))
	}
}

func TestMachinesRunDifferentValidMixes(t *testing.T) {
	for _, mix := range []string{"auto", "", "classic", "chs:ties=random, learn"} {
		seen := map[string]bool{}
		for variant := range 20 {
			varied := mixVariant(mix, variant, 1, true)
			if err := race.CheckMix(varied, nil); err != nil {
				t.Error(err)
			}
			seen[varied] = true
		}
		if len(seen) < 2 && mix != "classic" {
			t.Errorf("%q has one variant", mix)
		}
	}
}
