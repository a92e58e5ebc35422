// Package words is the vocabulary of generated data. Each kind of word has a
// rank: the first ranks are short lists of common words, then come gofakeit's
// lists, and every later rank is coined from syllables, so the tail never ends.
package words

import (
	"slices"
	"strings"

	"github.com/erlab-go/erlab/generators/internal/random"
)

// A List turns ranks into words.
type List struct {
	// kept holds the first ranks, each with its length in the last byte, so
	// that a look-up touches one cache line.
	kept    [][16]byte
	known   []string
	endings []string
	stream  random.Stream
}

// newList ranks the common words first, then the others in a fixed mixed order.
func newList(name, common, endings string, others ...[]string) *List {
	list := &List{known: strings.Fields(common), endings: Split(endings), stream: random.New(0, name)}
	rest := slices.Concat(others...)
	slices.Sort(rest)
	rest = slices.DeleteFunc(slices.Compact(rest), func(word string) bool {
		return word == "" || strings.ContainsFunc(word, func(r rune) bool { return r > '~' }) ||
			slices.Contains(list.known, capital(word))
	})
	order := list.stream
	random.Shuffle(&order, rest)
	for _, word := range rest {
		list.known = append(list.known, capital(word))
	}
	// Most draws are of the first ranks, so those are coined only once.
	kept := make([][16]byte, keptRanks)
	for rank := range kept {
		if word := list.Append(nil, rank); len(word) < 16 {
			kept[rank][15] = byte(copy(kept[rank][:], word))
		}
	}
	list.kept = kept
	return list
}

const keptRanks = 20_000

// Append adds the word of that rank to b. It is ASCII and capitalised.
func (l *List) Append(b []byte, rank int) []byte {
	if rank < len(l.kept) && l.kept[rank][15] > 0 {
		return append(b, l.kept[rank][:]...)[:len(b)+int(l.kept[rank][15])]
	}
	if rank < len(l.known) {
		return append(b, l.known[rank]...)
	}
	s := l.stream.At(rank)
	return Coin(b, &s, l.endings)
}

var (
	onsets = Split("b|m|s|h|c|w|r|l|p|d|g|k|t|f|br|n|st|v|ch|j|sh|gr|cr|tr|fr|bl|cl|z|sp|pr|dr|fl|th|sch|y|wh|sl|kr|sw|gl|sm|qu|||")
	vowels = Split("a|e|o|i|a|u|e|o|i|ea|ou|ee|ai|oo|au|ie|ei|oa")
	codas  = Split("r|l|n|ll|s|m|t|rr|nd|d|ck|tt|rn|v|b|g|nn|st|rt|ld|ss|nt|rd|lt|ng|mb|p|ch|sh|rk|z|th|w|rl|ff|ns|x")
	links  = Split("a|e|i|o|e|a")
)

// Coin adds a capitalised word of one or two syllables and an ending to b.
func Coin(b []byte, s *random.Stream, endings []string) []byte {
	start := len(b)
	for len(b) == start || rude(b[start:]) {
		b = append(b[:start], random.Favour(s, onsets)...)
		b = append(b, random.Favour(s, vowels)...)
		b = append(b, random.Favour(s, codas)...)
	}
	if s.Below(4) == 0 {
		b = append(b, random.Pick(s, links)...)
		b = append(b, random.Pick(s, codas[:7])...)
	}
	b[start] -= 'a' - 'A'
	return append(b, random.Favour(s, endings)...)
}

// rude keeps the worst accidents of the syllable model out of people's slides.
func rude(syllable []byte) bool {
	switch string(syllable) {
	case "cock", "coon", "cunt", "fag", "fuck", "nig", "shit", "shitt", "slut", "slutt", "whor":
		return true
	}
	return false
}

// Split cuts a list at each "|".
func Split(list string) []string { return strings.Split(list, "|") }

func capital(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
