package cluster

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const registryBucket = "regatta-jobs"

// laterStage joins a job's id to the number of an objective after the first.
const laterStage = "_"

// NewJobID returns an id that no other job has.
func NewJobID() string {
	var id [6]byte
	rand.Read(id[:])
	return hex.EncodeToString(id[:])
}

// CheckJobID says what is wrong with an id, if anything.
func CheckJobID(id string) error {
	foreign := func(r rune) bool { return r != '-' && (r < '0' || r > '9') && (r < 'a' || r > 'z') }
	if id == "" || len(id) > 48 || strings.ContainsFunc(id, foreign) {
		return errors.New("a job id is 1 to 48 lower-case letters, digits and hyphens")
	}
	return nil
}

func (c *Conn) openRegistry(ctx context.Context) (err error) {
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	if _, err := c.js.AccountInfo(ctx); err != nil {
		return err
	}
	c.registry, err = c.ensureRegistry(ctx)
	return err
}

// Job is an entry of the registry.
type Job struct {
	ID      string
	Source  string
	Running bool
	Since   time.Time // when it started or ended
}

// Jobs returns the jobs that have not expired, oldest first.
func (c *Conn) Jobs(ctx context.Context) ([]Job, error) {
	if err := c.sweep(ctx); err != nil {
		return nil, err
	}
	var jobs []Job
	err := c.listings(ctx, func(entry jetstream.KeyValueEntry, l listing) {
		if l.Ready {
			id, _, _ := strings.Cut(entry.Key(), laterStage)
			jobs = slices.DeleteFunc(jobs, func(earlier Job) bool { return earlier.ID == id && !earlier.Running })
			if !slices.ContainsFunc(jobs, func(earlier Job) bool { return earlier.ID == id }) {
				jobs = append(jobs, Job{id, l.Source, !l.Ended, entry.Created()})
			}
		}
	})
	return jobs, err
}

// listings passes over the entries that are in another format.
func (c *Conn) listings(ctx context.Context, take func(jetstream.KeyValueEntry, listing)) error {
	return c.scan(ctx, c.registry, ">", func(entry jetstream.KeyValueEntry) error {
		if l, err := unseal[listing](entry.Value()); err == nil {
			take(entry, l)
		}
		return nil
	})
}

// Cancel ends a job, which keeps its best so far. Of a job that has ended, it
// lets new jobs take the room.
func (c *Conn) Cancel(ctx context.Context, id string) error {
	if err := CheckJobID(id); err != nil {
		return err
	}
	stages, running := map[string]listing{}, false
	err := c.listings(ctx, func(entry jetstream.KeyValueEntry, l listing) {
		if l.Ready && (entry.Key() == id || strings.HasPrefix(entry.Key(), id+laterStage)) {
			stages[entry.Key()], running = l, running || !l.Ended
		}
	})
	if err != nil {
		return err
	}
	if len(stages) == 0 {
		return fmt.Errorf("there is no job %s", id)
	}
	for stage, l := range stages {
		switch {
		case !running:
			err = errors.Join(err, c.amend(ctx, stage, func(l *listing) { l.Collected = true }))
		case !l.Ended:
			err = errors.Join(err, c.cancelStage(ctx, stage))
		}
	}
	return err
}

func (c *Conn) cancelStage(ctx context.Context, id string) error {
	j, l, err := c.openListed(ctx, id)
	if err != nil || l.Ended {
		return err
	}
	return j.cancel(ctx)
}

// amend changes a listing by compare-and-swap.
func (c *Conn) amend(ctx context.Context, id string, change func(*listing)) error {
	for {
		entry, old, err := get[listing](ctx, c, c.registry, id)
		if err != nil {
			return err
		}
		changed := old
		change(&changed)
		if changed == old {
			return nil
		}
		swapped, err := c.swapListing(ctx, id, changed, entry.Revision())
		if swapped || err != nil {
			return err
		}
	}
}

// swapListing is swap for the registry, in which it makes room if it must.
func (c *Conn) swapListing(ctx context.Context, id string, l listing, revision uint64) (bool, error) {
	for {
		swapped, err := c.swap(ctx, c.registry, id, seal(l), revision)
		if !streamIsFull(err) {
			return swapped, err
		}
		freed := c.dropOldListings(ctx)
		if !freed {
			return false, err
		}
	}
}

// age is how long a stream has existed, and the time, both by the server's clock.
func (c *Conn) age(ctx context.Context, name string) (time.Duration, jetstream.Stream, error) {
	stream, err := ask(ctx, c, func(ctx context.Context) (jetstream.Stream, error) { return c.js.Stream(ctx, name) })
	if err != nil {
		return 0, nil, err
	}
	info := stream.CachedInfo()
	return info.TimeStamp.Sub(info.Created), stream, nil
}

// retire takes an ended job off the list of running ones, and has the server
// drop its data in time, whether or not anybody connects again.
func (j *job) retire(ctx context.Context) error {
	_, l, err := get[listing](ctx, j.Conn, j.registry, j.id)
	if err != nil || l.Ended {
		return err
	}
	for _, name := range streamsOf(j.id) {
		err := j.expire(ctx, name, l.Keep)
		if err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) { // another may have retired and removed it
			return err
		}
	}
	return j.amend(ctx, j.id, func(l *listing) { l.Ended = true })
}

// expire has the server keep all of a stream's messages for so long, and then drop them.
func (c *Conn) expire(ctx context.Context, name string, keep time.Duration) error {
	age, stream, err := c.age(ctx, name)
	if err != nil {
		return err
	}
	config := stream.CachedInfo().Config
	config.MaxAge = age + keep
	config.Duplicates = min(config.Duplicates, config.MaxAge)
	_, err = ask(ctx, c, func(ctx context.Context) (jetstream.Stream, error) { return c.js.UpdateStream(ctx, config) })
	return err
}

// sweep removes what is left of expired jobs.
func (c *Conn) sweep(ctx context.Context) error {
	_, registry, err := c.age(ctx, "KV_"+registryBucket)
	if err != nil {
		return err
	}
	var expired []jetstream.KeyValueEntry
	err = c.listings(ctx, func(entry jetstream.KeyValueEntry, l listing) {
		if (l.Ended || !l.Ready) && registry.CachedInfo().TimeStamp.Sub(entry.Created()) > l.Keep {
			expired = append(expired, entry)
		}
	})
	return errors.Join(err, c.forget(ctx, expired))
}

// forget deletes jobs, with their listings.
func (c *Conn) forget(ctx context.Context, entries []jetstream.KeyValueEntry) error {
	for _, entry := range entries {
		if err := c.deleteStreams(ctx, entry.Key()); err != nil {
			return err
		}
		err := c.tell(ctx, func(ctx context.Context) error {
			registry, err := c.js.Stream(ctx, "KV_"+registryBucket)
			if err != nil {
				return err
			}
			subject := "$KV." + registryBucket + "." + entry.Key()
			return registry.Purge(ctx, jetstream.WithPurgeSubject(subject), jetstream.WithPurgeSequence(entry.Revision()+1))
		})
		if err != nil {
			return err
		}
	}
	return nil
}
