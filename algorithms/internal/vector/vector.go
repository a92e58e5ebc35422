// Package vector holds dense vectors, the kernels that work on them, their
// text form, and the search for nearest neighbours.
//
// The kernels add in one fixed order, with or without AVX. Those of gonum will
// not do, because their order follows the alignment of their arguments.
package vector

import (
	"math"

	"github.com/erlab-go/erlab/internal/sys/prefetch"
)

// lanes is how many numbers a kernel handles at once.
const lanes = 8

// A Matrix is a list of vectors of one length, in one allocation.
type Matrix struct {
	data         []float32
	dims, stride int
}

// NewMatrix returns rows vectors of zeros.
func NewMatrix(rows, dims int) Matrix {
	stride := (max(dims, 1) + lanes - 1) / lanes * lanes
	return Matrix{make([]float32, rows*stride), dims, stride}
}

// Len returns the number of rows.
func (m Matrix) Len() int { return len(m.data) / max(m.stride, 1) }

// Dims returns the length of a row.
func (m Matrix) Dims() int { return m.dims }

// Row returns a row, without copying it.
func (m Matrix) Row(i int32) []float32 { return m.Padded(i)[:m.dims] }

// Padded returns a row with the zeros that follow it, as the kernels take it.
func (m Matrix) Padded(i int32) []float32 {
	return m.data[int(i)*m.stride:][:m.stride:m.stride]
}

// Dots sets out[e] to the dot product of x, which is padded, and row rows[e].
func (m Matrix) Dots(out, x []float32, rows []int32) {
	if len(rows) > 0 && !dots(out[:len(rows)], x[:m.stride], m.data, rows) {
		panic("vector: row out of range")
	}
}

// Prefetch asks the processor to load rows that are about to be read.
func (m Matrix) Prefetch(rows []int32) {
	for _, i := range rows {
		prefetch.Slice(m.Padded(i))
	}
}

// Combine sets out, which is padded, to the sum of weights[e] times row rows[e].
func (m Matrix) Combine(out, weights []float32, rows []int32) {
	clear(out)
	if len(rows) > 0 && !combine(out[:m.stride], weights[:len(rows)], m.data, rows) {
		panic("vector: row out of range")
	}
}

// Dot returns the dot product of two vectors, summed in double precision.
func Dot(x, y []float32) float64 {
	var sum float64
	for i, v := range x {
		// The product of two float32 is exact, so fusing changes nothing.
		sum += float64(v) * float64(y[i])
	}
	return sum
}

// Normalize scales x to length 1, and reports false if it is all zeros.
func Normalize(x []float32) bool {
	norm := math.Sqrt(Dot(x, x))
	if norm == 0 {
		return false
	}
	for i := range x {
		x[i] = float32(float64(x[i]) / norm)
	}
	return true
}

func dotsPortable(out, x, data []float32, rows []int32) bool {
	for e, row := range rows {
		y := data[int(row)*len(x):][:len(x)]
		var s [lanes]float32
		for i := 0; i < len(x); i += lanes {
			a, b := (*[lanes]float32)(x[i:]), (*[lanes]float32)(y[i:])
			for l := range s {
				s[l] += float32(a[l] * b[l])
			}
		}
		out[e] = ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
	}
	return true
}

func combinePortable(out, weights, data []float32, rows []int32) bool {
	for e, row := range rows {
		for i, v := range data[int(row)*len(out):][:len(out)] {
			out[i] += float32(weights[e] * v)
		}
	}
	return true
}
