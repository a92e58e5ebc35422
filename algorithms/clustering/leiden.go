package clustering

import (
	"context"
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
	"github.com/erlab-go/erlab/internal/sys/splitmix"
	"github.com/erlab-go/erlab/internal/sys/unionfind"
)

// LeidenSettings are the options of leiden.
type LeidenSettings struct {
	Resolution float64 `json:"resolution" min:"0" doc:"What each pair in a cluster costs, against the similarities of its links; a higher one gives smaller clusters."`
}

// leiden seeks the partition that is best in the constant Potts model: the sum,
// over clusters, of the similarities of their links less the resolution for each
// of their pairs. Unlike modularity, that does not depend on the rest of the graph.
//
// Nodes move to the best neighbouring cluster; each cluster is refined into parts
// that are well connected; the parts become the nodes of a smaller graph, and so
// on. Refining takes the best part, which is the paper's random choice as its θ
// goes to 0. All sums are integers.
//
// One run stops at a local optimum, which in a small graph can be several percent
// from another's. So each further iteration dissolves some clusters first, and its
// result is kept wherever it is no worse.
var leidenAlgorithm = configured(Algorithm{
	Name:     "leiden",
	Idea:     "Community detection: connected clusters whose links, in sum, are most above a cost for each pair.",
	Cost:     "about linear in the links",
	Paper:    `Traag, Waltman and van Eck, "From Louvain to Leiden: guaranteeing well-connected communities"`,
	Local:    true,
	UsesSeed: true,
}, LeidenSettings{Resolution: 0.5}, leiden)

// The search ends after so many iterations, or so many in a row that gain nothing.
// In a large network, one that gains nowhere is proof enough.
const mostLeidenIterations, mostIdleIterations, largeNetworkLinks = 30, 12, 100_000

func leiden(ctx context.Context, in Input, s LeidenSettings) (Result, error) {
	table, labels := in.Table, unplaced(in.Table.Len())
	// No pair is worth more than 1, so every higher resolution is alike.
	search := pottsSearch{resolution: int64(records.Quantize(min(s.Resolution, 2)))}
	err := eachNetwork(ctx, table.Len(), in.Links, func(g network) {
		// Each component has a random stream of its own, named by its first record.
		search.random = hashText(hashText(splitmix.Next(in.Seed), table.SourceName(g.members[0])), table.ID(g.members[0]))
		relabel(labels, g.members, search.partition(ctx, g))
	})
	return Result{Clustering: records.FromLabels(labels)}, err
}

// A pottsSearch keeps its memory from one component to the next.
type pottsSearch struct {
	resolution int64
	random     uint64
	levels     []*level
	// best labels each record with the first of its cluster, in the best partition so far.
	best []int32

	// toSet is a node's weight to each set in touched, plus 1, and 0 for any other.
	toSet   []int64
	touched []int32
	// These hold the records of each cluster and part, and a part's weight to the
	// rest of its cluster.
	clusterSize, partSize, outward []int64
	order, unused, number, next    []int32
	flagged                        []bool
}

func (s *pottsSearch) level(depth int) *level {
	if depth == len(s.levels) {
		s.levels = append(s.levels, new(level))
	}
	return s.levels[depth]
}

func (s *pottsSearch) partition(ctx context.Context, g network) []int32 {
	base, weakest := s.level(0), records.One
	base.reset()
	base.to, base.weights = slices.Grow(base.to, len(g.arcs)), slices.Grow(base.weights, len(g.arcs))
	for v := range g.len() {
		for _, a := range g.of(v) {
			base.to, base.weights, weakest = append(base.to, a.to), append(base.weights, int64(a.sim)), min(weakest, a.sim)
		}
		base.size, base.ends = append(base.size, 1), append(base.ends, len(base.to))
	}
	if n := int64(g.len()); g.links() == n*(n-1)/2 && int64(weakest) > s.resolution {
		// Most components are complete, and gain by every pair.
		base.cluster = reuse.Zeroed(base.cluster, int(n))
		return base.cluster
	}
	base.cluster, s.toSet = ascending(base.cluster, g.len()), reuse.Zeroed(s.toSet, int(g.len()))
	s.best = ascending(s.best, g.len())
	patience := min(mostIdleIterations, len(g.members))
	if g.links() > largeNetworkLinks {
		patience = 1
	}
	for i, idle := 0, 0; i < mostLeidenIterations && idle < patience && ctx.Err() == nil; i++ {
		s.dissolveSome(base)
		s.improve(0)
		if idle++; s.keepBetter(base) {
			idle = 0
		}
	}
	return s.best
}

// dissolveSome starts from the best partition, with about half its clusters in single nodes.
func (s *pottsSearch) dissolveSome(l *level) {
	s.random = splitmix.Next(s.random)
	for v, first := range s.best {
		if l.cluster[v] = first; splitmix.Next(s.random+uint64(first))&1 == 0 {
			l.cluster[v] = int32(v)
		}
	}
}

// keepBetter sets a level's clusters against the best so far. Clusters of the two
// that overlap form regions, and each region takes the better of its two partitions.
// It reports whether any gained.
func (s *pottsSearch) keepBetter(l *level) (gained bool) {
	n := l.len()
	s.number, s.clusterSize, s.partSize, s.outward = reuse.Zeroed(s.number, int(n)), reuse.Zeroed(s.clusterSize, int(n)), reuse.Zeroed(s.partSize, int(n)), reuse.Zeroed(s.outward, int(n))
	firstPlusOne, newSize, oldSize, gain, regions := s.number, s.clusterSize, s.partSize, s.outward, unionfind.New(int(n))
	for v := range n {
		if firstPlusOne[l.cluster[v]] == 0 {
			firstPlusOne[l.cluster[v]] = v + 1
		}
		l.cluster[v] = firstPlusOne[l.cluster[v]] - 1
		regions.Union(v, l.cluster[v])
		regions.Union(v, s.best[v])
	}
	region := regions.Labels()
	for v := range n {
		fresh, old := l.cluster[v], s.best[v]
		sum := s.resolution * (oldSize[old] - newSize[fresh])
		newSize[fresh]++
		oldSize[old]++
		to, weights := l.arcs(v)
		for i := 0; i < len(to) && to[i] < v; i++ {
			if l.cluster[to[i]] == fresh {
				sum += weights[i]
			}
			if s.best[to[i]] == old {
				sum -= weights[i]
			}
		}
		gain[region[v]] += sum
	}
	for v := range n {
		if gain[region[v]] >= 0 {
			s.best[v], gained = l.cluster[v], gained || gain[region[v]] > 0
		}
	}
	return gained
}
