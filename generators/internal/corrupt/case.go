package corrupt

import (
	"strings"
)

var letterCase = &Corruptor{
	Name: "case", Doc: "all capitals or all small letters",
	Forms: []string{"upper", "lower"},
	Apply: func(c *Cell) string {
		if c.Form == "upper" {
			return strings.ToUpper(c.Value)
		}
		return strings.ToLower(c.Value)
	},
}
