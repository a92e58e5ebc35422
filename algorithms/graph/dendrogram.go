package graph

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
	"github.com/erlab-go/erlab/internal/sys/unionfind"
)

// bySupport returns the network's links with their support in place of their
// strength, the best supported first.
func (g *network) bySupport(links []records.Link) []records.Link {
	supported := make([]records.Link, 0, len(links))
	add := func(link records.Link, common int64) {
		link.Sim = records.Similarity(int64(link.Sim) * (common + 2) / (int64(g.degree(link.A)+g.degree(link.B)) - common))
		supported = append(supported, records.NewLink(link.A, link.B, link.Sim))
	}
	if rows, words := g.bitRows(); words > 0 {
		for _, link := range links {
			add(link, commonBits(rows[int(link.A)*words:][:words], rows[int(link.B)*words:]))
		}
	} else {
		g.countCommon(add)
	}
	records.SortLinks(supported)
	return supported
}

func (g *network) degree(v int32) int32 { return g.starts[v+1] - g.starts[v] }

// countCommon visits each link with the number of neighbours that its ends share.
// It looks from the end of higher degree, so that a hub's neighbours are marked
// once and not once for each of its links.
func (g *network) countCommon(visit func(link records.Link, common int64)) {
	marked := make([]int32, g.len())
	for v := range int32(g.len()) {
		for _, a := range g.from(v) {
			marked[a.to] = v + 1
		}
		for _, a := range g.from(v) {
			if cmp.Or(cmp.Compare(g.degree(a.to), g.degree(v)), cmp.Compare(a.to, v)) > 0 {
				continue
			}
			common := int64(0)
			for _, b := range g.from(a.to) {
				if marked[b.to] == v+1 {
					common++
				}
			}
			visit(records.Link{A: v, B: a.to, Sim: a.sim}, common)
		}
	}
}

// bitRows returns each record's neighbours as a row of so many words of bits, or
// nothing if the rows would be larger than the arcs. In a hub they count common
// neighbours 64 at a time.
func (g *network) bitRows() (rows []uint64, words int) {
	if words = (g.len() + 63) / 64; g.len() <= 64 || words*g.len() > len(g.arcs) {
		return nil, 0
	}
	rows = make([]uint64, words*g.len())
	for v := range g.len() {
		for _, a := range g.from(int32(v)) {
			rows[v*words+int(a.to)/64] |= 1 << (a.to % 64)
		}
	}
	return rows, words
}

func commonBits(x, y []uint64) (count int64) {
	for i, word := range x {
		count += int64(bits.OnesCount64(word & y[i]))
	}
	return count
}

// A dendrogram shows how a connected network falls apart as its links are cut, the
// last one first. Its first nodes are the records, and its last is the root.
type dendrogram struct {
	nodes []node
	// leaves orders the records so that each node's are side by side.
	leaves []int32
}

type node struct {
	left, right int32
	// The node's records are leaves[first:first+size], with this many links.
	first, size, links int32
}

// build is Kruskal's algorithm, without path compression: the node that a link
// lies within is then the latest join on the way between its ends.
func (t *dendrogram) build(n int, links []records.Link) {
	const never = 1<<31 - 1
	// joined is the node at which a set's root was attached, and top a root's latest node.
	sets, joined, top := unionfind.New(n), make([]int32, n), make([]int32, n)
	t.nodes = slices.Grow(t.nodes[:0], 2*n)
	for v := range int32(n) {
		joined[v], top[v] = never, v
		t.nodes = append(t.nodes, node{size: 1})
	}
	for _, link := range links {
		a, b, within := link.A, link.B, int32(0)
		for a != b && min(joined[a], joined[b]) != never {
			if joined[b] < joined[a] {
				a, b = b, a
			}
			within, a = joined[a], sets[a]
		}
		if a != b {
			a, b = sets.Roots(a, b)
			sets.Attach(a, b)
			within = int32(len(t.nodes))
			t.nodes = append(t.nodes, node{left: top[a], right: top[b], size: sets.Size(a)})
			top[a], joined[b] = within, within
		}
		t.nodes[within].links++
	}
	t.finish(n)
}

// finish sums the links upwards, and places the records downwards.
func (t *dendrogram) finish(n int) {
	for i := n; i < len(t.nodes); i++ {
		node := &t.nodes[i]
		node.links += t.nodes[node.left].links + t.nodes[node.right].links
	}
	for _, node := range slices.Backward(t.nodes[n:]) {
		t.nodes[node.left].first = node.first
		t.nodes[node.right].first = node.first + t.nodes[node.left].size
	}
	t.leaves = reuse.Zeroed(t.leaves, n)
	for v := range int32(n) {
		t.leaves[t.nodes[v].first] = v
	}
}
