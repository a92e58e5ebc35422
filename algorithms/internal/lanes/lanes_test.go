package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAssemblyAgreesWithGo(t *testing.T) {
	if !vectors {
		t.Skip("this processor runs only the Go loops")
	}
	defer func() { vectors = true }()
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 70; n++ {
		all, codes, x := make([]Sketch, n), make([]int32, n), Padded[float32](nil, n)
		for i := range all {
			codes[i], x[i] = int32(i), random.Float32()
			if i%7 != 6 {
				all[i] = Sketch{random.Uint32(), random.Uint32(), random.Uint32N(4), random.Uint32() & 0x01000101, 1 / float32(20+random.IntN(20))}
			}
		}
		var loaded Sketches
		loaded.Gather(all, codes)
		from := random.IntN(n)
		var slack [2][]float32
		var places [2][]int32
		for i := range 2 {
			vectors, slack[i] = i == 0, make([]float32, n-from, n-from+Padding)
			loaded.BoundEdits(&all[0], from, 0.3, 0.5, slack[i])
			loaded.BoundJaro(&all[0], from, 0.7, 0.6, 7, slack[i])
			AddScaled(slack[i], x[from:], 0.25)
			places[i] = Above(Padded[int32](nil, n), x, float32(n%3-1)/2)
		}
		near := func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-6 }
		if !slices.EqualFunc(slack[0], slack[1], near) || !slices.Equal(places[0], places[1]) {
			t.Fatalf("%d values: assembly gives %v and %v, Go %v and %v", n, slack[0], places[0], slack[1], places[1])
		}
	}
}
