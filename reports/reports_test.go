package reports_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/reports"
)

func TestFiguresFollowFromTheAxes(t *testing.T) {
	const optimistic = "picked on all the labels"
	for name, want := range map[string]struct {
		figures string
		says    []string
		saysNot string
	}{
		"sweep": {"best scores-threshold precision-recall algorithms-threshold heat-threshold quality-time sizes phase-sizes causes corruptors verdicts source-time",
			[]string{optimistic, "95 % bootstrap intervals", "erlab run sweep.yaml", "trigram of name, surname"}, "made from the truth"},
		"single":        {"best sizes causes", []string{"The only setting is clip"}, optimistic},
		"orders":        {"scores-length heat-threshold-length blocking spread-source-order position", []string{"Held at length ", "6 source orders"}, "seeds"},
		"pollution":     {"scores-pollution heat-threshold-pollution spread-seed ranks", []string{"bands span", "variants of one another"}, "source orders"},
		"timed":         {"runtime speedup efficiency phase-time load scaling", []string{"On 2 workers", "ran alone"}, "only a guide"},
		"tuned":         {"datasets ranks", []string{"Scores are held-out F1"}, "A tune block"},
		"truth-links":   {"best", []string{"made from the truth"}, optimistic},
		"no-truth":      {"best scores-threshold sizes", []string{"without truth", "recommendation"}, "Precision"},
		"no-candidates": {"best scores-threshold", []string{"undefined in every trial"}, "clearly beats"},
		"failed":        {"best scores-threshold", []string{"2 of 4 trials failed", "absent"}, "No trial gave"},
		"ruined":        {"", []string{"2 of 2 trials failed", "No trial gave a result"}, "The best is"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := drawn(t, name).Dir
			figures := stems(dir, "plots", ".svg")
			for figure := range strings.FieldsSeq(want.figures) {
				if !slices.Contains(figures, figure) {
					t.Errorf("no figure %s among %v", figure, figures)
				}
			}
			for _, ending := range []string{".pdf", ".png", ".csv"} {
				if others := stems(dir, "plots", ending); len(others) != len(figures) {
					t.Errorf("%s files are %v, but figures are %v", ending, others, figures)
				}
			}
			text := words(t, dir)
			wantAll(t, "the page", text, want.says...)
			if strings.Contains(text, want.saysNot) {
				t.Errorf("the page says %q", want.saysNot)
			}
			wantNoUndefined(t, dir)
		})
	}
}

func wantNoUndefined(t *testing.T, dir string) {
	t.Helper()
	for name, data := range files(t, dir) {
		if ending := filepath.Ext(name); ending == ".svg" || ending == ".html" {
			data = fontData.ReplaceAllString(data, "")
		} else if ending == ".pdf" || ending == ".png" {
			continue
		}
		for _, bad := range []string{"NaN", "+Inf", "-Inf", "%!", "ZgotmplZ"} {
			if i := strings.Index(data, bad); i >= 0 {
				t.Errorf("%s holds %q", name, data[max(0, i-40):min(len(data), i+40)])
			}
		}
	}
}

// files returns what a report wrote.
func files(t testing.TB, dir string) map[string]string {
	all := map[string]string{"report.html": read(t, dir, "report.html")}
	for _, folder := range []string{"plots", "tables"} {
		entries, _ := os.ReadDir(filepath.Join(dir, folder))
		for _, entry := range entries {
			all[folder+"/"+entry.Name()] = read(t, dir, folder, entry.Name())
		}
	}
	return all
}

func TestDrawingAgainGivesTheSameBytes(t *testing.T) {
	t.Parallel()
	run, dir := drawn(t, "orders"), t.TempDir()
	if err := reports.Write(t.Context(), dir, run); err != nil {
		t.Fatal(err)
	}
	first, second := files(t, run.Dir), files(t, dir)
	for name := range first {
		if first[name] != second[name] {
			t.Errorf("%s differs", name)
		}
	}
}

func TestFiguresShowTheResults(t *testing.T) {
	t.Parallel()
	run := drawn(t, "pollution")
	plotted, checked := readCSV(t, run.Dir, "plots", "scores-pollution.csv"), 0
	for row := range plotted.Rows {
		if plotted.Cell(row, "metric") != "f1" {
			continue
		}
		means := map[string]float64{}
		for r := range run.Results.Rows {
			if run.Results.Cell(r, "algorithm") == plotted.Cell(row, "algorithm") && run.Results.Cell(r, "pollution") == plotted.Cell(row, "pollution") {
				f1, _ := run.Results.Float(r, "f1")
				means[run.Results.Cell(r, "threshold")] += f1 / 2
			}
		}
		if got, _ := plotted.Float(row, "mean"); math.Abs(got-max(means["0.4"], means["0.6"])) > 1e-6 {
			t.Errorf("%v is not the best of the means over seeds, %v", plotted.Rows[row], means)
		}
		checked++
	}
	if checked != 6 {
		t.Errorf("%d points, want 2 algorithms at 3 levels", checked)
	}
}

