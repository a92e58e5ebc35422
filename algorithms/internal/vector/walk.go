package vector

import (
	"context"
	"slices"
)

// A web joins each row to its neighbours, and to rows that have it as theirs.
type web struct {
	rows  []int32
	sizes []int32
	width int
}

func newWeb(lists []best) web {
	w := web{width: 2 * degree, sizes: make([]int32, len(lists))}
	w.rows = make([]int32, len(lists)*w.width)
	for row, list := range lists {
		for _, n := range list {
			w.add(int32(row), n.Row)
		}
	}
	// By rank, so that where room runs out the nearest have had their turn.
	for rank := range degree {
		for row, list := range lists {
			if rank < len(list) {
				w.add(list[rank].Row, int32(row))
			}
		}
	}
	return w
}

func (w web) around(row int32) []int32 { return w.rows[int(row)*w.width:][:w.sizes[row]] }

func (w web) add(from, to int32) {
	if size := int(w.sizes[from]); size < w.width && !slices.Contains(w.around(from), to) {
		w.rows[int(from)*w.width+size] = to
		w.sizes[from]++
	}
}

// walk finds the neighbours of some rows, by a beam search that starts at each.
func (s Search) walk(ctx context.Context, m Matrix, w web, rows []int32, width int) ([]best, error) {
	lists := newLists(len(rows), s.K)
	err := Each(ctx, len(rows), 256, func() func(lo, hi int32) {
		k := walker{Search: s, m: m, web: w, marks: make([]uint32, m.Len()), dots: make([]float32, w.width),
			fresh: make([]int32, w.width), beam: make(best, 0, widest*width)}
		return func(lo, hi int32) {
			for i := lo; i < hi; i++ {
				k.find(&lists[i], rows[i], width)
			}
		}
	})
	return lists, err
}

// widest is how many times a beam may grow.
const widest = 16

type walker struct {
	Search
	m   Matrix
	web web
	// marks[row] is stamp once a row has been met, and stamp+1 once it has
	// been walked from.
	marks []uint32
	stamp uint32
	beam  best
	fresh []int32
	dots  []float32
}

// find widens the beam while the row's own group crowds the others out of it,
// and in the end compares the row with all.
func (k *walker) find(found *best, row int32, width int) {
	for ; width <= cap(k.beam); width *= 4 {
		beam := k.search(found, row, width)
		if len(*found) == k.K && !beam[len(beam)-1].before((*found)[k.K-1]) {
			return
		}
	}
	if len(*found) < k.K {
		k.scan(found, row)
	}
}

func (k *walker) scan(found *best, row int32) {
	k.fresh = k.fresh[:0]
	for other, last := int32(0), int32(k.m.Len()-1); other <= last; other++ {
		if k.allows(row, other) {
			k.fresh = append(k.fresh, other)
		}
		if len(k.fresh) == len(k.dots) || other == last {
			k.m.Dots(k.dots, k.m.Padded(row), k.fresh)
			k.offer(found, row, k.fresh, k.dots)
			k.fresh = k.fresh[:0]
		}
	}
}

// meet marks rows as met, and lists the new ones in fresh. It has no branch,
// since one would be taken at random.
func (k *walker) meet(rows []int32) {
	fresh, n := k.fresh[:len(rows)], 0
	for _, row := range rows {
		mark := k.marks[row]
		k.marks[row], fresh[n] = max(mark, k.stamp), row
		n += int((uint64(mark) - uint64(k.stamp)) >> 63)
	}
	k.fresh = fresh[:n]
}

func (k *walker) search(found *best, row int32, width int) best {
	k.stamp += 2
	k.marks[row] = k.stamp
	// No dot product of unit rows reaches 2, so the row itself stays first.
	beam := append(k.beam[:0:width], Neighbour{row, 2})
	for at := 0; at < len(beam); {
		from := beam[at].Row
		if at++; k.marks[from] != k.stamp {
			continue
		}
		k.marks[from]++
		k.meet(k.web.around(from))
		k.m.Prefetch(k.fresh)
		k.m.Dots(k.dots, k.m.Padded(row), k.fresh)
		k.offer(found, row, k.fresh, k.dots)
		floor := beam.floor()
		for i, other := range k.fresh {
			if n := (Neighbour{other, k.dots[i]}); n.Dot >= floor && beam.wants(n) {
				at = min(at, beam.insert(n))
			}
		}
	}
	return beam
}
