package evidence

import (
	"math"
	"testing"

	"github.com/erlab-go/erlab/metrics"
)

func TestHolm(t *testing.T) {
	all := []*Facts{{}}
	for _, p := range []float64{0.01, 0.04, 0.03, 0.005} {
		all = append(all, &Facts{Test: &Test{Comparison: metrics.Comparison{P: p}}})
	}
	holm(all)
	for i, want := range []float64{0.03, 0.06, 0.06, 0.02} {
		if got := all[i+1].Test.Adjusted; math.Abs(got-want) > 1e-12 {
			t.Errorf("test %d: %v, want %v", i, got, want)
		}
	}
}
