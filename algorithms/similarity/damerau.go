package similarity

import "github.com/erlab-go/erlab/internal/sys/reuse"

var damerau = Measure{
	Name: "damerau",
	Doc:  "As levenshtein, but a swap of two neighbouring characters is one edit.",
	Cost: 1.5,
	Prepare: func(in Input) Values {
		texts := sketch(in)
		return comparers(func() Comparer { return &damerauComparer{editBounds: editBounds{texts}} })
	},
}

// A damerauComparer computes the unrestricted distance, in which swapped
// characters may be edited again, so that "ca" is 2 edits from "abc". It follows
// Zhao and Sahni, "Linear space string correction algorithm using the
// Damerau-Levenshtein distance": a swap pays only if nothing lies between the
// two characters in one of the texts. A pair costs len(a) * len(b) steps.
type damerauComparer struct {
	editBounds
	a, b  []rune
	cells []int32
}

func (c *damerauComparer) Compare(a, b int32) float64 {
	if c.values.At(a) == c.values.At(b) {
		return 1
	}
	c.a, c.b = appendRunes(c.a[:0], c.values.At(a)), appendRunes(c.b[:0], c.values.At(b))
	return 1 - float64(c.distance())/float64(max(len(c.a), len(c.b)))
}

func appendRunes(to []rune, s string) []rune {
	for _, r := range s {
		to = append(to, r)
	}
	return to
}

func (c *damerauComparer) distance() int32 {
	n, far := len(c.b)+1, int32(len(c.a)+len(c.b))
	c.cells = reuse.Zeroed(c.cells, 4*n)
	// A swap that ends in column j of row i costs down[j] + i, and one that ends in
	// the present row costs across + j.
	before, above, row, down := c.cells[:n], c.cells[n:2*n], c.cells[2*n:3*n], c.cells[3*n:]
	for j := range row {
		row[j], down[j] = int32(j), far
	}
	for i := 1; i <= len(c.a); i++ {
		before, above, row = above, row, before
		row[0] = int32(i)
		across := far
		for j := 1; j < n; j++ {
			if c.a[i-1] == c.b[j-1] {
				row[j] = above[j-1]
				if j > 1 {
					down[j] = above[j-2] - int32(i)
				}
				if i > 1 {
					across = before[j-1] - int32(j)
				}
				continue
			}
			row[j] = min(above[j-1], above[j], row[j-1]) + 1
			if j > 1 && c.a[i-1] == c.b[j-2] {
				row[j] = min(row[j], down[j]+int32(i))
			}
			if i > 1 && c.a[i-2] == c.b[j-1] {
				row[j] = min(row[j], across+int32(j))
			}
		}
	}
	return row[n-1]
}
