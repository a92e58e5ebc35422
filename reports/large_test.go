package reports_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/reports"
)

// largeRun makes up the results of 16 algorithms at 25 thresholds, 5 lengths and 5 seeds.
func largeRun(dir string) *runfolder.Run {
	axes := []runfolder.Axis{{Name: "algorithm"}, {Name: "threshold"}, {Name: "length"}, {Name: "seed"}}
	for a, n := range []int{16, 25, 5, 5} {
		for i := range n {
			axes[a].Values = append(axes[a].Values, []string{fmt.Sprint("method-", i), fmt.Sprint(float64(25+3*i) / 100), fmt.Sprint(i + 1), fmt.Sprint(i + 1)}[a])
		}
	}
	run := &runfolder.Run{Dir: dir, Manifest: runfolder.Manifest{
		Name: "large", Axes: axes, Datasets: []runfolder.Dataset{{Name: "made up", BestBy: "f1"}}, Tables: []runfolder.TableInfo{{Records: 1000, HasTruth: true}},
	}}
	run.Results.Columns = []string{"algorithm", "threshold", "length", "seed", "status", "candidates", "precision", "recall", "f1", "blocking_recall"}
	run.Timings.Columns = []string{"algorithm", "threshold", "length", "seed", "repeat", "phase", "seconds"}
	for i := range 10_000 {
		a, t, l, s := i/625, i/25%25, i/5%5, i%5
		blocking := 0.99 - 0.02*float64(l)
		p, r := 1-math.Pow(float64(25-t)/26, 2+float64(a)/2), blocking*(1-math.Pow(float64(t)/26, 3))*(1-0.004*float64(s))
		cells := []string{axes[0].Values[a], axes[1].Values[t], axes[2].Values[l], axes[3].Values[s]}
		run.Results.Rows = append(run.Results.Rows, append(cells[:4:4], "ok", fmt.Sprint(100_000>>(2*l)), six(p), six(r), six(2*p*r/(p+r)), six(blocking)))
		run.Timings.Rows = append(run.Timings.Rows, append(cells[:4:4], "", "cluster", six(float64((a+1)*(26-t))/float64(100*(l+1)))))
		run.Manifest.Trials = append(run.Manifest.Trials, runfolder.Trial{Links: -1})
	}
	return run
}

func six(x float64) string { return fmt.Sprintf("%.6f", x) }

func TestTenThousandTrialsMakeAModestPage(t *testing.T) {
	t.Parallel()
	run := largeRun(t.TempDir())
	run.Manifest.Report.DPI = 50
	if err := reports.Write(t.Context(), run.Dir, run); err != nil {
		t.Fatal(err)
	}
	wantAll(t, "the page", words(t, run.Dir), "10,000 trials of 16 algorithms", "Showing 250 of 10,000 trials", "for the 6 best algorithms")
	wantNoUndefined(t, run.Dir)
	if info, err := os.Stat(filepath.Join(run.Dir, "report.html")); err != nil || info.Size() > 5<<20 {
		t.Errorf("the page: %+v, %v", info, err)
	}
}

// Any part of a run's rows, with any cells empty or failed, is a run that must draw.
func TestRaggedResultsDraw(t *testing.T) {
	t.Parallel()
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		run := drawnCopy(t, []string{"orders", "pollution", "timed"}[seed%3])
		for _, table := range []*runfolder.Table{&run.Results, &run.Timings, &run.Speedup, &run.Workers} {
			for c := len(run.Manifest.Axes); c < len(table.Columns); c++ {
				share, blank := []float64{0, 0, 0.5, 1}[random.IntN(4)], []string{"", "0"}[random.IntN(2)]
				if table.Columns[c] == "status" {
					share, blank = []float64{0.3, 0.8}[random.IntN(2)], "failed"
				} else if table.Columns[c] == "phase" {
					continue
				}
				for _, row := range table.Rows {
					if random.Float64() < share {
						row[c] = blank
					}
				}
			}
		}
		dir := t.TempDir()
		if _, err := reports.Draw(t.Context(), dir, &runfolder.ReportSpec{DPI: 50}, run); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		wantNoUndefined(t, dir)
	}
}

func BenchmarkTenThousandTrials(b *testing.B) {
	run := largeRun(b.TempDir())
	for b.Loop() {
		if err := reports.Write(b.Context(), run.Dir, run); err != nil {
			b.Fatal(err)
		}
	}
}
