// Package metrics scores clusterings, says how sure the scores are, and
// explains the errors.
//
// A [Scorer] is made once for a dataset, a [Context] once for a list of links,
// and [Scorer.Score] then fills the [Columns] of one trial. Nothing lists the
// pairs of a cluster: each record gets a count of its partners, and every score
// is a sum over records. A program adds a score of its own with [Register].
package metrics

import (
	"slices"
	"sync"

	"github.com/erlab-go/erlab/algorithms/graph"
	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
)

// Options is the scores block of a study.
type Options struct {
	MinClusterSize int         `json:"min_cluster_size,omitempty" min:"1" doc:"Cluster-level scores count only clusters and entities of at least this many records."`
	EQ             graph.Scale `json:"eq,omitzero" doc:"The constants of eQ and of its verdicts."`
	Estimate       string      `json:"estimate,omitempty" enum:"adaptive,links" doc:"What estimated_f1 goes by: the adaptive model's clusters, or the study's links alone. Unless given, the model where the study has it or has no truth."`
	AllPairs       int         `json:"all_pairs,omitempty" hidden:"true" doc:"Above this many records, eQ bounds a cluster's diameter; 0 means 2,000."`
}

// A Scorer scores trials on one dataset. It is safe for concurrent use.
type Scorer struct {
	table   *records.Table
	options Options
	truth   *datasets.Truth
	// entity is nil without truth, and negative for an unlabelled record.
	entity     []int32
	entitySize []int32
	labelled   int
	truePairs  int64
	// With judged pairs, only nonMatches can be false pairs.
	judged     bool
	nonMatches []records.Pair
	// listed is nil unless they are part of a published split.
	listed   *listedPart
	everyone func() *Scorer
	scratch  sync.Pool
}

// A Trial is what one algorithm made of the links at one threshold.
type Trial struct {
	// Clustering is nil for the baseline whose links are the pairs found.
	Clustering *records.Clustering
	// Links reach the threshold. They are in link order, without repeats.
	Links     []records.Link
	Threshold records.Similarity
	// Context is nil if the clusters came without links, and then only the
	// scores that compare clusters with the truth are defined.
	Context *Context
	// Reference, if not nil, is what F1 is estimated by, in place of the links.
	Reference *Reference
	// Gained and Lost are what constraints added to the baseline's Links, and took from them.
	Gained, Lost []records.Link
}

// NewScorer prepares the scoring of a table's records. The truth may be nil.
func NewScorer(table *records.Table, truth *datasets.Truth, options Options) *Scorer {
	s := &Scorer{table: table, options: options, truth: truth}
	s.scratch.New = func() any {
		return &trial{Scorer: s, rater: graph.Rater{AllPairs: options.AllPairs, Scale: options.EQ}}
	}
	s.everyone = sync.OnceValue(func() *Scorer { return scorerOfEveryone(table) })
	if truth == nil {
		return s
	}
	s.entity = truth.Entity
	for _, e := range s.entity {
		if e < 0 {
			continue
		}
		for int(e) >= len(s.entitySize) {
			s.entitySize = append(s.entitySize, 0)
		}
		s.truePairs += int64(s.entitySize[e])
		s.entitySize[e]++
		s.labelled++
	}
	if truth.Judged != nil {
		s.judged, s.nonMatches = true, judgedAs(truth.Judged, false)
	}
	if truth.Split != nil {
		s.judged, s.listed = true, newListedPart(truth)
		s.truePairs = int64(len(s.listed.matches))
	}
	return s
}

// Score computes every column that is defined for the trial.
func (s *Scorer) Score(t Trial) Scores {
	view := s.open(t)
	defer view.close()
	scores := view.sums().Scores()
	for _, m := range registeredMetrics() {
		m.score(view, scores)
	}
	return scores
}

// Sum returns what [Scorer.Score] makes the built-in columns of.
func (s *Scorer) Sum(t Trial) Sums {
	view := s.open(t)
	defer view.close()
	return view.sums()
}

func (t *trial) sums() Sums {
	sums := Sums{}
	for _, m := range slices.Concat(leading, trailing) {
		m.sum(t, sums)
	}
	return sums
}

// A trial is a Trial with what several metrics need of it, in memory that is
// used again for the next one.
type trial struct {
	*Scorer
	Trial
	cover graph.Cover
	// entities is the entity of each member of the cover, and contents sums
	// them up by cluster.
	entities []int32
	contents []clusterLabels
	tallies  []tally
	rater    graph.Rater
	// ratings is nil until a metric asks for it.
	ratings *ratingSummary
	// perEntity is all zeros between uses.
	perEntity []int32
	seen      []int32
}

func (s *Scorer) open(t Trial) *trial {
	view := s.scratch.Get().(*trial)
	view.Trial, view.ratings = t, nil
	if t.Clustering != nil {
		view.cover.Reset(*t.Clustering, s.table.Len())
	}
	if s.entity != nil {
		view.tally()
	}
	return view
}

func (t *trial) close() {
	t.Trial, t.cover.Clustering = Trial{}, records.Clustering{}
	t.scratch.Put(t)
}

// clustersJudged reports whether the truth can tell right clusters from wrong.
func (t *trial) clustersJudged() bool { return t.entity != nil && !t.judged && t.Clustering != nil }
