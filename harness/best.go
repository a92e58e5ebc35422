package harness

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/runners"
)

// datasets groups the trials by dataset, and picks the best of each group.
func (d *driver) datasets(results runfolder.Table) (list []runfolder.Dataset, of []int) {
	var groups [][]int
	index := map[string]int{}
	for row, t := range d.trials {
		if _, ok := index[t.DatasetID]; !ok {
			index[t.DatasetID], groups = len(groups), append(groups, nil)
		}
		of = append(of, index[t.DatasetID])
		groups[of[row]] = append(groups[of[row]], row)
	}
	for _, rows := range groups {
		dataset := d.pickBest(results, rows)
		name := d.datasetName(rows)
		dataset.Name = name
		for n := 2; slices.ContainsFunc(list, func(other runfolder.Dataset) bool { return other.Name == dataset.Name }); n++ {
			dataset.Name = fmt.Sprintf("%s (%d)", name, n)
		}
		list = append(list, dataset)
	}
	return list, of
}

func (d *driver) datasetName(rows []int) string {
	first := d.trials[rows[0]]
	name := first.table.Name
	if first.Case != "" && !slices.ContainsFunc(rows, func(row int) bool { return d.trials[row].Case != first.Case }) {
		name = first.Case
	}
	for _, axis := range first.DatasetAxes {
		if cell := first.Cells[axis]; cell != name {
			name += ", " + axis + " " + cell
		}
	}
	return name
}

func (d *driver) pickBest(results runfolder.Table, rows []int) runfolder.Dataset {
	dataset := runfolder.Dataset{BestOfAlgorithms: []int{}}
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return d.trials[row].err != nil })
	for _, metric := range []string{"estimated_f1", "f1"} {
		if slices.ContainsFunc(rows, func(row int) bool { return results.Cell(row, metric) != "" }) {
			dataset.BestBy = metric
		}
	}
	if dataset.BestBy == "estimated_f1" && d.comparesInSeveralWays(rows) {
		d.log.warn("estimated_f1 ranks thresholds and algorithms, but cannot see what a blocking or a measure misses: do not choose between those by it")
	}
	var names []string
	byName := map[string][]int{}
	for _, row := range rows {
		name := d.trials[row].Name
		if byName[name] = append(byName[name], row); len(byName[name]) == 1 {
			names = append(names, name)
		}
	}
	for _, name := range names {
		dataset.BestOfAlgorithms = append(dataset.BestOfAlgorithms, d.best(results, byName[name], dataset.BestBy))
	}
	rows = slices.DeleteFunc(rows, func(row int) bool { return d.trials[row].Algorithm.Baseline })
	dataset.Best = d.best(results, rows, dataset.BestBy)
	return dataset
}

func (d *driver) comparesInSeveralWays(rows []int) bool {
	ways := map[runners.Key]bool{}
	for _, row := range rows {
		if l := d.trials[row].links; l != nil {
			spec := l.recipe.Spec
			spec.Seed = 0
			ways[stage.Key("way", spec)] = true
		}
	}
	return len(ways) > 1
}

// best returns the first row of the settings whose mean over seeds and source
// orders is the highest, so that luck does not win. It is -1 if there are no rows.
func (d *driver) best(results runfolder.Table, rows []int, metric string) int {
	type setting struct {
		first int
		// Millionths keep ties exact.
		sum, count int64
	}
	var settings []*setting
	index := map[string]*setting{}
	for _, row := range rows {
		id := d.cellsWithout(d.trials[row], "seed", "source_order")
		if index[id] == nil {
			index[id] = &setting{first: row}
			settings = append(settings, index[id])
		}
		score, _ := results.Float(row, metric)
		index[id].sum += int64(math.Round(score * 1e6))
		index[id].count++
	}
	best := &setting{first: -1, sum: -1, count: 1}
	for _, s := range settings {
		if s.sum*best.count > best.sum*s.count {
			best = s
		}
	}
	return best.first
}

// half returns the trial's scores on the split of its seed.
func (t *trial) half() stage.Half {
	for _, half := range t.row.Halves {
		if half.Seed == t.TuneSeed {
			return half
		}
	}
	return stage.Half{}
}

// tuned returns the trials that tune picks: for each dataset, seed and value of
// the by axes, the first with the highest F1 on the tuning half.
func (d *driver) tuned() map[*trial]bool {
	score := func(t *trial) float64 {
		f1, _ := strconv.ParseFloat(t.half().Tuning, 64)
		return f1
	}
	best := map[string]*trial{}
	for _, t := range d.trials {
		if t.Tune == nil || t.err != nil || t.Algorithm.Baseline && !slices.Contains(t.Tune.By, "algorithm") {
			continue
		}
		id := fmt.Sprintf("%q %d", t.DatasetID, t.TuneSeed)
		for _, axis := range t.Tune.By {
			id += strconv.Quote(t.Cells[axis])
		}
		if best[id] == nil || score(t) > score(best[id]) {
			best[id] = t
		}
	}
	picked := map[*trial]bool{}
	for _, t := range best {
		picked[t] = true
	}
	return picked
}
