package graph

import (
	"cmp"
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/prefetch"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// A Rater rates clusters. The zero value is ready for use, and keeps its memory
// from one call to the next, so it is not safe for concurrent use.
type Rater struct {
	// AllPairs is the most records for which a diameter is exact. 0 means 2,000.
	AllPairs int
	Scale    Scale

	sums []linkSum
	// inside lists the links within the clusters that share no record.
	inside  []placedLink
	grouped []records.Link
	local   []int32
	network network
	overlap overlap
}

// A linkSum sums up the links of one cluster, unless that overlaps another.
type linkSum struct {
	strength       int64
	links          int32
	weakest, rival records.Similarity
	// end is where the cluster's links end in grouped, or -1 if they are not there.
	end      int32
	overlaps bool
}

type placedLink struct{ cluster, link int32 }

// Rate rates each cluster of a clustering of n records by the links that reach
// the threshold. Weaker links count only as the rivals of a cluster of two. The
// links must be in link order and without repeats.
func Rate(n int, clustering records.Clustering, links []records.Link, threshold records.Similarity) []Rating {
	var cover Cover
	cover.Reset(clustering, n)
	return new(Rater).All(&cover, links, threshold)
}

// All is [Rate] on a clustering that is already indexed.
func (r *Rater) All(cover *Cover, links []records.Link, threshold records.Similarity) []Rating {
	ratings := make([]Rating, cover.Len())
	for i := range ratings {
		ratings[i].Records = len(cover.Cluster(i))
	}
	r.Each(cover, links, threshold, func(cluster int, rating *Rating) { ratings[cluster] = *rating })
	return ratings
}

// Each is like All, but visits the clusters of two or more records in turn. The
// rating is valid only during the visit. Complete networks, which most are,
// cost one pass over the links.
func (r *Rater) Each(cover *Cover, links []records.Link, threshold records.Similarity, visit func(cluster int, rating *Rating)) {
	r.sum(cover, links, threshold)
	r.group(cover, links)
	var rating Rating
	for i := range r.sums {
		members, sum := cover.Cluster(i), &r.sums[i]
		if len(members) < 2 {
			continue
		}
		if rating = (Rating{Records: len(members)}); sum.overlaps {
			r.rateOverlapping(&rating, members)
		} else if !r.rateBySum(&rating, sum) {
			renumber(r.linksOf(i), members, r.local)
			r.network.rate(&rating, r.linksOf(i), r.allPairs(), r.Scale)
		}
		visit(i, &rating)
	}
	r.overlap.links, r.overlap.window = nil, window{}
}

// rateBySum rates a cluster, or reports false if that takes a look at its network.
func (r *Rater) rateBySum(rating *Rating, sum *linkSum) bool {
	switch rating.Links, rating.Weakest = int(sum.links), sum.weakest; {
	case rating.Links < rating.Records-1:
		rating.Verdict = Disconnected
	case rating.Records == 2:
		rating.Rival, rating.Verdict = sum.rival, verdictOfTwo(sum.weakest, sum.rival)
	case int64(rating.Links) >= pairs(rating.Records):
		rating.rate(measures{links: rating.Links, diameter: 1, strength: sum.strength, pathStrength: int64(sum.weakest)}, r.Scale)
	default:
		return false
	}
	return true
}

func (r *Rater) rateOverlapping(rating *Rating, members []int32) {
	if len(members) >= leastWindow {
		if s, weakest, ok := r.overlap.window.measureStar(members); ok {
			rating.Links, rating.Weakest, rating.Bounded = s.links, weakest, s.diameter > 1 && len(members) > r.allPairs()
			rating.rate(s, r.Scale)
			return
		}
	}
	var sum linkSum
	links := r.overlap.linksOf(members)
	for _, link := range links {
		sum.add(link.Sim)
	}
	if len(members) == 2 {
		sum.rival = r.overlap.rival(members[0], members[1])
	}
	if !r.rateBySum(rating, &sum) {
		r.network.rate(rating, links, r.allPairs(), r.Scale)
	}
}

func (r *Rater) allPairs() int { return cmp.Or(r.AllPairs, 2000) }

// linksOf returns the links of a connected cluster that is not complete. From
// its visit on, their ends are places in the cluster.
func (r *Rater) linksOf(cluster int) []records.Link {
	sum := &r.sums[cluster]
	return r.grouped[sum.end-sum.links : sum.end]
}

func (r *Rater) sum(cover *Cover, links []records.Link, threshold records.Similarity) {
	r.sums, r.inside = reuse.Zeroed(r.sums, cover.Len()), r.inside[:0]
	for _, cluster := range cover.holdersOfShared() {
		r.sums[cluster].overlaps = true
	}
	if len(cover.shared) > 0 {
		r.overlap.reset(len(cover.first), links, threshold)
	}
	// Looking up a run of links first lets their cache misses overlap.
	var ends [256][2]int32
	for start := 0; start < len(links); start += len(ends) {
		run := links[start:min(len(links), start+len(ends))]
		for i, link := range run {
			ends[i] = [2]int32{cover.first[link.A], cover.first[link.B]}
		}
		for _, end := range ends[:len(run)] {
			if end[0] >= 0 {
				prefetch.One(&r.sums[end[0]])
			}
		}
		for i, link := range run {
			switch a, b := ends[i][0], ends[i][1]; {
			case a != b:
				r.noteRival(a, link.Sim)
				r.noteRival(b, link.Sim)
			case a >= 0 && link.Sim >= threshold && !r.sums[a].overlaps:
				r.sums[a].add(link.Sim)
				r.inside = append(r.inside, placedLink{a, int32(start + i)})
			}
		}
	}
}

// add takes the next link, in link order.
func (sum *linkSum) add(sim records.Similarity) {
	sum.strength += int64(sim)
	sum.links++
	sum.weakest = sim
}

func (r *Rater) noteRival(cluster int32, sim records.Similarity) {
	if cluster >= 0 {
		r.sums[cluster].rival = max(r.sums[cluster].rival, sim)
	}
}

// group gathers the links of each cluster that lacks some, in link order.
func (r *Rater) group(cover *Cover, links []records.Link) {
	total := int32(0)
	for i := range r.sums {
		sum, n := &r.sums[i], len(cover.Cluster(i))
		if sum.end = -1; int(sum.links) >= n-1 && int64(sum.links) < pairs(n) {
			sum.end, total = total, total+sum.links
		}
	}
	if total == 0 {
		return
	}
	r.grouped = slices.Grow(r.grouped[:0], int(total))[:total]
	r.local = slices.Grow(r.local[:0], len(cover.first))[:len(cover.first)]
	for i, placed := range r.inside {
		prefetch.One(&r.sums[r.inside[min(i+16, len(r.inside)-1)].cluster])
		if sum := &r.sums[placed.cluster]; sum.end >= 0 {
			r.grouped[sum.end] = links[placed.link]
			sum.end++
		}
	}
}

// renumber names the ends of links by their places among members. local is
// scratch memory with room for every record.
func renumber(links []records.Link, members, local []int32) {
	if len(members) <= 12 {
		// Searching so few costs less than the cache misses in local.
		for i := range links {
			links[i].A, links[i].B = int32(slices.Index(members, links[i].A)), int32(slices.Index(members, links[i].B))
		}
		return
	}
	for i, record := range members {
		local[record] = int32(i)
	}
	for i := range links {
		links[i].A, links[i].B = local[links[i].A], local[links[i].B]
	}
}
