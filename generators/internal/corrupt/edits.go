package corrupt

import (
	"unicode"
	"unicode/utf8"
)

// The four edits of the Damerau-Levenshtein distance.

var insert = &Corruptor{
	Name: "insert", Doc: "one character more", Positional: true,
	Apply: func(c *Cell) string {
		r, start, end := c.position(anyRune)
		if start == end {
			return c.Value
		}
		if c.Random.Below(2) == 0 {
			r = c.like(r)
		}
		return c.splice(end, end, string(r))
	},
}

var deletion = &Corruptor{
	Name: "delete", Doc: "one character less, but never the only one", Positional: true,
	Apply: func(c *Cell) string {
		_, start, end := c.position(anyRune)
		if end-start == len(c.Value) {
			return c.Value
		}
		return c.splice(start, end, "")
	},
}

var transpose = &Corruptor{
	Name: "transpose", Doc: "two neighbouring characters change places", Positional: true,
	Apply: func(c *Cell) string {
		// A second try gets past a doubled letter or the end of the value.
		for range 8 {
			r, start, end := c.position(anyRune)
			if next, size := utf8.DecodeRuneInString(c.Value[end:]); start < end && size > 0 && next != r {
				return c.splice(start, end+size, c.Value[end:end+size]+c.Value[start:end])
			}
		}
		return c.Value
	},
}

var replace = &Corruptor{
	Name: "replace", Doc: "one character becomes a random one", Positional: true,
	Apply: func(c *Cell) string {
		r, start, end := c.position(anyRune)
		if start == end {
			return c.Value
		}
		other := r
		for other == r {
			other = c.like(r)
		}
		return c.splice(start, end, string(other))
	},
}

// like returns a random digit for a digit, and else a letter in the same case.
func (c *Cell) like(r rune) rune {
	switch {
	case unicode.IsDigit(r):
		return '0' + rune(c.Random.Below(10))
	case unicode.IsUpper(r):
		return 'A' + rune(c.Random.Below(26))
	}
	return 'a' + rune(c.Random.Below(26))
}
