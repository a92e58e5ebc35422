package blocking

import (
	"slices"
	"unsafe"

	"github.com/erlab-go/erlab/algorithms/internal/parallel"
	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/datasets/records"
)

// A collector takes the keys of a range of values, on one goroutine.
type collector struct {
	// key and scratch are buffers for the method to use.
	key, scratch []byte

	names  records.Interner
	blocks []int32
	starts []int32
	most   int32
}

// add gives the current value a key, unless that is empty. It keeps the key's
// memory as the buffer for the next one.
func (c *collector) add(key []byte) {
	if c.key = key[:0]; len(key) > 0 {
		c.blocks = append(c.blocks, c.names.Code(borrow(key)))
	}
}

// join returns the cells' joined text, which is good until the next call.
func (c *collector) join(cells []string) string {
	c.scratch = text.AppendJoined(c.scratch[:0], cells)
	return borrow(c.scratch)
}

func borrow(buffer []byte) string { return unsafe.String(unsafe.SliceData(buffer), len(buffer)) }

// collect calls keys for each distinct combination of a row's cells, on all
// cores. Blocks are numbered in the order in which their keys first appear.
func collect(row text.Row, keys func(c *collector, cells []string)) *Keys {
	n, codes := row.Distinct()
	parts := parallel.Map(n, parallel.Share(n), func(first, end int32) *collector {
		c := &collector{starts: make([]int32, 1, end-first+1), blocks: make([]int32, 0, end-first)}
		cells := make([]string, len(row))
		for i := first; i < end; i++ {
			row.Cells(cells, i)
			keys(c, cells)
			c.most = max(c.most, int32(len(c.blocks))-c.starts[i-first])
			c.starts = append(c.starts, int32(len(c.blocks)))
		}
		return c
	})
	return merge(parts, n).spread(codes)
}

// merge joins the keys of n values under one numbering, that of the first part.
func merge(parts []*collector, n int) *Keys {
	if len(parts) == 0 {
		return &Keys{}
	}
	keys := &Keys{Blocks: make([]int32, 0, n)}
	if slices.ContainsFunc(parts, func(c *collector) bool { return c.most > 1 }) {
		keys.Starts = make([]int32, 1, n+1)
	}
	all := &parts[0].names
	for p, part := range parts {
		own := part.names.Texts()
		numbers := make([]int32, own.Len())
		for code := range int32(own.Len()) {
			if numbers[code] = code - 1; p > 0 {
				numbers[code] = all.Code(own.At(code)) - 1
			}
		}
		for i, end := range part.starts[1:] {
			keys.push(part.blocks[part.starts[i]:end], numbers)
		}
	}
	names := all.Texts()
	keys.Count, keys.Name = names.Len()-1, func(block int32) string { return names.At(block + 1) }
	return keys
}

// push adds a record whose blocks are numbers[code] for each of the codes.
func (k *Keys) push(codes, numbers []int32) {
	switch {
	case k.Starts != nil:
		for i, code := range codes {
			codes[i] = numbers[code]
		}
		slices.Sort(codes)
		k.Blocks = append(k.Blocks, slices.Compact(codes)...)
		k.Starts = append(k.Starts, int32(len(k.Blocks)))
	case len(codes) == 0:
		k.Blocks = append(k.Blocks, -1)
	default:
		k.Blocks = append(k.Blocks, numbers[codes[0]])
	}
}
