package cluster

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"github.com/regatta-solver/regatta/internal/race/machine"
	"github.com/regatta-solver/regatta/internal/race/scheduler"
)

const sweepPeriod = 10 * time.Minute

// agenda is the jobs that wait for a worker, by the revision that announced them.
type agenda struct {
	mu      sync.Mutex
	waiting map[uint64]string
	changed chan struct{}
}

// Work lends cores, or all for 0, to one job after another, oldest first. It
// returns nil when ctx ends, and hands back the parts that it holds.
func (c *Conn) Work(ctx context.Context, cores int) error {
	if cores < 0 || cores > scheduler.MaxWorkers {
		return fmt.Errorf("the number of workers is %d, but must be from 0 to %d", cores, scheduler.MaxWorkers)
	} else if cores == 0 {
		cores = machine.Cores()
	}
	for {
		c.logf("waiting for jobs; cores: %d", cores)
		err := c.workOnStore(ctx, cores)
		if ctx.Err() != nil {
			return nil //nolint:nilerr // being stopped is how work ends
		}
		if !errors.Is(err, errStoreLost) {
			return err
		}
		c.logf("%v; its jobs are dropped", err)
		c.store.forget()
	}
}

// workOnStore works until ctx ends or the store is lost.
func (c *Conn) workOnStore(ctx context.Context, cores int) error {
	ctx, err := c.onThisStore(ctx)
	if err != nil {
		return err
	}
	a := &agenda{waiting: map[uint64]string{}, changed: make(chan struct{}, 1)}
	group, working := errgroup.WithContext(ctx)
	group.Go(func() error { return c.follow(working, c.registry, ">", a.note) })
	group.Go(func() error {
		for working.Err() == nil {
			if id, found := a.next(); found {
				c.serve(working, id, cores)
				continue
			}
			select {
			case <-a.changed:
			case <-working.Done():
			case <-time.After(sweepPeriod):
				_ = c.sweep(working) // the next one will do
			}
		}
		return nil
	})
	return group.Wait()
}

func (a *agenda) note(entry jetstream.KeyValueEntry) error {
	if entry == nil {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	maps.DeleteFunc(a.waiting, func(_ uint64, id string) bool { return id == entry.Key() })
	// A job in another format is taken up too, so that its client hears the refusal.
	if l, err := unseal[listing](entry.Value()); entry.Operation() == jetstream.KeyValuePut && (err != nil || l.Ready && !l.Ended) {
		a.waiting[entry.Revision()] = entry.Key()
		signal(a.changed)
	}
	return nil
}

func (a *agenda) next() (id string, found bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if len(a.waiting) == 0 {
		return "", false
	}
	oldest := slices.Min(slices.Collect(maps.Keys(a.waiting)))
	defer delete(a.waiting, oldest)
	return a.waiting[oldest], true
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// serve works on a job until it ends, or says why this machine cannot.
func (c *Conn) serve(ctx context.Context, id string, cores int) {
	j, l, err := c.openListed(ctx, id)
	if l.Removed {
		return
	}
	if j.objects == nil { // a listing in another format is no reason: the client is to hear of that
		c.logf("job %s: cannot open it: %v", id, err)
		return
	}
	// This context outlasts ctx, so that a worker that is stopped can take its leave.
	open, stop := j.until(context.WithoutCancel(ctx), listing.closed)
	defer stop()
	working, stopWorking := either(ctx, open)
	defer stopWorking()
	host, _ := os.Hostname() // only for messages
	s := &shift{job: j, cores: cores, key: machineKeys + NewJobID(), tally: newTally(host)}
	err = c.withRoom(working, func() error { return s.run(working) })

	switch {
	case errors.Is(err, errEnded) || open.Err() != nil:
		c.logf("job %s: ended", id)
	case errors.Is(err, errStoreLost):
		c.logf("job %s: lost", id)
		return
	case streamIsFull(err):
		s.giveUp(ctx, fmt.Errorf("it has filled the room that the server's limits give it (%w)", err))
		return
	case errors.Is(err, errResultsLost):
		s.giveUp(ctx, err)
		return
	case ctx.Err() == nil:
		c.logf("job %s: this worker does not take part: %v", id, err)
		s.tally.leave(err.Error())
	}
	farewell, cancel := context.WithTimeout(open, farewellTime)
	defer cancel()
	// Neither is needed for the answer, and others retire the job too.
	_ = s.postStatus(farewell)
	if errors.Is(err, errEnded) {
		_ = j.retire(farewell)
	}
}

// giveUp ends a job on which any other worker would fail too.
func (s *shift) giveUp(ctx context.Context, cause error) {
	s.logf("job %s cannot be finished: %v", s.id, cause)
	if err := s.fail(ctx, cause); err != nil {
		s.logf("job %s: cannot end it: %v", s.id, err)
	}
}
