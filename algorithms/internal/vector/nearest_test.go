package vector

import (
	"math"
	"reflect"
	"runtime"
	"testing"
)

func recallOf(t *testing.T, s Search, m Matrix) float64 {
	found, err := s.Nearest(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	s.Exact = true
	exact, _ := s.Nearest(t.Context(), m)
	for row, list := range found {
		for i, n := range list {
			if !s.allows(int32(row), n.Row) || i > 0 && n.Row == list[i-1].Row || math.Abs(float64(n.Dot)-Dot(m.Row(int32(row)), m.Row(n.Row))) > 1e-5 {
				t.Fatalf("row %d got %v", row, list)
			}
		}
	}
	return recall(found, exact)
}

func TestExactNeighbours(t *testing.T) {
	m := NewMatrix(4, 2)
	for i, x := range [][]float32{{1, 0}, {0, 1}, {0.8, 0.6}, {1, 0}} {
		copy(m.Row(int32(i)), x)
	}
	got, _ := Search{K: 1}.Nearest(t.Context(), m)
	if want := [][]Neighbour{{{3, 1}}, {{2, 0.6}}, {{0, 0.8}}, {{0, 1}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
	got, _ = Search{K: 9, Groups: []int32{0, 0, 1, 0}}.Nearest(t.Context(), m)
	if want := [][]Neighbour{{{2, 0.8}}, {{2, 0.6}}, {{0, 0.8}, {3, 0.8}, {1, 0.6}}, {{2, 0.8}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("with groups: got %v", got)
	}
}

func TestRecall(t *testing.T) {
	const n = 6000
	halves, rare := make([]int32, n), make([]int32, n)
	for i := range halves {
		halves[i], rare[i] = int32(i%2), int32(min(1, i%100))
	}
	for name, c := range map[string]struct {
		search Search
		m      Matrix
	}{
		"small clusters":   {Search{K: 2}, clustered(n, 50, 4, 0.5)},
		"no clusters":      {Search{K: 2}, clustered(n, 50, 1, 100)},
		"many neighbours":  {Search{K: 40}, clustered(n, 20, 100, 1)},
		"equal rows":       {Search{K: 2}, clustered(n, 8, n/3, 0)},
		"two groups":       {Search{K: 2, Groups: halves}, clustered(n, 50, 10, 0.5)},
		"one group is few": {Search{K: 2, Groups: rare}, clustered(n, 50, 10, 0.5)},
	} {
		got := recallOf(t, c.search, c.m)
		if t.Logf("%s: %.4f", name, got); got < 0.95 {
			t.Errorf("%s: too few of the exact neighbours", name)
		}
	}
}

func TestSameNeighboursOnAnyNumberOfCores(t *testing.T) {
	m := clustered(5000, 16, 3, 1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one, _ := Search{K: 3}.Nearest(t.Context(), m)
	runtime.GOMAXPROCS(7)
	if seven, _ := (Search{K: 3}).Nearest(t.Context(), m); !reflect.DeepEqual(one, seven) {
		t.Error("the neighbours differ")
	}
}
