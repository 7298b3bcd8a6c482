package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

const rootPart = "0"

var errResultsLost = errors.New("some of its results have expired, or were lost")

func (p part) digest() string {
	digest := sha256.New()
	for _, a := range p.Cube {
		fmt.Fprintf(digest, "%d %d %d,", a.Var, a.Op, a.Value)
	}
	return fmt.Sprintf("%x", digest.Sum(nil)[:8])
}

func (p part) children(o outcome) []part {
	parts := make([]part, len(o.Children))
	for i, more := range o.Children {
		parts[i] = part{p.Name + "-" + strconv.Itoa(i), slices.Concat(p.Cube, more)}
	}
	return parts
}

// ledger is the parts that have no outcome yet. A part's outcome always comes
// after its parent's, so the whole space is covered when none is left.
type ledger map[string]part

func newLedger() ledger { return ledger{rootPart: {Name: rootPart}} }

// book refuses an outcome unless it is the first of a part that is open.
func (l ledger) book(ctx context.Context, j *job, entry jetstream.KeyValueEntry) (outcome, error) {
	o, err := unfit[outcome](ctx, j, entry.Value())
	if err != nil {
		return outcome{}, err
	}
	p, open := l[strings.TrimPrefix(entry.Key(), partKeys)]
	if !open || o.Part != "" && o.Part != p.digest() {
		return outcome{}, errResultsLost
	}
	delete(l, p.Name)
	for _, child := range p.children(o) {
		l[child.Name] = child
	}
	return o, nil
}

func (j *job) readLedger(ctx context.Context, each func(outcome)) (ledger, error) {
	l := newLedger()
	return l, j.scan(ctx, j.bucket, partKeys+">", func(entry jetstream.KeyValueEntry) error {
		o, err := l.book(ctx, j, entry)
		each(o)
		return err
	})
}

func (j *job) outcomeOf(ctx context.Context, p part) (outcome, error) {
	entry, err := ask(ctx, j.Conn, func(ctx context.Context) (jetstream.KeyValueEntry, error) { return j.bucket.Get(ctx, partKeys+p.Name) })
	if err != nil {
		return outcome{}, err
	}
	return unfit[outcome](ctx, j, entry.Value())
}
