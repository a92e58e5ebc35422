package adaptive

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/parallel"
	"github.com/erlab-go/erlab/internal/sys/prefetch"
)

const (
	// A search reads about effort entries of the index, and then ranks a shortlist of
	// the best by their whole cosine.
	effort, shortlist = 6000, 100
	// A node's nearest few are always candidates. The others must reach a least
	// similarity, and a share of the nearest one's.
	nearestFew, leastSimilarity, leastShare = 4, 0.15, 0.3
	// In a table too small to fill a shortlist, its last is taken to be this similar.
	byChance = 0.03
)

// An index lists the nodes that hold each token, in order.
type index struct {
	*corpus
	vectors *vectors
	// postings has a row for each token, whose entries are nodes.
	postings *vectors
	// costs holds how many nodes have each token.
	costs []int32
}

// newIndex lists a token that is too common to read whole only for the nodes that
// have next to nothing rarer.
func newIndex(c *corpus, v *vectors) *index {
	x := &index{corpus: c, vectors: v, costs: v.frequencies(), postings: &vectors{starts: make([]int, v.width+1)}}
	var keys []uint64
	each := func(visit func(node int32, e entry)) {
		for node := range int32(c.len()) {
			row, listed := v.row(node), 0
			for _, e := range row {
				if int(x.costs[e.token]) <= effort {
					visit(node, e)
					listed++
				}
			}
			if listed < min(len(row), leastListed) {
				keys = x.byUse(keys, row, math.MaxInt32)
				for _, key := range keys[:min(len(keys), leastListed)] {
					if e := row[uint32(key)]; int(x.costs[e.token]) > effort {
						visit(node, e)
					}
				}
			}
		}
	}
	starts := x.postings.starts
	each(func(_ int32, e entry) { starts[e.token+1]++ })
	for token := range v.width {
		starts[token+1] += starts[token]
	}
	x.postings.entries = make([]entry, starts[v.width])
	next := slices.Clone(starts)
	each(func(node int32, e entry) {
		x.postings.entries[next[e.token]] = entry{node, e.weight}
		next[e.token]++
	})
	return x
}

const leastListed = 4

// byUse orders the places of a row's tokens that cost no more than most, by what a
// token can add to a cosine for each entry read. A place is the low half of a key.
func (x *index) byUse(keys []uint64, row []entry, most int) []uint64 {
	keys = keys[:0]
	for i, e := range row {
		if cost := x.costs[e.token]; int(cost) <= most {
			keys = append(keys, uint64(math.Float32bits(float32(cost)/square(e.weight)))<<32|uint64(i))
		}
	}
	slices.Sort(keys)
	return keys
}

// A search sums over a tile of nodes at a time, so that the sums stay in the processor's cache.
const tile = 1 << 17

// A search finds neighbours for one goroutine.
type search struct {
	*index
	// sums and query are all zeros between searches.
	sums  *[tile]float32
	query []float32
	reads []read
	// touched lists the nodes that were met, and bands that of each one's sum.
	touched []int32
	bands   []uint16
	keys    []uint64
	found   []entry
	rows    [][]entry
}

// A read is some entries of the index, and the weight of their token in the query.
type read struct {
	list   []entry
	weight float32
}

// around returns the nodes most like one that it may be linked to, best first.
func (s *search) around(node int32) []entry {
	skipFirst, skipEnd := node, node+1
	if source := s.sources[node]; !s.table.LinksWithin(source) {
		first, _ := slices.BinarySearch(s.sources, source)
		end, _ := slices.BinarySearch(s.sources, source+1)
		skipFirst, skipEnd = int32(first), int32(end)
	}
	row := s.vectors.row(node)
	if s.keys = s.byUse(s.keys, row, effort); len(s.keys) < leastListed {
		s.keys = s.byUse(s.keys, row, math.MaxInt32)
	}
	s.reads = s.reads[:0]
	left := effort
	for _, key := range s.keys {
		e := row[uint32(key)]
		list := s.postings.row(e.token)
		if len(list) <= effort {
			prefetch.Slice(list)
		}
		first := sort.Search(len(list), func(i int) bool { return list[i].token >= skipFirst })
		end := first + sort.Search(min(len(list)-first, int(skipEnd-skipFirst)), func(i int) bool { return list[first+i].token >= skipEnd })
		before, after := list[max(0, first-effort):first], list[end:min(len(list), end+effort)]
		s.reads = append(s.reads, read{before, e.weight}, read{after, e.weight})
		if left -= len(before) + len(after); left <= 0 {
			break
		}
	}
	s.sum(effort - left)
	return s.rank(row)
}

// sum fills touched and bands from the reads, which have so many entries.
func (s *search) sum(entries int) {
	touched, bands := slices.Grow(s.touched[:0], entries)[:entries], slices.Grow(s.bands[:0], entries)[:entries]
	n := 0
	for end := tile; end < s.len()+tile; end += tile {
		first := n
		for i := range s.reads {
			n += s.reads[i].addBelow(end, s.sums, touched[n:])
		}
		for i, other := range touched[first:n] {
			sum := &s.sums[uint32(other)%tile]
			bands[first+i], *sum = band(*sum), 0
		}
	}
	s.touched, s.bands = touched[:n], bands[:n]
}

// addBelow uses up the entries of the nodes below end, and lists those that are new to the sums.
func (r *read) addBelow(end int, sums *[tile]float32, touched []int32) (n int) {
	list, weight, i := r.list, r.weight, 0
	for ; i < len(list) && int(list[i].token) < end; i++ {
		sum := &sums[uint32(list[i].token)%tile]
		// Without a branch, which would be taken at random: n grows if the sum is 0.
		touched[n] = list[i].token
		n += int((math.Float32bits(*sum) - 1) >> 31)
		*sum += weight * list[i].weight
	}
	r.list = list[i:]
	return n
}

