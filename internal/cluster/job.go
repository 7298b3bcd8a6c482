package cluster

import (
	"cmp"
	"context"
	"errors"

	"github.com/nats-io/nats.go/jetstream"
)

// The names within a job's stores.
const (
	problemObject  = "problem"
	questionObject = "question"
	stateKey       = "state"
	partKeys       = "part."
	machineKeys    = "machine."
	partsConsumer  = "workers"
)

// job is one job's stores.
type job struct {
	*Conn
	id      string
	bucket  jetstream.KeyValue
	objects jetstream.ObjectStore
}

func storeName(id string) string { return "regatta-job-" + id }

func streamsOf(id string) []string {
	return []string{storeName(id), "KV_" + storeName(id), "OBJ_" + storeName(id)}
}

func (j *job) queueSubject() string { return "regatta." + j.id + ".parts" }
func (j *job) boardSubject() string { return "regatta." + j.id + ".board" }

func (c *Conn) openJob(ctx context.Context, id string) (*job, error) {
	j := &job{Conn: c, id: id}
	return j, c.tell(ctx, func(ctx context.Context) (err error) {
		if j.bucket, err = c.js.KeyValue(ctx, storeName(id)); err == nil {
			j.objects, err = c.js.ObjectStore(ctx, storeName(id))
		}
		return err
	})
}

// openListed leaves the stores of a job nil if they were removed.
func (c *Conn) openListed(ctx context.Context, id string) (*job, listing, error) {
	j, openErr := c.openJob(ctx, id)
	// The listing is read second, since it is written before the streams are deleted.
	_, l, err := get[listing](ctx, c, c.registry, id)
	if l.Removed {
		return &job{Conn: c, id: id}, l, nil
	}
	return j, l, cmp.Or(err, openErr)
}

// createJob may be repeated, by a client that crashed in it.
func (c *Conn) createJob(ctx context.Context, id string, problem []byte, q *question) (*job, error) {
	j := &job{Conn: c, id: id}
	err := j.createStores(ctx, q.Pace, len(problem))
	if err == nil {
		err = j.upload(ctx, problemObject, problem)
	}
	if err == nil {
		err = j.upload(ctx, questionObject, seal(q))
	}
	if err == nil {
		_, err = c.swap(ctx, j.bucket, stateKey, seal(state{Bound: noBound}), 0)
	}
	if err == nil {
		err = j.enqueue(ctx, part{Name: rootPart}, jetstream.WithMsgID(rootPart))
	}
	if lacksRoom(err) {
		return nil, errors.Join(err, c.deleteStreams(ctx, id))
	}
	return j, err
}

// createStores takes room from ended jobs before it settles for less.
func (j *job) createStores(ctx context.Context, p pace, problemSize int) error {
	q, err := ask(ctx, j.Conn, j.quota)
	if err != nil {
		return err
	}
	if q.scarce() {
		j.summariseAll(ctx)
	}
	return q.reserve(q.share(), func(size int64) error {
		return j.withRoom(ctx, func() error {
			return j.tell(ctx, func(ctx context.Context) error {
				return j.createStreams(ctx, p, q.maxBytes(size), q.maxBytes(size+int64(problemSize)/4*5), q.maxBytes(size/4))
			})
		})
	})
}

func (j *job) createStreams(ctx context.Context, p pace, bucketBytes, objectBytes, queueBytes int64) (err error) {
	name := storeName(j.id)
	if j.bucket, err = j.js.CreateOrUpdateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: name, MaxBytes: bucketBytes}); err != nil {
		return err
	}
	if j.objects, err = j.js.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: name, MaxBytes: objectBytes}); err != nil {
		return err
	}
	queue, err := j.js.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
		Name: name, Subjects: []string{j.queueSubject()}, Retention: jetstream.WorkQueuePolicy, MaxBytes: queueBytes, Discard: jetstream.DiscardNew,
	})
	if err != nil {
		return err
	}
	_, err = queue.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: partsConsumer, AckPolicy: jetstream.AckExplicitPolicy, AckWait: p.Lease, MaxAckPending: -1, MaxWaiting: 1 << 16,
	})
	return err
}

func (j *job) enqueue(ctx context.Context, p part, options ...jetstream.PublishOpt) error {
	data, err := j.fit(ctx, seal(p), j.room()-len(p.Name)) // a header holds the name too
	if err != nil {
		return err
	}
	_, err = ask(ctx, j.Conn, func(ctx context.Context) (*jetstream.PubAck, error) {
		return j.js.Publish(ctx, j.queueSubject(), data, options...)
	})
	return err
}

func get[T any](ctx context.Context, c *Conn, bucket jetstream.KeyValue, key string) (entry jetstream.KeyValueEntry, record T, err error) {
	entry, err = ask(ctx, c, func(ctx context.Context) (jetstream.KeyValueEntry, error) { return bucket.Get(ctx, key) })
	if err == nil {
		record, err = unseal[T](entry.Value())
	}
	return entry, record, err
}

// swap writes a key that is at the revision, or absent for 0. It may report
// false for a write of its own whose answer was lost.
func (c *Conn) swap(ctx context.Context, bucket jetstream.KeyValue, key string, value []byte, revision uint64) (bool, error) {
	const wrongSequenceInFlight jetstream.ErrorCode = 10164 // from a replicated stream
	_, err := ask(ctx, c, func(ctx context.Context) (uint64, error) { return bucket.Update(ctx, key, value, revision) })
	if refusedWith(err, jetstream.JSErrCodeStreamWrongLastSequence, wrongSequenceInFlight) {
		return false, nil
	}
	return err == nil, err
}

// update changes the state by compare-and-swap, unless the job has ended, and returns it.
func (j *job) update(ctx context.Context, change func(*state)) (state, error) {
	for {
		entry, old, err := get[state](ctx, j.Conn, j.bucket, stateKey)
		if err != nil || old.End != nil {
			return old, err
		}
		changed := old
		if change(&changed); changed == old {
			return old, nil
		}
		if swapped, err := j.swap(ctx, j.bucket, stateKey, seal(changed), entry.Revision()); swapped || err != nil {
			return changed, err
		}
	}
}

func (j *job) cancel(ctx context.Context) error {
	if _, err := j.update(ctx, func(s *state) { s.End = &ending{} }); err != nil {
		return err
	}
	return j.retire(ctx)
}

// fail ends a job that cannot be finished. It says why in the registry, since
// the job's own stores may take no more.
func (j *job) fail(ctx context.Context, cause error) error {
	if err := j.amend(ctx, j.id, func(l *listing) { l.Failure = shortened(cause.Error(), leastPayload/4) }); err != nil {
		return err
	}
	return j.retire(ctx)
}

// until returns a context that also ends once the condition holds of the job's listing.
func (j *job) until(ctx context.Context, holds func(listing) bool) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	go j.follow(ctx, j.registry, j.id, func(entry jetstream.KeyValueEntry) error { //nolint:errcheck // the caller's own requests fail too
		if entry == nil {
			return nil
		}
		l, err := unseal[listing](entry.Value())
		if err == nil && holds(l) {
			cancel()
		}
		return nil
	})
	return ctx, cancel
}
