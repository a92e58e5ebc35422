package packed

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/erlab-go/erlab/algorithms/clustering"
	"github.com/erlab-go/erlab/algorithms/linking"
	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/internal/pipeline/linklist"
	"github.com/erlab-go/erlab/internal/pipeline/rows"
	"github.com/erlab-go/erlab/metrics"
	"github.com/erlab-go/erlab/runners"
)

// Trials are some trials that go through the packs together, so that each is read once.
type Trials struct {
	Packs  Packs
	Trials []stage.Trial
	// Judged counts the candidates among labelled records.
	Judged int64
	// Unscored asks for the clusters alone, as a timed run does. Detailed also asks
	// for what a run folder keeps of a trial.
	Unscored, Detailed bool
	// Salt keeps outputs that are to be removed from those of another run on the same store.
	Salt string
}

type trialsRecipe struct {
	Trials
	Pack int
}

// A result is what one trial made of one pack. A shard's summary has one for each trial.
// Then follow, trial by trial, its clusters and its lines of clusters.csv for each range.
type result struct {
	stage.Account
	Error           string
	Links, Clusters int
	// Digest is a sum over the clusters, which is the same however they were packed.
	Digest      uint64
	Sums        metrics.Sums
	Halves      []metrics.Sums
	SourcePairs []metrics.SourcePair
}

func (t Trials) keys() []runners.Key { return numbered(stage.Key(opTrials, t), t.Packs.Len()) }

func (t Trials) clustersSection(trial int) int { return 1 + trial*(1+t.ranges()) }

// An openPack is a pack with what its trials share.
type openPack struct {
	trialsRecipe
	*rows.Piece
	store    *runners.Store
	links    *linklist.List
	truth    *datasets.Truth
	evidence metrics.PartEvidence
	specs    map[runners.Key]linking.Spec
	matchers map[runners.Key]*linking.Matcher
	scorers  map[metrics.Options]*packScorer
}

type packScorer struct {
	*metrics.Scorer
	context *metrics.Context
}

func runTrials(ctx context.Context, store *runners.Store, r trialsRecipe) (runners.Sections, error) {
	p := &openPack{
		trialsRecipe: r, store: store, specs: map[runners.Key]linking.Spec{},
		matchers: map[runners.Key]*linking.Matcher{}, scorers: map[metrics.Options]*packScorer{},
	}
	if err := p.read(ctx); err != nil {
		return nil, err
	}
	defer p.links.Close()
	results, sections := make([]result, len(r.Trials.Trials)), make(runners.Sections, r.clustersSection(len(r.Trials.Trials)))
	for i, t := range r.Trials.Trials {
		if err := p.run(ctx, t, &results[i], sections[r.clustersSection(i):r.clustersSection(i+1)]); err != nil {
			// Another attempt may not meet a trouble of the store's.
			if errors.Is(err, runners.ErrMissing) || errors.Is(err, runners.ErrBlobs) {
				return nil, err
			}
			results[i] = result{Error: err.Error()}
		}
	}
	sections[0] = summary(results)
	return sections, nil
}

func (p *openPack) read(ctx context.Context) (err error) {
	var columns []string
	for _, t := range p.Trials.Trials {
		matchings := []stage.Matching{t.Cluster.Matching}
		if !p.Unscored && p.Packs.Truth {
			matchings = append(matchings, t.Evidence.Matching)
		}
		for _, m := range matchings {
			if p.specs[m.Key()], err = m.CleaningSpec(ctx, p.store); err != nil {
				return err
			}
			columns = append(columns, columnsOf(p.specs[m.Key()])...)
		}
	}
	lists, err := gather(ctx, p.store, p.Packs.dealt(), 2*p.Pack)
	if err != nil {
		return err
	}
	p.Piece = p.Packs.Links.Table.Shape.Decode(columns, lists...)
	places := rows.NewPlaces(p.Records)
	if p.Packs.Truth {
		p.truth = datasets.NewTruth(p.Entities)
	}
	if p.Pack == 0 {
		p.evidence.Judged = p.Judged
	}
	if p.evidence.HasLikely = p.sharesLikely(); p.evidence.HasLikely {
		if p.evidence.Likely, err = sliceAt[metrics.LikelyPair](ctx, p.store, p.Packs.likelyShard().Key, p.Pack); err != nil {
			return err
		}
		for i, pair := range p.evidence.Likely {
			p.evidence.Likely[i].A, p.evidence.Likely[i].B = places.Of(pair.A), places.Of(pair.B)
		}
	}
	if p.links, err = p.Packs.links(ctx, p.store, p.Pack, p.Pack+1); err == nil {
		places.Renumber(p.links.Links)
	}
	return err
}

