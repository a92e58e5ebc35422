package metrics

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
)

// simulate makes entities of three records, two at a time. With chance merge
// the two are one cluster. Otherwise, each loses a record with chance split.
func simulate(random *rand.Rand, entities int, merge, split float64) (*datasets.Truth, Trial) {
	truth, found := make([]int32, 3*entities), make([]int32, 3*entities)
	merged := false
	for e := range int32(entities) {
		label := e
		if e%2 == 0 {
			merged = random.Float64() < merge
		} else if merged {
			label--
		}
		copy(truth[3*e:], []int32{e, e, e})
		copy(found[3*e:], []int32{label, label, label})
		if !merged && random.Float64() < split {
			found[3*e+2] = -1
		}
	}
	clustering := records.FromLabels(found)
	return datasets.NewTruth(truth), Trial{Clustering: &clustering}
}

func TestIntervalsCoverTheKnownScores(t *testing.T) {
	const entities, seeds, merge, split = 600, 200, 0.1, 0.2
	// What one entity is expected to contribute.
	broken, whole := (1-merge)*split, (1-merge)*(1-split)
	correct, found := 3-2*broken, 3-2*broken+4.5*merge
	clusters := merge/2 + 2*broken + whole
	precision, recall := 1-merge/2, 1-broken*4/9
	known := map[string]float64{
		"precision": correct / found, "recall": correct / 3, "f1": 2 * correct / (found + 3), "f05": 5 * correct / (4*found + 3),
		"bcubed_precision": precision, "bcubed_recall": recall, "bcubed_f1": 2 * precision * recall / (precision + recall),
		"cluster_precision": whole / clusters, "cluster_recall": whole, "cluster_f1": 2 * whole / (clusters + 1),
	}
	table, covered := plainTable(3*entities), map[string]int{}
	for seed := range uint64(seeds) {
		truth, trial := simulate(rand.New(rand.NewPCG(seed, 5)), entities, merge, split)
		for column, interval := range NewScorer(table, truth, Options{}).Intervals(trial, seed) {
			if interval.Low <= known[column] && known[column] <= interval.High {
				covered[column]++
			}
		}
	}
	t.Logf("covered, of %d seeds: %v", seeds, covered)
	for column := range known {
		if share := float64(covered[column]) / seeds; share < 0.90 || share > 0.99 {
			t.Errorf("%s is covered in %.1f %% of the seeds", column, 100*share)
		}
	}
}

func TestIntervalsAndPartsAreAroundTheTrialsScores(t *testing.T) {
	for seed := range uint64(60) {
		w := randomWorld(seed)
		scorer := w.scorer()
		scores, part, intervals := scorer.Score(w.trial), scorer.ScoreParts(w.trial, w.truth)[0], scorer.Intervals(w.trial, 1)
		for _, column := range []string{"precision", "recall", "f05", "bcubed_f1", "cluster_f1", "blocking_recall"} {
			want, defined := scores.Float(column)
			interval, ok := intervals[column]
			if ok != defined || math.Abs(interval.Value-want) > 1e-12 || part.Cell(column) != scores.Cell(column) {
				t.Fatalf("seed %d: %s is %v, but %v in its interval and %q as a part", seed, column, want, interval, part.Cell(column))
			}
		}
	}
}

func TestPairedTestKeepsItsLevelAndFindsARealDifference(t *testing.T) {
	const entities, seeds = 400, 100
	table := plainTable(3 * entities)
	alarms, finds := 0, 0
	for seed := range uint64(seeds) {
		random := rand.New(rand.NewPCG(seed, 6))
		truth, first := simulate(random, entities, 0.05, 0.1)
		_, alike := simulate(random, entities, 0.05, 0.1)
		_, worse := simulate(random, entities, 0.2, 0.2)
		scorer := NewScorer(table, truth, Options{})
		if c, _ := scorer.Compare(first, alike, "f1", seed); c.P < 0.05 {
			alarms++
		}
		if c, _ := scorer.Compare(first, worse, "f1", seed); c.P < 0.05 && c.Difference.Low > 0 {
			finds++
		}
	}
	if alarms > 10 || finds < 90 {
		t.Errorf("%d false alarms and %d finds in %d seeds", alarms, finds, seeds)
	}
}

func TestComparingATrialWithItselfOrOnAnUndefinedScore(t *testing.T) {
	truth, trial := simulate(rand.New(rand.NewPCG(1, 1)), 50, 0.2, 0.2)
	scorer := NewScorer(plainTable(150), truth, Options{})
	if c, err := scorer.Compare(trial, trial, "f1", 1); err != nil || c != (Comparison{P: 1}) {
		t.Errorf("got %+v, %v", c, err)
	}
	if _, err := scorer.Compare(trial, Trial{}, "bcubed_f1", 1); err == nil {
		t.Error("links have no B-cubed score, but it was compared")
	}
}

func TestHalvesDoNotFlatterPrecision(t *testing.T) {
	truth, trial := simulate(rand.New(rand.NewPCG(1, 1)), 20_000, 0.2, 0.1)
	scorer := NewScorer(plainTable(60_000), truth, Options{})
	tune, heldOut := Halves(truth, 1)
	for r := range truth.Entity {
		if (tune.Entity[r] < 0) == (heldOut.Entity[r] < 0) || (tune.Entity[r] < 0) != (tune.Entity[r-r%3] < 0) {
			t.Fatalf("record %d is in both halves, in none, or apart from its entity", r)
		}
	}
	if other, _ := Halves(truth, 2); slices.Max(tune.Entity) != 9_999 || slices.Equal(other.Entity, tune.Entity) {
		t.Error("the halves are uneven, or ignore the seed")
	}
	whole := scorer.Score(trial).Values["precision"]
	for _, half := range scorer.ScoreParts(trial, tune, heldOut) {
		if got := half.Values["precision"]; math.Abs(got-whole) > 0.01 {
			t.Errorf("a half has precision %v, the whole %v", got, whole)
		}
	}
}
