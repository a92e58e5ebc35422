package clustering

import "github.com/erlab-go/erlab/datasets/records"

var maxBothAlgorithm = arriving(Algorithm{
	Name:  "max-both",
	Idea:  "As incremental, but only by a link that is the best of both its record and its cluster.",
	Cost:  "each new record against the representatives in its blocks",
	Paper: nentwig + ", Algorithm 4",
}, acceptMutual)

func acceptMutual(table *records.Table, offers []records.Link) []records.Link {
	// A new record is never a cluster's first, so one list serves both sides.
	best := unplaced(table.Len())
	for i, offer := range offers {
		for _, end := range [2]int32{offer.A, offer.B} {
			if best[end] < 0 || records.CompareLinks(offer, offers[best[end]]) < 0 {
				best[end] = int32(i)
			}
		}
	}
	accepted := offers[:0]
	for i, offer := range offers {
		if best[offer.A] == int32(i) && best[offer.B] == int32(i) {
			accepted = append(accepted, offer)
		}
	}
	return accepted
}
