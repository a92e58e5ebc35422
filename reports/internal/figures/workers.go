package figures

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/erlab-go/erlab/reports/internal/chart"
	"github.com/erlab-go/erlab/reports/internal/results"
)

// A fleetSweep is timed trials along the workers axis.
type fleetSweep struct {
	trials  []*results.Trial // by number of workers
	workers []float64
	others  []results.Axis // on which they differ, but for the algorithm
	terms   string
}

func (r request) fleetSweep() (s fleetSweep) {
	const mostPanels = 6
	// Every setting is drawn if they are few; else the data axes are, and else only the best.
	var free []string
	for _, axes := range [][]results.Axis{r.family.Axes(), r.family.DataAxes} {
		panels := 1
		for _, a := range axes {
			panels = min(panels*len(a.Values), 1<<20)
		}
		for i := 0; panels <= mostPanels && len(free) == i && i < len(axes); i++ {
			free = append(free, axes[i].Name)
		}
	}
	along := sweep{slices: results.Filter(r.family.Along(free...), func(s results.Slice) bool { return r.shows(s.Anchor.Algorithm) })}
	for _, setting := range along.settings() {
		s.trials = append(s.trials, results.Filter(firstRepeat(setting), func(t *results.Trial) bool {
			return t.Alone && t.Value(results.Workers) > 0 && t.Phase("total").Median() > 0
		})...)
	}
	slices.SortStableFunc(s.trials, func(a, b *results.Trial) int { return cmp.Compare(a.Value(results.Workers), b.Value(results.Workers)) })
	s.workers = slices.Compact(results.Values(s.trials, results.Workers))
	s.others = results.Filter(r.family.Axes(), func(a results.Axis) bool { return slices.Contains(free, a.Name) })
	s.terms = results.Sentences(r.held(along.anchors(), free...),
		results.If(results.Repeats(along.settings()) != "", "Only the first seed and source order are shown."), results.HostNote(s.trials))
	return s
}

// overWorkers draws a column of speedup.csv, and an ideal line if there is one.
func overWorkers(r request, title, column, explanation string, y chart.Axis, ideal func(workers float64) float64) []Figure {
	s := r.fleetSweep()
	if len(s.workers) < 2 {
		return nil
	}
	f := Figure{Title: title, Numbers: numbers(r.study.Axes, column, "low", "high", "oversubscribed")}
	f.Chart = r.facets(s.trials, s.others, func(t *results.Trial) chart.Point {
		p, summary := timePoint(t, "total"), t.Phase("total").Summary
		if ideal != nil { // a ratio to the smallest fleet's median, so the interval of the time turns over
			ratio := summary.Value(column)
			p.Y, p.Low, p.High = ratio, ratio*p.Y/p.High, ratio*p.Y/p.Low
			if p.X == s.workers[0] {
				p.Low, p.High = ratio, ratio
			}
		}
		addRow(&f.Numbers, t, cell(p.Y), cell(p.Low), cell(p.High), summary.Cell("oversubscribed"))
		return p
	})
	guide := chart.Guide{Name: "ideal"}
	for i := 0; ideal != nil && i < len(s.workers); i++ {
		guide.Points = append(guide.Points, chart.Point{X: s.workers[i], Y: ideal(s.workers[i] / s.workers[0])})
	}
	for i := range f.Chart.Panels {
		panel := &f.Chart.Panels[i]
		panel.X, panel.Y = chart.Axis{Label: "Workers", Ticks: s.workers, Log: column != "speedup" && geometric(s.workers)}, y
		if ideal != nil {
			panel.Layers = append([]chart.Layer{guide}, panel.Layers...)
		}
	}
	f.wide = len(f.Chart.Panels) > 1
	f.Caption = r.caption(title+r.on(axisNames(s.others)...)+explanation, s.terms)
	return []Figure{f}
}

func axisNames(axes []results.Axis) (names []string) {
	for _, a := range axes {
		names = append(names, a.Name)
	}
	return names
}

func runtime(r request) []Figure {
	return overWorkers(r, "Runtime by workers", "median_seconds", ": the median and its interval, without the fleet's start-up.",
		chart.Axis{Label: "Time (s)", Zero: true}, nil)
}

func speedup(r request) []Figure {
	return overWorkers(r, "Speedup by workers", "speedup", ", over the smallest fleet. Whiskers carry the interval of each fleet's own time.",
		chart.Axis{Label: "Speedup", Zero: true}, func(times float64) float64 { return times })
}

func efficiency(r request) []Figure {
	return overWorkers(r, "Efficiency by workers", "efficiency", ": speedup as a share of the ideal.",
		chart.Axis{Label: "Efficiency", Zero: true}, func(float64) float64 { return 1 })
}

// fleetLabel names a trial's row in a figure of bars.
func fleetLabel(t *results.Trial) string {
	return results.Counted(int(t.Value(results.Workers)), "worker") + results.If(t.Oversubscribed(), " *")
}

