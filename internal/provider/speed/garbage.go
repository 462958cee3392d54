package speed

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// heapGrowth is how far a small heap may grow between two collections.
	heapGrowth = 32 << 20
	// Go counts any heap as at least smallestHeap, and by default lets it grow by defaultPercent.
	smallestHeap   = 4 << 20
	defaultPercent = 100
)

// CollectGarbageLessOften leaves more room for garbage while the heap is small, unless the user has set GOGC.
//
// The framework makes about a megabyte of garbage for each resource, and keeps almost none of it, so Go would
// collect after every few resources. A fixed, higher GOGC would also multiply the memory that a large book takes.
func CollectGarbageLessOften() {
	if os.Getenv("GOGC") == "" {
		tuneAfterEachCollection(struct{}{})
	}
}

func tuneAfterEachCollection(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := 100 * heapGrowth / max(live[0].Value.Uint64(), smallestHeap)
	debug.SetGCPercent(int(max(percent, defaultPercent))) //nolint:gosec // It is at most 800.
	// Nothing refers to this new pointer, so the next collection frees it and calls this function again.
	runtime.AddCleanup(new(*int), tuneAfterEachCollection, struct{}{})
}
