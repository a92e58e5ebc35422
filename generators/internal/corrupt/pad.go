package corrupt

var pad = &Corruptor{
	Name: "pad", Doc: "a whole number is filled with zeros to three digits",
	Apply: func(c *Cell) string {
		if len(c.Value) > 2 || !isDigits(c.Value) {
			return c.Value
		}
		return "00"[len(c.Value)-1:] + c.Value
	},
}
