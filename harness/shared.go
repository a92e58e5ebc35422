package harness

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/erlab-go/erlab/harness/internal/contender"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/runners"
)

func untimed(trials []*trial) []*trial {
	return slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return t.Repeat > 0 })
}

// runShared runs the trials that are not timed, side by side and with the cache.
// It returns their session, whose store has their links, still open.
func (d *driver) runShared(ctx context.Context) (session Session, err error) {
	trials, workers := untimed(d.trials), 0
	for _, t := range trials {
		workers = max(workers, t.Workers)
	}
	here := localSession(d.store, workers)
	if session = here; len(trials) == 0 {
		return session, nil
	}
	if d.study.Runner.Kind != "local" {
		if session, err = d.launch(ctx, workers, d.options.Cache); err != nil {
			return session, err
		}
		here = localSession(d.store, 0)
	}
	d.log.advance("trials", 0, len(trials))
	group, running := errgroup.WithContext(ctx)
	// A few lists of links at a time keep the workers busy and the memory low.
	group.SetLimit(max(2, workers, runtime.GOMAXPROCS(0)/4))
	linkless := slices.DeleteFunc(trials, func(t *trial) bool { return t.links != nil })
	group.Go(func() error { return d.runTrials(running, session, here, linkless) })
	for _, l := range d.links {
		group.Go(func() error { return d.runLinkStage(running, session, here, l) })
	}
	if err := group.Wait(); err != nil {
		return session, errors.Join(err, session.Close())
	}
	return session, nil
}

func (d *driver) runLinkStage(ctx context.Context, session, here Session, l *linkStage) error {
	trials := untimed(l.trials)
	if len(trials) == 0 {
		return nil
	}
	if err := d.makeLinks(ctx, session, l); err != nil {
		return err
	}
	if l.outcome.Err != nil {
		for _, t := range trials {
			t.err = l.outcome.Err
		}
		d.log.advance("trials", len(trials), 0)
		return nil
	}
	err := d.runTrials(ctx, session, here, trials)
	d.store.Forget(l.recipe.Key())
	return err
}

// makeLinks leaves the stage's links in the session's store, or its failure in
// its outcome.
func (d *driver) makeLinks(ctx context.Context, session Session, l *linkStage) (err error) {
	if err := d.supply(ctx, session.Store, l.trials[:1]); err != nil || !l.compares() {
		return err
	}
	d.log.advance("compare", 0, 1)
	defer d.log.advance("compare", 1, 0)
	ctx = stage.WithProgress(ctx, func(done, more int) { d.log.advance("compare", done, more) })
	l.outcome, err = runOne(ctx, session, stage.NewShard(stage.OpLink, l.recipe))
	return err
}

// smallTrial is the most records of a trial that a runner may batch.
const smallTrial = 100_000

func (d *driver) runTrials(ctx context.Context, session, here Session, trials []*trial) error {
	if err := d.supply(ctx, session.Store, trials); err != nil {
		return err
	}
	if err := d.runContenders(ctx, session, here, trials); err != nil {
		return err
	}
	var shards []runners.Shard
	rows := map[runners.Key][]*trial{}
	for _, t := range trials {
		if t.err != nil {
			d.log.advance("trials", 1, 0)
			continue
		}
		shard := stage.NewShard(stage.OpTrial, t.recipe)
		shard.Small = t.table.Records <= smallTrial && !t.Algorithm.NeedsCompare
		if rows[shard.Key] = append(rows[shard.Key], t); len(rows[shard.Key]) == 1 {
			shards = append(shards, shard)
		}
	}
	err := session.Runner.Run(ctx, shards, func(i int, o runners.Outcome) {
		for _, t := range rows[shards[i].Key] {
			t.err, t.fresh = o.Err, !o.Cached && (t.contender == nil || t.fresh)
			if o.Err == nil {
				t.row, t.err = stage.GetSmall[stage.Row](ctx, session.Store, shards[i].Key)
			}
			d.log.advance("trials", 1, 0)
		}
	})
	return cmp.Or(err, ctx.Err())
}

// runContenders gets the answers of outside programs, which run on the driver.
func (d *driver) runContenders(ctx context.Context, session, here Session, trials []*trial) error {
	trials = slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return t.contender == nil })
	shards := make([]runners.Shard, len(trials))
	for i, t := range trials {
		shards[i] = stage.NewShard(contender.Op, t.contender)
		if err := transfer(ctx, session.Store, d.store, t.contender.Links, runfolder.DecodeLinkList); err != nil {
			return err
		}
	}
	return here.Runner.Run(ctx, shards, func(i int, o runners.Outcome) {
		t := trials[i]
		if t.err, t.fresh = o.Err, !o.Cached; t.err == nil {
			t.err = transfer(ctx, d.store, session.Store, t.recipe.Answer, stage.DecodeClustered)
		}
	})
}
