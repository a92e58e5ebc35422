package corrupt

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

var initials = &Corruptor{
	Name: "initials", Doc: "the first word, or the middle ones, cut to an initial",
	Forms: []string{"first", "middle"}, Usual: true,
	Apply: func(c *Cell) string {
		parts := strings.Split(c.Value, " ")
		cut := parts[:1]
		if c.Form == "middle" {
			cut = parts[1:max(1, len(parts)-1)]
		}
		for i, part := range cut {
			if r, size := utf8.DecodeRuneInString(part); unicode.IsLetter(r) && size < len(part) {
				cut[i] = part[:size] + "."
			}
		}
		return strings.Join(parts, " ")
	},
}
