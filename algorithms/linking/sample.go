package linking

import (
	"context"
	"math"
	"math/rand/v2"
)

// How many pieces of tiles are compared to tell the number of links: for a user,
// and just to size jobs.
const fineSample, roughSample = 1024, 64

// sampleLinks estimates the batch's links and surcharge. It draws tiles in proportion to their
// cost, at even steps, and of each a small piece in proportion to its pairs; a
// piece's links count by the inverse of its chance. The draw is seeded, so the
// result depends on the data alone.
func (b *batch) sampleLinks(ctx context.Context, samples int) error {
	var jobs []*Job
	var weights []float64
	random := rand.New(rand.NewPCG(1, 1))
	size := min(8192, max(2048, b.pairs/500/fineSample))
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
	outputs, err := onAllCores(ctx, jobs)
	if err != nil {
		return err
	}
	var sum, squares, work float64
	for i, out := range outputs {
		links := float64(weights[i] * float64(len(out.links)))
		sum, squares = sum+links, squares+float64(links*links)
		work += float64(weights[i] * float64(out.work+linkCost*int64(len(out.links))))
	}
	b.links, b.spread = min(sum, float64(b.pairs)), math.Sqrt(squares)
	// Whole nanoseconds hide the odd pair that a bound decides otherwise on another
	// processor.
	b.surcharge = math.Round(work / float64(b.pairs))
	return nil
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
