package cluster

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// Quotas divide one machine among the server and equal workers.
type Quotas struct {
	// Cores is what the engine's machine has.
	Cores      int
	ServerCPUs float64
	// CPUs, Memory and Slots are those of one worker. Slots is how many shards
	// it runs at once: one for each whole CPU, and at least one.
	CPUs   float64
	Memory int64
	Slots  int
}

const (
	// The kernel grants a quota anew every 100 ms, and none below 1 ms.
	cpuPeriod = 100_000
	leastCPUs = 0.01

	serverMemory = 1 << 30
	leastMemory  = 64 << 20
)

func divide(cores int, memory int64, options Options) (Quotas, error) {
	most := max(options.MostWorkers, 1)
	q := Quotas{Cores: cores, ServerCPUs: min(float64(cores)/5, 2)}
	// Hundredths, rounded down: the sum must fit, and captions show them.
	q.CPUs = cmp.Or(options.CPUs, math.Floor((float64(cores)-q.ServerCPUs)*100/float64(most)+1e-6)/100)
	// An eighth is left to the driver and the system.
	q.Memory = cmp.Or(options.Memory, (memory-memory/8-serverMemory)/int64(most)>>20<<20)
	q.Slots = max(int(q.CPUs), 1)
	switch {
	case options.CPUs == 0 && q.CPUs < leastCPUs, options.Memory == 0 && q.Memory < leastMemory:
		return q, fmt.Errorf("%d workers do not fit Docker's %d cores and %d MiB; use fewer, or --runner temporal on more machines", most, cores, memory>>20)
	case q.CPUs < leastCPUs || q.CPUs > float64(cores):
		return q, fmt.Errorf("runner.cpus: %v is not between %v and the %d cores that Docker has", q.CPUs, leastCPUs, cores)
	case q.Memory < leastMemory:
		return q, fmt.Errorf("runner.memory: a worker needs at least %d MiB, not %d bytes", leastMemory>>20, q.Memory)
	}
	return q, nil
}

// Oversubscribed reports whether the quotas of that many workers and the
// server add up to more than the cores. Then they slow each other down.
func (q Quotas) Oversubscribed(workers int) bool {
	return float64(workers)*q.CPUs+q.ServerCPUs > float64(q.Cores)+1e-6
}

// String says how the machine is shared, for a caption.
func (q Quotas) String() string {
	return fmt.Sprintf("Workers are containers that share one host of %d cores by quota: %s CPU and %d MiB each, and %s CPU for the server.",
		q.Cores, decimal(q.CPUs), q.Memory>>20, decimal(q.ServerCPUs))
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
