package distinct

const (
	// MaxMatchingSpan is the widest range of values that AllDifferentMatching takes on.
	MaxMatchingSpan = 4096
	// nValuesSpan is the widest range of values that NValues handles as bitsets.
	nValuesSpan = 4096
	// matchedChannel is the longest channel that gets a matching too.
	matchedChannel = 256
)
