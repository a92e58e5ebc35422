package similarity

import (
	"slices"
	"unicode/utf8"

	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// A pattern is a text as the bit-parallel algorithms want it: for each code
// point, the set of places where it stands, 64 places to a word.
type pattern struct {
	text   string
	length int // in code points
	words  int
	// short serves texts of at most 64 bytes, all ASCII. Its upper half stays
	// empty, so that any byte is an index.
	short   [256]uint64
	isShort bool
	// masks has a row of words for each ASCII code point, an empty row, and a row
	// for each of others. It is filled on demand, with runes.
	masks  []uint64
	others []rune
	runes  []rune
}

// set makes this the pattern of s, which must not be empty.
func (p *pattern) set(s string) {
	if s == p.text {
		return
	}
	if p.isShort {
		for i := range len(p.text) {
			p.short[p.text[i]] = 0
		}
	}
	p.text, p.runes = s, p.runes[:0]
	if p.isShort = len(s) <= 64 && text.IsASCII(s); !p.isShort {
		p.widen()
		return
	}
	p.length, p.words = len(s), 1
	for i := range len(s) {
		p.short[s[i]] |= 1 << i
	}
}

// widen fills what mask reads.
func (p *pattern) widen() {
	if len(p.runes) > 0 {
		return
	}
	p.others = p.others[:0]
	for _, r := range p.text {
		p.runes = append(p.runes, r)
		if r >= utf8.RuneSelf {
			p.others = append(p.others, r)
		}
	}
	slices.Sort(p.others)
	p.others = slices.Compact(p.others)
	p.length, p.words = len(p.runes), (len(p.runes)+63)/64
	p.masks = reuse.Zeroed(p.masks, (utf8.RuneSelf+1+len(p.others))*p.words)
	for i, r := range p.runes {
		p.mask(r)[i/64] |= 1 << (i % 64)
	}
}

// mask returns the places of r.
func (p *pattern) mask(r rune) []uint64 {
	row := int(r)
	if r >= utf8.RuneSelf {
		row = utf8.RuneSelf
		if i, ok := slices.BinarySearch(p.others, r); ok {
			row += 1 + i
		}
	}
	return p.masks[row*p.words:][:p.words]
}
