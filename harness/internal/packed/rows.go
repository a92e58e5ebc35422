package packed

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/erlab-go/erlab/algorithms/clustering"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/metrics"
	"github.com/erlab-go/erlab/runners"
)

// A Row is the outcome of a trial on all packs.
type Row struct {
	stage.Row
	// Digest tells two runs' clusters apart where they have no SHA256.
	Digest uint64
	// SourcePairs are there only if the trials were Detailed.
	SourcePairs []metrics.SourcePair
	Err         error `json:"-"`
}

// sharesLikely reports whether any of the trials has an estimated_f1 that goes by all the packs' links at once.
func (t Trials) sharesLikely() bool {
	return estimatedWhole(t.Packs.Links.Table.Shape.Len()) && !t.Unscored &&
		slices.ContainsFunc(t.Trials, func(trial stage.Trial) bool { return !isBaseline(trial) })
}

// Run returns the row of each trial. The packs must have been dealt.
func (t Trials) Run(ctx context.Context, place Place) ([]Row, error) {
	keys := t.keys()
	if t.sharesLikely() && !hasAll(ctx, place.Store, keys) {
		if err := place.run(ctx, []runners.Shard{t.Packs.likelyShard()}, nil); err != nil {
			return nil, err
		}
	}
	if err := place.run(ctx, newShards(opTrials, keys, t.Packs.Need(), func(i int) trialsRecipe { return trialsRecipe{t, i} }), nil); err != nil {
		return nil, err
	}
	sums := make([]result, len(t.Trials))
	for _, key := range keys {
		results, err := summaryOf[[]result](ctx, place.Store, key)
		if err != nil {
			return nil, err
		}
		for i := range sums {
			sums[i].add(results[i])
		}
	}
	all := make([]Row, len(sums))
	var hashes []runners.Shard
	var hashed []int
	for i, sum := range sums {
		if links := t.Packs.Links; links.Link.Limit > 0 && int64(sum.Links) > links.Link.Limit {
			return nil, Failure{links.tooMany()}
		}
		if all[i] = sum.row(t.Trials[i]); all[i].Err == nil && !t.Unscored && !isBaseline(t.Trials[i]) {
			hashes, hashed = append(hashes, newShard(opHash, hashRecipe{t, i}, t.Packs.Links.Table.PartNeed())), append(hashed, i)
		}
	}
	return all, place.run(ctx, hashes, func(i int) (err error) {
		all[hashed[i]].SHA256, err = stage.GetSmall[string](ctx, place.Store, hashes[i].Key)
		return err
	})
}

// Remove frees the room of the trials' clusters.
func (t Trials) Remove(ctx context.Context, store *runners.Store) { remove(ctx, store, t.keys()) }

// Clusters returns what one of Detailed trials made of a pack, encoded, by the records' numbers in the whole.
func (t Trials) Clusters(ctx context.Context, store *runners.Store, trial int) func(pack int) ([]byte, error) {
	keys := t.keys()
	return func(pack int) ([]byte, error) { return store.Section(ctx, keys[pack], t.clustersSection(trial)) }
}

func (r *result) add(other result) {
	r.Error, r.Links, r.Clusters, r.Digest = cmp.Or(r.Error, other.Error), r.Links+other.Links, r.Clusters+other.Clusters, r.Digest+other.Digest
	r.Fallbacks, r.Seconds = r.Fallbacks+other.Fallbacks, r.Seconds+other.Seconds
	r.SourcePairs = metrics.AddSourcePairs(r.SourcePairs, other.SourcePairs)
	if r.Sums == nil {
		r.Sums = metrics.Sums{}
	}
	r.Sums.Add(other.Sums)
	for i, half := range other.Halves {
		if i == len(r.Halves) {
			r.Halves = append(r.Halves, metrics.Sums{})
		}
		r.Halves[i].Add(half)
	}
	for _, count := range other.Counts {
		entry(&r.Counts, clustering.Count{Name: count.Name}, func(c clustering.Count) bool { return c.Name == count.Name }).Value += count.Value
	}
	for _, phase := range other.Phases {
		sum := entry(&r.Phases, clustering.Phase{Name: phase.Name}, func(p clustering.Phase) bool { return p.Name == phase.Name })
		sum.Seconds += phase.Seconds
		for _, size := range phase.Sizes {
			entry(&sum.Sizes, clustering.SizeCount{Size: size.Size}, func(s clustering.SizeCount) bool { return s.Size == size.Size }).Clusters += size.Clusters
		}
		slices.SortFunc(sum.Sizes, func(x, y clustering.SizeCount) int { return cmp.Compare(x.Size, y.Size) })
	}
}

// entry returns the one of a list that is wanted, and adds a blank one if there is none.
func entry[T any](list *[]T, blank T, wanted func(T) bool) *T {
	i := slices.IndexFunc(*list, wanted)
	if i < 0 {
		i, *list = len(*list), append(*list, blank)
	}
	return &(*list)[i]
}

func (r *result) row(t stage.Trial) Row {
	if r.Error != "" {
		return Row{Err: errors.New(r.Error)}
	}
	row := stage.Row{Account: r.Account, Scores: r.Sums.Scores(), Links: r.Links, Clusters: r.Clusters, Doubt: metrics.DoubtLinksOnly}
	for i := 0; i < len(r.Halves); i += 2 {
		row.Halves = append(row.Halves, stage.Half{Seed: t.Halves[i/2], Tuning: r.Halves[i].Scores(), HeldOut: r.Halves[i+1].Scores()})
	}
	return Row{Row: row, Digest: r.Digest, SourcePairs: r.SourcePairs}
}
