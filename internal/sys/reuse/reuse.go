// Package reuse spares loops an allocation for each turn.
package reuse

import "slices"

// Zeroed returns n zeros, in the memory of old if it is large enough.
func Zeroed[T any](old []T, n int) []T {
	old = slices.Grow(old[:0], n)[:n]
	clear(old)
	return old
}
