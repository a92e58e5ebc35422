package adaptive

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/erlab-go/erlab/datasets/records"
)

func TestSumsByTilesAreThoseOfAllNodesAtOnce(t *testing.T) {
	const nodes = 3*tile + 5
	random := rand.New(rand.NewPCG(1, 2))
	s := &search{index: &index{corpus: &corpus{sources: make([]int32, nodes)}}, sums: new([tile]float32)}
	// These nodes share places in the tiles, or lie at their edges.
	some := []int32{0, 7, tile - 1, tile, tile + 7, 2*tile + 7, 3*tile - 1, 3 * tile, nodes - 1}
	for range 20 {
		sums, entries := map[int32]float32{}, 0
		for range 4 {
			r := read{weight: random.Float32() + 0.01}
			for _, node := range some {
				if random.IntN(2) == 0 {
					r.list = append(r.list, entry{node, random.Float32()/4 + 0.01})
					sums[node] += r.weight * r.list[len(r.list)-1].weight
				}
			}
			s.reads, entries = append(s.reads, r), entries+len(r.list)
		}
		if s.sum(entries); len(s.touched) != len(sums) {
			t.Fatalf("met %v, want those of %v", s.touched, sums)
		}
		for i, node := range s.touched {
			if s.bands[i] != band(sums[node]) {
				t.Fatalf("node %d is in band %d, want %d", node, s.bands[i], band(sums[node]))
			}
		}
	}
}

func TestCosinesAgreeWithOverlaps(t *testing.T) {
	const rows, below = 40, 6
	random, v := rand.New(rand.NewPCG(3, 4)), newVectors()
	v.width = 10
	var pairs []records.Pair
	for a := range int32(rows) {
		var row []entry
		for token := range int32(v.width) {
			if random.IntN(3) == 0 {
				row = append(row, entry{token, random.Float32() + 0.1})
			}
		}
		v.add(row)
		for b := a + 1; b < rows; b += 3 {
			pairs = append(pairs, records.Pair{A: a, B: b})
		}
	}
	products, found := v.cosines(pairs, below)
	scale := slices.Repeat([]float32{1}, v.width)
	whole := v.overlaps(pairs, scale)
	clear(scale[below:])
	first := v.overlaps(pairs, scale)
	for i, pair := range pairs {
		a, b := first.contained(i)
		if abs(products[i]-whole.shared[i].product)+abs(found[2*i]-a)+abs(found[2*i+1]-b) > 1e-5 {
			t.Fatalf("%v: got %v and %v, want %v and %v, %v", pair, products[i], found[2*i:2*i+2], whole.shared[i].product, a, b)
		}
	}
}
