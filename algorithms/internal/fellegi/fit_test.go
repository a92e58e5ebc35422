package fellegi

import (
	"math"
	"testing"

	"github.com/erlab-go/erlab/datasets/records"
)

// exactSample holds every pattern of four terms with three levels, as often as
// 1,000 matches and a million other pairs are expected to show it.
func exactSample(m, u [4][3]float64) *Sample {
	s := &Sample{Cuts: []records.Similarity{records.One, records.One / 2, 0}, Weights: []float64{1, 1, 1, 1}, Guess: 20000}
	for pattern := range 81 {
		matches, others := 1e3, 1e6
		for term, rest := 0, pattern; term < 4; term, rest = term+1, rest/3 {
			matches, others = matches*m[term][rest%3], others*u[term][rest%3]
			s.Candidates.Levels = append(s.Candidates.Levels, uint8(rest%3))
		}
		s.Candidates.Counts, s.Candidates.Rarities = append(s.Candidates.Counts, matches+others), append(s.Candidates.Rarities, 1)
	}
	return s
}

var (
	knownM = [4][3]float64{{0.8, 0.15, 0.05}, {0.6, 0.3, 0.1}, {0.9, 0.05, 0.05}, {0.7, 0.1, 0.2}}
	knownU = [4][3]float64{{0.001, 0.01, 0.989}, {0.01, 0.05, 0.94}, {0.005, 0.095, 0.9}, {0.1, 0.1, 0.8}}
)

func TestFitFindsTheParametersFromAPoorGuess(t *testing.T) {
	model := exactSample(knownM, knownU).Fit()
	if !model.Converged || math.Abs(model.Matches-1000) > 5 {
		t.Errorf("converged %v, with %v matches", model.Converged, model.Matches)
	}
	for term, levels := range model.Terms {
		if len(levels) != 3 {
			t.Fatalf("term %d has the levels %+v", term, levels)
		}
		for i, l := range levels {
			if math.Abs(l.M-knownM[term][i]) > 0.005 || math.Abs(l.U/knownU[term][i]-1) > 0.01 {
				t.Errorf("term %d: %+v, want m %v and u %v", term, l, knownM[term][i], knownU[term][i])
			}
		}
	}
}

func TestAHigherSimilarityNeverLowersTheOdds(t *testing.T) {
	m := knownM
	m[3] = [3]float64{0.2, 0.6, 0.2}
	levels := exactSample(m, knownU).Fit().Terms[3]
	if len(levels) != 2 || levels[0].From != records.One/2 || math.Abs(levels[0].Factor-4) > 0.05 {
		t.Errorf("got %+v, want the upper two levels as one, with the factor 4", levels)
	}
}
