// Package prefetch asks the processor for memory that is about to be read. In a table
// larger than its cache, waiting for rows one by one takes most of the time.
package prefetch

import "unsafe"

// One is [Slice] for a single small value.
func One[T any](p *T) { lines(unsafe.Pointer(p), 1) }

// Text is [Slice] for the bytes of a string.
func Text(s string) { Slice(unsafe.Slice(unsafe.StringData(s), len(s))) }

// Slice starts to load the elements, and does not wait. It changes no result.
func Slice[T any](s []T) {
	if len(s) > 0 {
		lines(unsafe.Pointer(&s[0]), uintptr(len(s))*unsafe.Sizeof(s[0]))
	}
}
