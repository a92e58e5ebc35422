package similarity

var dice = Measure{
	Name:        "dice",
	Doc:         "The distinct tokens that both texts have, over the mean number that one has.",
	NewSettings: newTokenSettings,
	Cost:        1,
	Prepare: func(in Input) Values {
		return overlaps(in, func(shared, a, b float64) float64 { return 2 * shared / (a + b) })
	},
}
