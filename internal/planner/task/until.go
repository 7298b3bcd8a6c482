package task

import (
	"context"
	"iter"
)

// Until counts from 0 to n-1, and stops early if ctx ends. The caller then has an
// incomplete result, which it must not use.
func Until(ctx context.Context, n int) iter.Seq[int32] {
	const betweenPolls = 64
	return func(yield func(int32) bool) {
		for i := range int32(n) {
			if i%betweenPolls == 0 && ctx.Err() != nil || !yield(i) {
				return
			}
		}
	}
}