func TestIntervalsHoldTheirScores(t *testing.T) {
	t.Parallel()
	best, wide := readCSV(t, drawn(t, "sweep").Dir, "plots", "best.csv"), 0
	for row := range best.Rows {
		mean, _ := best.Float(row, "mean")
		low, okLow := best.Float(row, "interval_low")
		high, okHigh := best.Float(row, "interval_high")
		if !okLow || !okHigh || low > mean || mean > high {
			t.Errorf("%v", best.Rows[row])
		}
		if high-low > 0.01 {
			wide++
		}
	}
	if wide < len(best.Rows)/2 {
		t.Errorf("only %d of %d intervals on 300 records are wider than 0.01", wide, len(best.Rows))
	}
}

func TestRanksUseTheHeldOutScore(t *testing.T) {
	t.Parallel()
	run := drawn(t, "tuned")
	plotted, checked := readCSV(t, run.Dir, "plots", "datasets.csv"), 0
	for r := range run.Results.Rows {
		want, picked := run.Results.Float(r, "heldout_f1")
		for row := 0; picked && row < len(plotted.Rows); row++ {
			if plotted.Cell(row, "dataset") == run.Results.Cell(r, "case") && plotted.Cell(row, "algorithm") == run.Results.Cell(r, "algorithm") {
				if got, _ := plotted.Float(row, "value"); got != want {
					t.Errorf("%v, want %v", plotted.Rows[row], want)
				}
				checked++
			}
		}
	}
	if checked != 6 {
		t.Errorf("%d scores, want 3 algorithms on 2 datasets", checked)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	t.Parallel()
	dir := drawn(t, "awkward").Dir
	wantAll(t, "the page", words(t, dir), append(awkward, "<script>alert(1)</script> Évora")...)
	wantAll(t, "scores-threshold.svg", svgText(t, dir, "scores-threshold"), awkward...)
	wantAll(t, "position.svg", svgText(t, dir, "position"), awkward[:3]...)
	wantAll(t, "best.tex", read(t, dir, "tables", "best.tex"), `\textless{}script\textgreater{}`, `50\%\_\$\&`, "=1+1", "Évora Москва")
	wantAll(t, "best.md", read(t, dir, "tables", "best.md"), `\<script\>`, `50%\_\$\&`, "=1+1", "Évora Москва")
	if pdftotext, err := exec.LookPath("pdftotext"); err == nil { // canvas's tests need no program
		text, err := exec.Command(pdftotext, filepath.Join(dir, "plots", "best.pdf"), "-").Output()
		if err != nil {
			t.Fatal(err)
		}
		wantAll(t, "best.pdf", string(text), awkward...)
	}
}

func svgText(t *testing.T, dir, figure string) (text string) {
	decoder := xml.NewDecoder(strings.NewReader(read(t, dir, "plots", figure+".svg")))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text += string(data)
		}
	}
}

func TestNoRecordAppearsWithRecordsFalse(t *testing.T) {
	t.Parallel()
	secrets := []string{"id-k", "Zyzzyva", "alert(1)", "zzqx", "38.57"}
	open := drawnCopy(t, "awkward")
	wantAll(t, "the page with records", words(t, open.Dir), secrets...)
	open.Manifest.Warnings = []string{"record id-ka is odd"}
	stripped, no := t.TempDir(), false
	if _, err := reports.Draw(t.Context(), stripped, &runfolder.ReportSpec{Records: &no, DPI: 50}, open); err != nil {
		t.Fatal(err)
	}
	for _, dir := range []string{drawn(t, "private").Dir, stripped} {
		for name, data := range files(t, dir) {
			if ending := filepath.Ext(name); ending == ".png" || ending == ".pdf" {
				continue
			}
			for _, secret := range secrets[:4] {
				if strings.Contains(fontData.ReplaceAllString(data, ""), secret) {
					t.Errorf("%s holds %q", filepath.Join(dir, name), secret)
				}
			}
		}
	}
}

func TestRunsCombine(t *testing.T) {
	t.Parallel()
	spec := &runfolder.ReportSpec{DPI: 50, Figures: []runfolder.FigureSpec{{Figure: "ranks"}, {Figure: "scores", Axis: "run"}}}
	dir := t.TempDir()
	// The first two runs are on the same data, and the third is not.
	if _, err := reports.Draw(t.Context(), dir, spec, drawn(t, "failed"), drawn(t, "orders"), drawn(t, "tuned")); err != nil {
		t.Fatal(err)
	}
	wantAll(t, "the page", words(t, dir), "on 3 datasets", "erlab run failed.yaml", "erlab run tuned.yaml")
	if got := stems(dir, "plots", ".svg"); !slices.Equal(got, []string{"scores-run-persons"}) {
		t.Errorf("figures are %v; only clip is on every dataset, so nothing can be ranked", got)
	}
	all := readCSV(t, dir, "results.csv")
	if want := len(drawn(t, "orders").Results.Rows) + 4 + 12; len(all.Rows) != want || all.Cell(0, "run") != "failed" {
		t.Errorf("results.csv has %d rows, want %d, and begins %v", len(all.Rows), want, all.Rows[0])
	}
}

