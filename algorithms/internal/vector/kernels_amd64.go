package vector

import "golang.org/x/sys/cpu"

func dots(out, x, data []float32, rows []int32) bool {
	if cpu.X86.HasAVX {
		return dotsAVX(out, x, data, rows)
	}
	return dotsPortable(out, x, data, rows)
}

func combine(out, weights, data []float32, rows []int32) bool {
	if cpu.X86.HasAVX {
		return combineAVX(out, weights, data, rows)
	}
	return combinePortable(out, weights, data, rows)
}

// The kernels need at least one row, and return false for one outside data.

//go:noescape
func dotsAVX(out, x, data []float32, rows []int32) bool

//go:noescape
func combineAVX(out, weights, data []float32, rows []int32) bool
