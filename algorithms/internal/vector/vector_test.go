package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// clustered returns unit vectors that lie in groups of about the given size.
func clustered(n, dims, size int, spread float64) Matrix {
	random := rand.New(rand.NewPCG(1, 2))
	m := NewMatrix(n, dims)
	for i := range int32(n) {
		center := rand.New(rand.NewPCG(3, random.Uint64N(uint64(n/size))))
		for d := range dims {
			m.Row(i)[d] = float32(center.NormFloat64() + spread*random.NormFloat64())
		}
		Normalize(m.Row(i))
	}
	return m
}

func TestKernelsMatchTheirPortableTwins(t *testing.T) {
	for _, dims := range []int{1, 7, 8, 52, 300} {
		m, rows := clustered(40, dims, 1, 1), []int32{39, 0, 7, 7, 21}
		got, want := make([]float32, len(rows)), make([]float32, len(rows))
		m.Dots(got, m.Padded(3), rows)
		dotsPortable(want, m.Padded(3), m.data, rows)
		if !slices.Equal(got, want) || math.Abs(float64(got[0])-Dot(m.Row(3), m.Row(39))) > 1e-6 {
			t.Errorf("%d dimensions: dots %v, want %v", dims, got, want)
		}
		sum, plain := slices.Clone(m.Padded(1)), make([]float32, m.stride)
		m.Combine(sum, got, rows)
		combinePortable(plain, got, m.data, rows)
		if !slices.Equal(sum, plain) {
			t.Errorf("%d dimensions: combination %v, want %v", dims, sum, plain)
		}
	}
}

func TestKernelsRefuseRowsOutOfRange(t *testing.T) {
	m := NewMatrix(4, 8)
	for _, row := range []int32{4, -1} {
		for _, kernel := range []func(a, b []float32, rows []int32){m.Dots, m.Combine} {
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("row %d was read", row)
					}
				}()
				kernel(make([]float32, 8), make([]float32, 8), []int32{0, row})
			}()
		}
	}
}

func TestText(t *testing.T) {
	text := string(AppendUnit(nil, []float32{1, -0.03216, 0.00004, -0.00004}))
	if text != "1.0000 -0.0322 0.0000 0.0000" {
		t.Errorf("got %s", text)
	}
	if x, err := Parse(nil, "[1, -2.5e-1 3|4]"); err != nil || !slices.Equal(x, []float32{1, -0.25, 3, 4}) {
		t.Errorf("got %v, %v", x, err)
	}
	for _, bad := range []string{"1 x", "NaN", "1e50"} {
		if _, err := Parse(nil, bad); err == nil {
			t.Errorf("%q was read", bad)
		}
	}
}
