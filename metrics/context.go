package metrics

import (
	"sync"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/metrics/internal/decoy"
)

// Evidence is what blocking and comparing produced for a list of trials.
type Evidence struct {
	// Links reach the lowest threshold of the study, and are in link order.
	Links []records.Link
	// Candidates is the number of pairs that blocking proposed.
	Candidates int64
	// IsCandidate and CountCandidates, which counts the candidates inside
	// disjoint groups, are both nil for given links. They must be safe for
	// concurrent use.
	IsCandidate     func(a, b int32) bool
	CountCandidates func(records.Clustering) int64
	// Given are all the given links, those below every threshold too. They
	// stand in for the candidates. If it is nil, Links do.
	Given []records.Link
	// Part is nil unless the table is a part of a larger one: see [Sums].
	Part *PartEvidence
}

// PartEvidence is what a part of a table cannot work out for itself.
type PartEvidence struct {
	// Judged is the part's share, however it was shared out, of the whole's candidates
	// among labelled records.
	Judged int64
	// HasLikely says that Likely holds the part's own of the whole's [LikelyPairs]. Otherwise
	// estimated_f1 goes by those of the part's links alone, which are a little different.
	HasLikely bool
	Likely    []LikelyPair
}

// A LikelyPair is two records, A and B, and in millionths the Expected number of true pairs that they stand for.
type LikelyPair = decoy.Pair

// LikelyPairs returns what estimated_f1 takes for the truth. Of the table it reads only the sources.
func LikelyPairs(table *records.Table, links []records.Link) []LikelyPair {
	return decoy.Pairs(table, links)
}

// A Context is what the trials on one list of links share.
type Context struct {
	blocking blockingFacts
	// likely is worked out when first needed, which for the baseline is never.
	likely func() []decoy.Pair
}

// Prepare does the work that is the same for every trial on these links.
func (s *Scorer) Prepare(evidence Evidence) *Context {
	context := &Context{likely: sync.OnceValue(func() []decoy.Pair { return decoy.Pairs(s.table, evidence.Links) })}
	if part := evidence.Part; part != nil && part.HasLikely {
		context.likely = func() []decoy.Pair { return part.Likely }
	}
	if s.entity != nil {
		context.blocking = s.judgeBlocking(evidence)
	}
	return context
}
