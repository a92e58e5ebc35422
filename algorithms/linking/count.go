package linking

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/erlab-go/erlab/algorithms/blocking"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/parallel"
)

// IsCandidate reports whether two records share a block, and may be linked.
func (m *Matcher) IsCandidate(a, b int32) bool {
	return a != b && m.table.MayLink(a, b) && shareBlock(m.blockers, a, b)
}

func shareBlock(blockers []*blocker, a, b int32) bool {
	for _, blocker := range blockers {
		if blocker.keys().First(a, b) >= 0 {
			return true
		}
	}
	return false
}

// CountCandidates counts the candidates that lie within one of the groups.
func (m *Matcher) CountCandidates(groups records.Clustering) int64 {
	keys, sources := keysOf(m.blockers), m.sources
	var total atomic.Int64
	parallel.Ranges(groups.Len(), func(first, end int32) {
		var count int64
		for i := first; i < end; i++ {
			members := groups.Cluster(int(i))
			if !slices.IsSorted(members) {
				members = slices.Sorted(slices.Values(members))
			}
			keyless, keyed := keylessPairs(members, keys, sources)
			count += keyless + sharing(keyed, keys, sources)
		}
		total.Add(count)
	})
	return total.Load()
}

// single reports whether the keys put a record in at most one plain block.
func single(keys ...*blocking.Keys) bool {
	return !slices.ContainsFunc(keys, func(k *blocking.Keys) bool { return k.Starts != nil || k.Ranks != nil })
}

// sharing counts the pairs of ascending records that share a block. With single
// keys it lists only few: the pairs that a block owns are its pairs less those
// that share a block of an earlier blocker, which is the same question again.
func sharing(members []int32, keys []*blocking.Keys, sources *sources) (count int64) {
	if len(keys) == 0 {
		return 0
	}
	if len(members) <= 16 || !single(keys...) {
		return sharingOneByOne(members, keys, sources)
	}
	sorted, block := make([]uint64, 0, len(members)), make([]int32, 0, len(members))
	for i, k := range keys {
		sorted = sorted[:0]
		for _, r := range members {
			if k.Blocks[r] >= 0 {
				sorted = append(sorted, uint64(k.Blocks[r])<<32|uint64(r))
			}
		}
		slices.Sort(sorted)
		for j, entry := range sorted {
			if block = append(block, int32(entry)); j+1 < len(sorted) && sorted[j+1]>>32 == entry>>32 {
				continue
			}
			if len(block) == len(members) {
				return pairsAmong(members, sources)
			}
			count += pairsAmong(block, sources) - sharing(block, keys[:i], sources)
			block = block[:0]
		}
	}
	return count
}

func sharingOneByOne(members []int32, keys []*blocking.Keys, sources *sources) (count int64) {
	for i, a := range members {
		later := members[i+1:]
		if sources != nil {
			later = later[below(later, sources.after(a)):]
		}
		for _, b := range later {
			if slices.ContainsFunc(keys, func(k *blocking.Keys) bool { return k.First(a, b) >= 0 }) {
				count++
			}
		}
	}
	return count
}

func (m *Matcher) countCandidates(ctx context.Context) (int64, error) {
	keys, sources := keysOf(m.blockers), m.sources
	if len(m.blockers) == 1 && m.blockers[0].listed {
		return m.countListed(), nil
	}
	if !single(keys...) {
		count, err := m.countByMarking(ctx, keys)
		return count + m.allKeylessPairs(keys), err
	}
	var total atomic.Int64
	total.Add(m.allKeylessPairs(keys))
	for i, b := range m.blockers {
		blocks := b.records()
		parallel.Map(int(blocks.len()), 256, func(first, end int32) bool {
			var count int64
			for block := first; block < end && ctx.Err() == nil; block++ {
				members := withKeys(blocks.block(block), keys)
				count += pairsAmong(members, sources) - sharing(members, keys[:i], sources)
			}
			total.Add(count)
			return true
		})
	}
	return total.Load(), ctx.Err()
}

// countListed counts the model's pairs that may be linked. It lists each once.
func (m *Matcher) countListed() (count int64) {
	for _, pair := range m.rule.fitted.must().Pairs {
		if m.table.MayLink(pair.A, pair.B) {
			count++
		}
	}
	return count
}

// countByMarking counts each record's distinct later neighbours. It leaves out the
// records that are in every block.
func (m *Matcher) countByMarking(ctx context.Context, keys []*blocking.Keys) (int64, error) {
	n, everywhere := int32(m.table.Len()), anyEverywhere(keys)
	lanes := max(1, n/int32(parallel.Share(int(n)))+1)
	var total atomic.Int64
	parallel.Each(int(lanes), func(lane int) {
		var count int64
		marks := make([]int32, n)
		for a := int32(lane); a < n && ctx.Err() == nil; a += lanes {
			if everywhere && inEveryBlock(keys, a) {
				continue
			}
			first := m.sources.after(a)
			for i, k := range keys {
				for _, block := range k.Of(a) {
					members := m.blockers[i].records().block(block)
					for j := len(members) - 1; j >= 0 && members[j] >= first; j-- {
						if b := members[j]; marks[b] != a+1 && k.Near(a, b) && (!everywhere || !inEveryBlock(keys, b)) {
							marks[b] = a + 1
							count++
						}
					}
				}
			}
		}
		total.Add(count)
	})
	return total.Load(), ctx.Err()
}
