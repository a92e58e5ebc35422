package linking

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/algorithms/blocking"
	"github.com/erlab-go/erlab/datasets"
)

func TestAnEstimateIsNearTheTruth(t *testing.T) {
	music := catalogue(t, datasets.Spec{Catalog: "music-20k"}).Table
	for _, length := range []int{1, 3, 8} {
		m := matcherOf(t, music, musicSpec(length))
		e, links := must(m.Estimate(t.Context(), 300_000)), int64(len(must(m.Links(t.Context(), 300_000, 0)).Links))
		if e.Exact != (length == 8) || e.Exact && e.Links != links || 5*max(e.Links-links, links-e.Links) > links {
			t.Errorf("length %d: %+v for %d links", length, e, links)
		}
		alone, surely, _ := m.EstimateLinks(t.Context(), 300_000)
		if !(e.CPUSeconds > 0) || e.Bytes < music.Size()+12*links || alone != e.Links || surely > links || 2*surely < links {
			t.Errorf("length %d: %+v", length, e)
		}
	}
}

func TestLinksSpillWithoutChanging(t *testing.T) {
	smallJobs(t, 1e5)
	table, folder := dirtyTable(t, rand.New(rand.NewPCG(1, 5)), 1000), t.TempDir()
	t.Setenv("TMPDIR", folder)
	for _, gated := range []bool{false, true} {
		term, waves := compare("jaro-winkler", "c", ""), 0
		term.MinIsThreshold = gated
		m := matcherOf(t, table, Spec{Blocking: []blocking.Spec{block("none", "", "")}, Compare: []Term{term}})
		want := must(m.Links(t.Context(), 300_000, 0))
		m = m.WithMemory(want.Size() / 4).With(func(ctx context.Context, jobs []*Job) ([]*Output, error) {
			waves++
			return onAllCores(ctx, jobs)
		})
		got := must(m.Links(t.Context(), 300_000, 0))
		if len(want.Links) < 10_000 || !slices.Equal(got.Links, want.Links) || !slices.Equal(got.Gates, want.Gates) {
			t.Errorf("%d links under a budget, and %d without", len(got.Links), len(want.Links))
		}
		if got.Size() != 0 || waves < 2 || got.Close() != nil || len(must(os.ReadDir(folder))) > 0 {
			t.Errorf("%d waves, and files left or links in memory", waves)
		}
	}
	t.Setenv("TMPDIR", filepath.Join(folder, "absent"))
	m := matcherOf(t, table, Spec{Blocking: []blocking.Spec{block("none", "", "")}, Compare: []Term{compare("exact", "n", "")}})
	if _, err := m.WithMemory(100).Links(t.Context(), 0, 0); err == nil || !strings.Contains(err.Error(), "cannot be kept in "+folder) {
		t.Errorf("without a temporary folder: %v", err)
	}
}
