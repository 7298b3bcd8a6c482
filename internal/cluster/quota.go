package cluster

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

// The codes with which a server says that it has no room.
const (
	accountIsFull     jetstream.ErrorCode = 10002
	serverIsFull      jetstream.ErrorCode = 10023
	tooManyStreams    jetstream.ErrorCode = 10027
	cannotReserve     jetstream.ErrorCode = 10047
	streamCannotStore jetstream.ErrorCode = 10077
)

const (
	mostRegistryBytes = 4 << 20
	usualStreamBytes  = 1 << 30
	leastStreamBytes  = 32 << 10
)

func refusedWith(err error, codes ...jetstream.ErrorCode) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && slices.Contains(codes, refusal.ErrorCode)
}

// streamIsFull reports whether a write met the size that its stream was made with.
func streamIsFull(err error) bool {
	return refusedWith(err, streamCannotStore) && strings.Contains(err.Error(), "maximum bytes")
}

func lacksRoom(err error) bool {
	return streamIsFull(err) || refusedWith(err, accountIsFull, serverIsFull, tooManyStreams, cannotReserve)
}

// quota is what the server allows this account.
type quota jetstream.AccountLimits

func (c *Conn) quota(ctx context.Context) (quota, error) {
	info, err := c.js.AccountInfo(ctx)
	if err != nil {
		return quota{}, err
	}
	if tier, tiered := info.Tiers["R1"]; tiered { // of streams with one replica
		return quota(tier.Limits), nil
	}
	return quota(info.Limits), nil
}

// scarce reports whether the streams of ended jobs could keep new ones out.
func (q quota) scarce() bool { return q.MaxStreams > 0 || q.MaxStore > 0 || q.MaxBytesRequired }

// share is the size of a job's bucket. It lets three jobs run in the account.
func (q quota) share() int64 {
	if q.MaxStore > 0 {
		return q.MaxStore / 8
	}
	return usualStreamBytes
}

// maxBytes is a stream's setting for a wanted size. A stream keeps it for good:
// to raise it, two machines could race, and the loser would lower it and drop data.
func (q quota) maxBytes(wanted int64) int64 {
	switch {
	case !q.MaxBytesRequired:
		return -1
	case q.StoreMaxStreamBytes > 0:
		return min(wanted, q.StoreMaxStreamBytes)
	}
	return wanted
}

// reserve halves the size until create finds room. A server does not say how much it has.
func (q quota) reserve(size int64, create func(size int64) error) error {
	for {
		err := create(size)
		size /= 2
		if !q.MaxBytesRequired || !refusedWith(err, cannotReserve, serverIsFull) || size < leastStreamBytes {
			return err
		}
	}
}
