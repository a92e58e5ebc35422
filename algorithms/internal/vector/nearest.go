package vector

import (
	"context"
	"slices"
)

const (
	// exactRows is the size up to which comparing all pairs is the faster way.
	exactRows = 4096
	// degree is the length of a row's list in the graph that is searched.
	degree = 16
	// Trees are added until a search finds wantedRecall of the exact neighbours
	// of sampleRows rows, or there are mostTrees. The sample's standard error is
	// about 0.003, so this leaves a margin above 0.95.
	wantedRecall = 0.96
	sampleRows   = 2000
	mostTrees    = 1024
)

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
// Random projection trees give each row a list of near rows. Each row then
// searches, best first, the graph that those lists form; no row waits for
// another. A tree costs O(n log n). How many are needed depends on the vectors,
// so they are added until a sample of rows finds nearly all its exact
// neighbours. HNSW as coder/hnsw has it walks Go maps, so its answers vary by run.
func (s Search) Nearest(ctx context.Context, m Matrix) ([][]Neighbour, error) {
	s.K = max(1, min(s.K, m.Len()))
	if s.Exact || m.Len() <= exactRows {
		lists, err := s.exact(ctx, m, sequence(m.Len()))
		return renumber(lists, sequence(m.Len())), err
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
	s.Groups = groups
	lists, err := s.approximate(ctx, sorted)
	if err != nil {
		return nil, err
	}
	return renumber(lists, order), nil
}

// renumber returns the lists with each row i called order[i].
func renumber(lists []best, order []int32) [][]Neighbour {
	found := make([][]Neighbour, len(lists))
	for i, list := range lists {
		for j := range list {
			list[j].Row = order[list[j].Row]
		}
		found[order[i]] = list
	}
	return found
}

func (s Search) approximate(ctx context.Context, m Matrix) ([]best, error) {
	all, sample := sequence(m.Len()), make([]int32, sampleRows)
	for i := range sample {
		sample[i] = int32(i * m.Len() / sampleRows)
	}
	exact, err := s.exact(ctx, m, sample)
	lists := newLists(m.Len(), degree)
	for trees, check := 0, forestSize; err == nil; {
		err = addTrees(ctx, m, lists, s.Seed, trees)
		if trees += forestSize; trees < check {
			continue
		}
		check += max(2*forestSize, trees/2)
		w := newWeb(lists)
		for _, width := range []int{20 + 2*s.K, 60 + 6*s.K} {
			found, err := s.walk(ctx, m, w, sample, width)
			if err != nil || recall(found, exact) >= wantedRecall || trees >= mostTrees {
				return s.walk(ctx, m, w, all, width)
			}
		}
	}
	return nil, err
}

// recall returns the share of the exact neighbours that were found. A row that
// ties with the last of them counts.
func recall[List ~[]Neighbour](found, exact []List) float64 {
	hits, all := 0, 0
	for i, want := range exact {
		all += len(want)
		for _, n := range found[i] {
			if n.Dot >= want[len(want)-1].Dot {
				hits++
			}
		}
	}
	if all == 0 {
		return 1
	}
	return float64(hits) / float64(all)
}

func (s Search) allows(a, b int32) bool {
	return a != b && (s.Groups == nil || s.Groups[a] != s.Groups[b])
}

// exact returns the neighbours of some rows, by comparing them with all.
func (s Search) exact(ctx context.Context, m Matrix, rows []int32) ([]best, error) {
	all, lists := sequence(m.Len()), newLists(len(rows), s.K)
	return lists, Each(ctx, len(rows), 64, func() func(lo, hi int32) {
		dots := make([]float32, 128)
		return func(lo, hi int32) {
			// A run of rows stays in the cache while the whole range meets it.
			for others := range slices.Chunk(all, len(dots)) {
				for i := lo; i < hi; i++ {
					m.Dots(dots, m.Padded(rows[i]), others)
					s.offer(&lists[i], rows[i], others, dots)
				}
			}
		}
	})
}

func (s Search) offer(list *best, row int32, others []int32, dots []float32) {
	floor := list.floor()
	for i, dot := range dots[:len(others)] {
		if dot < floor {
			continue
		}
		if n := (Neighbour{others[i], dot}); list.wants(n) && s.allows(row, n.Row) {
			list.insert(n)
			floor = list.floor()
		}
	}
}
