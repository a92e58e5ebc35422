// Package random gives every entity, record and cell a stream of its own, so
// that any of them can be made alone, on any core, with the same result. It
// uses integers only, which round alike on every processor.
package random

import (
	"math/bits"

	"github.com/erlab-go/erlab/internal/sys/splitmix"
)

// A Stream is a SplitMix64 generator (Steele, Lea and Flood, "Fast Splittable
// Pseudorandom Number Generators"). Copying one copies its position.
type Stream uint64

// New returns the stream that a seed gives to one purpose.
func New(seed uint64, purpose string) Stream { return Stream(splitmix.Next(seed)).Named(purpose) }

// Named returns an independent stream for a text.
func (s Stream) Named(name string) Stream {
	for i := range len(name) {
		s = (s ^ Stream(name[i])) * 0x100000001b3
	}
	return s.At(len(name))
}

// At returns an independent stream for a number.
func (s Stream) At(i int) Stream { return Stream(splitmix.Mix(uint64(s) ^ splitmix.Next(uint64(i)))) }

// With returns the stream of a pair of streams, more cheaply than At.
func (s Stream) With(other Stream) Stream { return s ^ other }

// Draw returns 53 random bits for a pair of streams with one multiplication,
// folded as in Wang Yi's wyhash. Every record makes dozens of these.
func (s Stream) Draw(other Stream) uint64 {
	high, low := bits.Mul64(uint64(s^other), uint64(s+other)^splitmix.Gamma)
	return (high ^ low) >> 11
}

// Uint64 returns the next 64 bits.
func (s *Stream) Uint64() uint64 {
	*s += splitmix.Gamma
	return splitmix.Mix(uint64(*s))
}

// Below returns a number from 0 up to but excluding n.
func (s *Stream) Below(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Between returns a number from low to high, both included.
func (s *Stream) Between(low, high int) int { return low + s.Below(high-low+1) }

// Float returns a number from 0 up to but excluding 1.
func (s *Stream) Float() float64 { return float64(float64(int64(s.Uint64()>>11)) * 0x1p-53) }

// Chance returns true with probability p.
func (s *Stream) Chance(p float64) bool { return s.Float() < p }

// Pick returns any one of the items.
func Pick[T any](s *Stream, items []T) T { return items[s.Below(len(items))] }

// Favour returns one of the items, the earlier ones more often.
func Favour[T any](s *Stream, items []T) T {
	x := s.Uint64()
	square := (x >> 32) * (x & (1<<32 - 1)) >> 32
	return items[square*uint64(len(items))>>32]
}

// Shuffle puts the items in a random order.
func Shuffle[T any](s *Stream, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := s.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}

// A Skew is a long-tailed distribution of ranks. It has an entry for each
// thousandth of the draws, since a look-up is faster than a search.
type Skew struct {
	band [1000]uint8
	ends []int
}

// NewSkew takes points of the cumulative curve: {10, 50} says that the first 10
// ranks take 50 draws in 1,000. The last point must reach 1,000.
func NewSkew(points [][2]int) *Skew {
	k, share := &Skew{ends: []int{0}}, 0
	for i, point := range points {
		for k.ends = append(k.ends, point[0]); share < point[1]; share++ {
			k.band[share] = uint8(i)
		}
	}
	return k
}

// Rank draws a rank, counted from 0.
func (k *Skew) Rank(s *Stream) int {
	x := s.Uint64()
	band := k.band[(x>>32)*1000>>32]
	low, high := k.ends[band], k.ends[band+1]
	return low + int(uint64(uint32(x))*uint64(high-low)>>32)
}
