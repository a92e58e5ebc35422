package clustering

import "github.com/erlab-go/erlab/internal/sys/splitmix"

// pivot is the serial form of CCPivot. Its random order is a hash of each
// record's source and id, so other records and the row order cannot change it.
var pivotAlgorithm = Algorithm{
	Name:     "pivot",
	Idea:     "In a seeded random order, a free record takes all its free neighbours.",
	Cost:     "linear in the links",
	Paper:    `Chierichetti, Dalvi and Kumar, "Correlation Clustering in MapReduce"`,
	Local:    true,
	UsesSeed: true,
	Run:      partition(pivot),
}

func pivot(in Input) []int32 {
	table := in.Table
	bySource := make([]uint64, len(table.Sources))
	for s, name := range table.Sources {
		bySource[s] = hashText(splitmix.Next(in.Seed), name)
	}
	adj := neighbours(table.Len(), in.Links)
	// 33 bits are three passes of the sort. A rare tie goes by record order.
	order := adj.linkedBy(func(r int32) uint64 { return hashText(bySource[table.Source[r]], table.ID(r)) >> 31 })
	labels := unplaced(table.Len())
	for _, r := range order {
		if labels[r] >= 0 {
			continue
		}
		labels[r] = r
		for _, other := range adj.of(r) {
			if labels[other] < 0 {
				labels[other] = r
			}
		}
	}
	return labels
}

// hashText is FNV-1a from a given state, mixed so that ids that count upwards
// end far apart.
func hashText(state uint64, text string) uint64 {
	for i := range len(text) {
		state = (state ^ uint64(text[i])) * 0x100000001b3
	}
	return splitmix.Next(state)
}
