package similarity

import (
	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/datasets/records"
)

var levenshtein = Measure{
	Name:    "levenshtein",
	Doc:     "1 - edit distance / longer length; an edit inserts, deletes or replaces a character.",
	Cost:    1,
	Prepare: func(in Input) Values { return prepareEdits(in, false) },
}

func prepareEdits(in Input, swaps bool) Values {
	return comparers(func() Comparer { return &editComparer{values: in.Field.Values, swaps: swaps} })
}

// An editComparer computes edit distances a column of the table at a time, as
// vectors of differences between neighbouring cells: Myers, "A fast bit-vector
// algorithm for approximate string matching based on dynamic programming", in
// the form of Hyyrö, "A bit-vector algorithm for computing Levenshtein and
// Damerau edit distances". A pair costs len(b) * ceil(len(a) / 64) steps.
type editComparer struct {
	values records.Texts
	// swaps counts a swap of two neighbours as one edit.
	swaps   bool
	pattern pattern
	column  []editWord
}

// An editWord is 64 cells of a column: where a cell is one more or one less
// than the one above, where it equals the one diagonally before, and where the
// column's character stands in the pattern.
type editWord struct{ up, down, same, match uint64 }

func (c *editComparer) Compare(a, b int32) float64 {
	other := c.values.At(b)
	c.pattern.set(c.values.At(a))
	distance, length := 0, len(other)
	if c.pattern.isShort && text.IsASCII(other) {
		distance = c.short(other)
	} else {
		distance, length = c.long(other)
	}
	return 1 - float64(distance)/float64(max(c.pattern.length, length))
}

func (c *editComparer) short(other string) int {
	distance, last := c.pattern.length, uint(c.pattern.length-1)%64
	var down, same, before, swaps uint64
	up := ^uint64(0)
	if c.swaps {
		swaps = up
	}
	for i := range len(other) {
		match := c.pattern.short[other[i]]
		same = (match&up + up) ^ up | match | down | (match&^same)<<1&before
		more, less := down|^(same|up), same&up
		distance += int(more>>last&1) - int(less>>last&1)
		more = more<<1 | 1
		up, down, before = less<<1|^(same|more), same&more, match&swaps
	}
	return distance
}

func (c *editComparer) long(other string) (distance, length int) {
	p := &c.pattern
	p.widen()
	c.column = zeroed(c.column, p.words)
	for i := range c.column {
		c.column[i].up = ^uint64(0)
	}
	distance, last := p.length, uint(p.length-1)%64
	for _, r := range other {
		var more, less, lessIn, swapIn uint64
		moreIn := uint64(1)
		for i, match := range p.mask(r) {
			w := &c.column[i]
			x, fresh := match|lessIn, match&^w.same
			w.same = (x&w.up + w.up) ^ w.up | x | w.down | (fresh<<1|swapIn)&w.match
			more, less = w.down|^(w.same|w.up), w.same&w.up
			shifted := more<<1 | moreIn
			w.up, w.down = less<<1|lessIn|^(w.same|shifted), w.same&shifted
			moreIn, lessIn, swapIn = more>>63, less>>63, fresh>>63
			if c.swaps {
				w.match = match
			}
		}
		distance += int(more>>last&1) - int(less>>last&1)
		length++
	}
	return distance, length
}
