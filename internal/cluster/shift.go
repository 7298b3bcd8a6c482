package cluster

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/race"
)

// errEnded stops every goroutine of a shift.
var errEnded = errors.New("the job has ended")

// shift is one machine's work on one job.
type shift struct {
	*job
	cores int
	key   string // of its status
	tally *tally

	question question
	task     *compiled
	number   int // among the job's machines
	hub      *hub

	// saving keeps two cores from storing the same solution, for which there may be no room.
	saving sync.Mutex
}

func (s *shift) run(ctx context.Context) error {
	var err error
	if s.question, err = s.job.question(ctx); err != nil {
		return err
	}
	if p := s.question.Pace; p.Lease < time.Millisecond || p.Patience < time.Millisecond {
		return errors.New("the job's timing is damaged")
	}
	if limit := s.question.Workers; limit > 0 {
		s.cores = min(s.cores, limit)
	}
	s.hub = newHub()
	group, ctx := errgroup.WithContext(ctx)
	states := make(chan state, 1)
	group.Go(func() error { return s.followState(ctx, states) })
	group.Go(func() error { return s.enforceTimeLimit(ctx) })
	group.Go(func() error {
		if err := s.join(ctx); err != nil {
			return err
		}
		group.Go(func() error { return s.importStates(ctx, states) })
		group.Go(func() error { return s.exportState(ctx) })
		group.Go(func() error { return s.exchange(ctx) })
		racers, variant := s.roles()
		if racers > 0 {
			group.Go(func() error { return s.raceWhole(ctx, racers, variant) })
		}
		for lane := range s.cores - racers {
			group.Go(func() error { return s.takeParts(ctx, lane+1) })
		}
		s.logf("job %s: joined; cores that race: %d, on subproblems: %d", s.id, racers, s.cores-racers)
		return nil
	})
	return group.Wait()
}

func (s *shift) join(ctx context.Context) error {
	encoded, err := s.download(ctx, problemObject)
	if err != nil {
		return err
	}
	if s.task, err = compileTask(ctx, encoded, s.question); err != nil {
		return err
	}
	if s.task.network != s.question.Network {
		// Each batch of facts names its network, and this worker searches its parts in full.
		s.logf("job %s was started by another version of Regatta; this worker shares clauses only with those of its own", s.id)
	}
	joined, err := s.update(ctx, func(st *state) { st.Machines++ })
	if err != nil {
		return err
	}
	s.number = max(joined.Machines-1, 0)
	return s.adopt(ctx, joined)
}

// roles says how many cores race on the whole problem, and which variant of the
// mix. The rest take parts. Machines take turns to give an odd core to the race.
func (s *shift) roles() (racers, variant int) {
	switch {
	case s.question.Count:
		return 0, 0
	case s.cores == 1:
		return 1 - s.number%2, s.number / 2
	}
	return (s.cores + 1 - s.number%2) / 2, s.number
}

// followState keeps the latest state in states. It runs while the problem
// compiles, so that a job's end frees the machine even then.
func (s *shift) followState(ctx context.Context, states chan state) error {
	return s.follow(ctx, s.bucket, stateKey, func(entry jetstream.KeyValueEntry) error {
		if entry == nil {
			return nil
		}
		st, err := unseal[state](entry.Value())
		if err == nil && st.End != nil {
			return errEnded
		}
		select {
		case <-states:
		default:
		}
		states <- st
		return err
	})
}

func (s *shift) importStates(ctx context.Context, states <-chan state) error {
	for {
		select {
		case st := <-states:
			if err := s.adopt(ctx, st); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// adopt takes a state's solution before its bound.
func (s *shift) adopt(ctx context.Context, st state) error {
	if st.End != nil {
		return errEnded
	}
	if st.cost() < s.hub.view().cost() {
		best, err := s.task.receive(ctx, s.job, st.Best)
		if s.replaced(ctx, st, err) {
			return nil
		}
		if err != nil {
			return err
		}
		s.hub.offer(best)
	}
	s.hub.agree(st)
	return nil
}

func (s *shift) exportState(ctx context.Context) error {
	const leastGap = 20 * time.Millisecond
	for {
		select {
		case <-s.hub.improved:
		case <-ctx.Done():
			return ctx.Err()
		}
		if err := s.save(ctx, nil); err != nil {
			return err
		}
		pause(ctx, max(leastGap, exchangePeriod(s.hub.view().stored.Machines)/10))
	}
}

// save puts this machine's best and bound in the state. A verdict, if any, sees
// the state with them, and returns the winner or "".
func (s *shift) save(ctx context.Context, verdict func(state) string) error {
	s.saving.Lock()
	defer s.saving.Unlock()
	mine := s.hub.view()
	if verdict == nil && !mine.news() {
		return nil
	}
	var best *storedSolution
	if mine.cost() < mine.stored.cost() {
		values, err := s.pack(ctx, bestPrefix(mine.cost()), codec.AppendValues(nil, mine.best.Values))
		if err != nil {
			return err
		}
		best = &storedSolution{mine.best.Cost, mine.best.Finder, values}
	}
	if verdict != nil || best != nil && !s.task.optimising() {
		// The client stops reading at the job's end.
		if err := s.postStatus(ctx); err != nil {
			return err
		}
	}
	saved, err := s.update(ctx, func(st *state) {
		if best != nil && best.Cost < st.cost() {
			st.Best = best
		}
		if st.Distrust = st.Distrust || mine.distrust; st.Distrust {
			st.Bound = noBound
		} else if mine.bound > st.Bound {
			st.Bound, st.BoundFinder = mine.bound, mine.boundFinder
		}
		if st.Best != nil && !s.task.Count && (!s.task.optimising() || st.Best.Cost <= st.Bound) {
			st.End = &ending{true, st.Best.Finder}
		}
		// A verdict speaks of this machine's best, which a crashed server may have lost.
		if verdict != nil && st.cost() <= mine.cost() && verdict(*st) != "" {
			st.End = &ending{true, verdict(*st)}
		}
	})
	if err != nil {
		return err
	}
	return s.adopt(ctx, saved)
}

func (s *shift) postStatus(ctx context.Context) error {
	_, err := ask(ctx, s.Conn, func(ctx context.Context) (uint64, error) {
		return s.bucket.Put(ctx, s.key, s.tally.status().within(s.room()))
	})
	return err
}

// enforceTimeLimit ends a job whose client is no longer there to do it.
func (s *shift) enforceTimeLimit(ctx context.Context) error {
	if s.question.TimeLimit == 0 {
		return nil
	}
	age, _, err := s.age(ctx, storeName(s.id))
	if err != nil || !pause(ctx, s.question.TimeLimit-age) {
		return err
	}
	return s.cancel(ctx)
}

// search runs one race on a lane, and books its solutions and its work.
func (s *shift) search(ctx context.Context, lane int, config race.Config) (*race.Result, error) {
	q := &s.question
	config.Seed = q.Seed + uint64(s.number)<<16 + uint64(lane)
	config.Hint, config.NoSharing, config.MemoryLimit = q.Hint, q.NoSharing, q.MemoryLimit
	onProgress := config.OnProgress
	config.OnProgress = func(p race.Progress) bool {
		s.tally.progress(lane, p)
		return onProgress == nil || onProgress(p)
	}
	if config.OnSolution == nil {
		config.OnSolution = func(found race.Solution) bool { s.offer(&found); return true }
	}
	result, err := s.task.solver.Run(ctx, config)
	if err != nil {
		return nil, err
	}
	s.offer(result.Best)
	s.tally.finish(lane, result)
	return result, nil
}
