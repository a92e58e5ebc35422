package metrics

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
)

// plainTable has n records of one source, and no columns.
func plainTable(n int) *records.Table {
	var ids records.TextsBuilder
	for r := range n {
		ids.Add(fmt.Sprintf("%08d", r))
	}
	return &records.Table{Sources: []string{"s"}, Source: make([]int32, n), IDs: ids.Texts()}
}

func clusters(members ...[]int32) *records.Clustering {
	var c records.Clustering
	for _, m := range members {
		c.Add(m...)
	}
	return &c
}

// A world is a random dataset and trial, small enough to list every pair.
type world struct {
	n        int
	truth    *datasets.Truth
	block    []int
	evidence Evidence
	trial    Trial
	least    int
}

func randomWorld(seed uint64) *world {
	random := rand.New(rand.NewPCG(seed, 1))
	w := &world{n: 1 + random.IntN(30), least: random.IntN(4)}
	entities, groups := 1+random.IntN(w.n), 1+random.IntN(w.n)
	if seed%10 == 0 {
		w.n, entities, groups = 300, 1+random.IntN(4), 1+random.IntN(4)
	}
	labels, found := make([]int32, w.n), make([]int32, w.n)
	partial := random.IntN(2) == 0
	for r := range labels {
		labels[r], found[r] = int32(random.IntN(entities)), int32(random.IntN(groups))
		if random.IntN(2) == 0 {
			found[r] = labels[r]
		}
		if partial && random.IntN(4) == 0 {
			labels[r] = -1
		}
		w.block = append(w.block, random.IntN(3))
	}
	w.truth = datasets.NewTruth(labels)
	if random.IntN(4) == 0 {
		w.judge(random)
	}
	w.link(random)
	if random.IntN(5) > 0 {
		w.cluster(random, found)
	}
	return w
}

func (w *world) judge(random *rand.Rand) {
	w.truth.Judged = []datasets.JudgedPair{}
	for range 3 * w.n {
		a, b := int32(random.IntN(w.n)), int32(random.IntN(w.n))
		if x, y := w.truth.Entity[a], w.truth.Entity[b]; a != b && x >= 0 && y >= 0 {
			w.truth.Judged = append(w.truth.Judged, datasets.JudgedPair{A: a, B: b, Match: x == y})
		}
	}
}

func (w *world) link(random *rand.Rand) {
	var all []records.Link
	isCandidate := func(a, b int32) bool { return w.block[a] == w.block[b] }
	w.pairs(func(a, b int32) {
		if isCandidate(a, b) {
			all = append(all, records.NewLink(a, b, records.Quantize(random.Float64())))
		}
	})
	records.SortLinks(all)
	w.evidence = Evidence{Links: records.AtLeast(all, 300_000), Candidates: int64(len(all)), Given: all}
	w.trial = Trial{Links: records.AtLeast(all, 600_000), Threshold: 600_000}
	if random.IntN(3) == 0 {
		return
	}
	w.evidence.Given, w.evidence.IsCandidate = nil, isCandidate
	w.evidence.CountCandidates = func(groups records.Clustering) (n int64) {
		for i := range groups.Len() {
			var met [3]int64
			for _, r := range groups.Cluster(i) {
				n += met[w.block[r]]
				met[w.block[r]]++
			}
		}
		return n
	}
}

func (w *world) cluster(random *rand.Rand, labels []int32) {
	partition := records.FromLabels(labels)
	overlap, omit := random.IntN(2) == 0, random.IntN(4) == 0
	w.trial.Clustering = &records.Clustering{}
	for i := range partition.Len() {
		if omit && i == 1 {
			continue
		}
		members := slices.Clone(partition.Cluster(i))
		for r := range int32(w.n) {
			if overlap && random.IntN(2+w.n%7) == 0 && i < 3 && !slices.Contains(members, r) {
				members = append(members, r)
			}
		}
		slices.Sort(members[1:])
		w.trial.Clustering.Add(members...)
	}
}

func (w *world) pairs(visit func(a, b int32)) {
	for a := range int32(w.n) {
		for b := a + 1; int(b) < w.n; b++ {
			visit(a, b)
		}
	}
}

// listPairs scores the world from the definitions, pair by pair.
func (w *world) listPairs() map[string]float64 {
	linked, found, judged := map[[2]int32]bool{}, map[[2]int32]bool{}, map[[2]int32]bool{}
	for _, l := range w.trial.Links {
		linked[[2]int32{l.A, l.B}] = true
	}
	for _, p := range w.truth.Judged {
		judged[[2]int32{min(p.A, p.B), max(p.A, p.B)}] = true
	}
	if c := w.trial.Clustering; c == nil {
		found = linked
	} else {
		for i := range c.Len() {
			for _, a := range c.Cluster(i) {
				for _, b := range c.Cluster(i) {
					found[[2]int32{a, b}] = true
				}
			}
		}
	}
	n := map[string]float64{}
	count := func(name string, is bool) {
		n[name] += 0
		if is {
			n[name]++
		}
	}
	var candidates, trueCandidates float64
	for _, name := range []string{"pairs_found", "pairs_true", "pairs_correct", "lost_blocking", "lost_threshold", "lost_clustering", "false_direct", "false_transitive"} {
		n[name] = 0
	}
	w.pairs(func(a, b int32) {
		p, x, y := [2]int32{a, b}, w.truth.Entity[a], w.truth.Entity[b]
		if x < 0 || y < 0 || w.truth.Judged != nil && x != y && !judged[p] {
			return
		}
		candidate, lost, wrong := w.block[a] == w.block[b], x == y && !found[p], x != y && found[p]
		count("pairs_found", found[p])
		count("pairs_true", x == y)
		count("pairs_correct", x == y && found[p])
		count("lost_blocking", lost && !candidate)
		count("lost_threshold", lost && candidate && !linked[p])
		count("lost_clustering", lost && linked[p])
		count("false_direct", wrong && linked[p])
		count("false_transitive", wrong && !linked[p])
		if candidate {
			candidates++
			if x == y {
				trueCandidates++
			}
		}
	})
	n["precision"], n["recall"] = n["pairs_correct"]/n["pairs_found"], n["pairs_correct"]/n["pairs_true"]
	n["f1"] = 2 * n["pairs_correct"] / (n["pairs_found"] + n["pairs_true"])
	n["f05"] = 1.25 * n["pairs_correct"] / (n["pairs_found"] + 0.25*n["pairs_true"])
	n["blocking_recall"], n["pair_quality"] = trueCandidates/n["pairs_true"], trueCandidates/candidates
	return n
}

