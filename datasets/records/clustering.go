package records

// A Clustering lists clusters of records, singletons too. Clusters may
// overlap, and then their order matters: where a record can count only once,
// it belongs to the first cluster that holds it.
type Clustering struct {
	// Starts has one entry more than there are clusters: cluster c is
	// Members[Starts[c]:Starts[c+1]].
	Starts []int32
	// Members lists each cluster's records. The first one names the cluster:
	// a star's center, or else the earliest record. The others ascend.
	Members []int32
}

// FromLabels returns the partition that puts records of one label together,
// with clusters in the order of their first records. A label is less than
// len(labels); a negative one makes the record a singleton.
func FromLabels(labels []int32) Clustering {
	// next is first a label's cluster plus one, then its next free place.
	next := make([]int32, len(labels))
	starts := make([]int32, 1, len(labels)+1)
	for _, label := range labels {
		switch {
		case label < 0:
			starts = append(starts, 1)
		case next[label] == 0:
			next[label] = int32(len(starts))
			starts = append(starts, 1)
		default:
			starts[next[label]]++
		}
	}
	for c := 1; c < len(starts); c++ {
		starts[c] += starts[c-1]
	}
	clear(next)
	members := make([]int32, len(labels))
	made := 0
	for r, label := range labels {
		if label >= 0 && next[label] != 0 {
			members[next[label]] = int32(r)
			next[label]++
			continue
		}
		members[starts[made]] = int32(r)
		if label >= 0 {
			next[label] = starts[made] + 1
		}
		made++
	}
	return Clustering{Starts: starts, Members: members}
}

// Len returns the number of clusters.
func (c Clustering) Len() int { return max(0, len(c.Starts)-1) }

// Cluster returns the records of cluster i, without copying them.
func (c Clustering) Cluster(i int) []int32 {
	return c.Members[c.Starts[i]:c.Starts[i+1]:c.Starts[i+1]]
}

// Add appends a cluster.
func (c *Clustering) Add(members ...int32) {
	if len(c.Starts) == 0 {
		c.Starts = append(c.Starts, 0)
	}
	c.Members = append(c.Members, members...)
	c.Starts = append(c.Starts, int32(len(c.Members)))
}

// Labels returns, for each of n records, the first cluster that holds it, or
// -1 if none does.
func (c Clustering) Labels(n int) []int32 {
	labels := make([]int32, n)
	for r := range labels {
		labels[r] = -1
	}
	for i := c.Len() - 1; i >= 0; i-- {
		for _, r := range c.Cluster(i) {
			labels[r] = int32(i)
		}
	}
	return labels
}

// Size estimates the clustering's memory in bytes.
func (c Clustering) Size() int64 { return 4 * int64(len(c.Starts)+len(c.Members)) }
