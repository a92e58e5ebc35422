package clustering

import (
	"slices"

	"github.com/erlab-go/erlab/internal/sys/reuse"
	"github.com/erlab-go/erlab/internal/sys/splitmix"
	"github.com/erlab-go/erlab/internal/sys/unionfind"
)

// A level is a graph whose nodes are sets of records.
type level struct {
	size    []int64
	ends    []int
	to      []int32
	weights []int64
	// cluster labels each node with a number below the count of nodes, and part is
	// its node on the next level.
	cluster, part []int32
}

func (l *level) reset() {
	l.size, l.ends, l.to, l.weights = l.size[:0], append(l.ends[:0], 0), l.to[:0], l.weights[:0]
}

func (l *level) len() int32 { return int32(len(l.size)) }

func (l *level) arcs(v int32) (to []int32, weights []int64) {
	return l.to[l.ends[v]:l.ends[v+1]], l.weights[l.ends[v]:l.ends[v+1]]
}

// improve is one iteration, from a level upwards.
func (s *pottsSearch) improve(depth int) {
	l := s.level(depth)
	s.moveNodes(l)
	if parts := s.refine(l); parts < l.len() {
		above := s.level(depth + 1)
		s.aggregate(l, above, parts)
		s.improve(depth + 1)
		for v, part := range l.part {
			l.cluster[v] = above.cluster[part]
		}
	} else {
		l.disconnect()
	}
}

// disconnect cuts each cluster into the pieces that its links connect, which never loses.
func (l *level) disconnect() {
	pieces := unionfind.New(len(l.size))
	for v := range l.len() {
		to, _ := l.arcs(v)
		for _, u := range to {
			if l.cluster[u] == l.cluster[v] {
				pieces.Union(u, v)
			}
		}
	}
	copy(l.cluster, pieces.Labels())
}

func (s *pottsSearch) shuffled(n int32) []int32 {
	s.order = ascending(s.order, n)
	for i := range uint64(n) {
		s.random = splitmix.Next(s.random)
		j := (s.random >> 32) * (i + 1) >> 32
		s.order[i], s.order[j] = s.order[j], s.order[i]
	}
	return s.order
}

// weigh adds a weight to a set.
func (s *pottsSearch) weigh(set int32, weight int64) {
	if s.toSet[set] == 0 {
		s.toSet[set], s.touched = 1, append(s.touched, set)
	}
	s.toSet[set] += weight
}

// takeWeight returns and forgets the weight to a touched set.
func (s *pottsSearch) takeWeight(set int32) int64 {
	weight := s.toSet[set] - 1
	s.toSet[set] = 0
	return weight
}

// moveNodes moves nodes to their best clusters, until none of those whose
// neighbours have moved has a better one.
func (s *pottsSearch) moveNodes(l *level) {
	n := l.len()
	s.clusterSize, s.flagged, s.unused = reuse.Zeroed(s.clusterSize, int(n)), reuse.Zeroed(s.flagged, int(n)), s.unused[:0]
	sizes, stable := s.clusterSize, s.flagged
	for v, c := range l.cluster {
		sizes[c] += l.size[v]
	}
	for c := range n {
		if sizes[c] == 0 {
			s.unused = append(s.unused, c)
		}
	}
	ring := s.shuffled(n)
	for head, waiting := int32(0), n; waiting > 0; head, waiting = (head+1)%n, waiting-1 {
		v := ring[head]
		own, cost := l.cluster[v], s.resolution*l.size[v]
		stable[v], sizes[own], s.touched = true, sizes[own]-l.size[v], s.touched[:0]
		to, weights := l.arcs(v)
		// Its own cluster comes first, and so wins a tie.
		s.weigh(own, 0)
		for i, u := range to {
			s.weigh(l.cluster[u], weights[i])
		}
		best, gain := int32(-1), int64(-1)
		for _, c := range s.touched {
			if g := s.takeWeight(c) - cost*sizes[c]; g > gain {
				best, gain = c, g
			}
		}
		if best < 0 {
			best, s.unused = s.unused[len(s.unused)-1], s.unused[:len(s.unused)-1]
		}
		if sizes[best] += l.size[v]; best == own {
			continue
		}
		if l.cluster[v] = best; sizes[own] == 0 {
			s.unused = append(s.unused, own)
		}
		for _, u := range to {
			if stable[u] && l.cluster[u] != best {
				stable[u], ring[(int64(head)+int64(waiting))%int64(n)] = false, u
				waiting++
			}
		}
	}
}

