// Package machine says how many cores and how much memory the process may use, and
// keeps work within a limit on memory.
package machine

import (
	"runtime"

	"github.com/klauspost/cpuid/v2"
)

// Cores returns the processor's count of cores, capped by affinity and container
// quota, both of which the Go runtime follows.
func Cores() int {
	cores := runtime.GOMAXPROCS(0)
	// cpuid sees one socket only, so its counts give the ratio, not the total.
	if threads := cpuid.CPU.ThreadsPerCore; threads > 1 {
		cores = min(cores, max(cpuid.CPU.PhysicalCores, runtime.NumCPU()/threads))
	}
	return max(cores, 1)
}
