package similarity

import (
	"math"
	"testing"

	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/datasets/records"
)

func TestCosineOfVectors(t *testing.T) {
	for _, c := range []struct {
		a, b []string
		want float64
	}{
		{[]string{"3 4"}, []string{"[4, 3]"}, 0.96},
		{[]string{"3", "-4"}, []string{"6 -8"}, 1},
		{[]string{"1 0"}, []string{"-1 0.5"}, 0},
		{[]string{"1e-30 0"}, []string{"1e30 1e30"}, math.Sqrt(0.5)},
		{[]string{"1 0"}, []string{"1 0 0"}, 0},
	} {
		var values records.TextsBuilder
		values.Add("")
		values.Add(string(cosine.Read(nil, nil, c.a)))
		values.Add(string(cosine.Read(nil, nil, c.b)))
		comparer := cosine.Prepare(Input{Field: &text.Field{Values: values.Texts()}}).NewComparer()
		if got := comparer.Compare(1, 2); math.Abs(got-c.want) > 1e-9 || got != comparer.Compare(2, 1) || comparer.Compare(1, 1) != 1 {
			t.Errorf("%q and %q: got %v, want %v", c.a, c.b, got, c.want)
		}
	}
	for _, missing := range [][]string{{""}, {"1", ""}, {"0 0"}, {"one"}} {
		if value := cosine.Read(nil, nil, missing); len(value) > 0 {
			t.Errorf("%q is a vector", missing)
		}
	}
}
