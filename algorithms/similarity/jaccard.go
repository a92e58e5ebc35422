package similarity

import "github.com/erlab-go/erlab/algorithms/internal/tokens"

var jaccard = Measure{
	Name:        "jaccard",
	Doc:         "The distinct tokens that both texts have, over those that either has.",
	NewSettings: newTokenSettings,
	Cost:        1,
	Prepare: func(in Input) Values {
		return overlaps(in, func(shared, a, b float64) float64 { return shared / (a + b - shared) })
	},
}

func newTokenSettings() any {
	settings := tokens.Words
	return &settings
}

// overlaps compares sets of tokens by their sizes and that of their intersection.
// The score must not exceed the sets' cosine, which is what the index bounds.
func overlaps(in Input, score func(shared, a, b float64) float64) comparers {
	sets := tokens.NewVectors(tokens.NewLists(in.Field.Values, *in.Settings.(*tokens.Settings)), true, nil)
	return func() Comparer { return &overlapComparer{index{reader: sets.NewReader()}, score} }
}

type overlapComparer struct {
	index
	score func(shared, a, b float64) float64
}

func (c *overlapComparer) Compare(a, b int32) float64 {
	return c.score(c.reader.Dot(a, b), c.reader.Square(a), c.reader.Square(b))
}
