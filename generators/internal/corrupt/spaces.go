package corrupt

import (
	"strings"
)

var spaces = &Corruptor{
	Name: "spaces", Doc: "the words run together",
	Apply: func(c *Cell) string { return strings.ReplaceAll(c.Value, " ", "") },
}
