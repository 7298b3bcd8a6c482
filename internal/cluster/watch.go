package cluster

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	progressPeriod = 100 * time.Millisecond
	lonelyTime     = 5 * time.Second // before a client says that no worker has come
)

// watch is a client's view of a job. It calls the race's callbacks.
type watch struct {
	task
	config    race.Config
	start     time.Time
	state     state
	seen      bool   // whether a state has come
	revision  uint64 // of the last entry taken
	closed    bool   // whether the listing has had the last word
	best      *race.Solution
	solutions int64
	open      ledger
	machines  map[string]status
	heard     map[string]time.Time
}

func newWatch(t task, config race.Config) *watch {
	return &watch{
		task: t, config: config, start: time.Now(), state: state{Bound: noBound},
		open: newLedger(), machines: map[string]status{}, heard: map[string]time.Time{},
	}
}

// run returns when the job ends, or the caller has had enough.
func (w *watch) run(ctx context.Context, j *job) error {
	var err error
	if j.bucket != nil {
		err = w.follow(ctx, j)
	}
	if !errors.Is(err, errEnough) && ctx.Err() == nil {
		err = w.takeListing(ctx, j, err)
	}
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// takeListing ends the watch of a job whose listing is closed. For any other, it returns the failure.
func (w *watch) takeListing(ctx context.Context, j *job, failure error) error {
	_, l, err := get[listing](ctx, j.Conn, j.registry, j.id)
	if err != nil || !l.closed() {
		return cmp.Or(failure, err)
	}
	w.closed = true
	switch {
	case l.Answer != nil:
		if w.Count {
			w.solutions, w.open = l.Answer.Count, nil
		}
		err = w.takeState(ctx, j, l.Answer.State)
	case l.Removed:
		err = errors.New("it has ended, and its answer was removed to make room on the server; choose another id to run it again")
	default:
		err = j.scan(ctx, j.bucket, ">", func(entry jetstream.KeyValueEntry) error {
			if entry.Revision() <= w.revision {
				return nil
			}
			return w.take(ctx, j, entry)
		})
	}
	if l.Failure != "" {
		return errors.New(l.Failure)
	}
	return err
}

func (w *watch) follow(ctx context.Context, j *job) error {
	ctx, cancel := j.until(ctx, listing.closed)
	defer cancel()
	entries, failed := make(chan jetstream.KeyValueEntry), make(chan error, 1)
	go func() {
		failed <- j.follow(ctx, j.bucket, ">", func(entry jetstream.KeyValueEntry) error {
			select {
			case entries <- entry:
			case <-ctx.Done():
			}
			return ctx.Err()
		})
	}()
	ticker, lonely := time.NewTicker(progressPeriod), time.After(lonelyTime)
	defer ticker.Stop()
	var err error
	for err == nil {
		select {
		case entry := <-entries:
			err = w.take(ctx, j, entry)
			if entry != nil && (err == nil || entry.Key() != stateKey) { // a state is harmless to take again
				w.revision = entry.Revision()
			}
		case <-ticker.C:
			err = w.report()
		case <-lonely:
			if len(w.machines) == 0 {
				j.logf("waiting for a worker; start one with regatta cluster work")
			}
		case err = <-failed:
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	return err
}

// untaken reports whether the watch ended before any worker had joined.
func (w *watch) untaken() bool { return w.seen && w.state.Machines == 0 && w.best == nil }

func (w *watch) take(ctx context.Context, j *job, entry jetstream.KeyValueEntry) error {
	switch {
	case entry == nil:
	case entry.Key() == stateKey:
		s, err := unseal[state](entry.Value())
		if err != nil {
			return err
		}
		return w.takeState(ctx, j, s)
	case strings.HasPrefix(entry.Key(), partKeys) && w.Count:
		return w.takeOutcome(ctx, j, entry)
	case strings.HasPrefix(entry.Key(), machineKeys):
		s, err := unseal[status](entry.Value())
		if err != nil {
			s = status{Host: "?", Left: err.Error()}
		}
		if s.Left != w.machines[entry.Key()].Left {
			j.logf("the worker on %s does not take part: %s", s.Host, s.Left)
		}
		w.machines[entry.Key()], w.heard[entry.Key()] = s, time.Now()
	}
	return nil
}

func (w *watch) takeState(ctx context.Context, j *job, s state) error {
	w.seen = true
	wanted := true
	if s.cost() < w.state.cost() {
		best, err := w.receive(ctx, j, s.Best)
		if j.replaced(ctx, s, err) {
			return nil
		}
		if err != nil {
			return err
		}
		if w.Count {
			w.best = w.public(best)
		} else {
			wanted = w.found(best)
		}
	}
	moved := s.Bound != w.state.Bound
	switch w.state = s; {
	case s.complete() && w.Count && len(w.open) > 0:
		return errResultsLost
	case s.End != nil || !wanted:
		return errEnough
	case moved:
		return w.report()
	}
	return nil
}

func (w *watch) takeOutcome(ctx context.Context, j *job, entry jetstream.KeyValueEntry) error {
	o, err := w.open.book(ctx, j, entry)
	if err != nil {
		return err
	}
	if !w.List {
		w.solutions += o.Count
		return nil
	}
	data, err := j.unpack(ctx, o.Solutions)
	if err != nil {
		return err
	}
	for range o.Count {
		var s *strategy.Solution
		if s, data, err = w.cutSolution(data, partsWinner); err != nil {
			return err
		}
		if !w.found(s) || ctx.Err() != nil {
			return errEnough
		}
	}
	return nil
}

func (w *watch) public(s *strategy.Solution) *race.Solution {
	return &race.Solution{Values: s.Values, Objective: race.Flip(w.problem, s.Cost), Finder: s.Finder, Elapsed: time.Since(w.start)}
}

func (w *watch) found(s *strategy.Solution) (wanted bool) {
	w.best = w.public(s)
	w.solutions++
	return w.config.OnSolution == nil || w.config.OnSolution(*w.best)
}

func (w *watch) report() error {
	p := w.progress()
	if w.config.OnProgress != nil && !w.config.OnProgress(p) || w.config.ConflictLimit > 0 && p.Conflicts >= w.config.ConflictLimit {
		return errEnough
	}
	return nil
}
