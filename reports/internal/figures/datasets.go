package figures

import (
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/reports/internal/chart"
	"github.com/erlab-go/erlab/reports/internal/results"
)

// datasets sets each algorithm's best score on every dataset side by side.
func datasets(r request) []Figure {
	c := r.facts.Comparison
	if c == nil || len(r.study.Families) < 2 && len(r.study.Spec.Figures) == 0 {
		return nil
	}
	f := Figure{Title: c.Title(), wide: len(c.Datasets) > 4, Numbers: runfolder.Table{Columns: []string{"dataset", "algorithm", "metric", "value"}}}
	var panel chart.Panel
	var cells [][]float64
	for _, d := range c.Datasets {
		panel.X.Names = append(panel.X.Names, d.Name)
	}
	for a, algorithm := range c.Algorithms {
		if !r.shows(algorithm) {
			continue
		}
		var row []float64
		for i, d := range c.Datasets {
			row = append(row, c.Scores[i][a])
			f.Numbers.Rows = append(f.Numbers.Rows, []string{d.Name, algorithm, c.Metrics[i], cell(c.Scores[i][a])})
		}
		panel.Y.Names, cells = append(panel.Y.Names, algorithm), append(cells, row)
	}
	panel.Layers = []chart.Layer{chart.Heat{Name: "F1 less the dataset's best", Cells: cells, Low: -0.1, Clipped: true, ByColumn: true}}
	f.Chart.Panels = []chart.Panel{panel}
	f.Caption = results.Sentences(f.Title+". Frames mark each dataset's highest value.", c.Basis())
	return []Figure{f}
}

func ranks(r request) []Figure {
	c := r.facts.Comparison
	if c == nil || c.Ranking == nil {
		return nil
	}
	f := Figure{Title: "Mean ranks over datasets", wide: len(c.Ranking.Order) > 6,
		Numbers: runfolder.Table{Columns: []string{"algorithm", "mean_rank", "critical_difference", "friedman_p"}}}
	diagram := chart.Ranks{Critical: c.Ranking.Critical, Groups: c.Ranking.Groups}
	for _, place := range c.Ranking.Order {
		diagram.Entries = append(diagram.Entries, chart.Rank{Name: place.Algorithm, Look: r.looks[place.Algorithm], Mean: place.Mean})
		f.Numbers.Rows = append(f.Numbers.Rows, []string{place.Algorithm, cell(place.Mean), cell(c.Ranking.Critical), cell(c.Ranking.P)})
	}
	f.Chart.Panels = []chart.Panel{diagram.Panel()}
	f.Caption = results.Sentences("Mean ranks over "+results.Counted(len(c.Datasets), "dataset")+"; 1 is best. A bar joins algorithms that Nemenyi's test cannot tell apart at the 5 % level.",
		c.Test(), c.Basis())
	return []Figure{f}
}
