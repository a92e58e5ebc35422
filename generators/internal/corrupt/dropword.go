package corrupt

import (
	"slices"
	"strings"
)

var dropWord = &Corruptor{
	Name: "drop-word", Doc: "one word less, but never the only one",
	Apply: func(c *Cell) string {
		parts := strings.Fields(c.Value)
		if len(parts) < 2 {
			return c.Value
		}
		i := c.Random.Below(len(parts))
		return strings.Join(slices.Delete(parts, i, i+1), " ")
	},
}
