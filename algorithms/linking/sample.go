package linking

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/erlab-go/erlab/algorithms/internal/parallel"
)

// How many pieces of tiles are compared to tell the number of links: for a user,
// and just to size jobs.
const fineSample, roughSample = 1024, 64

// sampleLinks estimates the batch's links. It draws tiles in proportion to their
// cost, at even steps, and of each a small piece in proportion to its pairs; a
// piece's links count by the inverse of its chance. The draw is seeded, so the
// result depends on the data alone.
func (b *batch) sampleLinks(ctx context.Context, samples int) error {
	var jobs []*Job
	var weights []float64
	random := rand.New(rand.NewPCG(1, 1))
	size := min(8192, max(256, b.pairs/500/fineSample))
	step, drawn := b.cost/float64(samples), 0.0
	next := float64(step * random.Float64())
	for i, t := range b.tasks {
		unlimited := *t
		unlimited.Limit = 0
		for j, tl := range t.tiles {
			pairs := b.pairsByTile[i][j]
			cost := t.cost(tl, pairs)
			for drawn += cost; next < drawn; next += step {
				piece, piecePairs := t.pieceAt(tl, random.Int64N(pairs), size)
				jobs = append(jobs, &Job{task: &unlimited, tiles: []tile{piece}, pairs: piecePairs})
				weights = append(weights, step/cost*float64(pairs)/float64(piecePairs))
			}
		}
	}
	counts, errs := make([]int, len(jobs)), make([]error, len(jobs))
	parallel.Each(len(jobs), func(i int) {
		var out *Output
		if out, errs[i] = jobs[i].Run(ctx); out != nil {
			counts[i] = len(out.links)
		}
	})
	var sum, squares float64
	for i, count := range counts {
		links := float64(weights[i] * float64(count))
		sum, squares = sum+links, squares+float64(links*links)
	}
	b.links, b.spread = min(sum, float64(b.pairs)), math.Sqrt(squares)
	return cmp.Or(errs...)
}

// pieceAt cuts a tile down to about size pairs, around the pair of that index.
func (t *task) pieceAt(tl tile, index, size int64) (tile, int64) {
	pairs := t.pairs(tl)
	for pairs > size && tl.Left.len() > 1 {
		for _, tl = range t.cut(tl) {
			if pairs = t.pairs(tl); index < pairs {
				break
			}
			index -= pairs
		}
	}
	return tl, pairs
}
