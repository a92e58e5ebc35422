package corrupt

var round = &Corruptor{
	Name: "round", Doc: "a number keeps only so many decimals",
	Forms: []string{"2", "1", "3", "4", "0"}, Usual: true,
	Apply: func(c *Cell) string {
		n, ok := parseDecimal(c.Value)
		places := int(c.Form[0] - '0')
		if !ok || n.places <= places {
			return c.Value
		}
		unit := decimal{places: n.places - places}.one()
		half := unit / 2
		if n.units < 0 {
			half = -half
		}
		return decimal{(n.units + half) / unit, places}.String()
	},
}
