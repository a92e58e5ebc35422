package adaptive

import (
	"math"
	"sync"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/parallel"
	"github.com/erlab-go/erlab/internal/sys/prefetch"
)

// An entry is a token of a sparse vector, with a weight above 0.
type entry struct {
	token  int32
	weight float32
}

// vectors are sparse vectors over the tokens below width. One holds a token once.
type vectors struct {
	starts  []int
	entries []entry
	width   int
}

func newVectors() *vectors { return &vectors{starts: []int{0}} }

func (v *vectors) len() int { return len(v.starts) - 1 }

func (v *vectors) row(i int32) []entry { return v.entries[v.starts[i]:v.starts[i+1]] }

// ahead is how many rows before its turn a row that lies anywhere is asked for.
const ahead = 16

// expect asks for a row that is read soon, and for the start of one that is read later.
func (v *vectors) expect(soon, later int32) {
	prefetch.Slice(v.starts[later : later+2])
	prefetch.Slice(v.row(soon))
}

// expectAll asks for some rows.
func (v *vectors) expectAll(rows []int32) {
	for _, i := range rows {
		prefetch.Slice(v.starts[i : i+2])
	}
	for _, i := range rows {
		prefetch.Slice(v.row(i))
	}
}

// comingB returns the B of the pairs that are once and twice [ahead] of pair i.
func comingB(pairs []records.Pair, i int) (soon, later int32) {
	return pairs[min(i+ahead, len(pairs)-1)].B, pairs[min(i+2*ahead, len(pairs)-1)].B
}

func (v *vectors) add(row []entry) {
	v.entries = append(v.entries, row...)
	v.starts = append(v.starts, len(v.entries))
}

// frequencies counts the vectors that hold each token.
func (v *vectors) frequencies() []int32 {
	counts := make([]int32, v.width)
	for _, e := range v.entries {
		counts[e.token]++
	}
	return counts
}

// rarity is the inverse frequency of a token among n vectors. One that is unique
// weighs no more than one that two share, since it is often a typing error.
func rarity(frequency int32, n int) float32 {
	return log(float32(n+1)/float32(max(frequency, 2)) + 0.01)
}

// A bag gathers one vector.
type bag struct {
	entries []entry
	// places holds each token's place in entries plus one, or 0.
	places []int32
}

// at returns the weight of a token, which is added with 0 if it is new.
func (b *bag) at(token int32) *float32 {
	for int(token) >= len(b.places) {
		b.places = append(b.places, 0)
	}
	if b.places[token] == 0 {
		b.entries = append(b.entries, entry{token, 0})
		b.places[token] = int32(len(b.entries))
	}
	return &b.entries[b.places[token]-1].weight
}

// raise lifts a token's weight to at least that.
func (b *bag) raise(token int32, weight float32) {
	own := b.at(token)
	*own = max(*own, weight)
}

// take empties the bag. What it returns is good until the bag is used again.
func (b *bag) take() []entry {
	taken := b.entries
	for _, e := range taken {
		b.places[e.token] = 0
	}
	b.entries = taken[:0]
	return taken
}

// An overlap is what two vectors share: their product, and the squared length of
// each on the shared tokens.
type overlap struct{ product, ofA, ofB float32 }

// overlaps are those of some pairs, and the squared length of each vector.
type overlaps struct {
	pairs   []records.Pair
	shared  []overlap
	squares []float32
}

// overlaps compares the vectors of the pairs, with each token's weight times its
// scale. It is fastest when pairs with one A follow each other.
func (v *vectors) overlaps(pairs []records.Pair, scale []float32) overlaps {
	o := overlaps{pairs, make([]overlap, len(pairs)), make([]float32, v.len())}
	parallel.Ranges(v.len(), func(first, end int32) {
		for i := first; i < end; i++ {
			for _, e := range v.row(i) {
				o.squares[i] += square(e.weight * scale[e.token])
			}
		}
	})
	// A cell holds A's scaled weight and the token's scale, or two zeros, so that
	// the inner loop has one look-up and no branch.
	type cell struct{ weight, scale float32 }
	scratch := sync.Pool{New: func() any { return new(make([]cell, v.width)) }}
	parallel.Ranges(len(pairs), func(first, end int32) {
		pooled := scratch.Get().(*[]cell)
		defer scratch.Put(pooled)
		cells := *pooled
		for i := first; i < end; {
			a := pairs[i].A
			for _, e := range v.row(a) {
				cells[e.token] = cell{e.weight * scale[e.token], scale[e.token]}
			}
			for ; i < end && pairs[i].A == a; i++ {
				v.expect(comingB(pairs, int(i)))
				var product, ofA, ofB float32
				for _, e := range v.row(pairs[i].B) {
					c := cells[e.token]
					weight := e.weight * c.scale
					product += c.weight * weight
					ofA += c.weight * c.weight
					ofB += weight * weight
				}
				o.shared[i] = overlap{product, ofA, ofB}
			}
			for _, e := range v.row(a) {
				cells[e.token] = cell{}
			}
		}
	})
	return o
}

