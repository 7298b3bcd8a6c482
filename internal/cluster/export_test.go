package cluster

// What the tests that run processes share with those inside the package.
var (
	SelfSigned = selfSigned
	OwnTLS     = ownTLS
)

func Must[T any](value T, err error) T { return must(value, err) }
