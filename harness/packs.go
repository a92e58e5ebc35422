package harness

import (
	"context"
	"fmt"
	"slices"

	"github.com/erlab-go/erlab/harness/internal/packed"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/metrics"
	"github.com/erlab-go/erlab/runners"
)

// trialsAtOnce is how many trials go through the packs together. Each takes room on disk
// for its clusters.csv until it is hashed.
const trialsAtOnce = 8

// A packOutput says where the clusters of a trial in packs are.
type packOutput struct {
	trials      packed.Trials
	index       int
	store       *runners.Store
	sourcePairs []metrics.SourcePair
}

// makePacks deals a stage's records and links to packs, in its home. If one group holds
// too many for that, it makes the stage's trials whole.
func (w *workspace) makePacks(ctx context.Context, l *linkStage) error {
	p, table := l.spread, l.table.parts()
	if p.packs != nil {
		return nil
	}
	packs, err := packed.Packing{Links: p.links, Truth: l.table.HasTruth}.LayOut(ctx, p.home.Store)
	if err != nil {
		return err
	}
	crowded, tooLarge := packs.Layout.Crowded(table), w.budget > 0 && packs.Need() > w.budget
	if crowded || tooLarge {
		giant, then := packs.Layout.Giant, fmt.Sprintf("the largest pack needs --memory %s", roughly(packs.Need()))
		name, err := table.NameOf(ctx, p.home.Store, giant.First)
		if err != nil {
			return err
		}
		if crowded {
			then = "the trials run whole, in one process"
		}
		w.log.warn(fmt.Sprintf("%s: at threshold %v, links and entities tie %d of the %d records to %s, so %s",
			l.table.Name, l.recipe.Least, giant.Records, l.table.Records, w.log.quoted(name, "one group"), then))
	}
	if crowded {
		for _, t := range l.trials {
			t.packed = false
		}
		footprint{workspace: w}.warn(l.trials)
		return nil
	}
	if l.outcome.Err, err = ownFailure(packs.Deal(ctx, w.place(p.home, "packs"))); err == nil && l.outcome.Err == nil {
		p.packs = &packs
	}
	return err
}

func (t *trial) packedRowKey() runners.Key { return stage.Key("row of packs", t.recipe) }

// runInPacks fills the rows of some trials of one stage, whose packs have been made. If they
// are few, their clusters are kept, as one of them will be the best.
func (w *workspace) runInPacks(ctx context.Context, l *linkStage, trials batch) error {
	var todo batch
	for _, t := range trials {
		if row, err := stage.GetSmall[packed.Row](ctx, w.store, t.packedRowKey()); err == nil {
			t.row, t.digest = row.Row, row.Digest
		} else {
			todo = append(todo, t)
		}
	}
	return w.passThroughPacks(ctx, l, todo, len(l.trials) <= trialsAtOnce, func(t *trial, row packed.Row) error {
		if t.row, t.digest, t.err, t.fresh = row.Row, row.Digest, row.Err, true; t.err != nil {
			return nil //nolint:nilerr // the trial fails, and the run goes on
		}
		row.SourcePairs = nil
		return w.store.Put(ctx, t.packedRowKey(), &stage.Small[packed.Row]{Value: row})
	})
}

// supplyPacks hands a session what a trial's matchers need beside the packs.
func (w *workspace) supplyPacks(ctx context.Context, s Session, t *trial) error {
	for _, m := range []stage.Matching{t.recipe.Evidence.Matching, t.recipe.Cluster.Matching} {
		if err := m.Supply(ctx, w.store, s.Store); err != nil {
			return err
		}
		if err := t.table.parts().TakeCensus(ctx, w.place(s, "compare"), m); err != nil {
			return err
		}
	}
	return nil
}

// passThroughPacks hands take each trial's row. Trials of one recipe run once.
func (w *workspace) passThroughPacks(ctx context.Context, l *linkStage, trials batch, keep bool, take func(*trial, packed.Row) error) error {
	twins := map[runners.Key]batch{}
	distinct := trials.where(func(t *trial) bool {
		key := t.packedRowKey()
		twins[key] = append(twins[key], t)
		return len(twins[key]) == 1
	})
	home := l.spread.home
	for some := range slices.Chunk(distinct, trialsAtOnce) {
		pass := packed.Trials{Packs: *l.spread.packs, Judged: l.spread.counts.Labelled, Detailed: keep}
		if !keep {
			pass.Salt = w.nonce
		}
		for _, t := range some {
			pass.Trials = append(pass.Trials, t.recipe)
			if err := w.supplyPacks(ctx, home, t); err != nil {
				return err
			}
		}
		rows, err := pass.Run(ctx, w.place(home, "packs"))
		failure, err := ownFailure(err)
		if err != nil {
			return err
		} else if failure != nil {
			rows = slices.Repeat([]packed.Row{{Err: failure}}, len(some))
		}
		for i, first := range some {
			for _, t := range twins[first.packedRowKey()] {
				if keep && rows[i].Err == nil {
					t.output = &packOutput{pass, i, home.Store, rows[i].SourcePairs}
				}
				if err := take(t, rows[i]); err != nil {
					return err
				}
			}
		}
		if !keep {
			pass.Remove(ctx, home.Store)
		}
	}
	return nil
}