// cosines returns the product of each pair's vectors, which have length 1. It also returns, for each
// end, the share of its tokens below some that the other has. Those must come first in a row.
func (v *vectors) cosines(pairs []records.Pair, below int32) (products, found []float32) {
	products, found = make([]float32, len(pairs)), make([]float32, 2*len(pairs))
	scratch := sync.Pool{New: func() any { return new(make([]float32, v.width)) }}
	parallel.Ranges(len(pairs), func(first, end int32) {
		pooled := scratch.Get().(*[]float32)
		defer scratch.Put(pooled)
		weights := *pooled
		for i := int(first); i < int(end); {
			a, squaresA := pairs[i].A, float32(0)
			for _, e := range v.row(a) {
				if weights[e.token] = e.weight; e.token < below {
					squaresA += square(e.weight)
				}
			}
			for ; i < int(end) && pairs[i].A == a; i++ {
				v.expect(comingB(pairs, i))
				var shared overlap
				var squaresB float32
				row := v.row(pairs[i].B)
				for ; len(row) > 0 && row[0].token < below; row = row[1:] {
					own, other := row[0].weight, weights[row[0].token]
					shared.product += other * own
					shared.ofA += other * other
					shared.ofB += own * own * flag(other > 0)
					squaresB += own * own
				}
				for _, e := range row {
					shared.product += weights[e.token] * e.weight
				}
				products[i], found[2*i], found[2*i+1] = shared.product, shared.ofA/(squaresA+tiny), shared.ofB/(squaresB+tiny)
			}
			for _, e := range v.row(a) {
				weights[e.token] = 0
			}
		}
	})
	return products, found
}

const tiny = 1e-12

func (o overlaps) cosines() []float32 {
	return mapPairs(len(o.pairs), func(i int) float32 {
		return o.shared[i].product / sqrt(o.squares[o.pairs[i].A]*o.squares[o.pairs[i].B]+tiny)
	})
}

// contained returns the share of each vector of a pair that the other holds.
func (o overlaps) contained(i int) (a, b float32) {
	return o.shared[i].ofA / (o.squares[o.pairs[i].A] + tiny), o.shared[i].ofB / (o.squares[o.pairs[i].B] + tiny)
}

// absent returns the squared length of each vector on the tokens that the other lacks.
func (o overlaps) absent(i int) (a, b float32) {
	return max(0, o.squares[o.pairs[i].A]-o.shared[i].ofA), max(0, o.squares[o.pairs[i].B]-o.shared[i].ofB)
}

// both is 1 if neither vector of a pair is empty, and else 0.
func (o overlaps) both(i int) float32 {
	return flag(o.squares[o.pairs[i].A] > 0 && o.squares[o.pairs[i].B] > 0)
}

// mapPairs returns the value of each number below n, worked out on all cores.
func mapPairs(n int, value func(i int) float32) []float32 {
	values := make([]float32, n)
	parallel.Ranges(n, func(first, end int32) {
		for i := int(first); i < int(end); i++ {
			values[i] = value(i)
		}
	})
	return values
}

// flag goes by an integer, which the compiler picks without a branch.
func flag(is bool) float32 {
	var one uint32
	if is {
		one = math.Float32bits(1)
	}
	return math.Float32frombits(one)
}

func square(x float32) float32 { return x * x }
func sqrt(x float32) float32   { return float32(math.Sqrt(float64(x))) }
func abs(x float32) float32    { return float32(math.Abs(float64(x))) }
func log(x float32) float32    { return float32(math.Log(float64(x))) }

// squash is an S-curve from -1 to 1 with slope 1 at 0.
func squash(x float32) float32 { return x / sqrt(1+x*x) }

func sigmoid(z float32) float32 { return float32(1 / (1 + math.Exp(float64(-z)))) }

func logit(p float32) float32 {
	p = min(max(p, 1e-6), 1-1e-6)
	return log(p / (1 - p))
}
