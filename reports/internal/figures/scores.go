package figures

import (
	"fmt"
	"math"
	"slices"

	"github.com/erlab-go/erlab/reports/internal/chart"
	"github.com/erlab-go/erlab/reports/internal/results"
)

// crowd is the number of algorithms from which their lines hide each other.
const crowd = 7

// A sweep is each algorithm's settings along one axis.
type sweep struct {
	ruler
	slices []results.Slice
	// terms says where and at what values the settings were measured.
	terms string
}

func (r request) sweep(axis results.Axis) sweep {
	s := sweep{ruler: ruler{axis}}
	overData := slices.ContainsFunc(r.family.DataAxes, func(a results.Axis) bool { return a.Name == axis.Name })
	if overData {
		s.slices = r.family.BestAlong(axis.Name)
	} else {
		s.slices = r.family.Along(axis.Name)
	}
	s.slices = results.Filter(s.slices, func(s results.Slice) bool { return r.shows(s.Anchor.Algorithm) })
	anchors := s.anchors()
	if !overData {
		s.terms = r.held(anchors, axis.Name)
		return s
	}
	var fixed, tuned = results.Without(r.family.DataAxes, axis.Name), []string{}
	for _, a := range r.focus.Axes {
		if _, held := r.study.Spec.Hold[a.Name]; held {
			fixed = append(fixed, a)
		} else {
			tuned = append(tuned, a.Name)
		}
	}
	s.terms = results.Held(anchors, fixed)
	if len(tuned) > 0 {
		s.terms = results.Sentences(s.terms, fmt.Sprintf("At each point, an algorithm has its best %s.", results.List(tuned)), r.picked())
	}
	return s
}

func (s sweep) anchors() (anchors []*results.Setting) {
	for _, slice := range s.slices {
		anchors = append(anchors, slice.Anchor)
	}
	return anchors
}

// keepBest drops all but the best algorithms, unless they were asked for by
// name, and returns the words that say so.
func (s *sweep) keepBest(r request, most int) string {
	if len(s.slices) <= most || len(r.spec.Algorithms) > 0 {
		return ""
	}
	slices.SortStableFunc(s.slices, func(a, b results.Slice) int { return results.ByScore(a.Anchor, b.Anchor) })
	s.slices = s.slices[:most]
	return fmt.Sprintf(", for the %d best algorithms", most)
}

func (s sweep) settings() (all []*results.Setting) {
	for _, slice := range s.slices {
		all = append(all, slice.Settings...)
	}
	return all
}

// at returns a slice's setting for each value of the axis, or nil. An
// algorithm that the axis cannot change has its one setting everywhere.
func (s sweep) at(slice results.Slice) []*results.Setting {
	byValue := map[string]*results.Setting{}
	for _, setting := range slice.Settings {
		byValue[setting.Cell(s.Name)] = setting
	}
	settings := make([]*results.Setting, len(s.Values))
	for i, value := range s.Values {
		if settings[i] = byValue[value]; settings[i] == nil {
			settings[i] = byValue[""]
		}
	}
	return settings
}

func (s sweep) points(slice results.Slice, column string) []chart.Point {
	points := make([]chart.Point, len(s.Values))
	for i, setting := range s.at(slice) {
		points[i] = chart.Point{X: s.place(s.Values[i]), Y: math.NaN()}
		if setting != nil {
			v := setting.Summary(column)
			points[i].Y, points[i].Low, points[i].High = v.Mean, v.Min, v.Max
		}
	}
	return points
}

// series draws slice i. Categories get no line, and stand side by side.
func (s sweep) series(r request, i int, column string) chart.Series {
	algorithm := s.slices[i].Anchor.Algorithm
	series := chart.Series{Name: algorithm, Look: r.looks[algorithm], Points: s.points(s.slices[i], column)}
	if len(s.slices) >= crowd {
		series.Turn = i + 1
	}
	if !s.Numeric {
		series.Loose, series.Spread = true, chart.Whiskers
		for p := range series.Points {
			series.Points[p].X += (float64(i) - float64(len(s.slices)-1)/2) * min(0.14, 0.72/float64(len(s.slices)))
		}
	}
	return series
}

func (s sweep) meanNote() string {
	repeats := results.Repeats(s.settings())
	shape := "bands"
	if !s.Numeric {
		shape = "whiskers"
	}
	return results.If(repeats != "", fmt.Sprintf("Points are means over up to %s, and %s span the least and the most.", repeats, shape))
}

func (s sweep) figure(r request, columns ...string) Figure {
	f := Figure{axes: []string{s.Name}, wide: true, Numbers: numbers(r.settingAxes(), "metric", "mean", "least", "most", "trials")}
	for _, setting := range s.settings() {
		for _, column := range columns {
			v := setting.Summary(column)
			addRow(&f.Numbers, setting, column, cell(v.Mean), cell(v.Min), cell(v.Max), cell(float64(v.N)))
		}
	}
	return f
}

// panelMetrics are precision, recall and F1, or what can be known without truth.
func (r request) panelMetrics() []string {
	switch {
	case len(r.spec.Metrics) > 0:
		return r.spec.Metrics
	case r.focus.Table.HasTruth:
		return []string{"precision", "recall", "f1"}
	}
	known := results.Filter([]string{"estimated_f1", "eq", "clusters", "links"}, r.focus.Has)
	return known[:min(3, len(known))]
}

// on names the data of a figure along some axes.
func (r request) on(axes ...string) string {
	if len(results.Without(r.family.DataAxes, axes...)) < len(r.family.DataAxes) {
		return ""
	}
	return " on " + r.focus.Name
}

