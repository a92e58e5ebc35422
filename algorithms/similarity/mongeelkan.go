package similarity

import (
	"github.com/erlab-go/erlab/algorithms/internal/tokens"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// mongeElkan is the recursive matching of Monge and Elkan, "The field matching
// problem: algorithms and applications", with Jaro-Winkler between words. Theirs
// depends on the order of the texts, so this is the mean of both orders.
var mongeElkan = Measure{
	Name: "monge-elkan",
	Doc:  "The mean Jaro-Winkler similarity of each word to the closest word of the other text.",
	Cost: 400,
	Prepare: func(in Input) Values {
		words := tokens.NewLists(in.Field.Values, tokens.Words)
		return comparers(func() Comparer { return &mongeComparer{words: words} })
	},
}

type mongeComparer struct {
	words   *tokens.Lists
	jaro    jaro
	a, b    []int32
	closest []float64
}

func (c *mongeComparer) Compare(a, b int32) float64 {
	c.a, c.b = c.words.Append(c.a[:0], a), c.words.Append(c.b[:0], b)
	c.closest = reuse.Zeroed(c.closest, len(c.b))
	var sumA, sumB float64
	for _, x := range c.a {
		var closest float64
		for j, y := range c.b {
			similarity := c.jaro.winkler(c.words.Word(x), c.words.Word(y))
			closest, c.closest[j] = max(closest, similarity), max(c.closest[j], similarity)
		}
		sumA += closest
	}
	for _, closest := range c.closest {
		sumB += closest
	}
	return (sumA/float64(len(c.a)) + sumB/float64(len(c.b))) / 2
}
