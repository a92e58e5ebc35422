package corrupt

var swap = &Corruptor{
	Name: "swap", Doc: "two columns change places", NeedsWith: true,
	Apply: func(c *Cell) string {
		other := c.With
		c.With = c.Value
		return other
	},
}
