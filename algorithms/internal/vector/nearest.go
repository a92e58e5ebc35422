package vector

import (
	"context"
	"slices"
)

// exactRows is the size up to which comparing all pairs is the faster way.
const exactRows = 4096

var Trees, Degree, Beam, Rounds = 8, 16, 32, 1

// A Search asks for each row's K nearest rows by dot product, which is the
// cosine if the rows have length 1.
type Search struct {
	K int
	// Groups, if given, has a number for each row. Rows with the same number
	// are never neighbours.
	Groups []int32
	Seed   uint64
	// Exact compares all pairs, whatever their number.
	Exact bool
}

// Nearest returns each row's neighbours, nearest first, and the same ones on
// any number of cores.
//
// A random projection forest gives each row a first list of near rows. Each
// row then searches, best first, the graph that those lists form. A round reads
// only the graph of the round before, so no row waits for another. The cost is
// O(n log n). HNSW as coder/hnsw has it walks Go maps, so its answers change
// from run to run.
func (s Search) Nearest(ctx context.Context, m Matrix) ([][]Neighbour, error) {
	s.K = max(1, min(s.K, m.Len()))
	if s.Exact || m.Len() <= exactRows {
		return s.exact(ctx, m)
	}
	// Numbering the rows along a tree puts near rows near in memory too.
	order := growTree(m, s.Seed, 0).rows
	sorted, groups := NewMatrix(m.Len(), m.dims), slices.Clone(s.Groups)
	for i, row := range order {
		copy(sorted.Row(int32(i)), m.Row(row))
		if groups != nil {
			groups[i] = s.Groups[row]
		}
	}
	lists, err := forestLists(ctx, sorted, Degree, s.Seed)
	for round := 0; round < Rounds && err == nil; round++ {
		lists, err = Search{K: Degree}.walk(ctx, sorted, newWeb(lists), Degree)
	}
	if err != nil {
		return nil, err
	}
	s.Groups = groups
	if lists, err = s.walk(ctx, sorted, newWeb(lists), Beam+2*s.K); err != nil {
		return nil, err
	}
	found := make([][]Neighbour, len(lists))
	for i, list := range lists {
		for j := range list {
			list[j].Row = order[list[j].Row]
		}
		found[order[i]] = list
	}
	return found, nil
}

func (s Search) allows(a, b int32) bool {
	return a != b && (s.Groups == nil || s.Groups[a] != s.Groups[b])
}

func (s Search) exact(ctx context.Context, m Matrix) ([][]Neighbour, error) {
	all, lists := sequence(m.Len()), newLists(m.Len(), s.K)
	found := make([][]Neighbour, m.Len())
	err := Each(ctx, m.Len(), 64, func() func(lo, hi int32) {
		dots := make([]float32, 256)
		return func(lo, hi int32) {
			// A run of rows stays in the cache while the whole range meets it.
			for others := range slices.Chunk(all, len(dots)) {
				for row := lo; row < hi; row++ {
					m.Dots(dots, m.Padded(row), others)
					s.offer(&lists[row], row, others, dots)
					found[row] = lists[row]
				}
			}
		}
	})
	return found, err
}

func (s Search) offer(list *best, row int32, others []int32, dots []float32) {
	for i, other := range others {
		if n := (Neighbour{other, dots[i]}); list.wants(n) && s.allows(row, other) {
			list.insert(n)
		}
	}
}
