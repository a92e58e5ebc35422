package graph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/erlab-go/erlab/datasets/records"
)

// checkRepair repairs, and checks that every piece passes.
func checkRepair(t *testing.T, table *records.Table, links []records.Link, limit float64) records.Clustering {
	t.Helper()
	pieces, err := new(Rater).Repair(t.Context(), table, links, limit)
	if err != nil || len(pieces.Members) != table.Len() {
		t.Fatalf("%d records in the pieces, error %v", len(pieces.Members), err)
	}
	for i, rating := range Rate(table.Len(), pieces, links, 0) {
		members := pieces.Cluster(i)
		if rating.Verdict == Disconnected || rating.HasEQ() && rating.EQ <= limit {
			t.Fatalf("piece %v is left with %+v", members, rating)
		}
		for j := 1; table.DuplicateFree && j < len(members); j++ {
			if table.Source[members[j]] == table.Source[members[j-1]] {
				t.Fatalf("piece %v has a source twice", members)
			}
		}
	}
	return pieces
}

func TestRepairCutsAStrongBridgeBetweenWeakGroups(t *testing.T) {
	links := join(slices.Concat(clique(0, 4), clique(4, 9)[2:])...)
	for i := range links {
		links[i].Sim = 600_000
	}
	links = slices.Insert(links, 0, records.NewLink(3, 4, records.One))
	got := checkRepair(t, &records.Table{Source: make([]int32, 9)}, links, 0.75).Labels(9)
	if want := []int32{0, 0, 0, 0, 1, 1, 1, 1, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRepairLeavesNoBadNetworkAndSparesGoodOnes(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 4))
		n := 2 + random.IntN(15)
		table := &records.Table{Sources: make([]string, n), DuplicateFree: seed%3 == 0}
		for r := range int32(n) {
			table.Source = append(table.Source, r*3/4)
		}
		links := randomLinks(random, n, random.Float64())
		pieces := checkRepair(t, table, links, 0.75)
		labels := pieces.Labels(n)
		for _, l := range links {
			alone := len(pieces.Cluster(int(labels[l.A])))+len(pieces.Cluster(int(labels[l.B]))) == 2
			if alone && (!table.DuplicateFree || table.Source[l.A] != table.Source[l.B]) {
				t.Fatalf("seed %d: %v was cut for nothing", seed, l)
			}
		}
		if whole := rateWhole(n, links); !table.DuplicateFree && whole.EQ > 0.75 && pieces.Len() > 1 {
			t.Fatalf("seed %d: a network with eQ %v was cut", seed, whole.EQ)
		}
	}
}
