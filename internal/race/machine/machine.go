// Package machine says how many cores and how much memory the process may use, and
// keeps work within a limit on memory.
package machine

import (
	"fmt"
	"io/fs"
	"os"
	"runtime"

	"github.com/klauspost/cpuid/v2"
)

// Cores returns the processor's count of cores, capped by affinity and container
// quota. The Go runtime follows both, but never takes a quota to be below two.
func Cores() int {
	if quotaIsOneCore(os.DirFS("/sys/fs/cgroup")) {
		return 1
	}
	cores := runtime.GOMAXPROCS(0)
	// cpuid sees one socket only, so its counts give the ratio, not the total.
	if threads := cpuid.CPU.ThreadsPerCore; threads > 1 {
		cores = min(cores, max(cpuid.CPU.PhysicalCores, runtime.NumCPU()/threads))
	}
	return max(cores, 1)
}

// quotaIsOneCore reports whether a container's cgroup allows one core's time, or less.
func quotaIsOneCore(cgroup fs.FS) bool {
	var text []byte
	// Version 2 has the quota and the period in one file, and version 1 in two.
	for _, name := range []string{"cpu.max", "cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"} {
		part, _ := fs.ReadFile(cgroup, name) // the other version's are missing
		text = append(text, part...)
	}
	var quota, period int64
	_, err := fmt.Sscan(string(text), &quota, &period)
	return err == nil && 0 < quota && quota <= period
}
