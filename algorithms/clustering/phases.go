package clustering

import (
	"time"

	"github.com/erlab-go/erlab/datasets/records"
)

// A stopwatch records phases that follow each other.
type stopwatch struct {
	started time.Time
	phases  []Phase
}

func startPhases() *stopwatch { return &stopwatch{started: time.Now()} }

// end closes the running phase, which made these clusters, and starts the next.
func (w *stopwatch) end(name string, clusters records.Clustering) {
	w.phases = append(w.phases, Phase{name, time.Since(w.started).Seconds(), sizeCounts(clusters)})
	w.started = time.Now()
}

func sizeCounts(clusters records.Clustering) []SizeCount {
	var bySize []int
	for c := range clusters.Len() {
		size := len(clusters.Cluster(c))
		if size >= len(bySize) {
			bySize = append(bySize, make([]int, size+1-len(bySize))...)
		}
		bySize[size]++
	}
	var counts []SizeCount
	for size, count := range bySize {
		if count > 0 {
			counts = append(counts, SizeCount{size, count})
		}
	}
	return counts
}
