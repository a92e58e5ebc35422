// Package portable has the few elementary functions that similarities need,
// with the same bits on every processor. Those of package math differ in the
// last place, as some processors fuse a product with a sum and some have their
// own assembly. These use only correctly rounded operations, on plain series,
// and are good to a few units in the last place.
package portable

import "math"

// polynomial evaluates the coefficients, constant first, at x.
func polynomial(coefficients []float64, x float64) float64 {
	sum := 0.0
	for i := len(coefficients) - 1; i >= 0; i-- {
		sum = float64(sum*x) + coefficients[i]
	}
	return sum
}

// series returns n coefficients: 1, and then each the one before times ratio.
func series(n int, ratio func(k float64) float64) []float64 {
	coefficients := []float64{1}
	for k := 1; k < n; k++ {
		coefficients = append(coefficients, coefficients[k-1]*ratio(float64(k)))
	}
	return coefficients
}

var (
	sine    = series(10, func(k float64) float64 { return -1 / (2 * k * (2*k + 1)) })
	cosine  = series(10, func(k float64) float64 { return -1 / (2 * k * (2*k - 1)) })
	arcsine = series(26, func(k float64) float64 { return (2*k - 1) * (2*k - 1) / (2 * k * (2*k + 1)) })
	artanh  = series(12, func(k float64) float64 { return (2*k - 1) / (2*k + 1) })
)

// SinCos returns the sine and cosine of a finite angle in degrees.
func SinCos(degrees float64) (sin, cos float64) {
	degrees = math.Mod(degrees, 360)
	quarters := math.Round(degrees / 90)
	x := (degrees - float64(90*quarters)) * (math.Pi / 180)
	sin, cos = float64(x*polynomial(sine, x*x)), polynomial(cosine, x*x)
	for range int(quarters) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}

// Asin returns the arcsine, in radians, of x from 0 to 1.
func Asin(x float64) float64 {
	switch {
	case x > 0.5:
		return math.Pi/2 - float64(2*Asin(math.Sqrt((1-x)/2)))
	case x < 1.0/32:
		return float64(x * polynomial(arcsine[:6], x*x))
	}
	return float64(x * polynomial(arcsine, x*x))
}

// Log returns the natural logarithm of a positive x.
func Log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = float64(2*fraction), exponent-1
	}
	y := (fraction - 1) / (fraction + 1)
	return float64(2*y*polynomial(artanh, y*y)) + float64(float64(exponent)*math.Ln2)
}
