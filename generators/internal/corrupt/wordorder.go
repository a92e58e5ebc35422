package corrupt

import (
	"strings"
)

var wordOrder = &Corruptor{
	Name: "word-order", Doc: "two neighbouring words change places, or the last comes first with a comma",
	Forms: []string{"neighbours", "comma"},
	Apply: func(c *Cell) string {
		parts := strings.Fields(c.Value)
		last := len(parts) - 1
		switch {
		case last < 1:
			return c.Value
		case c.Form == "comma":
			return parts[last] + ", " + strings.Join(parts[:last], " ")
		}
		i := c.Random.Below(last)
		parts[i], parts[i+1] = parts[i+1], parts[i]
		return strings.Join(parts, " ")
	},
}
