package fellegi

import "github.com/erlab-go/erlab/datasets/records"

// agreeing is the similarity from which a level counts as agreement here.
const agreeing = records.One * 8 / 10

// Twins returns the pairs of terms that say the same, as a town and its postcode
// do. Left alone, they make EM take all neighbours for matches.
//
// Good terms agree together too, but only on matches. So twins must agree together
// on more than least pairs, and on a quarter of those where either does, while most
// of the other selective terms disagree on nine in ten of these pairs.
func (s *Sample) Twins(least float64) (twins [][2]int) {
	all, total := s.agreement(nil)
	for i := range all {
		if all[i] <= least {
			continue
		}
		with, _ := s.agreement([]int{i})
		for j := i + 1; j < len(all); j++ {
			if with[j] <= least || with[j] < (all[i]+all[j]-with[j])/4 {
				continue
			}
			withBoth, both := s.agreement([]int{i, j})
			votes := 0
			for k, count := range withBoth {
				switch {
				case k == i || k == j || all[k] == 0 || all[k] > total/20:
				case count < both/10:
					votes++
				default:
					votes--
				}
			}
			if votes > 0 {
				twins = append(twins, [2]int{i, j})
			}
		}
	}
	return twins
}

// agreement counts the pairs that agree on all the given terms, in total and by
// each term that they agree on.
func (s *Sample) agreement(given []int) (byTerm []float64, total float64) {
	var agrees [Missing + 1]bool
	for level, cut := range s.Cuts {
		agrees[level] = cut >= agreeing
	}
	byTerm = make([]float64, len(s.Weights))
	for _, pairs := range []Pairs{s.Candidates, s.Others} {
	next:
		for p, count := range pairs.Counts {
			levels := pairs.Levels[p*len(byTerm):][:len(byTerm)]
			for _, term := range given {
				if !agrees[levels[term]] {
					continue next
				}
			}
			total += count
			for term, level := range levels {
				if agrees[level] {
					byTerm[term] += count
				}
			}
		}
	}
	return byTerm, total
}
