package similarity

var exact = Measure{
	Name: "exact",
	Doc:  "1 if the texts are equal, else 0.",
	Cost: 4,
	Prepare: func(in Input) Values {
		values := in.Field.Values
		return compareFunc(func(a, b int32) float64 {
			if a == b || values.At(a) == values.At(b) {
				return 1
			}
			return 0
		})
	},
}
