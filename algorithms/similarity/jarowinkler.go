package similarity

import (
	"math/bits"
	"unicode/utf8"

	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

var jaroWinkler = Measure{
	Name:        "jaro-winkler",
	Doc:         "Jaro's similarity with a bonus for a common beginning; suits names.",
	NewSettings: func() any { return &jaroSettings{Variant: "winkler"} },
	Cost:        0.7,
	Prepare: func(in Input) Values {
		texts, lucene := sketch(in), in.Settings.(*jaroSettings).Variant == "lucene"
		return comparers(func() Comparer { return &jaroComparer{sketched: texts, jaro: jaro{lucene: lucene}} })
	},
}

type jaroSettings struct {
	Variant string `json:"variant,omitempty" enum:"winkler,lucene" doc:"winkler gives the bonus for up to 4 leading characters, lucene for the whole common prefix."`
}

func (s *jaroSettings) Validate() error {
	return oneOf("variant", s.Variant, "winkler", "lucene")
}

type jaroComparer struct {
	sketched
	jaro jaro
}

func (c *jaroComparer) Compare(a, b int32) float64 {
	if a == b {
		return 1
	}
	return c.jaro.winkler(c.values.At(a), c.values.At(b))
}

func (c *jaroComparer) Bound(a int32, from int, weight, least float32, slack []float32) {
	fourth := uint8(1)
	if c.jaro.lucene {
		fourth = 7 // The rest of the prefix can close the whole gap.
	}
	c.loaded.BoundJaro(&c.sketches[a], from, weight, least, fourth, slack)
}

// A jaro computes the measure of Winkler, "String comparator metrics and
// enhanced decision rules in the Fellegi-Sunter model of record linkage".
// Each character of b matches the first free equal one of a that is less than
// half the longer length away. With m matches, of which 2t or 2t+1 are out of
// order, Jaro's similarity is
//
//	j = (m/len(a) + m/len(b) + (m-t)/m) / 3
//
// and above 0.7 each of up to 4 common leading characters adds 0.1 * (1-j).
type jaro struct {
	// lucene counts the whole common prefix, at min(0.1, 1 / longer length).
	lucene  bool
	pattern pattern
	taken   []uint64
	matched []rune
}

func (j *jaro) winkler(a, b string) float64 {
	if a == b {
		return 1
	}
	j.pattern.set(a)
	var matches, misplaced int
	length := len(b)
	if j.pattern.isShort && len(b) <= 64 && text.IsASCII(b) {
		matches, misplaced = j.short(b)
	} else {
		length = utf8.RuneCountInString(b)
		matches, misplaced = j.long(b, length)
	}
	if matches == 0 {
		return 0
	}
	m := float64(matches)
	similarity := (m/float64(j.pattern.length) + m/float64(length) + float64(matches-misplaced/2)/m) / 3
	if similarity <= 0.7 {
		return similarity
	}
	prefix, scale := min(4, commonPrefix(a, b)), 0.1
	if j.lucene {
		prefix, scale = commonPrefix(a, b), min(0.1, 1/float64(max(j.pattern.length, length)))
	}
	return similarity + float64(float64(prefix)*scale*(1-similarity))
}

// reach is how far apart two matching characters may stand.
func reach(a, b int) int { return max(0, max(a, b)/2-1) }

func (j *jaro) short(b string) (matches, misplaced int) {
	places := &j.pattern.short
	far := reach(j.pattern.length, len(b))
	window := uint64(1)<<(far+1) - 1
	var inA, inB uint64
	for i := range len(b) {
		free := places[b[i]] & window &^ inA
		inA |= free & -free
		inB |= (free | -free) >> 63 << (i % 64)
		window = window<<1 | uint64(i-far)>>63
	}
	matches = bits.OnesCount64(inA)
	for ; inB != 0; inA, inB = inA&(inA-1), inB&(inB-1) {
		misplaced += int(^places[b[bits.TrailingZeros64(inB)]] >> (bits.TrailingZeros64(inA) % 64) & 1)
	}
	return matches, misplaced
}

func (j *jaro) long(b string, length int) (matches, misplaced int) {
	p := &j.pattern
	p.widen()
	j.taken, j.matched = reuse.Zeroed(j.taken, p.words), j.matched[:0]
	far, i := reach(p.length, length), 0
	for _, r := range b {
		if j.take(p.mask(r), max(0, i-far), min(p.length-1, i+far)) {
			j.matched = append(j.matched, r)
		}
		i++
	}
	for w, word := range j.taken {
		for ; word != 0; word &= word - 1 {
			if p.runes[64*w+bits.TrailingZeros64(word)] != j.matched[matches] {
				misplaced++
			}
			matches++
		}
	}
	return matches, misplaced
}

// take marks the first free one of the places from first to last, if any.
func (j *jaro) take(places []uint64, first, last int) bool {
	window := ^uint64(0) << (first % 64)
	for w := first / 64; w <= last/64; w, window = w+1, ^uint64(0) {
		if w == last/64 {
			window &= ^uint64(0) >> (63 - last%64)
		}
		if free := places[w] & window &^ j.taken[w]; free != 0 {
			j.taken[w] |= free & -free
			return true
		}
	}
	return false
}

// commonPrefix counts the code points that begin both texts.
func commonPrefix(a, b string) int {
	n := 0
	for _, r := range a {
		other, size := utf8.DecodeRuneInString(b)
		if size == 0 || other != r {
			break
		}
		n, b = n+1, b[size:]
	}
	return n
}