// listClusters adds the B-cubed and cluster-level scores.
func (w *world) listClusters(n map[string]float64) {
	for _, name := range []string{"precision", "recall", "f1"} {
		n["bcubed_"+name], n["cluster_"+name] = math.NaN(), math.NaN()
	}
	if w.trial.Clustering == nil || w.truth.Judged != nil {
		return
	}
	c := records.Clustering{Starts: slices.Clone(w.trial.Clustering.Starts), Members: slices.Clone(w.trial.Clustering.Members)}
	for r, label := range c.Labels(w.n) {
		if label < 0 {
			c.Add(int32(r))
		}
	}
	first, entity := c.Labels(w.n), w.truth.Entity
	var precision, recall, labelled float64
	wanted := map[string]bool{}
	for a, e := range entity {
		if e < 0 {
			continue
		}
		var both, beside float64
		var same []int32
		for b, other := range entity {
			if other == e {
				same = append(same, int32(b))
			}
			if other >= 0 && first[a] == first[b] {
				beside++
				if other == e {
					both++
				}
			}
		}
		precision, recall, labelled = precision+both/beside, recall+both/float64(len(same)), labelled+1
		if len(same) >= w.least {
			wanted[fmt.Sprint(same)] = true
		}
	}
	n["bcubed_precision"], n["bcubed_recall"] = precision/labelled, recall/labelled
	n["bcubed_f1"] = 2 / (labelled/precision + labelled/recall)
	entities := float64(len(wanted))
	var found, correct float64
	for i := range c.Len() {
		members := slices.DeleteFunc(slices.Sorted(slices.Values(c.Cluster(i))), func(r int32) bool { return entity[r] < 0 })
		if len(members) >= max(1, w.least) {
			found++
			if wanted[fmt.Sprint(members)] {
				correct++
			}
			delete(wanted, fmt.Sprint(members))
		}
	}
	n["cluster_precision"], n["cluster_recall"], n["cluster_f1"] = correct/found, correct/entities, 2*correct/(found+entities)
}

func (w *world) scorer() *Scorer {
	scorer := NewScorer(plainTable(w.n), w.truth, Options{MinClusterSize: w.least})
	w.trial.Context = scorer.Prepare(w.evidence)
	return scorer
}

func TestScoresAgreeWithListingEveryPair(t *testing.T) {
	for seed := range uint64(600) {
		w := randomWorld(seed)
		want := w.listPairs()
		w.listClusters(want)
		scorer := w.scorer()
		// A first trial leaves its traces in the scratch memory.
		scorer.Score(Trial{Clustering: clusters([]int32{0}, []int32{0}), Links: w.evidence.Links, Context: w.trial.Context})
		scores := scorer.Score(w.trial)
		for name, value := range want {
			got, defined := scores.Float(name)
			if defined == math.IsNaN(value) || defined && math.Abs(got-value) > 1e-12 {
				t.Fatalf("seed %d: %s = %v (defined: %v), want %v", seed, name, got, defined, value)
			}
		}
	}
}

func TestHugeOverlappingClustersAreCountedNotListed(t *testing.T) {
	const n = 300_000
	all := make([]int32, n)
	for r := range all {
		all[r] = int32(r)
	}
	scorer := NewScorer(plainTable(n), datasets.NewTruth(make([]int32, n)), Options{})
	context := scorer.Prepare(Evidence{
		IsCandidate:     func(_, _ int32) bool { return false },
		CountCandidates: func(records.Clustering) int64 { return 0 },
	})
	scores := scorer.Score(Trial{Clustering: clusters(all[:200_000], all[100_000:]), Context: context})
	for name, want := range map[string]string{"pairs_found": "34999850000", "pairs_correct": "34999850000", "lost_blocking": "10000000000", "lost_threshold": "0"} {
		if got := scores.Cell(name); got != want {
			t.Errorf("%s = %s, want %s", name, got, want)
		}
	}
}

func TestCellsSurviveJSON(t *testing.T) {
	scorer := NewScorer(plainTable(4), datasets.NewTruth([]int32{0, 0, 0, -1}), Options{})
	data, err := json.Marshal(scorer.Score(Trial{Clustering: clusters([]int32{0, 1, 3}, []int32{2})}))
	if err != nil {
		t.Fatal(err)
	}
	var scores Scores
	if err := json.Unmarshal(data, &scores); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"records_labelled": "3", "pairs_true": "3", "recall": "0.333333", "precision": "1.000000", "blocking_recall": ""} {
		if got := scores.Cell(name); got != want {
			t.Errorf("%s = %q, want %q", name, got, want)
		}
	}
}
