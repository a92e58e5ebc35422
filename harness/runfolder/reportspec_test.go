package runfolder

import (
	"fmt"
	"strings"
	"testing"
)

func TestReportSpecNamesWhatIsWrong(t *testing.T) {
	axes := []Axis{{"algorithm", []string{"clip"}}, {"threshold", []string{"0.5"}}}
	check := func(s ReportSpec) error { return s.Check(axes, []string{"f1"}) }
	for want, err := range map[string]error{
		"<nil>":                           check(ReportSpec{Hold: map[string]string{"threshold": "0.50"}, Figures: []FigureSpec{{Axis: "threshold", Metrics: []string{"f1"}}}}),
		`hold.threshold: no value "0.6"`:  check(ReportSpec{Hold: map[string]string{"threshold": "0.6"}}),
		`hold: no axis to hold named`:     check(ReportSpec{Hold: map[string]string{"algorithm": "clip"}}),
		`figures[0].axis: no axis "tresh`: check(ReportSpec{Figures: []FigureSpec{{Axis: "treshold"}}}),
		`figures[1].metrics: no result`:   check(ReportSpec{Figures: []FigureSpec{{}, {Metrics: []string{"f2"}}}}),
		`figures[0].algorithms: no algo`:  check(ReportSpec{Figures: []FigureSpec{{Algorithms: []string{"clap"}}}}),
		`width: "wide"`:                   ReportSpec{Width: "wide"}.Validate(),
		`width: "NaN"`:                    FigureSpec{Width: "NaN"}.Validate(),
	} {
		if !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%v, want %s", err, want)
		}
	}
}