// lines groups the trials that differ only in workers, and names each group.
func (s fleetSweep) lines() (groups [][]*results.Trial, titles []string) {
	axes := append([]results.Axis{{Name: results.Algorithm}}, s.others...)
	groups = results.Split(s.trials, func(t *results.Trial) string { return results.Key(t, axes) })
	for _, group := range groups {
		others := results.Describe(group[0], s.others)
		titles = append(titles, group[0].Cell(results.Algorithm)+results.If(others != "", ", "+others))
	}
	return groups, titles
}

// phaseTime stacks each trial's phases: by workers if they are swept, else by algorithm.
func phaseTime(r request) []Figure {
	f := Figure{Title: "Time by phase", Numbers: numbers(r.study.Axes, "phase", "median_seconds")}
	s := r.fleetSweep()
	groups, titles := s.lines()
	label, terms := fleetLabel, s.terms
	if len(s.workers) < 2 {
		leaders := results.Filter(r.shown(r.focus.Leaders), func(s *results.Setting) bool { return len(s.Shown.Phase("cluster").Seconds) > 0 })
		groups, titles = make([][]*results.Trial, 1), []string{""}
		for _, leader := range leaders {
			groups[0] = append(groups[0], leader.Shown)
		}
		if len(leaders) == 0 {
			return nil
		}
		label = func(t *results.Trial) string { return t.Cell(results.Algorithm) }
		terms = results.Sentences(results.Held(leaders, r.focus.Axes), timingNote(leaders[0].Shown.Alone), results.HostNote(groups[0]))
	}
	var phases []string
	for _, t := range slices.Concat(groups...) {
		for _, p := range t.Parts() {
			if !slices.Contains(phases, p.Name) {
				phases = append(phases, p.Name)
			}
			addRow(&f.Numbers, t, p.Name, cell(p.Seconds))
		}
	}
	if len(phases) < 2 && len(s.workers) < 2 && !groups[0][0].Alone {
		return nil
	}
	for i, group := range groups {
		panel := phaseBars(group, phases, label)
		panel.Title = titles[i]
		f.Chart.Panels = append(f.Chart.Panels, panel)
	}
	f.wide = len(groups) > 1
	f.Caption = r.caption(f.Title+r.on(axisNames(s.others)...)+". Beside each bar is its sum.", terms)
	return []Figure{f}
}

func phaseBars(trials []*results.Trial, phases []string, label func(*results.Trial) string) chart.Panel {
	panel := chart.Panel{X: chart.Axis{Label: "Time (s)", Zero: true}}
	bars := make(chart.Bars, len(phases))
	for i, phase := range phases {
		bars[i] = chart.Part{Name: phase, Values: make([]float64, len(trials))}
	}
	for row, t := range trials {
		sum := 0.0
		for _, p := range t.Parts() {
			bars[slices.Index(phases, p.Name)].Values[row] = p.Seconds
			sum += p.Seconds
		}
		panel.Y.Names, panel.Notes = append(panel.Y.Names, label(t)), append(panel.Notes, duration(sum))
	}
	panel.Layers = []chart.Layer{bars}
	return panel
}

func duration(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return results.Seconds(seconds*1e6) + " µs"
	case seconds < 1:
		return results.Seconds(seconds*1e3) + " ms"
	}
	return results.Seconds(seconds) + " s"
}

// load shows how evenly the shards fell to the workers.
func load(r request) []Figure {
	f := Figure{Title: "Load by worker", Numbers: numbers(r.study.Axes, "rank", "busy_seconds", "share"), Chart: chart.Figure{ShareX: true}}
	s := r.fleetSweep()
	groups, titles := s.lines()
	for i, group := range groups {
		panel := chart.Panel{Title: titles[i], X: chart.Axis{Label: "Share of the busy time (%)", Zero: true}}
		var bars chart.Bars
		for _, t := range results.Filter(group, func(t *results.Trial) bool { return len(t.Load) > 0 }) {
			busy, sum := t.Busy(), 0.0
			for _, seconds := range busy {
				sum += seconds
			}
			for rank, seconds := range busy {
				if rank == len(bars) {
					bars = append(bars, chart.Part{Values: make([]float64, len(group)), Alternate: true})
				}
				bars[rank].Values[len(panel.Y.Names)] = 100 * seconds / sum
				addRow(&f.Numbers, t, cell(float64(rank+1)), cell(seconds), cell(seconds/sum))
			}
			panel.Y.Names = append(panel.Y.Names, fleetLabel(t))
			panel.Notes = append(panel.Notes, results.If(sum > 0, fmt.Sprintf("%.2f×", busy[0]*float64(len(busy))/sum)))
		}
		if panel.Layers = []chart.Layer{bars}; len(bars) > 1 {
			f.Chart.Panels = append(f.Chart.Panels, panel)
		}
	}
	if len(f.Chart.Panels) == 0 {
		return nil
	}
	f.wide = len(f.Chart.Panels) > 1
	f.Caption = r.caption(f.Title+r.on(axisNames(s.others)...)+
		". Each segment is one worker, the busiest first, as a mean over the repeats. Beside each bar is the busiest worker's load over an even one.", s.terms)
	return []Figure{f}
}
