package similarity

import (
	"math"
	"math/bits"

	"github.com/erlab-go/erlab/algorithms/internal/lanes"
	"github.com/erlab-go/erlab/algorithms/internal/tokens"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// An index bounds the cosine of sparse vectors, from an inverted index of the
// loaded values. A pair costs a step for each rare token that it shares.
//
// Frequent tokens have the longest lists and say the least, so they are skipped,
// as in Anastasiu and Karypis, "L2AP: fast cosine similarity search with prefix
// L-2 norm bounds": their part of a product is at most the product of the two
// vectors' lengths on just those tokens. What is frequent is chosen for each row,
// so that this alone stays below the similarity sought.
type index struct {
	reader *tokens.Reader
	// lists holds the lists of the loaded tokens, and listOf each token's place in
	// it plus one, or 0.
	listOf []int32
	lists  []list
	// The lists lie in postings, or in dense if they have a number for every value.
	postings []posting
	dense    []float32
	// present is 1 for each value that is not missing.
	present []float32
	// lengths[t] holds each value's length on the tokens up to tier t.
	lengths [tiers][]float32
	squares [][tiers + 1]float32
	// row holds the lists of the value being bounded, each with its factor.
	row []factor
	// unsorted and owners hold the postings by value, and their lists.
	unsorted []posting
	owners   []int32
}

// Tokens are in tiers by how many of the loaded values hold them: over a third in
// tier 0, and half as many for every two tiers on. The rarest are in none.
const tiers = 11

func tierOf(holders, values uint64) uint8 {
	if holders <= 2 {
		return tiers
	}
	return uint8(min(tiers, bits.Len64(values*values/(holders*holders)/8)))
}

// A list is the values that hold one token.
type list struct {
	token      int32
	first, end int32
	isDense    bool
	tier       uint8
	// weight is the square of the token's weight.
	weight float32
}

// A factor is what a list's shares are multiplied by.
type factor struct {
	list int32
	by   float32
}

// A posting is a token's count in a value, over the value's length.
type posting struct {
	place int32
	share float32
}

func (x *index) Load(codes []int32, rows int) bool {
	if rows*len(codes) < 10*(rows+len(codes)) {
		return false
	}
	x.read(codes)
	var sparse, dense int32
	for i := range x.lists {
		l := &x.lists[i]
		l.tier = tierOf(uint64(l.end), uint64(len(codes)))
		if size := l.end; int(size) > 4+len(codes)/16 {
			l.first, l.isDense, dense = dense, true, dense+int32(len(codes))
		} else {
			l.first, l.end, sparse = sparse, sparse, sparse+size
		}
	}
	x.postings, x.dense = lanes.Padded(x.postings, int(sparse)), reuse.Zeroed(x.dense, int(dense)+lanes.Padding)
	for t := range x.lengths {
		x.lengths[t] = reuse.Zeroed(x.lengths[t], len(codes)+lanes.Padding)
	}
	x.squares = reuse.Zeroed(x.squares, len(codes))
	for i, p := range x.unsorted {
		l := &x.lists[x.owners[i]]
		x.squares[p.place][l.tier] += p.share * p.share * l.weight
		if l.isDense {
			x.dense[l.first+p.place] = p.share
		} else {
			x.postings[l.end] = p
			l.end++
		}
	}
	for place := range x.squares {
		var square float32
		for t := range x.lengths {
			square += x.squares[place][t]
			x.lengths[t][place] = root(square)
		}
	}
	return true
}

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// read makes the postings, and a list for each token with its size as its end.
func (x *index) read(codes []int32) {
	if x.listOf == nil {
		x.listOf = make([]int32, x.reader.Vocabulary())
	}
	for _, l := range x.lists {
		x.listOf[l.token] = 0
	}
	lists, unsorted, owners := x.lists[:0], x.unsorted[:0], x.owners[:0]
	x.present = reuse.Zeroed(x.present, len(codes)+lanes.Padding)
	for place, code := range codes {
		entries, length := x.reader.Vector(code)
		inverse := float32(1 / length)
		x.present[place] = float32(min(1, len(entries)))
		for _, e := range entries {
			if x.listOf[e.Token] == 0 {
				lists = append(lists, list{token: e.Token, weight: float32(x.reader.Weight(e.Token))})
				x.listOf[e.Token] = int32(len(lists))
			}
			owner := x.listOf[e.Token] - 1
			lists[owner].end++
			unsorted, owners = append(unsorted, posting{int32(place), float32(e.Count) * inverse}), append(owners, owner)
		}
	}
	x.lists, x.unsorted, x.owners = lists, unsorted, owners
}

func (x *index) Bound(a int32, from int, weight, least float32, slack []float32) {
	squares := x.readRow(a)
	// Each addition can lose a unit in the last place of a sum of about 1, which
	// adds up over the tokens of a very long text.
	lanes.AddScaled(slack, x.present[from:], weight*(float32(len(x.row))*2.4e-7-least))
	var skipped uint8
	var square float32
	for ; skipped < tiers && square+squares[skipped] < 0.97*least*least; skipped++ {
		square += squares[skipped]
	}
	if square > 0 {
		lanes.AddScaled(slack, x.lengths[skipped-1][from:], weight*root(square))
	}
	for _, f := range x.row {
		switch l := &x.lists[f.list]; {
		case l.tier < skipped:
		case l.isDense:
			lanes.AddScaled(slack, x.dense[int(l.first)+from:], weight*f.by)
		default:
			addPostings(slack, x.postings[l.first:l.end], from, weight*f.by)
		}
	}
}

// readRow finds a value's lists, and returns its squared length in each tier.
func (x *index) readRow(a int32) (squares [tiers + 1]float32) {
	entries, length := x.reader.Vector(a)
	row, inverse := x.row[:0], float32(1/length)
	for _, e := range entries {
		if list := x.listOf[e.Token] - 1; list >= 0 {
			l, share := &x.lists[list], float32(e.Count)*inverse
			row = append(row, factor{list, share * l.weight})
			squares[l.tier] += share * share * l.weight
		}
	}
	x.row = row
	return squares
}

func addPostings(slack []float32, postings []posting, from int, factor float32) {
	for i := len(postings) - 1; i >= 0; i-- {
		place := int(postings[i].place) - from
		if uint(place) >= uint(len(slack)) {
			return
		}
		slack[place] += factor * postings[i].share
	}
}
