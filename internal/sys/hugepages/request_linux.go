//go:build !race

package hugepages

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
)

// step is how much heap is marked at a time.
const step = 32 << 20

// request grows the heap by slices that it never touches, marks their ranges, and
// frees them. The runtime keeps the ranges, with the mark, for later allocations.
// It does clear a slice that begins in memory used before, which is why they are
// many and small.
func request() {
	size := room()
	if size < step {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	// The first slice takes up the used end of the heap.
	held := [][]byte{make([]byte, min(step, stats.HeapIdle))}
	for range size / step {
		held = append(held, make([]byte, step))
		// Without huge pages all works as before.
		_ = syscall.Madvise(held[len(held)-1], syscall.MADV_HUGEPAGE)
	}
	runtime.KeepAlive(held)
	debug.FreeOSMemory()
}

// room returns how much heap to mark, or 0 if the system gives huge pages
// unasked or never, or if it might refuse the address space, which is fatal.
func room() uint64 {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	overcommit, _ := os.ReadFile("/proc/sys/vm/overcommit_memory")
	if !strings.Contains(string(mode), "[madvise]") || !strings.ContainsAny(string(overcommit), "01") {
		return 0
	}
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64 {
			return 0
		}
	}
	var system syscall.Sysinfo_t
	if syscall.Sysinfo(&system) != nil {
		return 0
	}
	return min(2<<30, system.Totalram*uint64(system.Unit)/4, uint64(debug.SetMemoryLimit(-1))/2)
}
