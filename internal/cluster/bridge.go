package cluster

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const bridgePeriod = 20 * time.Millisecond

// exchangePeriod is the time between a machine's batches, and between its
// statuses. All machines together send at most a hundred of each a second.
func exchangePeriod(machines int) time.Duration {
	return max(250*time.Millisecond, time.Duration(machines)*10*time.Millisecond)
}

func (s *shift) offer(found *race.Solution) {
	if found != nil {
		s.hub.offer(&strategy.Solution{Values: found.Values, Cost: race.Flip(s.task.problem, found.Objective), Finder: found.Finder})
	}
}

// raceWhole races on the whole problem, with a board that is joined to the others.
func (s *shift) raceWhole(ctx context.Context, workers, variant int) error {
	for ctx.Err() == nil {
		config := race.Config{Mix: mixVariant(s.question.Mix, variant, workers, s.task.optimising()), Workers: workers, Assume: s.task.Assume}
		racing, cancel := context.WithCancel(ctx)
		config.Bridge = s.hub.bridgeSolutions
		sharing := s.hub.trusted.Err() == nil
		release := func() bool { return false }
		if sharing {
			release = context.AfterFunc(s.hub.trusted, cancel)
			config.Bridge = s.hub.bridgeAll()
			config.OnProgress = func(p race.Progress) bool {
				if p.HasBound {
					s.hub.prove(race.Flip(s.task.problem, p.Bound), p.BoundFinder)
				}
				return true
			}
		}
		result, err := s.search(racing, 0, config)
		stopped := racing.Err() != nil
		release()
		cancel()
		switch {
		case err != nil:
		case result.Complete:
			err = s.save(ctx, func(st state) string {
				if sharing && st.Distrust {
					return ""
				}
				return cmp.Or(result.Winner, "race")
			})
		case !stopped:
			err = gaveUp(result)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func gaveUp(r *race.Result) error {
	return errors.New(strings.Join(append([]string{"its search cannot go on"}, r.Faults...), ": "))
}

// bridgeSolutions gives a board the best solution, and takes nothing from it. A
// part's board needs that solution even if it lies outside the part.
func (h *hub) bridgeSolutions(port strategy.Port, done <-chan struct{}) {
	repeat(done, func() {
		if best := h.view().best; best != nil {
			port.Offer(best)
		}
	})
}

// bridgeAll returns the bridge of one race on the whole problem.
func (h *hub) bridgeAll() func(strategy.Port, <-chan struct{}) {
	used := false
	return func(port strategy.Port, done <-chan struct{}) {
		if used {
			// A race takes a second board only after a fault, which taints what the first one sent.
			h.distrust()
			signal(h.improved)
			return
		}
		used = true
		repeat(done, func() { h.cross(port) })
	}
}

// cross moves news both ways. In each, the solution goes before what relies on it.
func (h *hub) cross(port strategy.Port) {
	var facts []strategy.Fact
	port.Receive(func(f strategy.Fact) {
		if len(f.Lits) <= longestFact {
			facts = append(facts, f)
		}
	})
	if best := port.Best(); best != nil {
		h.offer(best)
	}
	h.post(facts, port.FAC())

	known := h.view()
	if known.best != nil {
		port.Offer(known.best)
	}
	port.Prove(known.bound)
	h.release(port)
}

func repeat(done <-chan struct{}, step func()) {
	ticker := time.NewTicker(bridgePeriod)
	defer ticker.Stop()
	for {
		step()
		select {
		case <-ticker.C:
		case <-done:
			return
		}
	}
}

// exchange sends this machine's status and batches, and receives the others' batches.
func (s *shift) exchange(ctx context.Context) error {
	racers, _ := s.roles()
	sharing := racers > 0 && !s.question.NoSharing
	if sharing {
		subscription, err := s.nc.Subscribe(s.boardSubject(), func(m *nats.Msg) { s.receiveBatch(m.Data) })
		if err != nil {
			return err
		}
		defer subscription.Unsubscribe() //nolint:errcheck // it fails only when closed
	}
	for {
		if err := s.postStatus(ctx); err != nil {
			return err
		}
		if b, news := s.hub.collect(); news && sharing {
			b.Network = s.task.network
			_ = s.nc.Publish(s.boardSubject(), b.within(s.room())) // a lost batch loses only hints
		}
		if !pause(ctx, exchangePeriod(s.hub.view().stored.Machines)) {
			return ctx.Err()
		}
	}
}

func (s *shift) receiveBatch(data []byte) {
	b, err := unseal[batch](data)
	malformed := func(f strategy.Fact) bool { return !s.task.wellFormedFact(f) }
	if err == nil && b.Network == s.task.network && s.task.hasVars(b.FAC) && !slices.ContainsFunc(b.Facts, malformed) {
		s.hub.deliver(b)
	}
}
