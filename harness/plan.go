package harness

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/erlab-go/erlab/algorithms/linking"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/harness/internal/contender"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/harness/internal/study"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/runners"
)

// A plan is a study's trials with the stages that they share.
type plan struct {
	axes   []runfolder.Axis
	trials []*trial
	links  []*linkStage
}

// A trial is a row of the results: planned, and then run.
type trial struct {
	*study.Trial
	table *tableStage
	// links is nil for a contender that needs none.
	links     *linkStage
	recipe    stage.Trial
	contender *contender.Recipe

	row stage.Row
	err error
	// fresh says that the row was computed in this run.
	fresh bool
	runs  []timedRun
}

// A linkStage is one list of links, made at the lowest threshold of its trials.
type linkStage struct {
	table  *tableStage
	given  *givenLinks
	recipe stage.Link
	// key names the list. Given links that need no weighing are their own stage.
	key    runners.Key
	survey survey
	trials []*trial

	outcome runners.Outcome
}

// A survey is what is known of a blocking before anything is compared.
type survey struct {
	linking.BlockStats
	Warnings, Learned []string
}

// compares reports whether the stage has work to do.
func (l *linkStage) compares() bool { return l.given == nil || l.recipe.Given != "" }

func (d *driver) makePlan(ctx context.Context) error {
	expansion, err := d.study.Trials(study.Inputs{
		Describe: func(t *study.Trial) (*study.Facts, error) {
			table, err := d.table(ctx, t)
			if err != nil {
				return nil, err
			}
			return &table.Facts, nil
		},
		Weighted: func(t *study.Trial) (bool, error) {
			given, err := d.givenLinks(ctx, t)
			return err == nil && given.weighted, err
		},
	})
	if err != nil {
		return err
	}
	d.log.note(expansion.Notes...)
	d.log.warn(expansion.Warnings...)
	d.plan = &plan{axes: expansion.Axes}
	for _, resolved := range expansion.Trials {
		t := &trial{Trial: resolved}
		if t.table, err = d.tableWithVectors(ctx, resolved); err != nil {
			return err
		}
		d.trials = append(d.trials, t)
	}
	stages := map[runners.Key]*linkStage{}
	for _, last := range []bool{false, true} {
		for _, t := range d.trials {
			if t.wantsCandidates() != last {
				continue
			}
			if err := d.joinLinkStage(ctx, t, stages); err != nil {
				return err
			}
		}
	}
	for _, l := range d.links {
		if err := d.finishLinkStage(ctx, l); err != nil {
			return err
		}
	}
	halves := d.tuneSeeds()
	for _, t := range d.trials {
		if err := d.writeRecipe(ctx, t, halves); err != nil {
			return err
		}
	}
	return nil
}

func (t *trial) wantsCandidates() bool {
	return t.Contender != nil && t.Contender.Needs == "candidates"
}

// least is the lowest similarity that the trial needs.
func (t *trial) least() records.Similarity {
	if t.wantsCandidates() {
		return 0
	}
	return t.Threshold
}

func (d *driver) joinLinkStage(ctx context.Context, t *trial, stages map[runners.Key]*linkStage) (err error) {
	if !t.NeedsLinks() {
		return nil
	}
	l := &linkStage{table: t.table, recipe: stage.Link{Matching: stage.Matching{Data: t.table.key}, Limit: d.study.MaxLinks}}
	if t.Links == nil {
		l.recipe.Spec = t.Linking
	} else if l.given, err = d.givenLinks(ctx, t.Trial); err != nil {
		return err
	} else if l.key = l.given.key; t.Weigh {
		l.recipe.Given, l.recipe.Spec = l.given.key, t.Linking
		if !t.Linking.Model.Learns() {
			l.recipe.Spec.Blocking = nil
		}
	}
	// Every candidate is far more than the links at a threshold, so a contender
	// that wants them joins last, and does not make the other trials' list longer.
	id := stage.Key(string(l.key), l.recipe)
	if others := stages[id]; others != nil && t.wantsCandidates() && others.recipe.Least > 0 {
		id = stage.Key("candidates", id)
	}
	if stages[id] == nil {
		l.recipe.Least, stages[id], d.links = t.least(), l, append(d.links, l)
	}
	t.links = stages[id]
	t.links.recipe.Least, t.links.trials = min(t.links.recipe.Least, t.least()), append(t.links.trials, t)
	return nil
}

