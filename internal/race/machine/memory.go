package machine

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Memory returns the bytes that the machine has, or the least that a cgroup around the
// process allows, or 0 if neither is known.
func Memory() int64 { return least(memlimit.FromSystem, memlimit.FromCgroup) }

func least(providers ...memlimit.Provider) int64 {
	var found uint64
	for _, provide := range providers {
		bytes, err := provide()
		if err == nil && (found == 0 || bytes < found) {
			found = bytes
		}
	}
	return int64(found)
}

// Limit returns the memory limit that a user's choice stands for: 0 is most of
// [Memory]. It returns 0 if there is no limit.
func Limit(chosen int64) int64 {
	if chosen > 0 {
		return chosen
	}
	return Memory() / 10 * 9
}

// imageBytes is about how much of the executable is resident. The runtime does not count it.
const imageBytes = 26 << 20

// InUse returns the bytes that the process holds from the system.
func InUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return imageBytes + int64(samples[0].Value.Uint64()-samples[1].Value.Uint64())
}

// LimitError says that work was stopped, or not begun, for want of memory.
type LimitError struct{ Limit int64 }

func (e *LimitError) Error() string {
	return fmt.Sprintf("stopped at the memory limit of %d MiB", e.Limit>>20)
}

// Fits reports whether the process can take so many more bytes within a limit, of which 0
// is none. It collects garbage before it says no.
func Fits(limit, bytes int64) bool {
	if limit <= 0 || InUse()+bytes <= limit {
		return true
	}
	if bytes > limit {
		return false
	}
	debug.FreeOSMemory()
	// Asking for less room than before keeps a caller at the limit from collecting at each call.
	return InUse()+bytes <= limit/100*fullPercent
}

type limitKey struct{}

// Reserve is called before a large allocation. It returns a *[LimitError] unless that
// [Fits] the limit of the [Within] that ctx comes from, or else the default one.
func Reserve(ctx context.Context, bytes int64) error {
	const small = 4 << 20 // left to the watch
	if bytes < small {
		return nil
	}
	chosen, _ := ctx.Value(limitKey{}).(int64)
	if limit := Limit(chosen); !Fits(limit, bytes) {
		return &LimitError{limit}
	}
	return nil
}
