package metrics

import (
	"math/rand/v2"
	"testing"

	"github.com/erlab-go/erlab/algorithms/clustering"
	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
)

// million makes a million records in entities of one to five, scattered over
// the table. A twentieth of the true links are missing, and some false ones added.
func million() (*datasets.Truth, []records.Link) {
	const n = 1_000_000
	random := rand.New(rand.NewPCG(1, 8))
	labels := make([]int32, n)
	var links []records.Link
	for free := random.Perm(n); len(free) > 0; {
		size := min(len(free), []int{1, 1, 1, 1, 2, 2, 3, 4, 5}[random.IntN(9)])
		for i, a := range free[:size] {
			labels[a] = int32(free[0])
			for _, b := range free[:i] {
				if random.IntN(20) > 0 {
					links = append(links, records.NewLink(int32(a), int32(b), records.Quantize(1-0.3*random.Float64())))
				}
			}
		}
		if free = free[size:]; len(free) > 5 && random.IntN(20) == 0 {
			links = append(links, records.NewLink(int32(free[0]), int32(free[5]), 600_000))
		}
	}
	records.SortLinks(links)
	return datasets.NewTruth(labels), links
}

func BenchmarkScoreAMillionRecords(b *testing.B) {
	truth, links := million()
	table := plainTable(len(truth.Entity))
	scorer := NewScorer(table, truth, Options{})
	evidence := Evidence{Links: links, IsCandidate: func(a, b int32) bool { return (a+b)%20 > 0 }}
	context := scorer.Prepare(evidence)
	b.Run("prepare", func(b *testing.B) {
		for b.Loop() {
			scorer.Prepare(evidence)
		}
	})
	for _, name := range []string{"components", "center", "star-1"} {
		algorithm, _ := clustering.Lookup(name)
		result, err := algorithm.Run(b.Context(), clustering.Input{Table: table, Links: links})
		if err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				scorer.Score(Trial{Clustering: &result.Clustering, Links: links, Context: context})
			}
		})
	}
}