func isBaseline(t stage.Trial) bool {
	algorithm, _ := clustering.Lookup(t.Cluster.Algorithm)
	return algorithm.Baseline
}

func (p *openPack) matcher(ctx context.Context, m stage.Matching) (*linking.Matcher, error) {
	key := m.Key()
	if p.matchers[key] != nil || !p.specs[key].CanScore() {
		return p.matchers[key], nil
	}
	counted, err := p.Packs.Links.Table.census(ctx, p.store, m)
	if err == nil {
		p.matchers[key], err = linking.NewMatcherWith(p.Table, p.specs[key], linking.Options{Census: counted})
	}
	return p.matchers[key], err
}

// run fills one trial's result and sections. A panic fails that trial alone.
func (p *openPack) run(ctx context.Context, t stage.Trial, into *result, sections runners.Sections) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	scored := metrics.Trial{Threshold: t.Cluster.Threshold, Links: p.links.At(t.Cluster.Threshold)}
	if into.Links = len(scored.Links); !isBaseline(t) {
		matcher, err := p.matcher(ctx, t.Cluster.Matching)
		if err != nil {
			return err
		}
		c, err := t.Cluster.RunOnPart(ctx, p.Table, matcher, scored.Links)
		if err != nil {
			return err
		}
		whole := records.Clustering{Starts: c.Starts, Members: make([]int32, len(c.Members))}
		for i, r := range c.Members {
			whole.Members[i] = p.Records[r]
		}
		scored.Clustering, into.Account, into.Clusters, into.Digest = &c.Clustering, c.Account, c.Len(), digest(whole)
		if p.Unscored || p.Detailed {
			sections[0] = encoded(whole.Encode)
		}
		if !p.Unscored {
			p.writeLines(c.Clustering, sections[1:])
		}
	}
	if p.Unscored {
		return nil
	}
	return p.score(ctx, t, scored, into)
}

func digest(c records.Clustering) (sum uint64) {
	for i := range c.Len() {
		var own uint64
		for _, r := range c.Cluster(i) {
			own = (own + uint64(r) + 1) * 0x9e3779b97f4a7c15
			own ^= own >> 29
		}
		sum += own
	}
	return sum
}

func (p *openPack) score(ctx context.Context, t stage.Trial, scored metrics.Trial, into *result) error {
	s, err := p.scorer(ctx, t)
	if err != nil {
		return err
	}
	scored.Context = s.context
	if into.Sums = s.Sum(scored); p.Detailed && len(p.Table.Sources) <= stage.MostPairedSources {
		into.SourcePairs = s.SourcePairs(scored)
	}
	for _, seed := range t.Halves {
		tuning, heldOut := stage.HalvesOfPart(p.store, p.truth, p.Entities, p.Packs.Layout.Entities, seed)
		into.Halves = append(into.Halves, s.SumParts(scored, tuning, heldOut)...)
	}
	return nil
}

func (p *openPack) scorer(ctx context.Context, t stage.Trial) (*packScorer, error) {
	if known := p.scorers[t.Scores]; known != nil {
		return known, nil
	}
	evidence := metrics.Evidence{Links: p.links.Links, Part: &p.evidence}
	if p.truth != nil {
		matcher, err := p.matcher(ctx, t.Evidence.Matching)
		if err == nil {
			err = matcher.Block(ctx)
		}
		if err != nil {
			return nil, err
		}
		evidence.IsCandidate, evidence.CountCandidates = matcher.IsCandidate, matcher.CountCandidates
	}
	s := metrics.NewScorer(p.Table, p.truth, t.Scores)
	p.scorers[t.Scores] = &packScorer{s, s.Prepare(evidence)}
	return p.scorers[t.Scores], nil
}
