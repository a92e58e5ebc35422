package similarity

import "github.com/erlab-go/erlab/algorithms/internal/tokens"

var trigram = Measure{
	Name: "trigram",
	Doc:  "The cosine of the counts of 3-character grams, with ## added at each end.",
	Cost: 1.5,
	Prepare: func(in Input) Values {
		return cosines(tokens.NewVectors(tokens.NewLists(in.Field.Values, tokens.Trigrams), false, nil))
	},
}

func cosines(vectors *tokens.Vectors) comparers {
	return func() Comparer { return &cosineComparer{index{reader: vectors.NewReader()}} }
}

type cosineComparer struct{ index }

func (c *cosineComparer) Compare(a, b int32) float64 {
	return c.reader.Cosine(a, b)
}
