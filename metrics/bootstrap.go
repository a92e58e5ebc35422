package metrics

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const resamples = 1000

// An Interval is a value with the bounds of its 95 % confidence interval.
type Interval struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// Intervals returns an interval for each defined score that [Scorer.ScoreParts]
// fills, by column. It says how the score would vary over other datasets of the
// same size and kind: a percentile bootstrap over entities, with Poisson
// weights (Hanley and MacGibbon, "Creating non-parametric bootstrap samples
// using Poisson frequencies"). A trial without any error has intervals of no
// width.
func (s *Scorer) Intervals(t Trial, seed uint64) map[string]Interval {
	if s.entity == nil {
		return nil
	}
	kinds := s.kinds(t)
	scores, samples := newScores(), map[string][]float64{}
	resample(kinds, seed, func(sums *[2]totals) {
		sums[0].fill(scores, t.Context != nil)
		for column, value := range scores.Values {
			samples[column] = append(samples[column], value)
		}
	})
	whole := total(kinds)
	whole[0].fill(scores, t.Context != nil)
	intervals := map[string]Interval{}
	for column, value := range scores.Values {
		intervals[column] = percentiles(value, samples[column])
	}
	return intervals
}

// A Comparison is a paired test of one score of two trials.
type Comparison struct {
	// Difference is the first trial's score less the second's.
	Difference Interval
	// P is the two-sided chance of so large a difference if the trials were
	// equally good. It is never less than 1/1001.
	P float64
}

// Compare tests whether two trials differ in a score, such as "f1". The interval
// comes from resampling the same entities for both. P comes from swapping the
// trials' outcomes at random, entity by entity (Yeh, "More accurate tests for
// the statistical significance of result differences").
func (s *Scorer) Compare(first, second Trial, column string, seed uint64) (Comparison, error) {
	scores := newScores()
	difference := func(sums *[2]totals) (float64, bool) {
		sums[0].fill(scores, first.Context != nil)
		a, ok := scores.Float(column)
		sums[1].fill(scores, second.Context != nil)
		b, both := scores.Float(column)
		return a - b, ok && both
	}
	var kinds []kind
	if s.entity != nil {
		kinds = s.kinds(first, second)
	}
	observed, ok := difference(total(kinds))
	if !ok {
		return Comparison{}, fmt.Errorf("%s is not a score against the truth that both trials have", column)
	}
	var samples []float64
	resample(kinds, seed, func(sums *[2]totals) {
		if d, ok := difference(sums); ok {
			samples = append(samples, d)
		}
	})
	extreme := 1.0
	swap(kinds, seed, func(sums *[2]totals) {
		if d, ok := difference(sums); !ok || math.Abs(d) >= math.Abs(observed)-1e-12 {
			extreme++
		}
	})
	return Comparison{percentiles(observed, samples), extreme / (resamples + 1)}, nil
}

func total(kinds []kind) *[2]totals {
	var sums [2]totals
	for i := range kinds {
		kinds[i].addTo(&sums, float64(kinds[i].units))
	}
	return &sums
}

func (k *kind) addTo(sums *[2]totals, times float64) {
	sums[0].add(&k.totals[0], times)
	sums[1].add(&k.totals[1], times)
}

func resample(kinds []kind, seed uint64, visit func(*[2]totals)) {
	source := rand.NewPCG(seed, bootstrapStream)
	for range resamples {
		var sums [2]totals
		for i := range kinds {
			kinds[i].addTo(&sums, distuv.Poisson{Lambda: float64(kinds[i].units), Src: source}.Rand())
		}
		visit(&sums)
	}
}

func swap(kinds []kind, seed uint64, visit func(*[2]totals)) {
	source := rand.NewPCG(seed, swapStream)
	for range resamples {
		var sums [2]totals
		for i := range kinds {
			k, swapped := &kinds[i], 0
			for left := k.units; left > 0 && k.totals[0] != k.totals[1]; left -= 64 {
				swapped += bits.OnesCount64(source.Uint64() >> max(0, 64-left))
			}
			k.addTo(&sums, float64(k.units-swapped))
			sums[0].add(&k.totals[1], float64(swapped))
			sums[1].add(&k.totals[0], float64(swapped))
		}
		visit(&sums)
	}
}

func percentiles(value float64, samples []float64) Interval {
	if len(samples) == 0 {
		return Interval{value, value, value}
	}
	slices.Sort(samples)
	low, high := stat.Quantile(0.025, stat.Empirical, samples, nil), stat.Quantile(0.975, stat.Empirical, samples, nil)
	return Interval{value, min(low, value), max(high, value)}
}
