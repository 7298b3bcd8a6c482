package cluster

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

const rootPart = "0"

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

// book returns an empty outcome for a part that is not open, which thus counts once.
func (l ledger) book(entry jetstream.KeyValueEntry) (outcome, error) {
	p, open := l[strings.TrimPrefix(entry.Key(), partKeys)]
	if !open {
		return outcome{}, nil
	}
	o, err := unseal[outcome](entry.Value())
	if err != nil {
		return o, err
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
		o, err := l.book(entry)
		each(o)
		return err
	})
}
