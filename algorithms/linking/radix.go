package linking

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/erlab-go/erlab/datasets/records"
)

// mostPacked is the most links that are sorted as numbers, which takes 16 more
// bytes for each. Longer buckets are sorted where they lie.
const mostPacked = 1 << 23

// sortBucket sorts the links of one bucket, which are between n records.
func (s *LinkSet) sortBucket(first, end, n int) {
	links, recordBits := s.Links[first:end], bits.Len(uint(n))
	switch {
	case len(links) < 2:
	case s.Gates != nil:
		sort.Sort(gatedLinks{links, s.Gates[first:end]})
	case len(links) > mostPacked || lowBits+2*recordBits > 64:
		records.SortLinks(links)
	default:
		sortPacked(links, recordBits)
	}
}

// sortPacked sorts links of one bucket as numbers that are in link order.
func sortPacked(links []records.Link, recordBits int) {
	top := records.One - records.Similarity(bucketOf(links[0].Sim)<<lowBits)
	keys := make([]uint64, len(links))
	for i, link := range links {
		keys[i] = (uint64(top-link.Sim)<<recordBits|uint64(link.A))<<recordBits | uint64(link.B)
	}
	mask := uint64(1)<<recordBits - 1
	for i, key := range radixSort(keys, lowBits+2*recordBits) {
		links[i] = records.Link{A: int32(key >> recordBits & mask), B: int32(key & mask), Sim: top - records.Similarity(key>>(2*recordBits))}
	}
}

// radixSort sorts numbers of that many bits, from the lowest digit up, in their
// own memory or in a copy.
func radixSort(keys []uint64, width int) []uint64 {
	const digitBits, digitMask = 10, 1<<10 - 1
	if len(keys) < 256 {
		slices.Sort(keys)
		return keys
	}
	spare := make([]uint64, len(keys))
	for shift := uint(0); int(shift) < width; shift += digitBits {
		var next [1 << digitBits]int32
		for _, key := range keys {
			next[key>>(shift%64)&digitMask]++
		}
		var sum int32
		for digit, count := range &next {
			next[digit], sum = sum, sum+count
		}
		for _, key := range keys {
			place := &next[key>>(shift%64)&digitMask]
			spare[*place] = key
			*place++
		}
		keys, spare = spare, keys
	}
	return keys
}

type gatedLinks struct {
	links []records.Link
	gates []records.Similarity
}

func (g gatedLinks) Len() int { return len(g.links) }

func (g gatedLinks) Less(i, j int) bool { return records.CompareLinks(g.links[i], g.links[j]) < 0 }

func (g gatedLinks) Swap(i, j int) {
	g.links[i], g.links[j] = g.links[j], g.links[i]
	g.gates[i], g.gates[j] = g.gates[j], g.gates[i]
}
