package machine

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Go lets the heap double between collections. Past so many bytes, it may grow by so many percent.
const (
	largeHeap, largeHeapGrowth = 48 << 20, 20
	hugeHeap, hugeHeapGrowth   = 768 << 20, 10
	// A huge heap gives its free pages back once they are one part in idlePart. The large
	// arrays that follow would not fit in them.
	idlePart  = 10
	heapCheck = 50 * time.Millisecond
)

// CollectSoonerWhenLarge makes the process collect garbage more often once its heap is
// large, unless GOGC is set. A search allocates little, so that costs time only while a
// large problem is set up. It is for commands: a library leaves the collector alone.
func CollectSoonerWhenLarge() {
	if os.Getenv("GOGC") != "" {
		return
	}
	go func() {
		samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
		var most uint64
		for range time.Tick(heapCheck) {
			metrics.Read(samples)
			live, idle := samples[0].Value.Uint64(), samples[1].Value.Uint64()
			if most <= largeHeap && live > largeHeap {
				debug.SetGCPercent(largeHeapGrowth)
			}
			if most <= hugeHeap && live > hugeHeap {
				debug.SetGCPercent(hugeHeapGrowth)
			}
			if live > hugeHeap && idle > live/idlePart {
				debug.FreeOSMemory()
			}
			most = max(most, live)
		}
	}()
}

// CollectLaterWhenSmall lets a small heap grow further between collections, unless GOGC is
// set. It is for a command that solves many small problems, beside [CollectSoonerWhenLarge].
func CollectLaterWhenSmall() {
	const smallHeapGrowth = 400
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(smallHeapGrowth)
	}
}
