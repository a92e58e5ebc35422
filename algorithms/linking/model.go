package linking

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/erlab-go/erlab/algorithms/internal/fellegi"
	"github.com/erlab-go/erlab/algorithms/internal/portable"
	"github.com/erlab-go/erlab/datasets/records"
)

// A Model says how a pair's terms make one similarity.
type Model struct {
	Kind        string    `json:"kind,omitempty" required:"true" short:"true" enum:"mean,fellegi-sunter" doc:"mean is the weighted mean. fellegi-sunter learns each term's evidence from the records, without labels."`
	Score       string    `json:"score,omitempty" enum:"probability,bits" doc:"The similarity is the probability of a match, or with bits 0.5 + log2(odds) / 200, which keeps sure matches apart."`
	Levels      []float64 `json:"levels,omitempty" min:"0" max:"1" doc:"The similarities at which levels of agreement begin; 1, 0.95 and every tenth unless given."`
	Frequencies *bool     `json:"frequencies,omitempty" doc:"Agreeing on a rare value counts for more than on a common one; true unless given."`
}

const (
	fellegiSunter = "fellegi-sunter"
	mostLevels    = 100
	// bitsInScore is the width of the score bits, from 0 to 1.
	bitsInScore = 200
)

// Validate checks all that can be checked without the terms.
func (m *Model) Validate() error {
	switch {
	case m.Kind != "mean" && m.Kind != fellegiSunter:
		return errors.New("kind: must be mean or fellegi-sunter")
	case !m.Learns() && (m.Score != "" || m.Levels != nil || m.Frequencies != nil):
		return errors.New("kind: mean takes no score, levels or frequencies")
	case !slices.Contains([]string{"", "probability", "bits"}, m.Score):
		return errors.New("score: must be probability or bits")
	case len(m.Levels) > mostLevels:
		return errors.New("levels: must be at most 100 numbers")
	case slices.ContainsFunc(m.Levels, func(x float64) bool { return !(x >= 1e-6 && x <= 1) }):
		return errors.New("levels: must be above 0 and at most 1")
	}
	return nil
}

// Learns reports whether the model, which may be nil, is trained on the candidates.
func (m *Model) Learns() bool { return m != nil && m.Kind == fellegiSunter }

// CheckModel reports whether the spec has what its model needs.
func (s Spec) CheckModel() error {
	if s.Model == nil {
		return nil
	}
	if err := s.Model.Validate(); err != nil || !s.Model.Learns() {
		return err
	}
	if len(s.Blocking) == 0 {
		return errors.New(`fellegi-sunter learns from candidates, so it needs "blocking"`)
	}
	if len(slices.DeleteFunc(slices.Clone(s.Compare), func(t Term) bool { return t.Weight != nil && *t.Weight == 0 })) < 2 {
		return errors.New(`fellegi-sunter learns from how terms agree with each other, so "compare" needs at least two with a weight above 0`)
	}
	return nil
}

// cuts returns where the levels begin, from the highest down to 0.
func (m *Model) cuts() []records.Similarity {
	levels := m.Levels
	if len(levels) == 0 {
		levels = []float64{1, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1}
	}
	cuts := []records.Similarity{0}
	for _, level := range levels {
		cuts = append(cuts, records.Quantize(level))
	}
	slices.Sort(cuts)
	slices.Reverse(cuts)
	return slices.Compact(cuts)
}

// A trained is a Fellegi-Sunter model, ready to score. A job carries it.
type trained struct {
	*fellegi.Model
	Bits bool `json:"bits"`
	// rarities holds what agreeing on each value of each term multiplies the odds
	// by, beyond its level. A term's list is empty if frequencies are off.
	rarities [][]float32
	// twins are the terms that share a weight. They are only for telling the user.
	twins [][2]int
}

// learnWith makes the rule score by a model, which is made when first needed.
func (r *rule) learnWith(train func() *trained) {
	r.model = sync.OnceValue(train)
	// No bound spares a pair any term.
	r.cost += float64(termCost * len(r.terms))
}

// floor is the function of that name for the weighted mean. Under a model it is a
// mean that every pair reaches.
func (r *rule) floor(least records.Similarity) float64 {
	if r.model != nil {
		return -1
	}
	return floor(least)
}

// rarity returns the factor for the frequency of the value that a pair agrees on.
// Two texts can agree without being equal, and then the commoner counts.
func (m *trained) rarity(term int, t *termScorer, sim records.Similarity) float64 {
	if rarities := m.rarities[term]; sim == records.One && len(rarities) > 0 {
		return float64(min(rarities[t.a], rarities[t.b]))
	}
	return 1
}

// combine scores a pair by the terms that count, or with 0 if none does.
func (m *trained) combine(terms []termScorer) records.Similarity {
	odds, some := m.Prior, false
	for i := range terms {
		if t := &terms[i]; t.counts && t.weight > 0 {
			sim := records.Quantize(t.similarity)
			odds, some = odds*m.Factor(i, sim)*m.rarity(i, t, sim), true
		}
	}
	switch {
	case !some:
		return 0
	case m.Bits:
		return records.Quantize(min(max(0.5+bitsOf(odds)/bitsInScore, 0), 1))
	}
	return records.Quantize(fellegi.Probability(odds))
}

func bitsOf(odds float64) float64 { return portable.Log(min(max(odds, 1e-300), 1e300)) / math.Ln2 }
