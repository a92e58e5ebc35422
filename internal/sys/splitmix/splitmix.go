// Package splitmix scrambles numbers, after Steele, Lea and Flood, "Fast Splittable
// Pseudorandom Number Generators". Seeded results depend on it, so it cannot change.
package splitmix

// Gamma is what the generator adds to its state at each step.
const Gamma = 0x9e3779b97f4a7c15

// Mix is the output function of SplitMix64.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Next returns the number that the generator gives in a state.
func Next(state uint64) uint64 { return Mix(state + Gamma) }