func TestReportBlockPicksTitlesAndSizes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	summary, err := reports.Draw(t.Context(), dir, &runfolder.ReportSpec{Title: "For the paper", Hold: map[string]string{"length": "3"}, Figures: []runfolder.FigureSpec{
		{Figure: "scores", Axis: "threshold", Metrics: []string{"bcubed_f1"}, Algorithms: []string{"clip"}, Title: "My title", Width: "127", Height: 50.8},
		{Figure: "speedup"},
	}}, drawn(t, "orders"))
	if err != nil || summary.Figures != 1 || len(summary.Warnings) != 1 || !strings.Contains(summary.Warnings[0], `"speedup"`) {
		t.Fatalf("%+v, %v", summary, err)
	}
	wantAll(t, "the figure", read(t, dir, "plots", "scores-threshold.svg"), `width="360pt" height="144pt"`, ">My title<", ">B-cubed F1<")
	wantAll(t, "the page", words(t, dir), "For the paper", "Held at length 3.")
	if numbers := readCSV(t, dir, "plots", "scores-threshold.csv"); len(numbers.Rows) != 2 || numbers.Cell(0, "length") != "3" {
		t.Errorf("plotted %v", numbers.Rows)
	}
	_, err = reports.Draw(t.Context(), dir, &runfolder.ReportSpec{Hold: map[string]string{"lenght": "3"}}, drawn(t, "orders"))
	wantAll(t, "the error", fmt.Sprint(err), "report.hold", `did you mean "length"`)
}

func TestOnlyOurOwnFilesAreReplaced(t *testing.T) {
	t.Parallel()
	run, dir := drawn(t, "single"), t.TempDir()
	draw := func(into, figure string) error {
		_, err := reports.Draw(t.Context(), into, &runfolder.ReportSpec{DPI: 50, Figures: []runfolder.FigureSpec{{Figure: figure}}}, run)
		return err
	}
	foreign := t.TempDir()
	mine := filepath.Join(dir, "plots", "mine.svg")
	if err := errors.Join(draw(dir, "best"), os.WriteFile(mine, nil, 0o666), draw(dir, "sizes"), os.WriteFile(filepath.Join(foreign, "report.html"), []byte("mine"), 0o666)); err != nil {
		t.Fatal(err)
	}
	if got := stems(dir, "plots", ".svg"); !slices.Equal(got, []string{"mine", "sizes"}) {
		t.Errorf("plots are %v", got)
	}
	wantAll(t, "the error", fmt.Sprint(draw(foreign, "best")), "no erlab report wrote")
	wantAll(t, "the error", fmt.Sprint(draw(drawn(t, "failed").Dir, "best")), "is a run folder")
}

func TestLostStoreCostsOnlyWhatNeedsIt(t *testing.T) {
	t.Parallel()
	run := drawnCopy(t, "single")
	run.Dir = t.TempDir()
	summary, err := reports.Draw(t.Context(), run.Dir, nil, run)
	if err != nil || len(summary.Warnings) != 1 {
		t.Fatalf("%+v, %v", summary, err)
	}
	if _, err := os.Stat(filepath.Join(run.Dir, "plots", "sizes.svg")); !errors.Is(err, fs.ErrNotExist) || summary.Figures == 0 {
		t.Errorf("%d figures; sizes.svg: %v", summary.Figures, err)
	}
}

func TestOversubscribedPointsAndSharedHostsAreMarked(t *testing.T) {
	t.Parallel()
	run, dir := drawnCopy(t, "timed"), t.TempDir()
	run.Manifest.RunnerNote = "the workers share one host by quota"
	for row := range run.Speedup.Rows {
		run.Speedup.Rows[row][slices.Index(run.Speedup.Columns, "oversubscribed")] = map[string]string{"1": "0", "2": "1"}[run.Speedup.Cell(row, "workers")]
	}
	if _, err := reports.Draw(t.Context(), dir, &runfolder.ReportSpec{DPI: 50, Figures: []runfolder.FigureSpec{{Figure: "speedup"}}}, run); err != nil {
		t.Fatal(err)
	}
	wantAll(t, "speedup.svg", svgText(t, dir, "speedup"), "quotas exceed the cores", "ideal")
	wantAll(t, "the caption", read(t, dir, "tables", "figures.md"), "The workers share one host by quota.", "A ring")
}
