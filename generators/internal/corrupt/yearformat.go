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

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
