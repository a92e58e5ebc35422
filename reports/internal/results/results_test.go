package results

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/harness/runfolder"
)

func TestSummarize(t *testing.T) {
	groups := [][]float64{{math.NaN()}, {0.123456789}}
	for i := range 12 { // enough for map order, and for code 10 to sort before 2 as text
		groups = append(groups, []float64{float64(i), math.NaN(), float64(i) + 6e-7, float64(i) + 9})
	}
	got := Summarize(groups)
	if got[0].N != 0 || Defined(got[0].Mean) || got[1].Max != 0.123456789 {
		t.Errorf("%+v", got[:2])
	}
	for i, s := range got[2:] {
		if x := float64(i); s.N != 3 || s.Min != x || s.Median != x+6e-7 || s.Max != x+9 || math.Abs(s.Mean-x-3-2e-7) > 1e-12 {
			t.Errorf("group %d: %+v", i, s)
		}
	}
}

// runOf makes a run of one dataset from lines of cells. The last column is f1.
func runOf(best int, lines ...string) *runfolder.Run {
	run := &runfolder.Run{Results: runfolder.Table{Columns: strings.Split(lines[0], ",")}}
	run.Manifest.Datasets, run.Manifest.Tables = []runfolder.Dataset{{Name: "d", Best: best}}, []runfolder.TableInfo{{HasTruth: true}}
	for _, line := range lines[1:] {
		run.Results.Rows, run.Manifest.Trials = append(run.Results.Rows, strings.Split(line, ",")), append(run.Manifest.Trials, runfolder.Trial{Links: -1})
	}
	for _, name := range run.Results.Columns[:len(run.Results.Columns)-1] {
		axis := runfolder.Axis{Name: name}
		for row := range run.Results.Rows {
			axis.Values = append(axis.Values, run.Results.Cell(row, name))
		}
		run.Manifest.Axes = append(run.Manifest.Axes, axis)
	}
	return run
}

func TestLuckDoesNotLead(t *testing.T) {
	// gota would take NA for missing, and a_b with c for a with b_c.
	d := New(runfolder.ReportSpec{}, runOf(-1, "algorithm,variant,seed,workers,f1",
		"a_b,c,1,1,0.9", "a_b,c,1,2,0.9", "a_b,c,2,1,0.1", "a,b_c,1,1,0.6", "a,b_c,2,1,0.6", "NA,c,1,1,0.55")).Datasets[0]
	if got := Algorithms(d.Ranked()); !slices.Equal(got, []string{"a", "NA", "a_b"}) {
		t.Errorf("ranked %v", got)
	}
}

func TestOtherAxesAreHeld(t *testing.T) {
	run := runOf(0, "algorithm,threshold,length,f1",
		"a,0.4,1,0.9", "a,0.6,1,0.5", "a,0.4,2,0.8", "a,0.6,2,0.85",
		"b,0.4,1,0.2", "b,0.6,1,0.6", "b,0.4,2,0.7", "b,0.6,2,0.1", "saved,,,0.5")
	for _, c := range []struct{ hold, free, want string }{
		{"", "threshold", "Held at length 1."},
		{"2.0", "threshold", "Held at length 2."},
		{"", "length", "Held at threshold 0.4."},
	} {
		spec := runfolder.ReportSpec{Hold: map[string]string{"length": c.hold}}
		if c.hold == "" {
			spec.Hold = nil
		}
		family := New(spec, run).Families[0]
		var anchors []*Setting
		points := 0
		for _, slice := range family.Along(c.free) {
			anchors, points = append(anchors, slice.Anchor), points+len(slice.Settings)
		}
		if got := Held(anchors, Without(family.Axes(), c.free)); got != c.want || points != 5 {
			t.Errorf("along %s: %q with %d points, want %q with 5", c.free, got, points, c.want)
		}
	}
}

func TestNamesAreSafeAndDistinct(t *testing.T) {
	names := Names{}
	got := []string{names.Take("best", "../Évora 50%"), names.Take("best", "Москва"), names.Take("best", "東京")}
	if !slices.Equal(got, []string{"best-evora-50", "best", "best-2"}) {
		t.Errorf("%q", got)
	}
}

func TestPartsDoNotOverlap(t *testing.T) {
	times := Times{Alone: true, Phases: []Phase{
		{Name: "compare", Seconds: []float64{5, 4, 90}}, {Name: "cluster", Seconds: []float64{10}}, {Name: "merge", Seconds: []float64{3}},
		{Name: "add a", Seconds: []float64{1}}, {Name: "add b", Seconds: []float64{2}}, {Name: "total", Seconds: []float64{15}},
	}}
	if got := times.Parts(); !slices.Equal(got, []Part{{"compare", 5}, {"merge", 3}, {"add sources", 3}, {"cluster", 4}}) {
		t.Errorf("%v", got)
	}
}
