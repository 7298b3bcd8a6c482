package cluster

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	requestTime  = 15 * time.Second
	transferTime = 30 * time.Minute
	retryPause   = 100 * time.Millisecond
	// giveUpTime is how long a server that is connected may keep failing.
	giveUpTime = time.Minute
)

// either returns a child of ctx that also ends with other.
func either(ctx, other context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	release := context.AfterFunc(other, cancel)
	return ctx, func() { release(); cancel() }
}

// alongside runs work on another goroutine. Its context ends when it returns, or at
// stop, which waits for it.
func alongside(ctx context.Context, work func(context.Context)) (_ context.Context, stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var working sync.WaitGroup
	working.Go(func() {
		defer cancel()
		work(ctx)
	})
	return ctx, func() { cancel(); working.Wait() }
}

// pause reports whether the time passed before ctx ended.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}

// ask repeats a request, which must be harmless to repeat, until it has an answer.
func ask[T any](ctx context.Context, c *Conn, request func(context.Context) (T, error)) (answer T, err error) {
	err = c.retry(ctx, requestTime, func(ctx context.Context) error {
		answer, err = request(ctx)
		return err
	})
	return answer, err
}

// tell is ask for a request without a result.
func (c *Conn) tell(ctx context.Context, request func(context.Context) error) error {
	return c.retry(ctx, requestTime, request)
}

// retry waits for an absent server for as long as ctx lasts.
func (c *Conn) retry(ctx context.Context, limit time.Duration, request func(context.Context) error) error {
	for since := time.Now(); ; {
		link, unlink := c.linked(ctx)
		attempt, cancel := context.WithTimeout(link, limit)
		err := c.checkStore(attempt)
		if err == nil {
			err = request(attempt)
		}
		away := link.Err() != nil || !c.nc.IsConnected()
		cancel()
		unlink()
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, errStoreLost):
			return err
		case c.nc.IsClosed():
			return c.closedError()
		case away:
			since = time.Now()
		case !passing(err):
			return err
		case time.Since(since) > giveUpTime:
			return fmt.Errorf("the server keeps failing: %s", err.Error())
		}
		if !pause(ctx, retryPause) {
			return ctx.Err()
		}
	}
}

func (c *Conn) closedError() error {
	if cause := c.nc.LastError(); cause != nil {
		return fmt.Errorf("the connection is closed: %w", explained(cause))
	}
	return errors.New("the connection is closed")
}

func passing(err error) bool {
	for _, known := range []error{
		context.DeadlineExceeded, nats.ErrTimeout, nats.ErrNoResponders, nats.ErrReconnectBufExceeded,
		nats.ErrDisconnected, jetstream.ErrNoStreamResponse, jetstream.ErrServerShutdown, jetstream.ErrConsumerLeadershipChanged,
		jetstream.ErrNoHeartbeat, jetstream.ErrJetStreamNotEnabled, nats.ErrJetStreamNotEnabled,
	} {
		if errors.Is(err, known) {
			return true
		}
	}
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && refusal.Code == http.StatusServiceUnavailable && !lacksRoom(err)
}

// errEnough ends follow without an error.
var errEnough = errors.New("seen enough")

// follow passes on the keys' values and then their changes, in the order
// written, across restarts of the server. A nil entry says that it has caught up.
func (c *Conn) follow(ctx context.Context, bucket jetstream.KeyValue, keys string, take func(jetstream.KeyValueEntry) error) error {
	var last jetstream.KeyValueEntry
	for {
		link, unlink := c.linked(ctx)
		var watcher jetstream.KeyWatcher
		err := c.checkStore(link)
		if err == nil {
			// From the start, since a server that lost writes in a power cut gives out their revisions again.
			watcher, err = bucket.Watch(link, keys, jetstream.ResumeFromRevision(1))
		}
		if err == nil {
			err = drain(link, watcher, func(entry jetstream.KeyValueEntry) error {
				if entry != nil && last != nil && entry.Revision() <= last.Revision() && !entry.Created().After(last.Created()) {
					return nil
				}
				if entry != nil {
					last = entry
				}
				return take(entry)
			})
		} else if link.Err() != nil || !c.nc.IsConnected() || passing(err) {
			err = nil
		}
		unlink()
		switch {
		case errors.Is(err, errEnough):
			return nil
		case errors.Is(err, nats.ErrStreamNotFound):
			return errStoreLost
		case err != nil:
			return err
		case c.nc.IsClosed():
			return c.closedError()
		case !pause(ctx, retryPause):
			return ctx.Err()
		}
	}
}

// drain returns nil when the watcher or ctx ends.
func drain(ctx context.Context, watcher jetstream.KeyWatcher, take func(jetstream.KeyValueEntry) error) error {
	defer func() {
		// The end of its context stops the watcher, once it is rid of what it holds.
		go func() {
			for range watcher.Updates() {
			}
		}()
	}()
	for {
		select {
		case entry, open := <-watcher.Updates():
			if !open || ctx.Err() != nil {
				return nil
			}
			if err := take(entry); err != nil {
				return err
			}
		case <-ctx.Done():
			return nil //nolint:nilerr // the caller looks at ctx
		}
	}
}

// scan passes on the keys' present values.
func (c *Conn) scan(ctx context.Context, bucket jetstream.KeyValue, keys string, take func(jetstream.KeyValueEntry) error) error {
	return c.follow(ctx, bucket, keys, func(entry jetstream.KeyValueEntry) error {
		if entry == nil {
			return errEnough
		}
		return take(entry)
	})
}
