package metrics

import (
	"slices"

	"github.com/erlab-go/erlab/algorithms/graph"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// Up to this many members in all, a shared record's clusters are walked
// through. Beyond it, grouping the records first costs less.
const walkLimit = 64

// tallyShared counts the partners of the records that several clusters hold.
func (t *trial) tallyShared() {
	c := &t.cover
	t.seen = reuse.Zeroed(t.seen, len(c.First()))
	var heavy []int32
	for _, r := range c.Shared() {
		if t.entity[r] < 0 {
			continue
		}
		members := 0
		for _, i := range c.ClustersOf(r) {
			members += len(c.Cluster(int(i)))
		}
		if members > walkLimit {
			heavy = append(heavy, r)
		} else {
			t.walk(r)
		}
	}
	if len(heavy) > 0 {
		t.tallyGroups(heavy)
	}
}

func (t *trial) walk(r int32) {
	c := &t.cover
	found, correct := int32(-1), int32(-1)
	for _, i := range c.ClustersOf(r) {
		for _, other := range c.Cluster(int(i)) {
			if t.seen[other] == r+1 || t.entity[other] < 0 {
				continue
			}
			t.seen[other] = r + 1
			found++
			if t.entity[other] == t.entity[r] {
				correct++
			}
		}
	}
	t.tallies[r].found, t.tallies[r].correct = found, correct
}

// tallyGroups counts partners over groups of records that are in the same
// clusters, so that a large cluster's pairs are never listed.
func (t *trial) tallyGroups(heavy []int32) {
	c := &t.cover
	wanted := make([]bool, c.Len())
	for _, r := range heavy {
		for _, i := range c.ClustersOf(r) {
			wanted[i] = true
		}
	}
	var labelled, cells records.Clustering
	for i, want := range wanted {
		if !want {
			continue
		}
		members := slices.DeleteFunc(slices.Clone(c.Cluster(i)), func(r int32) bool { return t.entity[r] < 0 })
		labelled.Add(members...)
		t.splitByEntity(members, &cells)
	}
	found, correct := newGrouping(labelled, len(c.First())), newGrouping(cells, len(c.First()))
	for _, r := range heavy {
		t.tallies[r].found, t.tallies[r].correct = found.partners(r), correct.partners(r)
	}
}

// splitByEntity adds a cluster to cells for each entity among members, which
// it reorders.
func (t *trial) splitByEntity(members []int32, cells *records.Clustering) {
	slices.SortFunc(members, func(a, b int32) int {
		if t.entity[a] != t.entity[b] {
			return int(t.entity[a] - t.entity[b])
		}
		return int(a - b)
	})
	for len(members) > 0 {
		n := 1
		for n < len(members) && t.entity[members[n]] == t.entity[members[0]] {
			n++
		}
		cells.Add(members[:n]...)
		members = members[n:]
	}
}

// A grouping puts records together that are in exactly the same clusters.
type grouping struct {
	of    []int32     // each record's group; 0 if it is in no cluster
	size  []int32     // each group's records
	cover graph.Cover // the clusters, with groups as their members
	reach []int32     // records in a group's clusters; 0 until it is counted
	seen  []int32
}

// newGrouping refines one group by each cluster in turn, in linear time.
func newGrouping(clusters records.Clustering, n int) *grouping {
	g := &grouping{of: make([]int32, n)}
	type split struct{ by, into int32 }
	splits := []split{{}}
	for i := range int32(clusters.Len()) {
		for _, r := range clusters.Cluster(int(i)) {
			old := g.of[r]
			if splits[old].by != i+1 {
				splits[old] = split{i + 1, int32(len(splits))}
				splits = append(splits, split{})
			}
			g.of[r] = splits[old].into
		}
	}
	g.size, g.reach, g.seen = make([]int32, len(splits)), make([]int32, len(splits)), make([]int32, len(splits))
	for _, group := range g.of {
		g.size[group]++
	}
	var grouped records.Clustering
	var groups []int32
	for i := range int32(clusters.Len()) {
		groups = groups[:0]
		for _, r := range clusters.Cluster(int(i)) {
			if group := g.of[r]; g.seen[group] != i+1 {
				g.seen[group] = i + 1
				groups = append(groups, group)
			}
		}
		grouped.Add(groups...)
	}
	clear(g.seen)
	g.cover.Reset(grouped, len(splits))
	return g
}

// neighbours visits each group that shares a cluster with this one, itself
// too. It may be called once for a group.
func (g *grouping) neighbours(group int32, visit func(other int32)) {
	for _, i := range g.cover.ClustersOf(group) {
		for _, other := range g.cover.Cluster(int(i)) {
			if g.seen[other] != group {
				g.seen[other] = group
				visit(other)
			}
		}
	}
}

// partners counts the other records that share a cluster with r.
func (g *grouping) partners(r int32) int32 {
	group := g.of[r]
	if g.reach[group] == 0 {
		reach := int32(0)
		g.neighbours(group, func(other int32) { reach += g.size[other] })
		g.reach[group] = reach
	}
	return g.reach[group] - 1
}
