package clustering

import (
	"context"

	"github.com/erlab-go/erlab/datasets/records"
)

// A group is some records and the similarity of every pair of them. Its
// methods number the members from 0.
type group struct {
	members []int32
	// sims holds the pairs (0,1), (0,2), ..., (1,2), ...
	sims []records.Similarity
}

func (g group) index(i, j int) int {
	i, j = min(i, j), max(i, j)
	return i*(2*len(g.members)-i-1)/2 + j - i - 1
}

func (g group) sim(i, j int) int64 { return int64(g.sims[g.index(i, j)]) }

// everyone returns the numbers of all the members.
func (g group) everyone() []int {
	all := make([]int, len(g.members))
	for i := range all {
		all[i] = i
	}
	return all
}

// sums returns, for each member of a part, its total similarity to the others in it.
func (g group) sums(part []int) []int64 {
	sums := make([]int64, len(part))
	for x, i := range part {
		for y, j := range part[:x] {
			sim := g.sim(i, j)
			sums[x] += sim
			sums[y] += sim
		}
	}
	return sums
}

// linksFrom returns the pairs that reach least, in link order.
func (g group) linksFrom(least records.Similarity) []records.Link {
	var links []records.Link
	for i := range g.members {
		for j := i + 1; j < len(g.members); j++ {
			if sim := g.sims[g.index(i, j)]; sim >= least {
				links = append(links, records.Link{A: int32(i), B: int32(j), Sim: sim})
			}
		}
	}
	records.SortLinks(links)
	return links
}

// A divider cuts groups of records into clusters. Both of its functions label
// the members of one group, as records.FromLabels reads labels.
type divider struct {
	// limit is the size of the largest group that dense gets.
	limit int
	dense func(group) []int32
	// sparse gets a larger group's links, in link order, between member numbers.
	sparse func(members []int32, links []records.Link) []int32
}

// One request for comparisons is bounded, so that memory does not follow the
// number of pairs in the whole table.
const (
	pairsPerRequest  = 1 << 24
	groupsPerRequest = 1 << 19
)

func (d divider) divideComponents(ctx context.Context, in Input) (Result, error) {
	return d.divide(ctx, in, records.FromLabels(components(in.Table.Len(), in.Links)))
}

// divide cuts each group of a partition, and counts as fallbacks those above the limit.
func (d divider) divide(ctx context.Context, in Input, groups records.Clustering) (Result, error) {
	labels := unplaced(in.Table.Len())
	var request, large [][]int32
	pairs := 0
	for c := range groups.Len() {
		switch members := groups.Cluster(c); {
		case len(members) > d.limit:
			large = append(large, members)
		case len(members) > 1:
			request = append(request, members)
			pairs += len(members) * (len(members) - 1) / 2
		}
		if pairs >= pairsPerRequest || len(request) == groupsPerRequest || c == groups.Len()-1 && pairs > 0 {
			if err := d.divideDense(ctx, in, request, labels); err != nil {
				return Result{}, err
			}
			request, pairs = nil, 0
		}
	}
	for i, links := range linksInside(in, large) {
		relabel(labels, large[i], d.sparse(large[i], links))
	}
	return Result{Clustering: records.FromLabels(labels), Fallbacks: len(large)}, ctx.Err()
}

func (d divider) divideDense(ctx context.Context, in Input, groups [][]int32, labels []int32) error {
	sims, err := in.Matcher.AllPairs(ctx, groups)
	if err != nil {
		return err
	}
	for i, members := range groups {
		if err := ctx.Err(); err != nil {
			return err
		}
		relabel(labels, members, d.dense(group{members, sims[i]}))
	}
	return nil
}

// relabel copies a group's own labels to the table's.
func relabel(labels, members, local []int32) {
	for i, label := range local {
		if label >= 0 {
			labels[members[i]] = members[label]
		}
	}
}

// linksInside returns each group's links, between member numbers.
func linksInside(in Input, groups [][]int32) [][]records.Link {
	if len(groups) == 0 {
		return nil
	}
	groupOf, number := unplaced(in.Table.Len()), make([]int32, in.Table.Len())
	for g, members := range groups {
		for i, r := range members {
			groupOf[r], number[r] = int32(g), int32(i)
		}
	}
	inside := make([][]records.Link, len(groups))
	for _, link := range in.Links {
		if g := groupOf[link.A]; g >= 0 && g == groupOf[link.B] {
			inside[g] = append(inside[g], records.Link{A: number[link.A], B: number[link.B], Sim: link.Sim})
		}
	}
	return inside
}

// sourcesOf returns the source of each member.
func sourcesOf(table *records.Table, members []int32) []int32 {
	sources := make([]int32, len(members))
	for i, r := range members {
		sources[i] = table.Source[r]
	}
	return sources
}
