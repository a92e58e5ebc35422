package linking

import (
	"slices"
	"testing"
)

func TestCompactIgnoresTheGapsBetweenWords(t *testing.T) {
	spaced := compare("exact", "a b", "")
	compact := spaced
	compact.Normalize = "compact"
	m := matcherOf(t, tableOf(t, "a,b", "x,1,HT-Z410,É", "x,2,htz 410e,", "x,3,htz510,e"), Spec{Compare: []Term{spaced, compact}})
	if same, other := m.Terms(0, 1), m.Terms(0, 2); !slices.Equal(same, []float64{0, 1}) || other[1] != 0 {
		t.Errorf("got %v and %v", same, other)
	}
}
