package similarity

import (
	"hash/crc32"
	"math/bits"
	"unsafe"

	"github.com/erlab-go/erlab/algorithms/internal/lanes"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

var exact = Measure{
	Name: "exact",
	Doc:  "1 if the texts are equal, else 0.",
	Cost: 0.5,
	Prepare: func(in Input) Values {
		return comparers(func() Comparer { return &exactComparer{values: in.Field.Values} })
	},
}

// An exactComparer bounds by hashes: texts with different ones are not equal.
type exactComparer struct {
	values records.Texts
	// The loaded values with one hash form a chain, from the last to the first.
	// Its links, in heads and next, are places plus one.
	heads, next []int32
	present     []float32
}

func (c *exactComparer) Compare(a, b int32) float64 {
	if a == b || c.values.At(a) == c.values.At(b) {
		return 1
	}
	return 0
}

func (c *exactComparer) head(code int32) *int32 {
	value := c.values.At(code)
	return &c.heads[crc32.ChecksumIEEE(unsafe.Slice(unsafe.StringData(value), len(value)))&uint32(len(c.heads)-1)]
}

func (c *exactComparer) Load(codes []int32, rows int) bool {
	if rows < 4 {
		return false
	}
	c.heads, c.next = reuse.Zeroed(c.heads, 16<<bits.Len(uint(len(codes)))), reuse.Zeroed(c.next, len(codes))
	c.present = reuse.Zeroed(c.present, len(codes)+lanes.Padding)
	for place, code := range codes {
		if c.values.At(code) != "" {
			head := c.head(code)
			c.present[place], c.next[place], *head = 1, *head, int32(place+1)
		}
	}
	return true
}

func (c *exactComparer) Bound(a int32, from int, weight, least float32, slack []float32) {
	lanes.AddScaled(slack, c.present[from:], -weight*least)
	for place := int(*c.head(a)) - 1; place >= from; place = int(c.next[place]) - 1 {
		slack[place-from] += weight
	}
}
