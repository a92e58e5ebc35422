package harness

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/metrics"
)

var sourcePairColumns = []string{"source1", "source2", "pairs_found", "pairs_true", "pairs_correct", "precision", "recall", "f1"}

// writeSourcePairs scores each algorithm's best trial on each pair of sources.
func (w *writer) writeSourcePairs(ctx context.Context, run *runfolder.Run) error {
	var rows []int
	for _, dataset := range run.Manifest.Datasets {
		for _, row := range dataset.BestOfAlgorithms {
			switch t := w.trials[row]; {
			case t.err != nil || !t.table.HasTruth || len(t.table.Sources) < 2:
			case len(t.table.Sources) > stage.MostPairedSources:
				w.log.note(fmt.Sprintf("%s has more than %d sources, so source-pairs.csv leaves it out", t.table.Name, stage.MostPairedSources))
			default:
				rows = append(rows, row)
			}
		}
	}
	slices.Sort(rows)
	k := &keeper{writer: w, run: run}
	if err := k.recluster(ctx, rows); err != nil {
		return err
	}
	run.SourcePairs = w.newTable(sourcePairColumns)
	pairs, scorers := make([][]metrics.SourcePair, len(rows)), new(errgroup.Group)
	scorers.SetLimit(runtime.GOMAXPROCS(0))
	for i, row := range rows {
		scorers.Go(func() (err error) {
			t := w.trials[row]
			pairs[i], err = stage.Cached(ctx, w.store, stage.Key("source pairs"+t.row.SHA256, t.recipe), func() ([]metrics.SourcePair, error) { return k.sourcePairs(ctx, t) })
			return err
		})
	}
	if err := scorers.Wait(); err != nil {
		return err
	}
	for i, row := range rows {
		t := w.trials[row]
		for _, pair := range pairs[i] {
			cells := []string{t.table.Sources[pair.First], t.table.Sources[pair.Second]}
			for _, column := range sourcePairColumns[len(cells):] {
				cells = append(cells, pair.Scores.Cell(column))
			}
			w.addRow(&run.SourcePairs, t, cells...)
		}
	}
	return nil
}

func (k *keeper) sourcePairs(ctx context.Context, t *trial) ([]metrics.SourcePair, error) {
	if t.packed {
		return t.output.sourcePairs, nil
	}
	data, err := k.data(ctx, t.table)
	if err != nil {
		return nil, err
	}
	var scored metrics.Trial
	if t.Algorithm.Baseline {
		links, err := stage.GetLinks(ctx, k.holder(ctx, t.links.key), t.links.key)
		if err != nil {
			return nil, err
		}
		scored.Links = links.At(t.Threshold)
	} else {
		c, err := k.clustering(ctx, t)
		if err != nil {
			return nil, err
		}
		scored.Clustering = &c.Clustering
	}
	return metrics.NewScorer(data.Table, data.Truth, t.Scores).SourcePairs(scored), nil
}
