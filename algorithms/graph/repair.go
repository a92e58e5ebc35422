package graph

import (
	"context"
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
	"github.com/erlab-go/erlab/internal/sys/unionfind"
)

// Components returns the connected components of n records.
func Components(n int, links []records.Link) records.Clustering {
	sets := unionfind.New(n)
	for _, link := range links {
		sets.Union(link.A, link.B)
	}
	return records.FromLabels(sets.Labels())
}

// Repair cuts links until every network of three or more records has an eQ
// above the limit and no duplicate-free source
// twice. It returns the pieces; the links to cut are those between them.
//
// The link with the least support goes first. Support is a link's strength
// times the Jaccard similarity of its two records' closed neighbourhoods, so a
// bridge between two groups has little, however strong it is. The links must be
// in link order and without repeats.
func (r *Rater) Repair(ctx context.Context, table *records.Table, links []records.Link, limit float64) (records.Clustering, error) {
	withinSource := func(l records.Link) bool {
		return table.Source[l.A] == table.Source[l.B] && table.IsDuplicateFree(table.Source[l.A])
	}
	if table.AnyDuplicateFree() && slices.ContainsFunc(links, withinSource) {
		links = slices.DeleteFunc(slices.Clone(links), withinSource)
	}
	var cover Cover
	cover.Reset(Components(table.Len(), links), table.Len())
	c := cutter{table: table, limit: records.Quantize(limit), allPairs: r.allPairs(), scale: r.Scale, labels: slices.Clone(cover.first)}
	for record, component := range c.labels {
		c.labels[record] = cover.Cluster(int(component))[0]
	}
	r.Each(&cover, links, 0, func(cluster int, rating *Rating) {
		if members := cover.Cluster(cluster); rating.Diameter > 1 && (!c.passes(rating.EQ) || c.repeatsSource(members)) {
			c.cut(ctx, members, r.linksOf(cluster))
		}
	})
	return records.FromLabels(c.labels), ctx.Err()
}

// A cutter labels the pieces of one component after another.
type cutter struct {
	table    *records.Table
	limit    records.Similarity
	allPairs int
	scale    Scale
	labels   []int32

	whole, part network
	tree        dendrogram
	piece       []int32
	links       []records.Link
	// repeatAt is, for each place in piece, where a run from there first repeats a duplicate-free source.
	repeatAt []int32
}

func (c *cutter) passes(eq float64) bool { return records.Quantize(eq) > c.limit }

// repeatsSource reports whether ascending records have a duplicate-free source twice.
func (c *cutter) repeatsSource(members []int32) bool {
	for i, r := range members[1:] {
		if source := c.table.Source[r]; source == c.table.Source[members[i]] && c.table.IsDuplicateFree(source) {
			return true
		}
	}
	return false
}

func (c *cutter) findRepeats() {
	c.repeatAt = reuse.Zeroed(c.repeatAt, len(c.piece))
	nearest, placeOf := int32(len(c.piece)), map[int32]int32{}
	for at, r := range slices.Backward(c.piece) {
		if source := c.table.Source[r]; c.table.IsDuplicateFree(source) {
			if later, ok := placeOf[source]; ok {
				nearest = min(nearest, later)
			}
			placeOf[source] = int32(at)
		}
		c.repeatAt[at] = nearest
	}
}

// cut walks down the tree of splits, and stops at each piece that passes.
func (c *cutter) cut(ctx context.Context, members []int32, links []records.Link) {
	c.whole.reset(len(members), links)
	c.tree.build(len(members), c.whole.bySupport(links))
	c.piece = reuse.Zeroed(c.piece, len(members))
	for v, record := range members {
		c.piece[c.tree.nodes[v].first] = record
	}
	c.findRepeats()
	for stack := []int32{int32(len(c.tree.nodes) - 1)}; len(stack) > 0 && ctx.Err() == nil; {
		node := c.tree.nodes[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		piece := c.piece[node.first : node.first+node.size]
		if !c.keeps(node, piece) {
			stack = append(stack, node.left, node.right)
			continue
		}
		for _, record := range piece {
			c.labels[record] = piece[0]
		}
		if node.size == 1 {
			c.labels[piece[0]] = -1
		}
	}
	// Two records that were cut off one after the other may keep their own link.
	for _, link := range links {
		if a, b := members[link.A], members[link.B]; c.labels[a] < 0 && c.labels[b] < 0 {
			c.labels[a], c.labels[b] = a, a
		}
	}
}

func (c *cutter) keeps(node node, piece []int32) bool {
	possible := pairs(len(piece))
	switch {
	case c.repeatAt[node.first] < node.first+node.size:
		return false
	case int64(node.links) == possible:
		return true
	}
	// The best eQ that so few links allow rules out most pieces unseen, which
	// keeps a large sparse network from costing the square of its size.
	bridges := 0.0
	if node.links-c.tree.nodes[node.left].links-c.tree.nodes[node.right].links == 1 {
		bridges = 1
	}
	if !c.passes(c.scale.eq(float64(len(piece)), bridges, 2, float64(node.links)/float64(possible))) {
		return false
	}
	c.links = c.links[:0]
	for a, v := range c.tree.leaves[node.first : node.first+node.size] {
		for _, arc := range c.whole.from(v) {
			if b := c.tree.nodes[arc.to].first - node.first; int32(a) < b && b < node.size {
				// eQ itself ignores strengths, and equal ones need no sorting.
				c.links = append(c.links, records.Link{A: int32(a), B: b})
			}
		}
	}
	rating := Rating{Records: len(piece)}
	c.part.rate(&rating, c.links, c.allPairs, c.scale)
	return c.passes(rating.EQ)
}
