package clustering

import "github.com/erlab-go/erlab/datasets/records"

// An adjacency lists, for each record, a number for each of its links, in the
// order of the links.
type adjacency struct {
	starts []uint32
	items  []int32
}

// neighbours lists the other ends of the links of n records.
func neighbours(n int, links []records.Link) adjacency {
	adj, next := countEnds(n, links)
	for _, link := range links {
		adj.items[next[link.A]], adj.items[next[link.B]] = link.B, link.A
		next[link.A]++
		next[link.B]++
	}
	return adj
}

// incidence lists the indices of the links of n records.
func incidence(n int, links []records.Link) adjacency {
	adj, next := countEnds(n, links)
	for i, link := range links {
		adj.items[next[link.A]], adj.items[next[link.B]] = int32(i), int32(i)
		next[link.A]++
		next[link.B]++
	}
	return adj
}

// countEnds makes room. The cursors in next are the starts shifted by one, so
// filling each record's list leaves the starts right.
func countEnds(n int, links []records.Link) (adj adjacency, next []uint32) {
	starts := make([]uint32, n+2)
	for _, link := range links {
		starts[link.A+2]++
		starts[link.B+2]++
	}
	for r := 2; r < len(starts); r++ {
		starts[r] += starts[r-1]
	}
	return adjacency{starts[:n+1], make([]int32, 2*len(links))}, starts[1:]
}

func (a adjacency) of(r int32) []int32 { return a.items[a.starts[r]:a.starts[r+1]] }

// linkedBy returns the records that have links, by ascending key, and in record
// order on a tie.
func (a adjacency) linkedBy(key func(r int32) uint64) []int32 {
	n := int32(len(a.starts) - 1)
	most := min(int(n), len(a.items))
	order, keys := make([]int32, 0, most), make([]uint64, 0, most)
	for r := range n {
		if len(a.of(r)) > 0 {
			order, keys = append(order, r), append(keys, key(r))
		}
	}
	return sortByKey(order, keys)
}

// sortByKey is a stable radix sort that skips the digits on which all keys
// agree. It overwrites both arguments.
func sortByKey(items []int32, keys []uint64) []int32 {
	const width, mask = 11, 1<<11 - 1
	var differ uint64
	for _, key := range keys {
		differ |= key ^ keys[0]
	}
	spareItems, spareKeys := make([]int32, len(items)), make([]uint64, len(keys))
	for shift := 0; shift < 64; shift += width {
		if differ>>shift&mask == 0 {
			continue
		}
		var next [mask + 1]int32
		for _, key := range keys {
			next[key>>shift&mask]++
		}
		var sum int32
		for digit, count := range next {
			next[digit], sum = sum, sum+count
		}
		for i, key := range keys {
			at := &next[key>>shift&mask]
			spareItems[*at], spareKeys[*at] = items[i], key
			*at++
		}
		items, spareItems, keys, spareKeys = spareItems, items, spareKeys, keys
	}
	return items
}
