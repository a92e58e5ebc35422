//go:build !amd64

package vector

func dots(out, x, data []float32, rows []int32) bool { return dotsPortable(out, x, data, rows) }

func combine(out, weights, data []float32, rows []int32) bool {
	return combinePortable(out, weights, data, rows)
}
