package clustering

import (
	"context"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// An arc is one direction of a link.
type arc struct {
	to  int32
	sim records.Similarity
}

// A network is the links of one connected component. Its nodes are the numbers
// of its members, so they are in record order.
type network struct {
	members []int32
	// starts has one entry more than there are members.
	starts []uint32
	arcs   []arc
}

// of returns a node's arcs, by ascending neighbour.
func (g network) of(v int32) []arc { return g.arcs[g.starts[v]:g.starts[v+1]] }

func (g network) len() int32 { return int32(len(g.members)) }

func (g network) links() int64 { return int64(len(g.arcs)) / 2 }

// eachNetwork visits the components, among n records, that have a link. Working
// on one at a time keeps its data in the cache, and other records out of its result.
func eachNetwork(ctx context.Context, n int, links []records.Link, visit func(network)) error {
	parts := records.FromLabels(components(n, links))
	// Records are placed component by component.
	place := make([]int32, n)
	for at, r := range parts.Members {
		place[r] = int32(at)
	}
	starts := make([]uint32, n+2)
	for _, link := range links {
		starts[place[link.A]+2]++
		starts[place[link.B]+2]++
	}
	for at := 2; at < len(starts); at++ {
		starts[at] += starts[at-1]
	}
	// Filling through next leaves the starts right, as in countEnds.
	arcs, next := make([]arc, 2*len(links)), starts[1:]
	for _, link := range links {
		a, b := place[link.A], place[link.B]
		arcs[next[a]], arcs[next[b]] = arc{b, link.Sim}, arc{a, link.Sim}
		next[a]++
		next[b]++
	}
	var g network
	for c := 0; c < parts.Len() && ctx.Err() == nil; c++ {
		if first, end := parts.Starts[c], parts.Starts[c+1]; end-first > 1 {
			g.members = parts.Cluster(c)
			g.transpose(first, starts[first:end+1], arcs)
			visit(g)
		}
	}
	return ctx.Err()
}

// transpose fills the network from arcs whose nodes begin at first. A network is
// its own transpose, and making that sorts each node's arcs.
func (g *network) transpose(first int32, starts []uint32, arcs []arc) {
	n := len(starts) - 1
	g.starts, g.arcs = reuse.Zeroed(g.starts, n+1), reuse.Zeroed(g.arcs, int(starts[n]-starts[0]))
	next := g.starts[1:]
	for v := range n {
		next[v] = starts[v] - starts[0]
	}
	for v := range n {
		for _, a := range arcs[starts[v]:starts[v+1]] {
			g.arcs[next[a.to-first]] = arc{int32(v), a.sim}
			next[a.to-first]++
		}
	}
}

// ascending returns the numbers below n, in the memory of old if it is large enough.
func ascending(old []int32, n int32) []int32 {
	numbers := reuse.Zeroed(old, int(n))
	for i := range n {
		numbers[i] = i
	}
	return numbers
}
