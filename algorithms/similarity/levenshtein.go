package similarity

import (
	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

var levenshtein = Measure{
	Name: "levenshtein",
	Doc:  "1 - edit distance / longer length; an edit inserts, deletes or replaces a character.",
	Cost: 0.5,
	Prepare: func(in Input) Values {
		texts := sketch(in)
		return comparers(func() Comparer { return &editComparer{editBounds: editBounds{texts}} })
	},
}

// An editComparer computes edit distances a column of the table at a time, as
// vectors of differences between neighbouring cells: Myers, "A fast bit-vector
// algorithm for approximate string matching based on dynamic programming", in
// the form of Hyyrö, "A bit-vector algorithm for computing Levenshtein and
// Damerau edit distances". A pair costs len(b) * ceil(len(a) / 64) steps.
type editComparer struct {
	editBounds
	pattern pattern
	column  []editWord
}

// An editWord is 64 cells of a column: where a cell is one more, and where one
// less, than the cell above.
type editWord struct{ up, down uint64 }

func (c *editComparer) Compare(a, b int32) float64 {
	if a == b {
		return 1
	}
	other := c.values.At(b)
	c.pattern.set(c.values.At(a))
	var distance, length int
	if c.pattern.isShort && text.IsASCII(other) {
		distance, length = c.short(other), len(other)
	} else {
		distance, length = c.long(other)
	}
	return 1 - float64(distance)/float64(max(c.pattern.length, length))
}

func (c *editComparer) short(other string) int {
	distance, last := c.pattern.length, uint(c.pattern.length-1)%64
	up, down := ^uint64(0), uint64(0)
	for i := range len(other) {
		match := c.pattern.short[other[i]]
		same := (match&up + up) ^ up | match | down
		more, less := down|^(same|up), same&up
		distance += int(more>>last&1) - int(less>>last&1)
		more = more<<1 | 1
		up, down = less<<1|^(same|more), same&more
	}
	return distance
}

func (c *editComparer) long(other string) (distance, length int) {
	p := &c.pattern
	p.widen()
	c.column = reuse.Zeroed(c.column, p.words)
	for i := range c.column {
		c.column[i].up = ^uint64(0)
	}
	distance, last := p.length, uint(p.length-1)%64
	for _, r := range other {
		var more, less, lessIn uint64
		moreIn := uint64(1)
		for i, match := range p.mask(r) {
			w := &c.column[i]
			match |= lessIn
			same := (match&w.up + w.up) ^ w.up | match | w.down
			more, less = w.down|^(same|w.up), same&w.up
			shifted := more<<1 | moreIn
			w.up, w.down = less<<1|lessIn|^(same|shifted), same&shifted
			moreIn, lessIn = more>>63, less>>63
		}
		distance += int(more>>last&1) - int(less>>last&1)
		length++
	}
	return distance, length
}
