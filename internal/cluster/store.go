package cluster

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// errStoreLost ends whatever was begun on a store that the server no longer has.
// A job of the same name on the new store is another job.
var errStoreLost = errors.New("the server has lost its data, or now runs on another store")

// storeIdentity tells one store from another, by when its registry was made.
type storeIdentity struct {
	mu         sync.Mutex
	created    time.Time
	reconnects uint64 // how many there had been when it was last read
}

func (s *storeIdentity) forget() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.created = time.Time{}
}

// boundStore is the context key of the store that a piece of work belongs to.
type boundStore struct{}

// onThisStore returns a context whose requests fail with errStoreLost once the
// server has another store than now.
func (c *Conn) onThisStore(ctx context.Context) (context.Context, error) {
	created, err := ask(ctx, c, c.currentStore)
	return context.WithValue(ctx, boundStore{}, created), err
}

// checkStore comes before every request.
func (c *Conn) checkStore(ctx context.Context) error {
	wanted, bound := ctx.Value(boundStore{}).(time.Time)
	if !bound {
		return nil
	}
	created, err := c.currentStore(ctx)
	if err == nil && !created.Equal(wanted) {
		return errStoreLost
	}
	return err
}

// currentStore asks the server once for each connection.
func (c *Conn) currentStore(ctx context.Context) (time.Time, error) {
	s, reconnects := &c.store, c.nc.Stats().Reconnects
	s.mu.Lock()
	created, current := s.created, s.reconnects == reconnects
	s.mu.Unlock()
	if current && !created.IsZero() {
		return created, nil
	}
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	if _, err := c.ensureRegistry(ctx); err != nil {
		return time.Time{}, err
	}
	registry, err := c.js.Stream(ctx, "KV_"+registryBucket)
	if err != nil {
		return time.Time{}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.created, s.reconnects = registry.CachedInfo().Created, reconnects
	return s.created, nil
}

func (c *Conn) ensureRegistry(ctx context.Context) (jetstream.KeyValue, error) {
	registry, err := c.js.KeyValue(ctx, registryBucket)
	if !errors.Is(err, jetstream.ErrBucketNotFound) {
		return registry, err
	}
	q, err := c.quota(ctx)
	if err != nil {
		return nil, err
	}
	err = q.reserve(min(q.share()/2, mostRegistryBytes), func(size int64) (err error) {
		registry, err = c.js.CreateOrUpdateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: registryBucket, MaxBytes: q.maxBytes(size)})
		return err
	})
	return registry, err
}
