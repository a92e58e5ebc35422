package linking

import (
	"github.com/erlab-go/erlab/algorithms/internal/parallel"
	"github.com/erlab-go/erlab/datasets/records"
)

// Links are sorted in two steps: dealt into buckets by the high bits of their
// similarity, and then bucket by bucket on all cores.
const (
	lowBits = 9
	buckets = int(records.One>>lowBits) + 1
)

func bucketOf(sim records.Similarity) int { return int(records.One-sim) >> lowBits }

// A pile collects the links of jobs.
type pile struct {
	gated   bool
	count   int64
	sizes   [buckets]int
	outputs []*Output
}

func (p *pile) add(out *Output) error {
	for _, link := range out.links {
		p.sizes[bucketOf(link.Sim)]++
	}
	p.count += int64(len(out.links))
	p.outputs = append(p.outputs, out)
	return nil
}

// sorted returns the links, which are between n records, in link order.
func (p *pile) sorted(n int) (*LinkSet, error) {
	set := &LinkSet{}
	if p.count == 0 {
		return set, nil
	}
	set.Links = make([]records.Link, p.count)
	if p.gated {
		set.Gates = make([]records.Similarity, p.count)
	}
	var next [buckets]int
	for b := 1; b < buckets; b++ {
		next[b] = next[b-1] + p.sizes[b-1]
	}
	for i, out := range p.outputs {
		set.deal(out, &next)
		p.outputs[i] = nil
	}
	parallel.Each(buckets, func(b int) { set.sortBucket(next[b]-p.sizes[b], next[b], n) })
	return set, nil
}

// deal puts each link at the next free place of its bucket.
func (s *LinkSet) deal(out *Output, next *[buckets]int) {
	for i, link := range out.links {
		place := &next[bucketOf(link.Sim)]
		s.Links[*place] = link
		if s.Gates != nil {
			s.Gates[*place] = out.gates[i]
		}
		*place++
	}
}
