package graph

import (
	"math"
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// An overlap rates the clusters that share a record with another, one at a time.
// One link may lie in hundreds of them, so nothing is kept for a cluster once it
// has been rated.
type overlap struct {
	links []records.Link
	// strongest holds the indices, plus 1, of each record's first two links.
	strongest [][2]int32
	// Each link that reaches the threshold is listed at its end with fewer links,
	// so that a hub in a small cluster costs next to nothing.
	starts, listed []int32
	// place is one more than a record's place in the cluster at hand, or 0.
	place, found []int32
	inside       []records.Link
	window       window
}

func (o *overlap) reset(n int, links []records.Link, threshold records.Similarity) {
	o.links, o.strongest, o.place, o.starts = links, reuse.Zeroed(o.strongest, n), reuse.Zeroed(o.place, n), reuse.Zeroed(o.starts, n+1)
	strong, degree := records.AtLeast(links, threshold), o.place
	for i, link := range links {
		for _, end := range [...]int32{link.A, link.B} {
			if degree[end] < 2 {
				o.strongest[end][degree[end]] = int32(i) + 1
			}
			degree[end]++
		}
	}
	lesser := func(link records.Link) int32 {
		if degree[link.B] < degree[link.A] {
			return link.B
		}
		return link.A
	}
	for _, link := range strong {
		o.starts[lesser(link)]++
	}
	for r := range n {
		o.starts[r+1] += o.starts[r]
	}
	o.listed = reuse.Zeroed(o.listed, len(strong))
	for i, link := range slices.Backward(strong) {
		o.starts[lesser(link)]--
		o.listed[o.starts[lesser(link)]] = int32(i)
	}
	clear(o.place)
	o.window = window{n: n, links: strong}
}

// linksOf returns a cluster's links in link order, with places in it for their ends.
func (o *overlap) linksOf(members []int32) []records.Link {
	for i, r := range members {
		o.place[r] = int32(i) + 1
	}
	o.found, o.inside = o.found[:0], o.inside[:0]
	for _, r := range members {
		for _, i := range o.listed[o.starts[r]:o.starts[r+1]] {
			if link := o.links[i]; o.place[link.A^link.B^r] != 0 {
				o.found = append(o.found, i)
			}
		}
	}
	slices.Sort(o.found)
	for _, i := range o.found {
		link := o.links[i]
		o.inside = append(o.inside, records.Link{A: o.place[link.A] - 1, B: o.place[link.B] - 1, Sim: link.Sim})
	}
	for _, r := range members {
		o.place[r] = 0
	}
	return o.inside
}

// rival returns the strongest link out of a cluster of two records.
func (o *overlap) rival(a, b int32) (rival records.Similarity) {
	for _, i := range [...]int32{o.strongest[a][0], o.strongest[a][1], o.strongest[b][0], o.strongest[b][1]} {
		if i > 0 && records.NewLink(a, b, o.links[i-1].Sim) != o.links[i-1] {
			rival = max(rival, o.links[i-1].Sim)
		}
	}
	return rival
}

// leastWindow is the size from which a cluster is measured in a window.
var leastWindow = 64

// A window is a set of records, with the count and the strength of the links in
// it. The stars of a hub differ by a few records, so moving it from one to the next
// costs far less than gathering their links.
type window struct {
	n     int
	links []records.Link
	// whole is the network of all the records. It is made when first needed.
	whole   network
	members []int32
	// degree is a member's number of links in the window, or -1 for any other record.
	degree   []int32
	count    int
	strength int64
	// A record is marked if its mark equals stamp.
	marks []int32
	stamp int32
}

func (w *window) moveTo(members []int32) {
	if w.degree == nil {
		w.whole.reset(w.n, w.links)
		w.degree, w.marks = slices.Repeat([]int32{-1}, w.n), make([]int32, w.n)
	}
	w.stamp++
	for _, r := range members {
		if w.marks[r] = w.stamp; w.degree[r] < 0 {
			w.degree[r] = w.countLinks(r, +1)
		}
	}
	for _, r := range w.members {
		if w.marks[r] != w.stamp {
			w.countLinks(r, -1)
			w.degree[r] = -1
		}
	}
	w.members = members
}

// countLinks adds or takes away a record's links to the members, and returns their number.
func (w *window) countLinks(r, sign int32) (links int32) {
	for _, a := range w.whole.from(r) {
		if w.degree[a.to] >= 0 {
			w.degree[a.to] += sign
			w.strength += int64(sign) * int64(a.sim)
			links++
		}
	}
	w.count += int(sign * links)
	return links
}

// measureStar measures a cluster of three or more records in which one is linked
// to all the others, and reports false for any other. Its diameter is at most 2,
// and its bridges are the links of the records that have no other.
func (w *window) measureStar(members []int32) (s measures, weakest records.Similarity, ok bool) {
	w.moveTo(members)
	all := int32(len(members) - 1)
	if !slices.ContainsFunc(members, func(r int32) bool { return w.degree[r] == all }) {
		return s, 0, false
	}
	s, weakest = measures{links: w.count, strength: w.strength, diameter: 1}, math.MaxInt32
	for _, r := range members {
		own := w.weakestOf(r)
		if weakest = min(weakest, own); w.degree[r] == 1 {
			s.bridges, s.bridgeStrength = s.bridges+1, s.bridgeStrength+int64(own)
		}
	}
	if s.pathStrength = int64(weakest); int64(w.count) < pairs(len(members)) {
		s.diameter, s.pathStrength = 2, math.MaxInt64
		for _, r := range members {
			if w.degree[r] < all && int64(w.weakestOf(r))+int64(weakest) < s.pathStrength {
				s.pathStrength = w.weakestDetour(r, int64(weakest), s.pathStrength)
			}
		}
	}
	return s, weakest, true
}

func (w *window) weakestOf(r int32) records.Similarity {
	arcs := w.whole.from(r)
	return arcs[slices.IndexFunc(arcs, func(a arc) bool { return w.degree[a.to] >= 0 })].sim
}

// weakestDetour lowers least to the strength of the weakest path of two links from
// a member to another that it has no link to.
func (w *window) weakestDetour(r int32, weakest, least int64) int64 {
	w.stamp++
	w.marks[r] = w.stamp
	for _, a := range w.whole.from(r) {
		w.marks[a.to] = w.stamp
	}
	for _, first := range w.whole.from(r) {
		if int64(first.sim)+weakest >= least {
			break
		}
		if w.degree[first.to] < 0 {
			continue
		}
		for _, second := range w.whole.from(first.to) {
			if int64(first.sim+second.sim) >= least {
				break
			}
			if w.degree[second.to] >= 0 && w.marks[second.to] != w.stamp {
				least = int64(first.sim + second.sim)
			}
		}
	}
	return least
}
