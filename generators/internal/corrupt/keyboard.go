package corrupt

import (
	"unicode"
)

var keyboard = &Corruptor{
	Name: "keyboard", Doc: "a neighbouring key of a QWERTY keyboard", Positional: true,
	Apply: func(c *Cell) string {
		r, start, end := c.position(func(r rune) bool { return r < 128 && neighbours[unicode.ToLower(r)] != "" })
		if start == end {
			return c.Value
		}
		keys := neighbours[unicode.ToLower(r)]
		i := c.Random.Below(len(keys))
		return c.splice(start, end, inCaseOf(c.Value[start:end], keys[i:i+1]))
	},
}

// neighbours holds the keys around each letter, and beside each digit.
var neighbours = func() (near [128]string) {
	join := func(a byte, row string, i int) {
		if i >= 0 && i < len(row) {
			near[a] += row[i : i+1]
			near[row[i]] += string(rune(a))
		}
	}
	rows := []string{"1234567890", "qwertyuiop", "asdfghjkl", "zxcvbnm"}
	for y, row := range rows {
		for x := range len(row) {
			join(row[x], row, x+1)
			if y > 1 {
				join(row[x], rows[y-1], x)
				join(row[x], rows[y-1], x+1)
			}
		}
	}
	return near
}()
