package records

import (
	"encoding/binary"
	"slices"
	"strings"
)

// A keyedRow is a row with eight bytes of its id, as a number that sorts alike.
type keyedRow struct {
	key uint64
	row int32
}

// fewRows is where a comparison sort beats another round of radix sort.
const fewRows = 48

// sortByID sorts rows by their ids as bytes, and keeps the order of equal ones.
func sortByID(rows []int32, ids Texts) {
	if slices.IsSortedFunc(rows, func(x, y int32) int { return strings.Compare(ids.At(x), ids.At(y)) }) {
		return
	}
	items := make([]keyedRow, len(rows))
	for i, row := range rows {
		items[i].row = row
	}
	sortFrom(items, make([]keyedRow, len(rows)), ids, 0)
	for i := range rows {
		rows[i] = items[i].row
	}
}

// sortFrom sorts rows whose ids agree in their first depth bytes: by the next
// eight, and then each run that ties by the eight after those.
func sortFrom(items, spare []keyedRow, ids Texts, depth int) {
	// Far into long ids, recursion would cost more than it saves.
	const deepest = 256
	if len(items) <= fewRows || depth > deepest || !loadKeys(items, ids, depth) {
		slices.SortStableFunc(items, func(x, y keyedRow) int { return strings.Compare(ids.At(x.row), ids.At(y.row)) })
		return
	}
	sortKeys(items, spare)
	for first := 0; first < len(items); {
		end := first + 1
		for end < len(items) && items[end].key == items[first].key {
			end++
		}
		if end-first > 1 {
			sortFrom(items[first:end], spare[first:end], ids, depth+8)
		}
		first = end
	}
}

// loadKeys reports whether any id is longer than depth.
func loadKeys(items []keyedRow, ids Texts, depth int) (longer bool) {
	for i := range items {
		var key [8]byte
		if id := ids.At(items[i].row); len(id) > depth {
			copy(key[:], id[depth:])
			longer = true
		}
		items[i].key = binary.BigEndian.Uint64(key[:])
	}
	return longer
}

// sortKeys is a radix sort from the last byte, which skips bytes that never vary.
func sortKeys(items, spare []keyedRow) {
	var varying uint64
	for _, item := range items {
		varying |= item.key ^ items[0].key
	}
	from, to := items, spare
	for shift := 0; shift < 64; shift += 8 {
		if uint8(varying>>shift) == 0 {
			continue
		}
		var next [256]int32
		for _, item := range from {
			next[uint8(item.key>>shift)]++
		}
		var sum int32
		for b, count := range next {
			next[b], sum = sum, sum+count
		}
		for _, item := range from {
			b := uint8(item.key >> shift)
			to[next[b]] = item
			next[b]++
		}
		from, to = to, from
	}
	if &from[0] != &items[0] {
		copy(items, from)
	}
}
