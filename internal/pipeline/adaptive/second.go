package adaptive

import (
	"slices"
	"sync"

	"github.com/erlab-go/erlab/internal/sys/parallel"
	"github.com/erlab-go/erlab/internal/sys/prefetch"
)

// secondRound puts the features that are learned from this table, given a first
// probability of each pair: above all, which words a record's matches repeat.
func (e *evidence) secondRound(put sink, p []float32) {
	likely := mapPairs(len(p), func(i int) float32 { return p[i] * flag(p[i] > 0.15) })
	put.values("telling", e.telling(p, likely))

	rivals, sums := e.rivals(p), e.sums(p)
	put.ends("rival", func(i int) (a, b float32) { return rivals[2*i], rivals[2*i+1] })
	put.ends("best", func(i int) (a, b float32) { return max(p[i], rivals[2*i]), max(p[i], rivals[2*i+1]) })
	put.ends("others", func(i int) (a, b float32) {
		return log(1 + max(0, sums[e.pairs[i].A]-p[i])), log(1 + max(0, sums[e.pairs[i].B]-p[i]))
	})
	var paired float64
	for _, sum := range e.sums(likely) {
		paired += float64(min(1, sum)) / float64(e.len())
	}
	put("paired", func(int) float32 { return float32(paired) })
}

// telling returns the pairs' cosine on the words that matches repeat and near misses do not.
func (e *evidence) telling(p, likely []float32) []float32 {
	reliable, bests := e.reliabilities(likely), e.bests(e.similarity)
	repeats, chances := e.recurrence(mapPairs(len(p), func(i int) float32 {
		return flag(p[i] < 0.5) * (1 - p[i]) * square(e.similarity[i]/(max(bests[e.pairs[i].A], bests[e.pairs[i].B])+tiny))
	}))
	return e.byWord(func(w int) float32 {
		return flag(e.frequencies[w] > 1) * square(reliable[w]) * max(0, 1-(repeats[w]+0.2)/(chances[w]+2)) * e.rarities[w]
	}).cosines()
}

// reliabilities returns the chance that a record's match repeats each of its words.
// A word that was seldom seen goes by its class.
func (e *evidence) reliabilities(weights []float32) []float32 {
	repeats, chances := e.recurrence(weights)
	classes := make([]struct{ repeats, chances float64 }, e.classCount)
	for w, class := range e.classes {
		classes[class].repeats += float64(repeats[w])
		classes[class].chances += float64(chances[w])
	}
	return mapPairs(len(repeats), func(w int) float32 {
		class := classes[e.classes[w]]
		return (repeats[w] + 6*float32((class.repeats+1)/(class.chances+2))) / (chances[w] + 6)
	})
}

// recurrence counts, for each word, how often the partner of a node with that word
// has it too, and how often it could have. Partners count by the weights of their
// pairs, and those of one node for at most 1 together.
func (e *evidence) recurrence(weights []float32) (repeats, chances []float32) {
	sums, words := e.sums(weights), e.words
	byEntry := make([]float32, len(words.entries))
	// A sum is read only after it has been cleared, so the others may hold anything.
	scratch := sync.Pool{New: func() any { return new(make([]float32, words.width)) }}
	parallel.Ranges(e.len(), func(first, end int32) {
		pooled := scratch.Get().(*[]float32)
		defer scratch.Put(pooled)
		seen := *pooled
		var partners []entry
		for node := first; node < end; node++ {
			for _, word := range words.row(node) {
				seen[word.token] = 0
			}
			// Short loops wait for many partners at once, where one would wait for each.
			partners = partners[:0]
			for _, at := range e.at(node) {
				partners = append(partners, entry{at, weights[at/2]})
			}
			partners = slices.DeleteFunc(partners, func(p entry) bool { return p.weight <= 0 })
			for i, p := range partners {
				partners[i].token = e.other(p.token)
				prefetch.Slice(words.row(partners[i].token))
			}
			for _, p := range partners {
				for _, word := range words.row(p.token) {
					seen[word.token] += p.weight
				}
			}
			for i, word := range words.row(node) {
				byEntry[words.starts[node]+i] = seen[word.token] / max(1, sums[node])
			}
		}
	})
	repeats, chances = make([]float32, words.width), make([]float32, words.width)
	for node := range int32(e.len()) {
		for i, word := range words.row(node) {
			repeats[word.token] += byEntry[words.starts[node]+i]
			chances[word.token] += min(1, sums[node])
		}
	}
	return repeats, chances
}
