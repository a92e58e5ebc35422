package corrupt

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var accents = &Corruptor{
	Name: "accents", Doc: "Latin letters lose their accents", Positional: true,
	Apply: func(c *Cell) string {
		if c.At < 0 {
			return strings.Map(unaccented, c.Value)
		}
		r, start, end := c.position(func(r rune) bool { return unaccented(r) != r })
		if start == end {
			return c.Value
		}
		return c.splice(start, end, strings.Map(unaccented, string(r)))
	},
}

// unaccented returns the plain letter, or -1 for an accent that stands alone.
func unaccented(r rune) rune {
	switch {
	case r >= 0x300 && r <= 0x36f:
		return -1
	case r < 128 || !unicode.Is(unicode.Latin, r):
		return r
	}
	if plain, ok := stroked[r]; ok {
		return plain
	}
	return []rune(norm.NFD.String(string(r)))[0]
}

// stroked holds the letters that Unicode does not decompose.
var stroked = map[rune]rune{'ø': 'o', 'Ø': 'O', 'ł': 'l', 'Ł': 'L', 'đ': 'd', 'Đ': 'D'}
