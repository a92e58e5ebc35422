package metrics

import "github.com/erlab-go/erlab/algorithms/graph"

var networkQuality = metric{
	columns: []Column{
		{"eq", "The mean eQ of the connected clusters of three or more records.", +1, false},
		{"eq_min", "The mean of eQ times the cluster's weakest link.", +1, false},
		{"eq_avg", "The mean of eQ times the cluster's mean link strength.", +1, false},
		{"eq_w", "The mean of eQ with bridges, diameter and closure weighed by strength.", +1, false},
		{"eq_good", "Clusters with an eQ of 0.9 or more.", 0, true},
		{"eq_undecided", "Clusters with an eQ between 0.75 and 0.9.", 0, true},
		{"eq_bad", "Clusters with an eQ of 0.75 or less.", -1, true},
		{"eq_disconnected", "Clusters that their links do not hold together, and that have no eQ.", 0, true},
		{"eq_bounded", "Clusters too large for an exact diameter, whose eQ is an upper bound.", 0, true},
		{"twos_good", "Clusters of two records with a strong link and no close rival.", 0, true},
		{"twos_undecided", "Linked clusters of two records that are neither good nor bad.", 0, true},
		{"twos_bad", "Clusters of two records with a weak link, or a rival as strong.", -1, true},
		{"eq_accuracy", "The share of eQ's good and bad verdicts that the truth bears out.", +1, false},
		{"eq_cluster_f1", "Cluster F1 over three or more records, with eQ's good clusters taken as the correct ones.", 0, false},
	},
	score: func(t *trial, s Scores) {
		if t.Clustering != nil && t.Context != nil {
			t.rate().fill(t, s)
		}
	},
}

// A Judged counts the clusters that hold one entity, and those that hold more.
type Judged struct {
	Correct int `json:"correct"`
	Wrong   int `json:"wrong"`
}

// A Confusion sets verdicts against the truth, or against a person's judgement.
type Confusion struct {
	Good         Judged `json:"good"`
	Undecided    Judged `json:"undecided"`
	Bad          Judged `json:"bad"`
	Disconnected Judged `json:"disconnected"`
}

// Add counts one cluster.
func (c *Confusion) Add(verdict graph.Verdict, correct bool) {
	row := &c.Disconnected
	switch verdict {
	case graph.Good:
		row = &c.Good
	case graph.Undecided:
		row = &c.Undecided
	case graph.Bad:
		row = &c.Bad
	}
	if correct {
		row.Correct++
	} else {
		row.Wrong++
	}
}

// Agreement counts the good and bad verdicts, and those that were right.
func (c *Confusion) Agreement() (right, decided int) {
	right = c.Good.Correct + c.Bad.Wrong
	return right, right + c.Good.Wrong + c.Bad.Correct
}

// Verdicts sets a trial's verdicts against the truth: eQ's for clusters of three
// or more records, and those for clusters of two. A cluster is correct if it
// holds only one entity, whole or not, since its links cannot show what it
// lacks. Clusters with an unlabelled record are left out.
func (s *Scorer) Verdicts(t Trial) (eq, twos Confusion) {
	if t.Clustering == nil {
		return eq, twos
	}
	view := s.open(t)
	defer view.close()
	summary := view.rate()
	return summary.judged[0], summary.judged[1]
}

// A ratingSummary sums up the ratings of a trial's clusters.
type ratingSummary struct {
	eq, eqMin, eqAvg, eqW float64
	rated, bounded        int
	// These are for three or more records, then for two. verdicts counts every
	// cluster as correct.
	verdicts, judged [2]Confusion
}

func (t *trial) rate() *ratingSummary {
	sum, judge := &ratingSummary{}, t.clustersJudged()
	t.rater.Each(&t.cover, t.Links, t.Threshold, func(cluster int, r *graph.Rating) {
		two := 0
		if r.Records == 2 {
			two = 1
		}
		sum.verdicts[two].Add(r.Verdict, true)
		if r.HasEQ() {
			sum.rated++
			sum.eq, sum.eqMin, sum.eqAvg, sum.eqW = sum.eq+r.EQ, sum.eqMin+r.EQMin, sum.eqAvg+r.EQAvg, sum.eqW+r.EQW
		}
		if r.Bounded {
			sum.bounded++
		}
		if judge && int(t.contents[cluster].labelled) == r.Records {
			sum.judged[two].Add(r.Verdict, t.contents[cluster].pure)
		}
	})
	return sum
}

func (sum *ratingSummary) fill(t *trial, s Scores) {
	s.ratio("eq", sum.eq, float64(sum.rated))
	s.ratio("eq_min", sum.eqMin, float64(sum.rated))
	s.ratio("eq_avg", sum.eqAvg, float64(sum.rated))
	s.ratio("eq_w", sum.eqW, float64(sum.rated))
	for i, prefix := range []string{"eq_", "twos_"} {
		s.count(prefix+"good", int64(sum.verdicts[i].Good.Correct))
		s.count(prefix+"undecided", int64(sum.verdicts[i].Undecided.Correct))
		s.count(prefix+"bad", int64(sum.verdicts[i].Bad.Correct))
	}
	disconnected := sum.verdicts[0].Disconnected.Correct
	s.count("eq_disconnected", int64(disconnected+sum.verdicts[1].Disconnected.Correct))
	s.count("eq_bounded", int64(sum.bounded))
	right, decided := sum.judged[0].Agreement()
	s.ratio("eq_accuracy", float64(right), float64(decided))
	if !t.clustersJudged() || t.labelled < len(t.entity) {
		return
	}
	entities := 0
	for _, size := range t.entitySize {
		if size >= 3 {
			entities++
		}
	}
	// Good clusters can outnumber the entities, but correct ones could not.
	good := min(sum.verdicts[0].Good.Correct, entities)
	s.ratio("eq_cluster_f1", float64(2*good), float64(sum.rated+disconnected+entities))
}
