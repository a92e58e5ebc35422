package corrupt

import (
	"math"
	"strconv"
	"strings"
)

var numeric = &Corruptor{
	Name: "numeric", Doc: "a number is off by up to the amount (2), and keeps its decimals", Amount: 2,
	Apply: func(c *Cell) string {
		n, ok := parseDecimal(c.Value)
		if !ok {
			return c.Value
		}
		step := c.noise(n)
		if n.units >= 0 && n.units+step < 0 {
			step = -step
		}
		n.units += step
		return n.String()
	},
}

// A decimal is a number of units of its last place, so that noise is exact.
type decimal struct {
	units  int64
	places int
}

func parseDecimal(text string) (decimal, bool) {
	whole, fraction, _ := strings.Cut(text, ".")
	units, err := strconv.ParseInt(whole+fraction, 10, 60)
	return decimal{units, len(fraction)}, err == nil && len(fraction) <= 15 && (fraction == "" || isDigits(fraction))
}

// one returns the number of units in 1.
func (d decimal) one() int64 { return int64(math.Pow10(d.places)) }

func (d decimal) String() string {
	text := strconv.FormatInt(max(d.units, -d.units), 10)
	if d.places > 0 {
		text = strings.Repeat("0", max(0, d.places+1-len(text))) + text
		text = text[:len(text)-d.places] + "." + text[len(text)-d.places:]
	}
	if d.units < 0 {
		return "-" + text
	}
	return text
}

// noise returns at least one unit, and at most the rule's amount, either way.
func (c *Cell) noise(d decimal) int64 {
	most := uint64(max(1, min(c.Rule.Amount*float64(d.one()), 1<<59)))
	step := int64(1 + c.Random.Uint64()%most)
	if c.Random.Below(2) == 0 {
		return -step
	}
	return step
}
