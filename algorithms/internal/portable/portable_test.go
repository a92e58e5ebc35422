package portable

import (
	"math"
	"testing"
)

func TestFunctionsAgreeWithPackageMath(t *testing.T) {
	for i := range 4001 {
		degrees, x := float64(i-2000)*0.37, float64(i)/4001
		sin, cos := SinCos(degrees)
		for name, gap := range map[string]float64{
			"sin": sin - math.Sin(degrees*math.Pi/180), "cos": cos - math.Cos(degrees*math.Pi/180),
			"asin": Asin(x) - math.Asin(x), "log": Log(1+1000*x) - math.Log(1+1000*x),
		} {
			if !(math.Abs(gap) < 1e-14) {
				t.Fatalf("%s is off by %v at step %d", name, gap, i)
			}
		}
	}
}
