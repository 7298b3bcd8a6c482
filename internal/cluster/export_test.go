package cluster

import "context"

// What the tests that run processes share with those inside the package.
var (
	SelfSigned = selfSigned
	OwnTLS     = ownTLS
)

func Must[T any](value T, err error) T { return must(value, err) }

func (c *Conn) SettledParts(ctx context.Context, id string) (n int) {
	must(must(c.openJob(ctx, id)).readLedger(ctx, func(outcome) { n++ }))
	return n
}
