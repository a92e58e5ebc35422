package generators

import (
	"encoding/json"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/erlab-go/erlab/algorithms/blocking"
	"github.com/erlab-go/erlab/algorithms/clustering"
	"github.com/erlab-go/erlab/algorithms/linking"
	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/testenv"
	"github.com/erlab-go/erlab/metrics"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// bestF1s runs the settings of the study generated-music, and returns each
// algorithm's best F1 over the thresholds.
func bestF1s(t *testing.T, d *datasets.Dataset) []float64 {
	columns := []string{"artist", "title", "album"}
	matcher := must(linking.NewMatcher(d.Table, linking.Spec{
		Blocking: []blocking.Spec{{Method: "prefix", Columns: columns, Settings: []byte(`{"length":3,"skip":["the"]}`)}},
		Compare:  []linking.Term{{Measure: "trigram", Columns: columns}},
	}))(t)
	links := must(matcher.Links(t.Context(), records.One/2, 0))(t)
	scorer := metrics.NewScorer(d.Table, d.Truth, metrics.Options{})
	best := make([]float64, len(clustering.All()))
	for i, algorithm := range clustering.All() {
		for threshold := records.Quantize(0.5); threshold <= records.Quantize(0.8); threshold += records.Quantize(0.05) {
			trial := metrics.Trial{Links: links.At(threshold), Threshold: threshold}
			in := clustering.Input{Table: d.Table, Links: trial.Links, Threshold: threshold, Seed: 1, Matcher: matcher}
			if algorithm.NewSettings != nil {
				in.Settings = algorithm.NewSettings()
				if err := json.Unmarshal([]byte(`{"split":0.6,"merge":0.7}`), in.Settings); err != nil {
					t.Fatal(err)
				}
			}
			if !algorithm.Baseline {
				trial.Clustering = new(must(algorithm.Run(t.Context(), in))(t).Clustering)
			}
			f1, _ := scorer.Score(trial).Float("f1")
			best[i] = max(best[i], f1)
		}
	}
	return best
}

// ranks gives tied values their mean rank.
func ranks(values []float64) []float64 {
	ranks := make([]float64, len(values))
	for i, value := range values {
		for _, other := range values {
			if other < value {
				ranks[i]++
			} else if other == value {
				ranks[i] += 0.5
			}
		}
	}
	return ranks
}

func TestGeneratedMusicIsAsHardAsTheReal(t *testing.T) {
	t.Setenv("ERLAB_DATA", testenv.Data(t))
	t.Setenv("ERLAB_CACHE", t.TempDir())
	want := bestF1s(t, must(datasets.Load(t.Context(), datasets.Spec{Catalog: "music-20k", Missing: []string{"--"}}))(t))
	got := bestF1s(t, must(Generate(t.Context(), Spec{Preset: "M1"}, 1))(t).Dataset)
	for i, algorithm := range clustering.All() {
		if math.Abs(got[i]-want[i]) > 0.03 {
			t.Errorf("%s reaches %.4f, and %.4f on the real records", algorithm.Name, got[i], want[i])
		}
	}
	spearman := stat.Correlation(ranks(got), ranks(want), nil)
	if t.Logf("the rankings correlate at %.3f", spearman); !(spearman >= 0.8) {
		t.Error("want at least 0.8")
	}
}

// checkVoters runs the configuration of Nentwig's Table 6.2 on P1, where the
// real voters give an F1 of 0.814.
func checkVoters(t testing.TB, size int) metrics.Scores {
	made := must(Generate(t.Context(), Spec{Preset: "P1", Recipe: Recipe{Records: &size}}, 1))(t)
	spec := linking.Spec{Blocking: []blocking.Spec{{Method: "prefix", Columns: []string{"surname", "name"}, Settings: []byte(`{"length":3,"each":true}`)}}}
	for _, column := range []string{"name", "surname", "suburb", "postcode"} {
		spec.Compare = append(spec.Compare, linking.Term{Measure: "trigram", Columns: []string{column}})
	}
	maxBoth, _ := clustering.Lookup("max-both")
	in := clustering.Input{Table: made.Table, Threshold: records.Quantize(0.7), Matcher: must(linking.NewMatcher(made.Table, spec))(t)}
	result := must(maxBoth.Run(t.Context(), in))(t)
	scores := metrics.NewScorer(made.Table, made.Truth, metrics.Options{}).Score(metrics.Trial{Clustering: &result.Clustering})
	if f1, _ := scores.Float("f1"); f1 < 0.75 || f1 > 0.90 {
		t.Errorf("F1 %.4f on %d records, want 0.75 to 0.90", f1, size)
	}
	return scores
}

func TestATenthOfP1IsAsHardAsTheVoters(t *testing.T) { checkVoters(t, 500_000) }

// BenchmarkP1Quality is that test at full size, which takes a minute.
func BenchmarkP1Quality(b *testing.B) {
	for b.Loop() {
		scores := checkVoters(b, 5_000_000)
		for _, column := range []string{"precision", "recall", "f1"} {
			value, _ := scores.Float(column)
			b.ReportMetric(value, column)
		}
	}
}
