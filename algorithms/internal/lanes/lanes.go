// Package lanes has the loops that run over every pair of a tile, eight pairs at
// a time where the processor has AVX2, and in plain Go elsewhere. They compute
// only bounds, so the two may differ in rounding without changing any answer.
//
// Each loop may read and write up to [Padding] elements past the end of its
// slices, which must have that much capacity.
package lanes

import (
	"math"
	"math/bits"
	"slices"
)

// Padding is the capacity that a slice needs beyond its length.
const Padding = 8

// Padded returns n elements of no particular value, with padding, in the memory
// of old if it has room.
func Padded[T any](old []T, n int) []T { return slices.Grow(old[:0], n+Padding)[:n] }

// padded panics unless the slice has n elements and padding.
func padded[T any](items []T, n int) *T { return &items[:n+Padding][0] }

// AddScaled adds scale * x[i] to each sums[i].
func AddScaled(sums, x []float32, scale float32) {
	if vectors {
		addScaled(padded(sums, len(sums)), padded(x, len(sums)), len(sums), scale)
		return
	}
	for i, value := range x[:len(sums)] {
		sums[i] += scale * value
	}
}

// Above lists the places of the values that exceed limit, in the memory of to,
// which must have room for them all.
func Above(to []int32, values []float32, limit float32) []int32 {
	if vectors {
		to = to[:above(padded(to, len(values)), padded(values, len(values)), len(values), limit)]
		for len(to) > 0 && int(to[len(to)-1]) >= len(values) {
			to = to[:len(to)-1]
		}
		return to
	}
	to = to[:0]
	for i, value := range values {
		if value > limit {
			to = append(to, int32(i))
		}
	}
	return to
}

// A Sketch sums up a text, for bounding how many characters it shares with
// another. Characters fall into 32 classes. The zero sketch is a missing text.
type Sketch struct {
	// Once and Twice are the classes that occur at least that often, and Excess is
	// the number of characters that these leave out.
	Once, Twice uint32
	Excess      uint32
	// Prefix has a byte for each of the first four characters, from the lowest.
	Prefix uint32
	// Inverse is 1 / length.
	Inverse float32
}

// Sketches holds sketches field by field, in the order of [Sketch].
type Sketches struct {
	planes []uint32
	stride int
}

// Gather makes these the sketches at the codes.
func (s *Sketches) Gather(all []Sketch, codes []int32) {
	n := len(codes)
	s.stride = n + Padding
	s.planes = Padded(s.planes, 5*s.stride)
	once, twice, excess := s.planes[:n], s.planes[s.stride:][:n], s.planes[2*s.stride:][:n]
	prefix, inverse := s.planes[3*s.stride:][:n], s.planes[4*s.stride:][:n]
	for i, code := range codes {
		x := &all[code]
		once[i], twice[i], excess[i], prefix[i], inverse[i] = x.Once, x.Twice, x.Excess, x.Prefix, math.Float32bits(x.Inverse)
	}
	// Padding that held other planes' bits could be subnormal numbers, which are slow.
	clear(s.planes[4*s.stride+n:])
}

// from returns the first plane at a place, and panics unless n sketches follow.
func (s *Sketches) from(place, n int) *uint32 {
	return padded(s.planes[place:s.stride:s.stride], n)
}

// shared bounds the characters that sketch i shares with a.
func (s *Sketches) shared(a *Sketch, i int) (count, inverse float32) {
	both := uint64(a.Once&s.planes[i])<<32 | uint64(a.Twice&s.planes[s.stride+i])
	return float32(bits.OnesCount64(both) + int(min(a.Excess, s.planes[2*s.stride+i]))), math.Float32frombits(s.planes[4*s.stride+i])
}

// BoundEdits adds weight * (u - least) to slack[i], unless sketch from+i is
// missing. The bound u is the shared characters over the longer length: each
// other character of the longer text takes an edit.
func (s *Sketches) BoundEdits(a *Sketch, from int, weight, least float32, slack []float32) {
	if vectors {
		boundEdits(padded(slack, len(slack)), s.from(from, len(slack)), len(slack), s.stride, a, weight, least)
		return
	}
	for i := range slack {
		if shared, inverse := s.shared(a, from+i); inverse > 0 {
			slack[i] += weight * (shared*min(inverse, a.Inverse) - least)
		}
	}
}

// BoundJaro is [Sketches.BoundEdits] for Jaro-Winkler: at best, all the shared
// characters match and are in order. The first three characters of a common
// prefix each close a tenth of the gap to 1, and the fourth closes last tenths.
func (s *Sketches) BoundJaro(a *Sketch, from int, weight, least float32, last uint8, slack []float32) {
	if vectors {
		boundJaro(padded(slack, len(slack)), s.from(from, len(slack)), len(slack), s.stride, a, weight, least, uint32(last)<<24|0x010101)
		return
	}
	bonus := [5]float32{0, 0.1, 0.2, 0.3, 0.3 + 0.1*float32(last)}
	for i := range slack {
		if shared, inverse := s.shared(a, from+i); inverse > 0 {
			u := (shared*(inverse+a.Inverse) + 1) * (1.0 / 3)
			if u > 0.6999 {
				u += bonus[bits.TrailingZeros32(a.Prefix^s.planes[3*s.stride+from+i])/8] * (1 - u)
			}
			slack[i] += weight * (u - least)
		}
	}
}
