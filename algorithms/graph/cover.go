package graph

import (
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// A Cover is a clustering that can be asked which clusters hold a record. Its
// memory is used again by each call of Reset.
type Cover struct {
	records.Clustering
	// first is the first cluster of each record, or -1.
	first []int32
	// shared lists, once each, the records that several clusters hold. The
	// clusters of shared[i] are holders.Cluster(i), ascending.
	shared  []int32
	holders records.Clustering
	// slot is one more than a record's index in shared, or 0. It is valid only
	// if there is overlap.
	slot []int32

	further []records.Pair // a record and a further cluster that holds it
}

// Reset indexes a clustering of n records, in linear time.
func (c *Cover) Reset(clustering records.Clustering, n int) {
	c.Clustering = clustering
	c.first = slices.Grow(c.first[:0], n)[:n]
	for r := range c.first {
		c.first[r] = -1
	}
	c.shared, c.further = c.shared[:0], c.further[:0]
	for i := range clustering.Len() {
		for _, r := range clustering.Cluster(i) {
			if c.first[r] < 0 {
				c.first[r] = int32(i)
			} else {
				c.further = append(c.further, records.Pair{A: r, B: int32(i)})
			}
		}
	}
	if len(c.further) > 0 {
		c.indexShared()
	}
}

func (c *Cover) indexShared() {
	c.slot = reuse.Zeroed(c.slot, len(c.first))
	ends := append(c.holders.Starts[:0], 0)
	for _, p := range c.further {
		if c.slot[p.A] == 0 {
			c.shared = append(c.shared, p.A)
			c.slot[p.A] = int32(len(c.shared))
			ends = append(ends, 1)
		}
		ends[c.slot[p.A]]++
	}
	clusters := reuse.Zeroed(c.holders.Members, len(c.shared)+len(c.further))
	next := int32(0)
	for i, r := range c.shared {
		clusters[next] = c.first[r]
		ends[i+1], next = next+1, next+ends[i+1]
	}
	for _, p := range c.further {
		clusters[ends[c.slot[p.A]]] = p.B
		ends[c.slot[p.A]]++
	}
	c.holders = records.Clustering{Starts: ends, Members: clusters}
}

// First returns the first cluster of each record, or -1 if none holds it.
func (c *Cover) First() []int32 { return c.first }

// Shared lists the records that several clusters hold.
func (c *Cover) Shared() []int32 { return c.shared }

// holdersOfShared lists, with repeats, the clusters that hold a shared record.
func (c *Cover) holdersOfShared() []int32 {
	if len(c.shared) == 0 {
		return nil
	}
	return c.holders.Members
}

// ClustersOf returns the clusters that hold a record, ascending.
func (c *Cover) ClustersOf(r int32) []int32 {
	switch {
	case len(c.shared) > 0 && c.slot[r] != 0:
		return c.holders.Cluster(int(c.slot[r] - 1))
	case c.first[r] < 0:
		return nil
	}
	return c.first[r : r+1]
}

// Together reports whether some cluster holds both records.
func (c *Cover) Together(a, b int32) bool {
	if c.first[a] == c.first[b] {
		return c.first[a] >= 0
	}
	return len(c.shared) > 0 && c.meet(a, b)
}

func (c *Cover) meet(a, b int32) bool {
	if c.slot[a]|c.slot[b] == 0 {
		return false
	}
	few, many := c.ClustersOf(a), c.ClustersOf(b)
	if len(many) < len(few) {
		few, many = many, few
	}
	// A hub is in so many clusters that they must be searched, not walked.
	for _, cluster := range few {
		at, found := slices.BinarySearch(many, cluster)
		if many = many[at:]; found || len(many) == 0 {
			return found
		}
	}
	return false
}
