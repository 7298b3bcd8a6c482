package process

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// CPUs returns the cores that this process may use. It asks for the calling thread's, since
// startOn may have pinned any other, the main one included.
func CPUs() ([]int, error) {
	var set unix.CPUSet
	if err := unix.SchedGetaffinity(0, &set); err != nil {
		return nil, fmt.Errorf("listing the cores: %w", err)
	}
	var cpus []int
	for cpu := 0; len(cpus) < set.Count(); cpu++ {
		if set.IsSet(cpu) {
			cpus = append(cpus, cpu)
		}
	}
	return cpus, nil
}

// startOn pins the thread that forks, so the child is pinned from its first
// instruction, before a runtime can count the cores.
func startOn(cmd *exec.Cmd, cpus []int) error {
	if len(cpus) == 0 {
		return cmd.Start()
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var before, chosen unix.CPUSet
	for _, cpu := range cpus {
		chosen.Set(cpu)
	}
	err := unix.SchedGetaffinity(0, &before)
	if err == nil {
		err = unix.SchedSetaffinity(0, &chosen)
	}
	if err != nil {
		return fmt.Errorf("pinning to cores %v: %w", cpus, err)
	}
	defer func() { _ = unix.SchedSetaffinity(0, &before) }()
	return cmd.Start()
}

func descendants(pid int) []int {
	var found []int
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		for word := range strings.FieldsSeq(string(text)) {
			if child, err := strconv.Atoi(word); err == nil {
				found = append(append(found, child), descendants(child)...)
			}
		}
	}
	return found
}

// statusBytes returns one memory figure of a process, or 0 if it has ended.
func statusBytes(pid int, field string) int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), field+":")
	figure, _, _ := strings.Cut(rest, "kB")
	kilobytes, _ := strconv.ParseInt(strings.TrimSpace(figure), 10, 64)
	return kilobytes << 10
}

// sampleMemory is a lower bound on the peak of the whole tree of processes.
func sampleMemory(pid int) int64 {
	var together, largest int64
	for _, p := range append(descendants(pid), pid) {
		together += statusBytes(p, "VmRSS")
		largest = max(largest, statusBytes(p, "VmHWM"))
	}
	return max(together, largest)
}

// finalMemory is the kernel's exact figure, when it can be trusted. A child
// inherits its parent's peak, so a figure no higher than ours says nothing.
func finalMemory(state *os.ProcessState) int64 {
	const counterSlack = 2 << 20 // the kernel's per-core counters lag
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		var own syscall.Rusage
		if syscall.Getrusage(syscall.RUSAGE_SELF, &own) == nil {
			if peak := int64(usage.Maxrss) << 10; peak > int64(own.Maxrss)<<10+counterSlack { //nolint:unconvert // 32 bits on some platforms
				return peak
			}
		}
	}
	return 0
}
