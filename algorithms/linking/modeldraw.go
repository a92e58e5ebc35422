package linking

import "math/rand/v2"

// A model is trained on about this many candidates and other pairs at most. They
// are variables so that tests can sample small tables.
var trainingCandidates, trainingOthers = 500_000.0, 200_000

// A drawn pair stands for count pairs.
type drawn struct {
	a, b  int32
	count float64
}

// drawCandidates returns all candidates or, if they are too many, a sample. That
// gives each record of a block the same number of partners, so small blocks, in
// which more of the pairs are matches, are sampled more densely.
func (m *Matcher) drawCandidates(random *rand.Rand) (pairs []drawn) {
	partners, keys := m.partners(), keysOf(m.blockers)
	for i, b := range m.blockers {
		owner, blocks := task{rule: m.rule, keys: keys[:i+1]}, b.records()
		for block := range blocks.len() {
			eachDrawn(blocks.block(block), partners, random, func(pair drawn) {
				if m.mayMatch(pair.a, pair.b) && owner.owns(block, pair.a, pair.b) {
					pairs = append(pairs, pair)
				}
			})
		}
	}
	return pairs
}

// partners returns how many a record may have in each block, for the sample to fit.
func (m *Matcher) partners() float64 {
	sizes := make([]int64, m.table.Len()+1)
	for _, b := range m.blockers {
		for blocks, block := b.records(), int32(0); block < blocks.len(); block++ {
			sizes[len(blocks.block(block))]++
		}
	}
	for partners := float64(len(sizes)); ; partners *= 0.8 {
		var pairs float64
		for size, blocks := range sizes {
			pairs += float64(float64(blocks*int64(size)) * min(float64(size-1), partners) / 2)
		}
		if pairs <= trainingCandidates {
			return partners
		}
	}
}

// eachDrawn visits all pairs of the members, or about partners for each member.
func eachDrawn(members []int32, partners float64, random *rand.Rand, visit func(drawn)) {
	n := len(members)
	if float64(n-1) <= partners {
		for i, a := range members {
			for _, b := range members[i+1:] {
				visit(drawn{a, b, 1})
			}
		}
		return
	}
	for range int(float64(float64(n)*partners/2) + random.Float64()) {
		i := random.IntN(n)
		j := (i + 1 + random.IntN(n-1)) % n
		visit(drawn{members[min(i, j)], members[max(i, j)], float64(n-1) / partners})
	}
}

// drawOthers returns a sample of the pairs that are no candidates.
func (m *Matcher) drawOthers(random *rand.Rand) (pairs []drawn) {
	everyone := make([]int32, m.table.Len())
	for r := range everyone {
		everyone[r] = int32(r)
	}
	eachDrawn(everyone, 2*float64(trainingOthers)/float64(max(1, len(everyone))), random, func(pair drawn) {
		if m.mayMatch(pair.a, pair.b) && !m.IsCandidate(pair.a, pair.b) {
			pairs = append(pairs, pair)
		}
	})
	return pairs
}

func (m *Matcher) mayMatch(a, b int32) bool {
	return !m.table.DuplicateFree || m.table.Source[a] != m.table.Source[b]
}
