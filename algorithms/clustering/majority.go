package clustering

import "github.com/erlab-go/erlab/datasets/records"

// majority is single linkage in which the smaller cluster has a say. In link
// order, a link joins its two clusters if more than half of the records of the
// smaller one have a link into the other; of two equal ones, both must agree. So a
// lone record follows its best link, however few others it resembles, but it
// cannot tie two entities together.
//
// Two clusters that were refused are asked again only when one has doubled, which
// keeps the cost near that of reading the links a few times.
var majorityAlgorithm = Algorithm{
	Name: "majority",
	Idea: "Best link first, join two clusters if most records of the smaller one have a link into the other.",
	Cost: "about linear in the links",
	Run:  partition(majority),
}

// A poll holds the clusters of majority. A cluster goes by one of its records.
type poll struct {
	linked  adjacency
	cluster []int32
	size    []int32
	// next chains each cluster's records into a ring.
	next []int32
}

func majority(in Input) []int32 {
	n := in.Table.Len()
	p := poll{neighbours(n, in.Links), make([]int32, n), make([]int32, n), make([]int32, n)}
	for r := range int32(n) {
		p.cluster[r], p.size[r], p.next[r] = r, 1, r
	}
	// refused holds the sizes that two clusters had then.
	refused := map[records.Pair][2]int32{}
	for _, link := range in.Links {
		a, b := min(p.cluster[link.A], p.cluster[link.B]), max(p.cluster[link.A], p.cluster[link.B])
		if a == b {
			continue
		}
		pair := records.Pair{A: a, B: b}
		if was, ok := refused[pair]; ok && p.size[a]/2 < was[0] && p.size[b]/2 < was[1] {
			continue
		}
		if p.agrees(a, b) && p.agrees(b, a) {
			p.join(a, b)
		} else {
			refused[pair] = [2]int32{p.size[a], p.size[b]}
		}
	}
	return p.cluster
}

// agrees reports whether a cluster is the larger, or mostly linked to the other.
func (p *poll) agrees(own, other int32) bool {
	if p.size[own] > p.size[other] || p.size[own] == 1 {
		return true
	}
	var votes int32
	for r, left := own, p.size[own]; left > 0; r, left = p.next[r], left-1 {
		for _, neighbour := range p.linked.of(r) {
			if p.cluster[neighbour] == other {
				votes++
				break
			}
		}
	}
	return votes > p.size[own]/2
}

func (p *poll) join(a, b int32) {
	if p.size[a] < p.size[b] {
		a, b = b, a
	}
	for r := b; p.cluster[r] != a; r = p.next[r] {
		p.cluster[r] = a
	}
	p.size[a] += p.size[b]
	p.next[a], p.next[b] = p.next[b], p.next[a]
}
