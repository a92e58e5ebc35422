package reports_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/harness/runfolder"
)

func readMarkdown(t *testing.T, dir, name string) runfolder.Table {
	t.Helper()
	var rows [][]string
	for line := range strings.Lines(strings.ReplaceAll(read(t, dir, "tables", name+".md"), "**", "")) {
		if strings.HasPrefix(line, "| ") {
			rows = append(rows, strings.Split(line[2:len(line)-3], " | "))
		}
	}
	return runfolder.Table{Columns: rows[0], Rows: rows[2:]}
}

// meanOf averages a column over the trials that have a shown row's cells on the axes.
func meanOf(run *runfolder.Run, shown runfolder.Table, row int, column string) float64 {
	sum, n := 0.0, 0.0
	for r := range run.Results.Rows {
		differs := slices.ContainsFunc(run.Manifest.Axes, func(a runfolder.Axis) bool {
			return slices.Contains(shown.Columns, a.Name) && shown.Cell(row, a.Name) != run.Results.Cell(r, a.Name)
		})
		if x, ok := run.Results.Float(r, column); ok && !differs {
			sum, n = sum+x, n+1
		}
	}
	return sum / n
}

func TestShownNumbersAreThoseOfTheResults(t *testing.T) {
	t.Parallel()
	for _, study := range []string{"sweep", "orders", "pollution", "cases", "no-truth"} {
		run, checked := drawn(t, study), 0
		check := func(file string, shown runfolder.Table, row int, heading, column string, within float64) {
			if !slices.Contains(shown.Columns, heading) || !slices.Contains(run.Results.Columns, column) {
				return
			}
			want := meanOf(run, shown, row, column)
			got, err := strconv.ParseFloat(shown.Cell(row, heading), 64)
			if checked++; (err != nil) != math.IsNaN(want) || math.Abs(got-want) > within {
				t.Errorf("%s, %s: %s in %v, want %v", study, file, column, shown.Rows[row], want)
			}
		}
		for _, file := range stems(run.Dir, "plots", ".csv") {
			shown := readCSV(t, run.Dir, "plots", file+".csv")
			for row := range shown.Rows {
				check(file, shown, row, "mean", shown.Cell(row, "metric"), 1e-6)
				check(file, shown, row, "pairs", shown.Cell(row, "cause"), 1e-6)
				for _, column := range []string{"f1", "estimated_f1", "candidates", "blocking_recall"} {
					check(file, shown, row, column, column, 1e-6)
				}
			}
		}
		for _, file := range []string{"best", "paired"} {
			if study == "pollution" || !slices.Contains(stems(run.Dir, "tables", ".md"), file) {
				continue // its tables name their dataset in the caption
			}
			shown := readMarkdown(t, run.Dir, file)
			for row := range shown.Rows {
				for heading, column := range map[string]string{"Precision": "precision", "Recall": "recall", "F1": "f1", "B-cubed F1": "bcubed_f1", "Cluster F1": "cluster_f1"} {
					check(file, shown, row, heading, column, 0.51e-4)
				}
			}
		}
		if checked < 10 {
			t.Errorf("%s: only %d numbers were checked", study, checked)
		}
	}
}
