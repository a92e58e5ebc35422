package metrics

import (
	"cmp"
	"slices"

	"github.com/erlab-go/erlab/algorithms/graph"
)

// A Fault is a cluster that is wrong or, without truth, doubtful.
type Fault struct {
	// Cluster is its place in the clustering.
	Cluster int
	Members []int32
	Rating  graph.Rating
	// FalsePairs lie within the cluster. LostPairs are true pairs that were not
	// found, with one record in it.
	FalsePairs, LostPairs int64
	// Missing lists the other records of its members' entities, ascending.
	Missing []int32
}

// CompareFaults is the order of [Scorer.Worst].
func CompareFaults(a, b Fault) int {
	return cmp.Or(cmp.Compare(b.FalsePairs+b.LostPairs, a.FalsePairs+a.LostPairs), graph.CompareRatings(&a.Rating, &b.Rating))
}

// Worst returns up to most clusters of a trial, the worst first. With a truth
// that is by false and lost pairs together, and a clean piece of an entity that
// is already listed is passed over. Without, it is by [graph.CompareRatings],
// and good clusters are left out.
func (s *Scorer) Worst(t Trial, most int) []Fault {
	if t.Clustering == nil {
		return nil
	}
	view := s.open(t)
	defer view.close()
	var faults []Fault
	room := 1024
	add := func(cluster int, rating *graph.Rating) {
		fault := Fault{Cluster: cluster, Members: view.cover.Cluster(cluster), Rating: *rating}
		if s.entity != nil {
			view.countErrors(&fault)
		}
		if fault.FalsePairs+fault.LostPairs > 0 || s.entity == nil && rating.Records > 1 && rating.Verdict != graph.Good {
			if faults = append(faults, fault); len(faults) >= room {
				faults = view.shortlist(faults, most)
				room = max(room, 2*len(faults))
			}
		}
	}
	view.rater.Each(&view.cover, t.Links, t.Threshold, add)
	for i := range view.cover.Len() {
		if size := len(view.cover.Cluster(i)); size < 2 {
			add(i, &graph.Rating{Records: size})
		}
	}
	if faults = view.shortlist(faults, most); s.entity == nil {
		return faults
	}
	return view.pickFaults(faults, most)
}

// shortlist sorts faults, and drops those that can never be among the worst most. A clean
// piece of an entity may be passed over later, so it does not count towards that number.
func (t *trial) shortlist(faults []Fault, most int) []Fault {
	slices.SortFunc(faults, func(a, b Fault) int { return cmp.Or(CompareFaults(a, b), cmp.Compare(a.Cluster, b.Cluster)) })
	for i, fault := range faults {
		if most <= 0 {
			return faults[:i]
		}
		if t.entity == nil || !t.contents[fault.Cluster].pure {
			most--
		}
	}
	return faults
}

func (t *trial) countErrors(fault *Fault) {
	t.countPartners(fault.Members, func(r, found, correct int32) {
		own := t.tallies[r]
		if t.judged {
			found, correct = own.found, own.correct
		}
		fault.FalsePairs += int64(found - correct)
		fault.LostPairs += int64(t.mates(r) - own.correct)
	})
	fault.FalsePairs /= 2
}

func (t *trial) pickFaults(faults []Fault, most int) (picked []Fault) {
	// listedIn has, for each entity, the picked faults that hold some of it.
	listedIn := map[int32][]int{}
	for _, fault := range faults {
		if len(picked) >= most {
			break
		}
		if c := t.contents[fault.Cluster]; c.pure && listedIn[c.entity] != nil {
			continue
		}
		for _, r := range fault.Members {
			if e := t.entity[r]; e >= 0 && !slices.Contains(listedIn[e], len(picked)) {
				listedIn[e] = append(listedIn[e], len(picked))
			}
		}
		picked = append(picked, fault)
	}
	for r, e := range t.entity {
		if e < 0 {
			continue
		}
		for _, i := range listedIn[e] {
			members := picked[i].Members
			if _, inside := slices.BinarySearch(members[1:], int32(r)); !inside && members[0] != int32(r) {
				picked[i].Missing = append(picked[i].Missing, int32(r))
			}
		}
	}
	return picked
}
