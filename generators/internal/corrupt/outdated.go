package corrupt

var outdated = &Corruptor{
	Name: "outdated", Doc: "the entity's earlier values, as before a move or a new surname; the columns change together",
	NeedsFormer: true,
	Apply: func(c *Cell) string {
		if c.Former == "" {
			return c.Value
		}
		return c.Former
	},
}
