package clustering

import "github.com/erlab-go/erlab/datasets/records"

var centerAlgorithm = Algorithm{
	Name:  "center",
	Idea:  "Best link first, two free records start a cluster around the earlier one, and free records join centers.",
	Cost:  "linear in the links",
	Paper: hassanzadeh,
	Run:   partition(func(in Input) []int32 { return center(in.Table.Len(), in.Links) }),
}

// center labels each record with its center.
func center(n int, links []records.Link) []int32 {
	centers := unplaced(n)
	for _, link := range links {
		a, b := link.A, link.B
		switch {
		case centers[b] < 0 && (centers[a] < 0 || centers[a] == a):
			centers[a], centers[b] = a, a
		case centers[a] < 0 && centers[b] == b:
			centers[a] = b
		}
	}
	return centers
}