// held says where the other axes are held, but for those that [request.on] has named.
func (r request) held(anchors []*results.Setting, free ...string) string {
	if r.on(free...) != "" {
		return results.Held(anchors, results.Without(r.focus.Axes, free...))
	}
	return results.Held(anchors, results.Without(r.family.Axes(), free...))
}

func scores(r request) (figures []Figure) {
	columns := r.panelMetrics()
	if len(columns) == 0 {
		return nil
	}
	names := []string{results.Label(columns[0])}
	for _, column := range columns[1:] {
		names = append(names, results.Noun(column))
	}
	for _, axis := range r.family.Axes() {
		s := r.sweep(axis)
		f := s.figure(r, columns...)
		f.wide, f.Chart.ShareX = len(columns) > 1, true
		f.Title = fmt.Sprintf("%s by %s", results.List(names), axis.Name)
		f.Caption = r.caption(f.Title+r.on(axis.Name)+".", s.terms, s.meanNote())
		for _, column := range columns {
			panel := chart.Panel{X: s.axis(), Y: scoreAxis(column), Aspect: 0.85}
			for i := range s.slices {
				panel.Layers = append(panel.Layers, s.series(r, i, column))
			}
			f.Chart.Panels = append(f.Chart.Panels, panel)
		}
		figures = append(figures, f)
	}
	return figures
}

// eachAlgorithm gives every algorithm a panel, where their lines would hide each other.
func eachAlgorithm(r request) []Figure {
	axes := results.Filter(r.family.Axes(), func(a results.Axis) bool { return a.Numeric && (r.spec.Axis == "" || a.Name == r.spec.Axis) })
	if len(axes) == 0 || r.metric() == "" {
		return nil
	}
	s := r.sweep(axes[0])
	if len(s.slices) < crowd && len(r.study.Spec.Figures) == 0 {
		return nil
	}
	cut := s.keepBest(r, 25)
	f := s.figure(r, r.metric())
	f.Title = fmt.Sprintf("%s of each algorithm by %s", results.Label(r.metric()), s.Name)
	f.Caption = r.caption(f.Title+r.on(s.Name)+cut+", with the others in grey.", s.terms, s.meanNote())
	f.Chart = chart.Figure{PanelWidth: 98, ShareX: true, ShareY: true}
	var others []chart.Layer
	for _, slice := range s.slices {
		others = append(others, chart.Guide{Points: s.points(slice, r.metric()), Weight: chart.Thin})
	}
	for i := range s.slices {
		own := s.series(r, i, r.metric())
		own.Unlisted = true
		f.Chart.Panels = append(f.Chart.Panels, chart.Panel{
			Title: own.Name, X: s.axis(), Y: scoreAxis(r.metric()), Aspect: 0.8, Layers: append(slices.Clone(others), own),
		})
	}
	return []Figure{f}
}

// closeUp returns where a closer look at scores near the best one begins.
func closeUp(best float64) float64 { return best - max(0.05, 1.5*(1-best)) }

func precisionRecall(r request) []Figure {
	if !r.focus.Has("precision") || !r.focus.Has("recall") {
		return nil
	}
	axis := results.Axis{Name: results.Threshold, Values: []string{""}}
	for _, a := range slices.Backward(r.family.Axes()) {
		if a.Name == r.spec.Axis || r.spec.Axis == "" && slices.ContainsFunc(r.focus.Axes, func(o results.Axis) bool { return o.Name == a.Name }) {
			axis = a
		}
	}
	s := r.sweep(axis)
	if len(s.slices) == 0 {
		return nil
	}
	f := s.figure(r, "precision", "recall", "f1")
	f.axes, f.wide, f.Title = nil, false, "Precision against recall"
	panel := chart.Panel{X: scoreAxis("recall"), Y: scoreAxis("precision"), Aspect: 0.9, Layers: []chart.Layer{chart.EqualF1{}}}
	for _, slice := range s.slices {
		series := chart.Series{Name: slice.Anchor.Algorithm, Look: r.looks[slice.Anchor.Algorithm], Loose: !axis.Numeric}
		settings := slice.Settings
		if axis.Numeric {
			settings = slices.Compact(s.at(slice))
		}
		for _, setting := range results.Filter(settings, func(s *results.Setting) bool { return s != nil }) {
			series.Points = append(series.Points, chart.Point{X: setting.Mean("recall"), Y: setting.Mean("precision")})
		}
		panel.Layers = append(panel.Layers, series)
	}
	f.Chart.Panels = []chart.Panel{panel}
	// Where poor trials squeeze the good ones into a corner, a second panel shows that corner.
	if top := results.Top(s.anchors()); len(s.settings()) >= 2*crowd {
		from, worst := closeUp(top.Mean("f1")), 1.0
		for _, setting := range s.settings() {
			worst = slices.Min(results.Filter([]float64{worst, setting.Mean("precision"), setting.Mean("recall")}, results.Defined))
		}
		if 1-worst > 2*(1-from) {
			f.Chart.Panels[0].Title, panel.Title, panel.X.From, panel.Y.From = "All trials", "The best corner", from, from
			f.Chart.Panels, f.wide = append(f.Chart.Panels, panel), true
		}
	}
	repeats := results.Repeats(s.settings())
	f.Caption = r.caption(f.Title+r.on(axis.Name)+results.If(len(axis.Values) > 1, ", with a point for each "+axis.Name)+".",
		s.terms, results.If(repeats != "", "Points are means over up to "+repeats+"."))
	return []Figure{f}
}
