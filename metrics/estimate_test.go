package metrics_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/algorithms/graph"
	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/experiments"
	"github.com/erlab-go/erlab/harness"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/internal/sys/testenv"
	"github.com/erlab-go/erlab/metrics"
)

// shipped runs a shipped study, up to the line that holds a text, if any does.
func shipped(t *testing.T, name, upTo string, sets ...string) *runfolder.Run {
	t.Helper()
	testenv.Data(t)
	t.Setenv("ERLAB_CACHE", t.TempDir())
	file, _ := experiments.Lookup(name)
	text, _, _ := strings.Cut(string(file.YAML), cmp.Or(upTo, "\x00"))
	study, err := harness.Parse(name+".yaml", []byte(text), sets...)
	if err != nil {
		t.Fatal(err)
	}
	run, err := study.Run(t.Context(), harness.Options{Out: t.TempDir(), NoCache: true})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestRankingOfTable8(t *testing.T) {
	if run := shipped(t, "eq-ranking", ""); len(run.Manifest.Expectations) == 0 || !harness.Passed(run) {
		t.Errorf("%+v", run.Manifest.Expectations)
	}
}

func TestRecommendedTrialIsNearTheBest(t *testing.T) {
	results := shipped(t, "estimate", "  - name: febrl4", "sweep.algorithm=[components, center, star-2, eq-repair]").Results
	more := shipped(t, "estimate", "  - name: febrl3", "sweep.algorithm=[greedy, clip]").Results
	type outcome struct{ best, estimate, recommended float64 }
	outcomes := map[string]outcome{}
	for _, table := range []runfolder.Table{results, more} {
		for row := range table.Rows {
			f1, _ := table.Float(row, "f1")
			estimate, _ := table.Float(row, "estimated_f1")
			o := outcomes[table.Cell(row, "case")]
			if o.best = max(o.best, f1); estimate > o.estimate {
				o.estimate, o.recommended = estimate, f1
			}
			outcomes[table.Cell(row, "case")] = o
		}
	}
	for _, name := range []string{"geo", "music-20k", "dblp-acm", "febrl3", "persons"} {
		if o := outcomes[name]; o.best < 0.8 || o.best-o.recommended > 0.02 {
			t.Errorf("%s: the recommended trial has F1 %v, the best %v", name, o.recommended, o.best)
		}
	}
}

// noisy has 1,000 entities of three records. True links lie above 0.7, and
// random false ones below 0.6.
func noisy() (*records.Table, *datasets.Truth, []records.Link) {
	const n = 3000
	random := rand.New(rand.NewPCG(1, 9))
	labels := make([]int32, n)
	var links []records.Link
	for r := range int32(n) {
		labels[r] = r / 3
		for other := r - r%3; other < r; other++ {
			links = append(links, records.NewLink(other, r, records.Quantize(1-0.3*random.Float64())))
		}
		if other := random.Int32N(n); other/3 < r/3 {
			links = append(links, records.NewLink(other, r, records.Quantize(0.6-0.3*random.Float64())))
		}
	}
	records.SortLinks(links)
	return &records.Table{Sources: []string{"s"}, Source: make([]int32, n)}, datasets.NewTruth(labels), links
}

func TestEstimateChargesBothErrorsAndIgnoresTheTruth(t *testing.T) {
	table, truth, links := noisy()
	partial := datasets.NewTruth(slices.Concat(truth.Entity[:100], slices.Repeat([]int32{-1}, table.Len()-100)))
	estimates := map[records.Similarity]float64{}
	for _, threshold := range []records.Similarity{500_000, 650_000, 950_000} {
		trial := metrics.Trial{Links: records.AtLeast(links, threshold), Threshold: threshold}
		trial.Clustering = new(graph.Components(table.Len(), trial.Links))
		trial.Clustering.Add(0, 7)
		for i, known := range []*datasets.Truth{nil, truth, partial} {
			scorer := metrics.NewScorer(table, known, metrics.Options{})
			trial.Context = scorer.Prepare(metrics.Evidence{Links: links})
			estimate, _ := scorer.Score(trial).Float("estimated_f1")
			if i > 0 && estimate != estimates[threshold] {
				t.Errorf("at %v the estimate is %v with a truth, and %v without", threshold, estimate, estimates[threshold])
			}
			estimates[threshold] = estimate
		}
	}
	if estimates[650_000] < 0.9 || estimates[500_000] > 0.6 || estimates[950_000] > 0.6 {
		t.Errorf("estimates by threshold: %v", estimates)
	}
}

func TestAPartEstimatesByItsOwnLinksUnlessItIsGivenTheWholes(t *testing.T) {
	table, _, links := noisy()
	trial := metrics.Trial{Links: records.AtLeast(links, 800_000), Threshold: 800_000}
	trial.Clustering = new(graph.Components(table.Len(), trial.Links))
	estimate := func(part *metrics.PartEvidence) float64 {
		scorer := metrics.NewScorer(table, nil, metrics.Options{})
		trial.Context = scorer.Prepare(metrics.Evidence{Links: links, Part: part})
		value, _ := scorer.Sum(trial).Scores().Float("estimated_f1")
		return value
	}
	whole, own, given := estimate(nil), estimate(&metrics.PartEvidence{}), estimate(&metrics.PartEvidence{HasLikely: true})
	if whole < 0.5 || own != whole || given != 0 {
		t.Errorf("whole %v, by its own links %v, given no likely pair %v", whole, own, given)
	}
}
