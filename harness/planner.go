package harness

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/erlab-go/erlab/algorithms/scoring"
	"github.com/erlab-go/erlab/harness/internal/contender"
	"github.com/erlab-go/erlab/harness/internal/outside"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/harness/internal/study"
	"github.com/erlab-go/erlab/runners"
)

// A planner adds trials to a plan, batch by batch. It reads their data, and finds
// the stages that they share with each other and with earlier batches.
type planner struct {
	*workspace
	*plan
	inputs *inputs
	stages map[runners.Key]*linkStage
	// session returns where the shards that a batch's planning needs are run.
	session func(context.Context, batch) (Session, error)
}

// add plans the trials, and returns them as a batch.
func (p *planner) add(ctx context.Context, resolved []*study.Trial) (b batch, err error) {
	for _, r := range resolved {
		t := &trial{Trial: r}
		if t.table, err = p.inputs.tableWithVectors(ctx, r); err != nil {
			return nil, err
		}
		if t.cleaning, err = p.inputs.cleaning(ctx, r); err != nil {
			return nil, err
		}
		if t.constraints, err = p.inputs.constraints(ctx, r, t.table); err != nil {
			return nil, err
		}
		if err := p.readInputs(ctx, t); err != nil {
			return nil, err
		}
		b = append(b, t)
	}
	p.trials = append(p.trials, b...)
	planned := len(p.links)
	for _, last := range []bool{false, true} {
		for _, t := range b {
			if t.wantsCandidates() != last {
				continue
			}
			if err := p.joinLinkStage(ctx, t); err != nil {
				return nil, err
			}
		}
	}
	if err := p.choosePacks(ctx, b); err != nil {
		return nil, err
	}
	for _, l := range p.links[planned:] {
		if err := p.finishLinkStage(ctx, b, l); err != nil {
			return nil, err
		}
	}
	halves := p.tuneSeeds()
	for _, t := range b {
		if err := p.writeRecipe(ctx, t, halves); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// readInputs reads what a trial takes from files and from the truth, beside its records.
func (p *planner) readInputs(ctx context.Context, t *trial) (err error) {
	if err := checkFiles(t.Files); err != nil {
		return err
	}
	if err := p.inputs.stamp(&t.Linking); err != nil {
		return err
	}
	if t.recipe.Split, err = p.inputs.splitOf(ctx, t); err != nil {
		return err
	}
	t.labels, err = p.inputs.labelsOf(ctx, t)
	return err
}

func (p *planner) joinLinkStage(ctx context.Context, t *trial) (err error) {
	if !t.NeedsLinks() {
		return nil
	}
	l := &linkStage{table: t.table, recipe: stage.Link{Matching: stage.Matching{Data: t.table.key}, Limit: p.study.MaxLinks}}
	if t.Links == nil {
		l.recipe.Spec = t.Linking
	} else if l.given, err = p.inputs.givenLinks(ctx, t.Trial); err != nil {
		return err
	} else if l.key = l.given.key; t.Weigh {
		l.recipe.Given, l.recipe.Spec = l.given.key, t.Linking
		if !t.Linking.Model.Learns() {
			l.recipe.Spec.Blocking = nil
		}
	}
	if l.compares() {
		l.recipe.Cleaning, l.recipe.Labels = t.cleaning, t.labels.storedAs()
	}
	// Every candidate is far more than the links at a threshold, so a contender
	// that wants them joins last, and does not make the other trials' list longer.
	id := stage.Key(string(l.key), l.recipe)
	if others := p.stages[id]; others != nil && t.wantsCandidates() && others.recipe.Least > 0 {
		id = stage.Key("candidates", id)
	}
	// A list of an earlier batch has been made, and serves only if it is long enough.
	if others := p.stages[id]; others == nil || others.planned && t.listFrom() < others.recipe.Least {
		l.recipe.Least, p.stages[id], p.links = t.listFrom(), l, append(p.links, l)
	}
	t.links = p.stages[id]
	t.links.recipe.Least, t.links.trials = min(t.links.recipe.Least, t.listFrom()), append(t.links.trials, t)
	return nil
}

// An unfitError says that a blocker or a model failed on a table. That ends a study
// of one dataset at once, and in a study of several only the trials that need it.
type unfitError struct{ error }

func (e unfitError) Unwrap() error { return e.error }

func (p *planner) finishLinkStage(ctx context.Context, b batch, l *linkStage) (err error) {
	if l.planned = true; l.compares() {
		l.key = stage.Key(stage.OpLink, l.recipe)
	}
	var warnings []string
	if outside.In(l.recipe.Spec) && !p.inputs.dryRun && !l.table.untrained {
		if warnings, err = p.askPrograms(ctx, l); err != nil || l.outcome.Err != nil {
			return err
		}
	}
	if l.spread != nil {
		err = p.countBlockSets(ctx, b, l)
	} else if l.compares() && !p.inputs.postpones(l) {
		// Beside given links nothing is counted, even where a model learns from the blocking.
		key := stage.Key("block facts"+string(l.recipe.Given), l.recipe.Matching)
		l.blocks, err = stage.Cached(ctx, p.store, key, func() (s blockFacts, err error) {
			matcher, err := p.wholeMatcher(ctx, l)
			if err != nil {
				return s, dataError{l.trials[0].DatasetPlace.Errorf("%w", err)}
			}
			if err = matcher.Block(ctx); err == nil && l.given == nil {
				if err := (limits{p.workspace, p.plan}).checkCountable(l, matcher); err != nil {
					return s, err
				}
				s.BlockStats, err = matcher.Count(ctx)
			}
			if err == nil {
				var fitted *scoring.Fitted
				if fitted, err = matcher.Fit(ctx); fitted != nil {
					s.Importances = fitted.Importances
				}
			}
			if err != nil {
				return s, unfitError{dataError{l.trials[0].DatasetPlace.Errorf("%w", err)}}
			}
			if labels := l.trials[0].labels; labels != nil && labels.known.Len() > 0 {
				s.Labelled = matcher.CountCandidates(labels.known)
			}
			s.Warnings, s.Learned = append(warnings, matcher.Warnings()...), matcher.Learned()
			return s, nil
		})
	}
	otherData := slices.ContainsFunc(p.trials, func(t *trial) bool { return t.table != l.table })
	if errors.As(err, new(unfitError)) && otherData && !p.inputs.dryRun && ctx.Err() == nil {
		l.outcome.Err, l.made = p.log.screen(err), true
		return nil
	}
	if l.given != nil {
		l.blocks.Candidates = int64(l.given.count)
	}
	if err == nil && l.blocks.Candidates == 0 && !p.inputs.postpones(l) {
		p.log.warn(p.describe(l) + ": there is no candidate pair, so there are no links")
	}
	p.log.warn(p.log.screened("the blocks or values of "+l.table.Name, l.blocks.Warnings...)...)
	for _, line := range l.blocks.Learned {
		p.log.note(p.describe(l) + ": " + line)
	}
	return err
}

// tuneSeeds lists the seeds of all splits. Each trial is scored on every one, so
// that the seeds of a tuned study share their clusterings.
func (p *planner) tuneSeeds() []uint64 {
	var seeds []uint64
	for _, t := range p.trials {
		if t.Tune != nil && !slices.Contains(seeds, t.TuneSeed) {
			seeds = append(seeds, t.TuneSeed)
		}
	}
	return seeds
}

func (p *planner) writeRecipe(ctx context.Context, t *trial, halves []uint64) (err error) {
	t.recipe = stage.Trial{Scores: t.Scores, Split: t.recipe.Split, Cluster: stage.Cluster{
		Matching: stage.Matching{Data: t.table.key, Cleaning: t.cleaning, Labels: t.labels.storedAs(), Spec: t.Linking}, Threshold: t.Threshold,
		Algorithm: t.Algorithm.Name, Options: t.Options, Seed: t.Seed, Order: t.Order, Constraints: t.constraints,
	}}
	t.recipe.Cluster.Spec.Seed = cmp.Or(t.MergeSeed, t.Linking.Seed)
	if t.Tune != nil {
		t.recipe.Halves = halves
		if t.table.Generated || t.labels != nil {
			t.recipe.Halves = []uint64{t.TuneSeed}
		}
	}
	if l := t.links; l != nil {
		t.recipe.Evidence = stage.Evidence{Matching: l.recipe.Matching, Links: l.key, Candidates: l.blocks.Candidates}
		if l.given != nil {
			t.recipe.Evidence.Given = l.given.key
		}
		// Constraints build a cluster again from the links, whatever made it.
		if !t.Algorithm.IgnoresLinks || t.constraints != "" {
			t.recipe.Cluster.Links, t.recipe.Cluster.Weaker = l.key, t.ScoresByLinks && !l.compares()
		}
	}
	if l := t.links; outside.In(t.Linking) && !p.inputs.postpones(l) && l.outcome.Err == nil && t.recipe.Cluster.Key() != l.recipe.Key() {
		// The algorithm compares in its own way, as it does beside given links.
		if _, t.err, err = p.ask(ctx, p.store, t.recipe.Cluster.Matching, t.table); err != nil {
			return err
		}
	}
	if t.recipe.Reference, err = t.reference(); err != nil {
		return err
	}
	if t.Batches != nil {
		t.recipe.Cluster.Batches, err = p.inputs.batchesOf(ctx, t.Trial, t.table)
	}
	if t.Contender != nil {
		err = p.writeContender(t)
	}
	return err
}

func (p *planner) writeContender(t *trial) (err error) {
	c := t.Contender
	t.contender = &contender.Recipe{
		Data: t.table.key, Links: t.recipe.Cluster.Links, Least: t.least(), Threshold: t.Threshold, Seed: t.Seed,
		Constraints: t.constraints, Command: c.Command, Saved: c.Clusters, Dir: p.study.Dir, Timeout: time.Duration(c.Timeout),
	}
	version, err := p.inputs.version(append([]string{c.Clusters}, c.Depends...)...)
	t.contender.Version = []string{version}
	t.recipe.Answer = stage.Key(contender.Op, t.contender)
	return err
}
