package corrupt

import (
	"strings"
)

var yearFormat = &Corruptor{
	Name: "year-format", Doc: "a year loses its century",
	Forms: []string{"yy", "'yy"},
	Apply: func(c *Cell) string {
		if len(c.Value) != 4 || !isDigits(c.Value) {
			return c.Value
		}
		return strings.TrimSuffix(c.Form, "yy") + c.Value[2:]
	},
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}
