package adaptive

import (
	"context"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/unionfind"
)

// A sink takes a feature: its name, and its value for any candidate. No feature is
// stored unless a sink does so, which is what lets a million records fit in memory.
type sink func(name string, value func(pair int) float32)

func (put sink) values(name string, values []float32) {
	put(name, func(i int) float32 { return values[i] })
}

// ends puts a feature that has a value at each end, as the lower and the higher one.
func (put sink) ends(name string, values func(pair int) (a, b float32)) {
	put(name+".low", func(i int) float32 { a, b := values(i); return min(a, b) })
	put(name+".high", func(i int) float32 { a, b := values(i); return max(a, b) })
}

// evidence is all that is known of a table before any coefficient or label.
type evidence struct {
	*corpus
	*graph
	columnModel *agreement
	// similarity is the cosine that the search goes by, and gramsFound the share of each
	// end's trigrams that the other has.
	similarity, gramsFound []float32
	// near and far are each node's similarity to a near neighbour and to a far one.
	near, far []float32
	// columnOdds are the log odds of the column model after EM, and closure says how
	// nearly its matches form cliques, as they do where its assumptions hold.
	columnOdds []float32
	closure    float32
}

// gather finds the candidates, adds those pairs of records to them, and compares them.
func gather(ctx context.Context, table *records.Table, also []records.Pair) (*evidence, error) {
	c, vocabulary := newCorpus(table)
	v, grams := c.searchVectors(vocabulary)
	e := &evidence{corpus: c}
	var pairs []records.Pair
	if pairs, e.near, e.far = newIndex(c, v).neighbours(ctx); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for _, p := range also {
		if a, b := c.nodes[p.A], c.nodes[p.B]; c.mayLink(a, b) {
			pairs = append(pairs, ordered(a, b))
		}
	}
	e.graph = newGraph(c, pairs)
	e.similarity, e.gramsFound = v.cosines(e.pairs, int32(grams))
	e.columnModel = newAgreement(c, e.pairs)
	e.fitColumns()
	return e, ctx.Err()
}

// With fewer columns than this, any mixture fits them, and the column model proves nothing.
const leastColumns = 3

func (e *evidence) boundedColumnOdds(pair int) float32 { return min(15, max(-15, e.columnOdds[pair])) }

// fitColumns starts EM from the pairs that stand out as each other's best.
func (e *evidence) fitColumns() {
	rivals := e.rivals(e.similarity)
	p := mapPairs(len(e.pairs), func(i int) float32 {
		s := e.similarity[i]
		lead := 1 - max(e.near[e.pairs[i].A], e.near[e.pairs[i].B])/(s+tiny)
		return flag(s >= max(rivals[2*i], rivals[2*i+1])) * min(1, max(0, 3*lead))
	})
	for range 8 {
		e.columnOdds = e.columnModel.weigh(p)
		p = probabilities(e.columnOdds, 0)
	}
	if len(e.columns) < leastColumns {
		return
	}
	sets := unionfind.New(e.len())
	var links, implied float64
	for i, pair := range e.pairs {
		if p[i] > 0.5 {
			links++
			if a, b := sets.Roots(pair.A, pair.B); a != b {
				implied += float64(sets.Size(a)) * float64(sets.Size(b))
				sets.Attach(a, b)
			}
		}
	}
	e.closure = float32(links / (implied + 2))
}

// byWord compares the pairs' words, each with the weight that scale gives it.
func (e *evidence) byWord(scale func(word int) float32) overlaps {
	return e.words.overlaps(e.pairs, mapPairs(e.words.width, scale))
}

// firstRound puts the features that need no idea of which pairs match. Each means
// the same on any table: none names a column.
func (e *evidence) firstRound(put sink) {
	s := e.similarity
	put.values("text", s)
	put.ends("trigrams.found", func(i int) (a, b float32) { return e.gramsFound[2*i], e.gramsFound[2*i+1] })
	put.ends("crowd", func(i int) (a, b float32) {
		return e.far[e.pairs[i].A] / (s[i] + 0.05), e.far[e.pairs[i].B] / (s[i] + 0.05)
	})
	put.ends("text.margin", e.margins(s))
	put.values("letters", e.byWord(func(w int) float32 { return flag(e.shapes[w] == letters) * e.rarities[w] }).cosines())

	// Two short records can be alike and yet share too little to single out an entity.
	o, unit := e.information()
	put("shared", func(i int) float32 { return log(0.1 + o.shared[i].product/unit) })

	e.codes(put)
	bests := e.bests(s)
	put.values("neighbours", e.neighbourhoods(mapPairs(len(s), func(i int) float32 {
		return (square(square(s[i]/(bests[e.pairs[i].A]+tiny))) + square(square(s[i]/(bests[e.pairs[i].B]+tiny)))) / 2
	}), 0.02).cosines())
	put("columns", func(i int) float32 { return squash(e.columnOdds[i]/6) * square(square(e.closure)) })
}

// information compares the pairs' words by their rarity. It also returns the rarity that
// singles out one node.
func (e *evidence) information() (o overlaps, unit float32) {
	return e.byWord(func(w int) float32 { return sqrt(e.rarities[w]) }), log(float32(e.len() + 1))
}

// margins returns how far a score leads the best other in its contest at each end, from -1 to 1.
func (e *evidence) margins(scores []float32) func(int) (a, b float32) {
	rivals := e.rivals(scores)
	return func(i int) (a, b float32) {
		s, a, b := scores[i], rivals[2*i], rivals[2*i+1]
		return (s - a) / (max(s, a) + 0.05), (s - b) / (max(s, b) + 0.05)
	}
}

// codes puts how the pairs agree on words such as part numbers, postcodes and phones.
func (e *evidence) codes(put sink) {
	o := e.byWord(func(w int) float32 {
		return flag(e.shapes[w] == mixed && e.lengths[w] > 2 || e.shapes[w] == digits && e.lengths[w] > 4) * e.rarities[w] * sqrt(e.rarities[w])
	})
	cosines := o.cosines()
	rivals := e.rivals(cosines)
	put("codes.both", o.both)
	put("codes.conflict", func(i int) float32 { a, b := o.contained(i); return o.both(i) * (1 - max(a, b)) })
	put("codes.elsewhere", func(i int) float32 { return (max(0, rivals[2*i]-cosines[i]) + max(0, rivals[2*i+1]-cosines[i])) / 2 })
}

// A featureTable holds features by name, each with a value for some pairs.
type featureTable struct {
	names   []string
	columns [][]float32
}

// sink keeps the values of the pairs, or of all n if those are nil.
func (t *featureTable) sink(pairs []int, n int) sink {
	return func(name string, value func(int) float32) {
		if pairs != nil {
			n = len(pairs)
			whole := value
			value = func(i int) float32 { return whole(pairs[i]) }
		}
		t.names, t.columns = append(t.names, name), append(t.columns, mapPairs(n, value))
	}
}

func (t *featureTable) replay(put sink) {
	for k, name := range t.names {
		put.values(name, t.columns[k])
	}
}
