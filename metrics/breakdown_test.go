package metrics

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/erlab-go/erlab/algorithms/graph"
	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
)

// town has the entities 0-2, 3-5, 6-7, 8 and 9-11. Its first cluster is a
// correct triangle, the second a chain that takes in 6, and 9-11 is split.
func town() (*datasets.Truth, Trial) {
	links := []records.Link{{A: 0, B: 1}, {A: 0, B: 2}, {A: 1, B: 2}, {A: 3, B: 4}, {A: 4, B: 5}, {A: 5, B: 6}, {A: 9, B: 10}}
	for i := range links {
		links[i].Sim = 800_000
	}
	clustering := records.FromLabels([]int32{0, 0, 0, 3, 3, 3, 3, 7, 8, 9, 9, 11})
	return datasets.NewTruth([]int32{0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 4, 4}), Trial{Clustering: &clustering, Links: links, Threshold: 700_000}
}

func equal(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func TestBreakdowns(t *testing.T) {
	truth, trial := town()
	scorer := NewScorer(plainTable(12), truth, Options{})
	equal(t, "sizes", scorer.Sizes(*trial.Clustering), []SizeCount{{1, 3, 1}, {2, 1, 1}, {3, 1, 3}, {4, 1, 0}})

	touched, untouched := scorer.RecallOf(trial, [][]int32{{0, 11}, {10, 11}, nil})
	equal(t, "touched", touched, []PairCount{{4, 2}, {3, 1}, {}})
	equal(t, "untouched", untouched, PairCount{5, 4})

	eq, twos := scorer.Verdicts(trial)
	equal(t, "verdicts", eq, Confusion{Good: Judged{Correct: 1}, Bad: Judged{Wrong: 1}})
	equal(t, "verdicts of two", twos, Confusion{Good: Judged{Correct: 1}})

	trial.Context = scorer.Prepare(Evidence{Links: trial.Links})
	scores := scorer.Score(trial)
	for column, want := range map[string]string{
		"eq": "0.583333", "eq_min": "0.466667", "eq_good": "1", "eq_bad": "1", "twos_good": "1", "eq_accuracy": "1.000000", "eq_cluster_f1": "0.400000",
	} {
		equal(t, column, scores.Cell(column), want)
	}
}

func TestWorstClusters(t *testing.T) {
	truth, trial := town()
	faults := NewScorer(plainTable(12), truth, Options{}).Worst(trial, 10)
	for i := range faults {
		faults[i].Rating = graph.Rating{}
	}
	equal(t, "with truth", faults, []Fault{
		{Cluster: 1, Members: []int32{3, 4, 5, 6}, FalsePairs: 3, LostPairs: 1, Missing: []int32{7}},
		{Cluster: 4, Members: []int32{9, 10}, LostPairs: 2, Missing: []int32{11}},
	})
	faults = NewScorer(plainTable(12), nil, Options{}).Worst(trial, 10)
	if len(faults) != 1 || faults[0].Cluster != 1 || faults[0].Rating.Verdict != graph.Bad {
		t.Errorf("without truth: %+v", faults)
	}
}

func TestTheWorstFewAreTheFirstOfAll(t *testing.T) {
	for _, merge := range []float64{0, 0.002, 0.3} {
		truth, trial := simulate(rand.New(rand.NewPCG(1, 2)), 6000, merge, 0.5)
		scorer := NewScorer(plainTable(len(truth.Entity)), truth, Options{})
		all := scorer.Worst(trial, math.MaxInt)
		if len(all) < 2000 {
			t.Fatalf("only %d faults", len(all))
		}
		equal(t, "the first", scorer.Worst(trial, 20), all[:20])
	}
}

// The figures are SciPy's, from friedmanchisquare and studentized_range.
func TestRank(t *testing.T) {
	r, err := Rank([][]float64{{.9, .8, .7, .7}, {.95, .7, .8, .6}, {.9, .9, .5, .4}, {.8, .7, .75, .1}, {.99, .98, .97, .96}})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "mean ranks", r.MeanRanks, []float64{1.1, 2.3, 2.7, 3.9})
	equal(t, "groups", r.Groups, [][]int{{0, 1, 2}, {1, 2, 3}})
	for name, c := range map[string][2]float64{
		"chi-square":          {r.ChiSquare, 12.5},
		"critical difference": {r.CriticalDifference, 3.63315957 / math.Sqrt2 * math.Sqrt(4*5/30.0)},
		"range of 2":          {normalRange(2), 2.77180765}, "range of 30": {normalRange(30), 5.30128957},
	} {
		if math.Abs(c[0]-c[1]) > 1e-6 {
			t.Errorf("%s = %v, want %v", name, c[0], c[1])
		}
	}
	if r, err := Rank([][]float64{{1, 1}, {1, 1}}); err != nil || r.P != 1 {
		t.Errorf("all tied: %+v, %v", r, err)
	}
	if _, err := Rank([][]float64{{1, 1}, {1, math.NaN()}}); err == nil {
		t.Error("a missing score was ranked")
	}
}
