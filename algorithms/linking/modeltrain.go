package linking

import (
	"math/rand/v2"

	"github.com/erlab-go/erlab/algorithms/internal/fellegi"
	"github.com/erlab-go/erlab/algorithms/internal/parallel"
	"github.com/erlab-go/erlab/datasets/records"
)

// A model is trained on about this many candidates and other pairs at most. They
// are variables so that tests can sample small tables.
var trainingCandidates, trainingOthers = 500_000.0, 200_000

// A drawn pair stands for count pairs.
type drawn struct {
	a, b  int32
	count float64
}

// train fits the spec's model. Its draws have a seed of their own, so the model
// follows from the table and the spec alone.
func (m *Matcher) train() *trained {
	spec, terms := m.spec.Model, m.rule.terms
	model := &trained{Bits: spec.Score == "bits", rarities: make([][]float32, len(terms))}
	sample := &fellegi.Sample{Cuts: spec.cuts(), Guess: float64(m.table.Len()) / 2}
	for i, t := range terms {
		sample.Weights = append(sample.Weights, t.weight)
		if t.weight > 0 && (spec.Frequencies == nil || *spec.Frequencies) {
			model.rarities[i] = raritiesOf(t)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	candidates := m.drawCandidates(random)
	sample.Candidates = m.observe(candidates, sample, model)
	if m.table.DuplicateFree {
		sample.Candidates.Seats = m.seats(candidates)
	}
	sample.Others = m.observe(m.drawOthers(random), sample, model)
	model.Model = sample.Fit()
	return model
}

// raritiesOf returns, for each value, how many others the mean record shares its
// value with, over how many a record with this value does. Chance agreement on a
// value is in proportion to the latter, so u stays the mean over the records.
func raritiesOf(t *term) []float32 {
	field := t.field()
	var texts records.Interner
	same := make([]int32, field.Values.Len())
	for code := range same {
		same[code] = texts.Code(field.Values.At(int32(code)))
	}
	counts := make([]int64, texts.Texts().Len())
	var present, sharing int64
	for r := range int32(field.Len()) {
		if field.Value(r) != "" {
			count := &counts[same[field.Code(r)]]
			present, sharing, *count = present+1, sharing+2**count, *count+1
		}
	}
	if sharing == 0 {
		return nil
	}
	rarities := make([]float32, len(same))
	for code, text := range same {
		rarities[code] = float32(fellegi.Weighted(float64(sharing)/float64(present)/float64(max(1, counts[text]-1)), t.weight))
	}
	return rarities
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

// seats numbers each end of each pair by its record and the other end's source.
func (m *Matcher) seats(pairs []drawn) [][2]int32 {
	numbers := map[[2]int32]int32{}
	seat := func(own, other int32) int32 {
		key := [2]int32{own, m.table.Source[other]}
		number, ok := numbers[key]
		if !ok {
			number = int32(len(numbers))
			numbers[key] = number
		}
		return number
	}
	seats := make([][2]int32, len(pairs))
	for i, pair := range pairs {
		seats[i] = [2]int32{seat(pair.a, pair.b), seat(pair.b, pair.a)}
	}
	return seats
}

// observe compares the pairs, heedless of gates.
func (m *Matcher) observe(pairs []drawn, sample *fellegi.Sample, model *trained) fellegi.Pairs {
	terms := len(m.rule.terms)
	seen := fellegi.Pairs{Levels: make([]uint8, len(pairs)*terms), Counts: make([]float64, len(pairs)), Rarities: make([]float64, len(pairs))}
	parallel.Ranges(len(pairs), func(first, end int32) {
		s := m.rule.scorer()
		defer s.release()
		for p := int(first); p < int(end); p++ {
			s.pick(pairs[p].a, pairs[p].b)
			seen.Counts[p], seen.Rarities[p] = pairs[p].count, 1
			for i := range s.terms {
				seen.Levels[p*terms+i] = fellegi.Missing
				if t := &s.terms[i]; t.weight > 0 && t.present() {
					sim := records.Quantize(t.comparer.Compare(t.a, t.b))
					seen.Levels[p*terms+i] = sample.Level(sim)
					seen.Rarities[p] *= model.rarity(i, t, sim)
				}
			}
		}
	})
	return seen
}
