package cluster

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

// Where an account's streams or bytes are limited, an ended job gives up its
// streams, and its listing keeps the answer. An answer that is too large for that
// keeps them until a client has collected it, and another job needs the room.
// The listing stays either way, so no late worker meets another job under its id.

// release is a client's last word to an ended job.
func (j *job) release(ctx context.Context) error {
	q, err := ask(ctx, j.Conn, j.quota)
	if err != nil || !q.scarce() {
		return err
	}
	if err := j.retire(ctx); err != nil {
		return err
	}
	if err := j.amend(ctx, j.id, func(l *listing) { l.Collected = true }); err != nil {
		return err
	}
	return j.summarise(ctx, j.id)
}

// summarise moves an ended job's answer to its listing, if it fits there.
func (c *Conn) summarise(ctx context.Context, id string) error {
	j, l, err := c.openListed(ctx, id)
	if err != nil {
		return err
	}
	if !l.Removed {
		// Another client may be removing the streams, and a read would then wait in vain.
		reading, stop := j.until(ctx, listing.removed)
		defer stop()
		l.Answer, err = j.answer(reading)
		if err != nil || l.Answer == nil || len(seal(l)) > c.room()-headerRoom {
			return err
		}
	}
	return c.remove(ctx, id, l.Answer)
}

// answer returns nil if the job's answer is more than a state and a count.
func (j *job) answer(ctx context.Context) (*answer, error) {
	q, err := j.question(ctx)
	if err != nil || q.List {
		return nil, err
	}
	var a answer
	_, a.State, err = get[state](ctx, j.Conn, j.bucket, stateKey)
	if err != nil || a.State.Best != nil && a.State.Best.Values.Object != "" {
		return nil, err
	}
	if q.Count {
		open, err := j.readLedger(ctx, func(o outcome) { a.Count += o.Count })
		if err != nil {
			return nil, err
		}
		if a.State.complete() && len(open) > 0 {
			return nil, errResultsLost
		}
	}
	a.Deadline, err = j.deadline(ctx)
	return &a, err
}

// remove tells a job's readers before it deletes the streams.
func (c *Conn) remove(ctx context.Context, id string, a *answer) error {
	mark := func(l *listing) { l.Removed, l.Answer = true, cmp.Or(l.Answer, a) }
	err := c.amend(ctx, id, mark)
	if lacksRoom(err) && a == nil { // a full account takes no word until the streams are gone
		return errors.Join(c.deleteStreams(ctx, id), c.amend(ctx, id, mark))
	}
	if err != nil {
		return err
	}
	return c.deleteStreams(ctx, id)
}

func (c *Conn) deleteStreams(ctx context.Context, id string) error {
	return c.tell(ctx, func(ctx context.Context) error {
		for _, name := range streamsOf(id) {
			if err := c.js.DeleteStream(ctx, name); err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) {
				return err
			}
		}
		return nil
	})
}

// endedWithStreams returns the ids of such jobs, oldest first, if their listings are wanted.
func (c *Conn) endedWithStreams(ctx context.Context, wanted func(listing) bool) (ids []string, err error) {
	exists := map[string]bool{}
	names := c.js.StreamNames(ctx)
	for name := range names.Name() {
		exists[name] = true
	}
	err = c.listings(ctx, func(entry jetstream.KeyValueEntry, l listing) {
		if l.Ended && wanted(l) && slices.ContainsFunc(streamsOf(entry.Key()), func(name string) bool { return exists[name] }) {
			ids = append(ids, entry.Key())
		}
	})
	return ids, errors.Join(names.Err(), err)
}

// summariseAll stands in for clients that did not see their jobs end.
func (c *Conn) summariseAll(ctx context.Context) {
	ids, _ := c.endedWithStreams(ctx, func(l listing) bool { return !l.Collected || l.Removed }) // at worst there is less room
	for _, id := range ids {
		_ = c.summarise(ctx, id) // at worst it keeps its streams
	}
}

// dropCollectedJob reports whether it freed the streams of a job whose answer a client has had.
func (c *Conn) dropCollectedJob(ctx context.Context) bool {
	ids, err := c.endedWithStreams(ctx, func(l listing) bool { return l.Collected })
	return err == nil && len(ids) > 0 && c.remove(ctx, ids[0], nil) == nil
}

// withRoom repeats a step, which must be harmless to repeat, while the account
// lacks room for it and a collected job can give some up.
func (c *Conn) withRoom(ctx context.Context, step func() error) error {
	for {
		err := step()
		if !lacksRoom(err) || streamIsFull(err) {
			return err
		}
		freed := c.dropCollectedJob(ctx)
		if !freed {
			return err
		}
	}
}

// dropOldListings reports whether it made room in the registry.
func (c *Conn) dropOldListings(ctx context.Context) bool {
	var spent []jetstream.KeyValueEntry
	err := c.listings(ctx, func(entry jetstream.KeyValueEntry, l listing) {
		if l.Removed && l.Collected {
			spent = append(spent, entry)
		}
	})
	return err == nil && len(spent) > 0 && c.forget(ctx, olderHalf(spent)) == nil
}

func olderHalf[T any](list []T) []T { return list[:(len(list)+1)/2] }

// bestPrefix starts the name of an object with a solution of the cost.
func bestPrefix(cost int64) string { return fmt.Sprintf("best %d ", cost) }

// dropOldSolutions reports whether it freed solutions that better ones have
// replaced. It spares the later ones, which somebody may still be reading.
func (j *job) dropOldSolutions(ctx context.Context) bool {
	_, st, err := get[state](ctx, j.Conn, j.bucket, stateKey)
	if err != nil || st.Best == nil {
		return false
	}
	dropped := false
	_ = j.tell(ctx, func(ctx context.Context) error { // at worst there is no room
		objects, listErr := j.objects.List(ctx)
		stream, streamErr := j.js.Stream(ctx, "OBJ_"+storeName(j.id))
		if err := errors.Join(listErr, streamErr); err != nil {
			return err
		}
		objects = slices.DeleteFunc(objects, func(o *jetstream.ObjectInfo) bool {
			var cost int64
			_, err := fmt.Sscanf(o.Name, "best %d ", &cost)
			return err != nil || cost < st.cost() || o.Name == st.Best.Values.Object
		})
		for _, o := range olderHalf(objects) {
			// The object store's own Delete writes a marker, for which there is no room.
			for _, subject := range []string{"M." + base64.URLEncoding.EncodeToString([]byte(o.Name)), "C." + o.NUID} {
				if err := stream.Purge(ctx, jetstream.WithPurgeSubject(strings.Join([]string{"$O", o.Bucket, subject}, "."))); err != nil {
					return err
				}
			}
			dropped = true
		}
		return nil
	})
	return dropped
}

// replaced reports whether reading a state's solution failed only because a later state has a better one.
func (j *job) replaced(ctx context.Context, st state, failure error) bool {
	if !errors.Is(failure, jetstream.ErrObjectNotFound) && !errors.Is(failure, jetstream.ErrDigestMismatch) {
		return false
	}
	_, now, err := get[state](ctx, j.Conn, j.bucket, stateKey)
	return err == nil && now.cost() < st.cost()
}
