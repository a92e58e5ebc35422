package corrupt

var coordinate = &Corruptor{
	Name: "coordinate", Doc: "degrees are off by up to the amount (0.05) and stay in range, or change their sign", Amount: 0.05,
	Forms: []string{"noise", "sign"}, Usual: true,
	Apply: func(c *Cell) string {
		n, ok := parseDecimal(c.Value)
		if !ok {
			return c.Value
		}
		if c.Form == "sign" {
			n.units = -n.units
			return n.String()
		}
		// The value may be a latitude whenever it is within 90 degrees.
		limit := 90 * n.one()
		if max(n.units, -n.units) > limit {
			limit *= 2
		}
		n.units = max(-limit, min(limit, n.units+c.noise(n)))
		return n.String()
	},
}