// refine cuts the clusters into parts, numbers those, and returns their count. A
// node that is still alone joins the best part of its cluster, if both are well
// connected: worth at least their cost to the rest of the cluster.
func (s *pottsSearch) refine(l *level) (parts int32) {
	n := l.len()
	l.part, s.partSize, s.outward = ascending(l.part, n), append(s.partSize[:0], l.size...), reuse.Zeroed(s.outward, int(n))
	for v := range n {
		to, weights := l.arcs(v)
		for i, u := range to {
			if l.cluster[u] == l.cluster[v] {
				s.outward[v] += weights[i]
			}
		}
	}
	wellConnected := func(part int32) bool {
		return s.outward[part] >= s.resolution*s.partSize[part]*(s.clusterSize[l.cluster[part]]-s.partSize[part])
	}
	for _, v := range s.shuffled(n) {
		if s.partSize[v] != l.size[v] || !wellConnected(v) {
			continue
		}
		s.touched = s.touched[:0]
		to, weights := l.arcs(v)
		for i, u := range to {
			if l.cluster[u] == l.cluster[v] {
				s.weigh(l.part[u], weights[i])
			}
		}
		best, gain, between := v, int64(-1), int64(0)
		for _, part := range s.touched {
			weight := s.takeWeight(part)
			if g := weight - s.resolution*l.size[v]*s.partSize[part]; g > gain && wellConnected(part) {
				best, gain, between = part, g, weight
			}
		}
		if best != v {
			l.part[v], s.partSize[v] = best, 0
			s.partSize[best] += l.size[v]
			s.outward[best] += s.outward[v] - 2*between
		}
	}
	return s.renumber(l.part, n)
}

// renumber numbers labels, which are below limit, from 0 in the order met, and
// returns how many there are.
func (s *pottsSearch) renumber(labels []int32, limit int32) (count int32) {
	s.number = reuse.Zeroed(s.number, int(limit))
	for i, label := range labels {
		if s.number[label] == 0 {
			count++
			s.number[label] = count
		}
		labels[i] = s.number[label] - 1
	}
	return count
}

// aggregate makes each part a node of the level above, in the cluster that it is in.
func (s *pottsSearch) aggregate(l, above *level, parts int32) {
	// first and next chain the nodes of each part, each plus 1.
	s.order, s.next = reuse.Zeroed(s.order, int(parts)), reuse.Zeroed(s.next, int(l.len()))
	first := s.order
	for v, part := range slices.Backward(l.part) {
		s.next[v], first[part] = first[part], int32(v)+1
	}
	above.reset()
	above.cluster = reuse.Zeroed(above.cluster, int(parts))
	for part := range parts {
		size := int64(0)
		s.touched = s.touched[:0]
		for v := first[part] - 1; v >= 0; v = s.next[v] - 1 {
			size, above.cluster[part] = size+l.size[v], l.cluster[v]
			to, weights := l.arcs(v)
			for i, u := range to {
				if l.part[u] != part {
					s.weigh(l.part[u], weights[i])
				}
			}
		}
		for _, other := range s.touched {
			above.to, above.weights = append(above.to, other), append(above.weights, s.takeWeight(other))
		}
		above.size, above.ends = append(above.size, size), append(above.ends, len(above.to))
	}
	s.renumber(above.cluster, l.len())
}
