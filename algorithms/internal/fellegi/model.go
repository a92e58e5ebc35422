// Package fellegi holds the model of Fellegi and Sunter, "A Theory for Record
// Linkage", and fits it by expectation maximisation without labels.
//
// Each term's similarity falls into a level. Matches reach a level with chance m
// and other pairs with chance u, and the terms are taken to be independent within
// either class. So a pair's odds of being a match are the prior odds times m/u of
// each term that it has. The package sees only levels, never records.
package fellegi

import (
	"math"

	"github.com/erlab-go/erlab/datasets/records"
)

// A Model is what [Sample.Fit] has learned. It survives JSON to the bit.
type Model struct {
	// Prior is the odds that a pair drawn at random is a match.
	Prior float64 `json:"prior"`
	// Terms holds each term's levels, highest first. The last is from 0.
	Terms [][]Level `json:"terms"`
	// Matches is the expected number of matches among the candidates.
	Matches   float64 `json:"matches"`
	Rounds    int     `json:"rounds"`
	Converged bool    `json:"converged"`
}

// A Level is the similarities from From up to the next higher level.
type Level struct {
	From records.Similarity `json:"from"`
	M    float64            `json:"m"`
	U    float64            `json:"u"`
	// Factor is M/U to the power of the term's weight.
	Factor float64 `json:"factor"`
}

// Factor returns what a similarity on a term multiplies the odds by.
func (m *Model) Factor(term int, sim records.Similarity) float64 {
	for _, level := range m.Terms[term] {
		if sim >= level.From {
			return level.Factor
		}
	}
	return 1
}

// Probability turns odds, which may be infinite, into a chance.
func Probability(odds float64) float64 { return 1 - 1/(1+odds) }

// Weighted raises a factor to a term's weight. A weight of 1 keeps every bit.
func Weighted(factor, weight float64) float64 {
	if weight == 1 {
		return factor
	}
	// The limits keep a product of factors from being 0 times infinity.
	return min(max(math.Pow(factor, weight), 1e-30), 1e30)
}
