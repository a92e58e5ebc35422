package similarity

import (
	"math"

	"github.com/erlab-go/erlab/algorithms/internal/lanes"
	"github.com/erlab-go/erlab/algorithms/internal/tokens"
)

// An index bounds the cosine of sparse vectors by computing it in 32 bits, from
// an inverted index of the loaded values. A pair then costs a step for each token
// that it shares, and an eighth of one for a token that many values have.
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
	// unsorted and owners hold the postings by value, and their lists.
	unsorted []posting
	owners   []int32
}

// A list is the values that hold one token.
type list struct {
	token      int32
	first, end int32
	isDense    bool
	// weight is the square of the token's weight.
	weight float32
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
		if size := l.end; int(size) > 4+len(codes)/10 {
			l.first, l.isDense, dense = dense, true, dense+int32(len(codes))
		} else {
			l.first, l.end, sparse = sparse, sparse, sparse+size
		}
	}
	x.postings, x.dense = lanes.Padded(x.postings, int(sparse)), zeroed(x.dense, int(dense)+lanes.Padding)
	for i, p := range x.unsorted {
		if l := &x.lists[x.owners[i]]; l.isDense {
			x.dense[l.first+p.place] = p.share
		} else {
			x.postings[l.end] = p
			l.end++
		}
	}
	return true
}

// read makes the postings, and a list for each token with its size as its end.
func (x *index) read(codes []int32) {
	if x.listOf == nil {
		x.listOf = make([]int32, x.reader.Vocabulary())
	}
	for _, l := range x.lists {
		x.listOf[l.token] = 0
	}
	lists, unsorted, owners := x.lists[:0], x.unsorted[:0], x.owners[:0]
	x.present = zeroed(x.present, len(codes)+lanes.Padding)
	for place, code := range codes {
		if x.reader.Squares[code] == 0 {
			continue
		}
		x.present[place] = 1
		inverse := x.inverse(code)
		for _, e := range x.reader.Entries(code) {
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

func (x *index) inverse(code int32) float32 { return float32(1 / math.Sqrt(x.reader.Squares[code])) }

func (x *index) Bound(a int32, from int, weight, least float32, slack []float32) {
	entries, scale := x.reader.Entries(a), weight*x.inverse(a)
	// Each addition can lose a unit in the last place of a sum of about 1, which
	// adds up over the tokens of a very long text.
	lanes.AddScaled(slack, x.present[from:], float32(len(entries))*1.2e-7-weight*least)
	for _, e := range entries {
		if x.listOf[e.Token] == 0 {
			continue
		}
		l := &x.lists[x.listOf[e.Token]-1]
		factor := scale * float32(e.Count) * l.weight
		if l.isDense {
			lanes.AddScaled(slack, x.dense[int(l.first)+from:], factor)
			continue
		}
		postings := x.postings[l.first:l.end]
		for i := len(postings) - 1; i >= 0; i-- {
			place := int(postings[i].place) - from
			if uint(place) >= uint(len(slack)) {
				break
			}
			slack[place] += factor * postings[i].share
		}
	}
}
