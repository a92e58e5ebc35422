package blocking

var none = Method{
	Name:         "none",
	Doc:          "All records are one block, so every pair is compared.",
	readsNothing: true,
	keys: func(in input) *Keys {
		return &Keys{Count: 1, Name: func(int32) string { return "all" }, Blocks: make([]int32, in.fields.Table.Len())}
	},
}
