package adaptive

import (
	"math"
	"sync"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/parallel"
	"github.com/erlab-go/erlab/internal/sys/prefetch"
)

// A level says how well two nodes agree on a column: from 1, not at all, to equal.
type level = uint8

const (
	missing level = 0
	equal   level = 7
	levels        = 8
)

// A likeness is how two values of a column compare. All is from 0 to 1.
type likeness struct {
	present, equal bool
	// edit is by the distance of their first 64 bytes, and cosine by their words.
	edit, cosine float32
	// foundA and foundB are the shares of each value's words that the other node
	// has, in any column.
	foundA, foundB float32
	// near is by how few of the column's numbers lie between two.
	near float32
}

func (l likeness) level() level {
	switch {
	case !l.present:
		return missing
	case l.equal:
		return equal
	}
	// Two values that have changed places agree nearly as well as a typing error.
	best, found := max(l.edit, l.cosine, l.near, 0.8*min(l.foundA, l.foundB)), level(1)
	for _, bound := range [...]float32{0.2, 0.4, 0.55, 0.7, 0.85} {
		if best >= bound {
			found++
		}
	}
	return found
}

// A comparer compares nodes column by column, for one goroutine.
type comparer struct {
	*corpus
	// inA and inB hold the last node whose words were marked there, plus one.
	inA, inB []int32
	a        int32
	weights  []float32
	// patterns holds A's value of each column.
	patterns []pattern
	result   []likeness
}

// compareAll calls take, on all cores, with the likeness of each pair on each column.
func (c *corpus) compareAll(pairs []records.Pair, take func(i int, columns []likeness)) {
	comparers := sync.Pool{New: func() any {
		width := c.words.width
		return &comparer{corpus: c, a: -1, inA: make([]int32, width), inB: make([]int32, width), weights: make([]float32, width),
			patterns: make([]pattern, len(c.columns)), result: make([]likeness, len(c.columns))}
	}}
	parallel.Ranges(len(pairs), func(first, end int32) {
		own := comparers.Get().(*comparer)
		defer comparers.Put(own)
		for i := int(first); i < int(end); i++ {
			if i%comparedTogether == 0 {
				c.expect(pairs[i:min(i+comparedTogether, len(pairs))])
			}
			take(i, own.compare(pairs[i].A, pairs[i].B))
		}
	})
}

const comparedTogether = 32

// expect asks for all that is compared of the pairs' Bs, which lie anywhere.
func (c *corpus) expect(pairs []records.Pair) {
	var nodes, codes, forms [comparedTogether]int32
	for i, pair := range pairs {
		nodes[i] = pair.B
	}
	c.words.expectAll(nodes[:len(pairs)])
	for _, col := range c.columns {
		// Each short loop waits for all its reads at once.
		for i, node := range nodes {
			codes[i] = col.codes[node]
		}
		for i, code := range codes {
			forms[i] = col.forms[code]
		}
		col.words.expectAll(codes[:len(pairs)])
		for _, form := range forms {
			prefetch.Text(col.texts.At(form))
		}
	}
}

// levelsOf returns the levels of the pairs, one pair after another.
func (c *corpus) levelsOf(pairs []records.Pair) []level {
	all := make([]level, len(pairs)*len(c.columns))
	c.compareAll(pairs, func(i int, columns []likeness) {
		for k := range columns {
			all[i*len(columns)+k] = columns[k].level()
		}
	})
	return all
}

func (c *comparer) compare(a, b int32) []likeness {
	if a != c.a {
		c.a = a
		for _, e := range c.words.row(a) {
			c.inA[e.token] = a + 1
		}
		for k, col := range c.columns {
			c.patterns[k].set(col.texts.At(col.form(a)))
		}
	}
	for _, e := range c.words.row(b) {
		c.inB[e.token] = b + 1
	}
	for k, col := range c.columns {
		x, y := col.codes[a], col.codes[b]
		l := &c.result[k]
		switch *l = (likeness{present: true}); {
		case col.forms[x] == 0 || col.forms[y] == 0:
			l.present = false
		case col.forms[x] == col.forms[y]:
			*l = likeness{true, true, 1, 1, 1, 1, 1}
		case col.measured && col.isNumber(x) && col.isNumber(y):
			l.near = nearness(col, x, y)
		default:
			l.edit = c.patterns[k].similarity(col.texts.At(col.forms[y]))
			c.compareWords(l, col.words.row(x), col.words.row(y), b)
		}
	}
	return c.result
}

// nearness is 0 for numbers from opposite halves of a column, and 1 for those with
// under a thousandth of it between them.
func nearness(col *column, x, y int32) float32 {
	return min(1, max(0, -log(2*abs(col.quantiles[x]-col.quantiles[y])+1e-6)/6.2))
}

func (c *comparer) compareWords(l *likeness, x, y []entry, b int32) {
	var squaresA, squaresB, product float32
	for _, e := range x {
		weight := e.weight * c.rarities[e.token]
		if squaresA += weight * weight; c.inB[e.token] == b+1 {
			l.foundA += weight * weight
			c.weights[e.token] = weight
		}
	}
	for _, e := range y {
		weight := e.weight * c.rarities[e.token]
		if squaresB += weight * weight; c.inA[e.token] == c.a+1 {
			l.foundB += weight * weight
			product += weight * c.weights[e.token]
		}
	}
	if l.foundA > 0 {
		for _, e := range x {
			c.weights[e.token] = 0
		}
	}
	l.cosine, l.foundA, l.foundB = product/sqrt(squaresA*squaresB+tiny), l.foundA/(squaresA+tiny), l.foundB/(squaresB+tiny)
}

// A pattern is the first 64 bytes of a text, without its spaces, as a bit for each
// place of each byte.
type pattern struct {
	text   string
	masks  [256]uint64
	length int
}

func (p *pattern) set(text string) {
	for i := range len(p.text) {
		p.masks[p.text[i]] = 0
	}
	i := 0
	for p.length = 0; i < len(text) && p.length < 64; i++ {
		if text[i] != ' ' {
			p.masks[text[i]] |= 1 << p.length
			p.length++
		}
	}
	p.text = text[:i]
}

// similarity is 1 less the share of bytes to edit, where swapping two is one edit
// (Hyyrö, "A Bit-Vector Algorithm for Computing Levenshtein and Damerau Edit Distances").
func (p *pattern) similarity(text string) float32 {
	var up, down, diagonal, before uint64 = math.MaxUint64, 0, 0, 0
	distance, length, last := p.length, 0, uint(p.length-1)&63
	for i := 0; i < len(text) && length < 64; i++ {
		if text[i] == ' ' {
			continue
		}
		mask := p.masks[text[i]]
		diagonal = (^diagonal&mask)<<1&before | ((mask&up + up) ^ up) | mask | down
		plus, minus := down|^(diagonal|up), diagonal&up
		distance += int(plus>>last&1) - int(minus>>last&1)
		plus = plus<<1 | 1
		up, down, before = minus<<1|^(diagonal|plus), diagonal&plus, mask
		length++
	}
	return 1 - float32(distance)/float32(max(p.length, length))
}
