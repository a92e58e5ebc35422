package fellegi

import (
	"math"
)

const (
	mostRounds = 200
	// Fitting ends when no count of matches moves by this share of them all.
	tolerance = 1e-4
)

// Fit runs EM, as in Winkler, "Using the EM Algorithm for Weight Computation in
// the Fellegi-Sunter Model of Record Linkage". It sums in the order of the pairs,
// so equal samples give equal bits.
func (s *Sample) Fit() *Model {
	all := newTally(len(s.Weights))
	all.addAll(s.Candidates)
	all.addAll(s.Others)
	matches := s.firstGuess(all)
	model := s.maximise(matches, all)
	for round := 1; round <= mostRounds && !model.Converged; round++ {
		next := s.expect(model)
		model = s.maximise(next, all)
		model.Rounds, model.Converged = round, distance(matches, next) <= tolerance*max(1, next.total)
		matches = next
	}
	return model
}

// firstGuess spreads the guessed matches over the levels that occur, mostly over
// the high ones. That decides which of the two classes is called the matches.
func (s *Sample) firstGuess(all tally) tally {
	guess := newTally(len(s.Weights))
	guess.total = min(s.Guess, all.total/2)
	for term := range guess.levels {
		shares, sum := guess.levels[term][:len(s.Cuts)], 0.0
		for level, cut := range s.Cuts {
			if all.levels[term][level] > 0 {
				shares[level] = 0.05 + float64(cut.Float()*cut.Float())
				sum += shares[level]
			}
		}
		for level, share := range shares {
			if share > 0 {
				shares[level] = min(guess.total*share/sum, all.levels[term][level]/2)
			}
		}
	}
	return guess
}

// expect counts each candidate as a match by its chance of being one. Pairs that
// claim one seat share that chance. Without this, EM drifts to a wider class, such
// as the papers of one author.
func (s *Sample) expect(model *Model) tally {
	pairs, terms := s.Candidates, len(s.Weights)
	odds := s.odds(model)
	claims := make([]float64, 2*len(pairs.Seats))
	for i, seats := range pairs.Seats {
		claims[seats[0]] += odds[i]
		claims[seats[1]] += odds[i]
	}
	matches := newTally(terms)
	for i, count := range pairs.Counts {
		rivals := odds[i]
		if pairs.Seats != nil {
			rivals = max(claims[pairs.Seats[i][0]], claims[pairs.Seats[i][1]])
		}
		matches.add(pairs.Levels[i*terms:][:terms], count*odds[i]/(1+rivals))
	}
	return matches
}

// odds returns those of each candidate, which are finite.
func (s *Sample) odds(model *Model) []float64 {
	terms := len(s.Weights)
	factors := make([][Missing + 1]float64, terms)
	for term := range factors {
		factors[term][Missing] = 1
		for level, cut := range s.Cuts {
			factors[term][level] = model.Factor(term, cut)
		}
	}
	odds := make([]float64, len(s.Candidates.Counts))
	for i := range odds {
		product := model.Prior * s.Candidates.Rarities[i]
		for term, level := range s.Candidates.Levels[i*terms:][:terms] {
			product *= factors[term][level]
		}
		odds[i] = min(product, 1e200)
	}
	return odds
}

// maximise returns the model under which the counts are likeliest. Every level
// that occurs gets half an observation in each class, so that no factor is 0 or
// infinite. An observation of the others stands for many pairs.
func (s *Sample) maximise(matches, all tally) *Model {
	model := &Model{Prior: (matches.total + 0.5) / (all.total - matches.total + 0.5), Matches: matches.total}
	unseen := 0.5
	if len(s.Others.Counts) > 0 {
		unseen *= s.Others.Counts[0]
	}
	for term, weight := range s.Weights {
		var levels []Level
		for level, cut := range s.Cuts {
			if m, n := matches.levels[term][level], all.levels[term][level]; n > 0 {
				levels = pool(append(levels, Level{From: cut, M: m + 0.5, U: max(0, n-m) + unseen}))
			}
		}
		model.Terms = append(model.Terms, normalise(levels, weight))
	}
	return model
}

// pool joins the last level to those above it for as long as it speaks more for a
// match than they do. A higher similarity then never lowers the odds.
func pool(levels []Level) []Level {
	for n := len(levels); n > 1; n-- {
		above, last := &levels[n-2], levels[n-1]
		if last.M/last.U < above.M/above.U {
			break
		}
		*above, levels = Level{From: last.From, M: above.M + last.M, U: above.U + last.U}, levels[:n-1]
	}
	return levels
}

// normalise turns counts into chances, and lets the last level reach down to 0.
func normalise(levels []Level, weight float64) []Level {
	var m, u float64
	for _, level := range levels {
		m, u = m+level.M, u+level.U
	}
	for i := range levels {
		l := &levels[i]
		l.M, l.U = l.M/m, l.U/u
		if l.Factor = Weighted(l.M/l.U, weight); i == len(levels)-1 {
			l.From = 0
		}
	}
	return levels
}

func distance(x, y tally) float64 {
	most := math.Abs(x.total - y.total)
	for term := range x.levels {
		for level, count := range x.levels[term] {
			most = max(most, math.Abs(count-y.levels[term][level]))
		}
	}
	return most
}