func (d *driver) finishLinkStage(ctx context.Context, l *linkStage) (err error) {
	if l.compares() {
		l.key = stage.Key(stage.OpLink, l.recipe)
	}
	if l.compares() && !l.table.untrained {
		// Beside given links nothing is counted, even where a model learns from the blocking.
		key := stage.Key("survey"+string(l.recipe.Given), l.recipe.Matching)
		l.survey, err = stage.Cached(ctx, d.store, key, func() (s survey, err error) {
			_, matcher, err := l.recipe.Open(ctx, d.store)
			if err == nil && l.given == nil {
				if err := d.checkCountable(l, matcher); err != nil {
					return s, err
				}
				s.BlockStats, err = matcher.Count(ctx)
			}
			if err != nil {
				return s, dataError{l.trials[0].DatasetPlace.Errorf("%w", err)}
			}
			return survey{s.BlockStats, matcher.Warnings(), matcher.Learned()}, nil
		})
	}
	if l.given != nil {
		l.survey.Candidates = int64(l.given.count)
	}
	if err == nil && l.survey.Candidates == 0 {
		d.log.warn(d.describe(l) + ": there is no candidate pair, so there are no links")
	}
	d.log.warn(d.log.screened("the blocks or values of "+l.table.Name, l.survey.Warnings...)...)
	for _, line := range l.survey.Learned {
		d.log.note(d.describe(l) + ": " + line)
	}
	return err
}

// tuneSeeds lists the seeds of all splits. Each trial is scored on every one, so
// that the seeds of a tuned study share their clusterings.
func (d *driver) tuneSeeds() []uint64 {
	var seeds []uint64
	for _, t := range d.trials {
		if t.Tune != nil && !slices.Contains(seeds, t.TuneSeed) {
			seeds = append(seeds, t.TuneSeed)
		}
	}
	return seeds
}

func (d *driver) writeRecipe(ctx context.Context, t *trial, halves []uint64) (err error) {
	if err := checkFiles(t.Files); err != nil {
		return err
	}
	t.recipe = stage.Trial{Scores: t.Scores, Cluster: stage.Cluster{
		Matching: stage.Matching{Data: t.table.key, Spec: t.Linking}, Threshold: t.Threshold,
		Algorithm: t.Algorithm.Name, Options: t.Options, Seed: t.Seed, Order: t.Order,
	}}
	t.recipe.Cluster.Spec.Seed = cmp.Or(t.MergeSeed, t.Linking.Seed)
	if t.Tune != nil {
		t.recipe.Halves = halves
		if t.table.Generated {
			t.recipe.Halves = []uint64{t.TuneSeed}
		}
	}
	if l := t.links; l != nil {
		t.recipe.Evidence = stage.Evidence{Matching: l.recipe.Matching, Links: l.key, Candidates: l.survey.Candidates}
		if l.given != nil {
			t.recipe.Evidence.Given = l.given.key
		}
		if !t.Algorithm.IgnoresLinks {
			t.recipe.Cluster.Links = l.key
		}
	}
	if t.Batches != nil {
		t.recipe.Cluster.Batches, err = d.batchesOf(ctx, t.Trial, t.table)
	}
	if t.Contender != nil {
		err = d.writeContender(t)
	}
	return err
}

func (d *driver) writeContender(t *trial) (err error) {
	c := t.Contender
	t.contender = &contender.Recipe{
		Data: t.table.key, Links: t.recipe.Cluster.Links, Least: t.least(), Threshold: t.Threshold, Seed: t.Seed,
		Command: c.Command, Saved: c.Clusters, Dir: d.study.Dir, Timeout: time.Duration(c.Timeout),
	}
	// These files are the thing under test, not inputs: a baseline must still
	// apply when they change.
	for _, path := range slices.DeleteFunc(append([]string{c.Clusters}, c.Depends...), func(path string) bool { return path == "" }) {
		file, err := hashFile(path)
		if err != nil {
			return err
		}
		t.contender.Version = append(t.contender.Version, file.sum)
	}
	if len(t.contender.Version) == 0 || d.options.RerunContenders {
		t.contender.Version = []string{d.nonce}
	}
	t.recipe.Answer = stage.Key(contender.Op, t.contender)
	return nil
}