// band sorts the sums from 2^-15 to 2 into 512 bands, each 2 % wide.
func band(sum float32) uint16 {
	return uint16(min(511, max(math.Float32bits(sum)>>18, 112<<5)-112<<5))
}

// rank takes the shortlist from the highest bands of the sums.
func (s *search) rank(row []entry) []entry {
	var counts [512]int32
	for _, own := range s.bands {
		counts[own]++
	}
	last, room := uint16(511), int32(shortlist)
	for ; last > 0 && counts[last] < room; last-- {
		room -= counts[last]
	}
	s.found = s.found[:0]
	for i, own := range s.bands {
		if own >= last && (own > last || room > 0) {
			if s.found = append(s.found, entry{token: s.touched[i]}); own == last {
				room--
			}
		}
	}
	s.keys = s.keys[:0]
	query := s.query
	for _, e := range row {
		query[e.token] = e.weight
	}
	s.rows = s.rows[:0]
	for _, other := range s.found {
		s.rows = append(s.rows, s.vectors.row(other.token))
	}
	for _, first := range s.rows[:min(ahead, len(s.rows))] {
		prefetch.Slice(first)
	}
	for i, other := range s.found {
		if i+ahead < len(s.rows) {
			prefetch.Slice(s.rows[i+ahead])
		}
		s.keys = append(s.keys, uint64(^math.Float32bits(dot(query, s.rows[i])))<<32|uint64(other.token))
	}
	for _, e := range row {
		query[e.token] = 0
	}
	slices.Sort(s.keys)
	for i, key := range s.keys {
		s.found[i] = entry{int32(uint32(key)), math.Float32frombits(^uint32(key >> 32))}
	}
	return s.found
}

// dot keeps four sums, since one would wait for each addition in turn.
func dot(dense []float32, row []entry) float32 {
	var a, b, c, d float32
	for ; len(row) >= 4; row = row[4:] {
		a += dense[row[0].token] * row[0].weight
		b += dense[row[1].token] * row[1].weight
		c += dense[row[2].token] * row[2].weight
		d += dense[row[3].token] * row[3].weight
	}
	for _, e := range row {
		a += dense[e.token] * e.weight
	}
	return a + b + (c + d)
}

// Beyond its nearest 16, a node takes ever fewer of its neighbours. That is enough
// to join the parts of an entity with hundreds of records.
var dirtyRanks = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 23, 28, 34, 42, 52, 65, 80, 99}

// ranksOf returns the ranks of the neighbours that are the candidates of a source's nodes.
func (c *corpus) ranksOf(source int32) []int {
	for other := range int32(len(c.table.Sources)) {
		if !c.table.IsDuplicateFree(other) && (other != source || c.table.LinksWithin(source)) {
			return dirtyRanks
		}
	}
	ranks := make([]int, min(20, 4+2*len(c.table.Sources)))
	for i := range ranks {
		ranks[i] = i
	}
	return ranks
}

// alikeTogether orders the nodes so that a search finds in the processor's cache much of what
// the one before it read: by their weightiest word that could fill a shortlist, and then by the next.
func (c *corpus) alikeTogether() []int32 {
	keys, order := make([]uint64, c.len()), make([]int32, c.len())
	for node := range order {
		var first, second entry
		for _, e := range c.words.row(int32(node)) {
			if c.frequencies[e.token] < shortlist {
				continue
			}
			if e.weight *= square(c.rarities[e.token]) * float32(c.lengths[e.token]); e.weight > first.weight {
				first, second = e, first
			} else if e.weight > second.weight {
				second = e
			}
		}
		keys[node], order[node] = uint64(first.token)<<32|uint64(second.token), int32(node)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
	return order
}

// neighbours returns the candidates, with repeats, and each node's similarity to the
// last of its nearest few, and of its shortlist.
func (x *index) neighbours(ctx context.Context) (pairs []records.Pair, near, far []float32) {
	near, far = make([]float32, x.len()), make([]float32, x.len())
	ranks := make([][]int, len(x.table.Sources))
	for source := range ranks {
		ranks[source] = x.ranksOf(int32(source))
	}
	searches := sync.Pool{New: func() any {
		return &search{index: x, sums: new([tile]float32), query: make([]float32, x.vectors.width)}
	}}
	order := x.alikeTogether()
	parts := parallel.Map(x.len(), 512, func(first, end int32) (pairs []records.Pair) {
		s := searches.Get().(*search)
		defer searches.Put(s)
		for _, node := range order[first:end] {
			if ctx.Err() != nil {
				break
			}
			found := s.around(node)
			if len(found) > nearestFew-1 {
				near[node] = found[nearestFew-1].weight
			}
			if len(found) > shortlist-1 {
				far[node] = found[shortlist-1].weight
			} else if x.len() <= shortlist {
				far[node] = byChance
			}
			for _, rank := range ranks[x.sources[node]] {
				if rank >= len(found) || rank >= nearestFew && found[rank].weight < max(leastSimilarity, leastShare*found[0].weight) {
					break
				}
				pairs = append(pairs, ordered(node, found[rank].token))
			}
		}
		return pairs
	})
	return slices.Concat(parts...), near, far
}

func ordered(a, b int32) records.Pair { return records.Pair{A: min(a, b), B: max(a, b)} }
