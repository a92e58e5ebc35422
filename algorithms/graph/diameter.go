package graph

import (
	"math"
	"math/bits"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// A search is the memory of the breadth-first searches in a network.
type search struct {
	// A bit of these words stands for one of up to 64 origins that are searched
	// from at once (Then et al., "The More the Merrier: Efficient Multi-Source
	// Graph Traversal").
	seen, front, next []uint64
	active, reached   []int32
	steps             []step
	stamp             int32
}

// A step is how weak a path to a record can be.
type step struct {
	stamp, depth int32
	strength     int64
}

// diameter finds the longest of the shortest paths, and the weakest path of
// that length, in about links x diameter x records / 64 steps. With bounded, it
// searches only from the record farthest from the first, which gives at least
// half of the diameter, and all of it in a tree.
func (g *network) diameter(s *measures, weakest records.Similarity, bounded bool) {
	n := int32(g.len())
	g.search.steps, g.search.stamp = reuse.Zeroed(g.search.steps, int(n)), 0
	if bounded {
		g.breadthFirst(0, 1)
		g.measure(s, g.search.active[0], 1, weakest)
		return
	}
	for first := int32(0); first < n; first += 64 {
		g.measure(s, first, min(64, n-first), weakest)
	}
}

// measure updates the measures with the paths from count origins.
func (g *network) measure(s *measures, first, count int32, weakest records.Similarity) {
	depth := g.breadthFirst(first, count)
	if depth < s.diameter {
		return
	}
	if depth > s.diameter {
		s.diameter, s.pathStrength = depth, math.MaxInt64
	}
	var origins uint64
	for _, v := range g.search.active {
		origins |= g.search.front[v]
	}
	for ; origins != 0; origins &= origins - 1 {
		bit := bits.TrailingZeros64(origins)
		g.weakestPath(s, first+int32(bit), 1<<bit, int64(weakest))
	}
}

// breadthFirst searches from count origins at once, and returns the greatest distance
// from any of them. It leaves the records at that distance in active, and in
// front the origins that they are so far from.
func (g *network) breadthFirst(first, count int32) (depth int) {
	w := &g.search
	w.seen, w.front, w.next = reuse.Zeroed(w.seen, g.len()), reuse.Zeroed(w.front, g.len()), reuse.Zeroed(w.next, g.len())
	w.active = w.active[:0]
	for i := range count {
		w.seen[first+i], w.front[first+i] = 1<<i, 1<<i
		w.active = append(w.active, first+i)
	}
	for missing := int(count) * (g.len() - 1); missing > 0; depth++ {
		seen, next, reached := w.seen, w.next, w.reached[:0]
		for _, v := range w.active {
			front := w.front[v]
			w.front[v] = 0
			for _, a := range g.from(v) {
				if fresh := front &^ seen[a.to]; fresh != 0 {
					if next[a.to] == 0 {
						reached = append(reached, a.to)
					}
					seen[a.to] |= fresh
					next[a.to] |= fresh
					missing -= bits.OnesCount64(fresh)
				}
			}
		}
		w.active, w.reached, w.front, w.next = reached, w.active, next, w.front
	}
	return depth
}

// weakestPath lowers the path strength to that of the weakest shortest path from the
// origin to a record whose front has its bit. It gives up a path as soon as
// even the network's weakest links could not make it weaker than the best.
func (g *network) weakestPath(s *measures, origin int32, bit uint64, weakest int64) {
	w := &g.search
	w.stamp++
	w.steps[origin] = step{stamp: w.stamp}
	queue := append(w.reached[:0], origin)
	for i := 0; i < len(queue); i++ {
		here := w.steps[queue[i]]
		left := int64(s.diameter) - int64(here.depth) - 1
		for _, a := range g.from(queue[i]) {
			strength := here.strength + int64(a.sim)
			if strength+left*weakest >= s.pathStrength {
				break
			}
			switch there := &w.steps[a.to]; {
			case left == 0:
				if w.front[a.to]&bit != 0 {
					s.pathStrength = strength
				}
			case there.stamp != w.stamp:
				*there = step{w.stamp, here.depth + 1, strength}
				queue = append(queue, a.to)
			case there.depth > here.depth:
				there.strength = min(there.strength, strength)
			}
		}
	}
	w.reached = queue
}
