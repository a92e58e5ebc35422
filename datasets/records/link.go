package records

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"
)

// A Similarity is a number of millionths, so that sums of them are exact.
type Similarity int32

// One is the similarity of equal records.
const One Similarity = 1_000_000

// Quantize rounds x to the nearest millionth, halves upwards.
func Quantize(x float64) Similarity {
	// The conversion stops the compiler from fusing the product and the sum,
	// which would round differently on some processors.
	return Similarity(math.Floor(float64(x*1e6) + 0.5))
}

// Float returns the similarity on the scale of 0 to 1.
func (s Similarity) Float() float64 { return float64(s) / 1e6 }

// String returns the shortest decimal that reads back as s.
func (s Similarity) String() string { return strconv.FormatFloat(s.Float(), 'f', -1, 64) }

// A Pair is two records, the earlier one first.
type Pair struct{ A, B int32 }

// A Link is a pair of records, the earlier one first, with their similarity.
type Link struct {
	A, B int32
	Sim  Similarity
}

// NewLink returns the link between two records, given in either order.
func NewLink(a, b int32, sim Similarity) Link { return Link{min(a, b), max(a, b), sim} }

// CompareLinks is link order: by similarity descending, then by the earlier
// record, then by the later one.
func CompareLinks(x, y Link) int {
	if x.Sim != y.Sim {
		return cmp.Compare(y.Sim, x.Sim)
	}
	if x.A != y.A {
		return cmp.Compare(x.A, y.A)
	}
	return cmp.Compare(x.B, y.B)
}

// SortLinks puts links in link order.
func SortLinks(links []Link) { slices.SortFunc(links, CompareLinks) }

// AtLeast returns the links that reach the threshold, without copying them.
// The links must be in link order.
func AtLeast(links []Link, threshold Similarity) []Link {
	n := sort.Search(len(links), func(i int) bool { return links[i].Sim < threshold })
	return links[:n:n]
}
