package similarity

import (
	"math"
	"math/rand/v2"
	"testing"
)

// textbookEdits fills the whole table, with swaps as Lowrance and Wagner do.
func textbookEdits(a, b []rune, swaps bool) float64 {
	d, lastRow := make([][]int, len(a)+1), map[rune]int{}
	for i := range d {
		d[i] = make([]int, len(b)+1)
		lastColumn := 0
		for j := range d[i] {
			if d[i][j] = i + j; i == 0 || j == 0 {
				continue
			}
			d[i][j] = min(d[i-1][j], d[i][j-1], d[i-1][j-1]) + 1
			if k, l := lastRow[b[j-1]], lastColumn; swaps && k > 0 && l > 0 {
				d[i][j] = min(d[i][j], d[k-1][l-1]+i-k+j-l-1)
			}
			if a[i-1] == b[j-1] {
				d[i][j], lastColumn = min(d[i][j], d[i-1][j-1]), j
			}
		}
		if i > 0 {
			lastRow[a[i-1]] = i
		}
	}
	return 1 - float64(d[len(a)][len(b)])/float64(max(len(a), len(b)))
}

func textbookJaroWinkler(a, b []rune) float64 {
	far, taken := max(0, max(len(a), len(b))/2-1), make([]bool, len(b))
	var matched []rune
	for i, r := range a {
		for j := max(0, i-far); j <= min(len(b)-1, i+far); j++ {
			if !taken[j] && b[j] == r {
				taken[j], matched = true, append(matched, r)
				break
			}
		}
	}
	m, misplaced := float64(len(matched)), 0
	for j, r := range b {
		if taken[j] {
			if matched[0] != r {
				misplaced++
			}
			matched = matched[1:]
		}
	}
	if m == 0 {
		return 0
	}
	jaro, prefix := (m/float64(len(a))+m/float64(len(b))+(m-float64(misplaced/2))/m)/3, 0
	for jaro > 0.7 && prefix < min(4, len(a), len(b)) && a[prefix] == b[prefix] {
		prefix++
	}
	return jaro + 0.1*float64(prefix)*(1-jaro)
}

func textbookTrigram(a, b []rune) float64 {
	dot := func(a, b []rune) (sum float64) {
		a, b = []rune("##"+string(a)+"##"), []rune("##"+string(b)+"##")
		for i := range len(a) - 2 {
			for j := range len(b) - 2 {
				if [3]rune(a[i:]) == [3]rune(b[j:]) {
					sum++
				}
			}
		}
		return sum
	}
	return dot(a, b) / math.Sqrt(dot(a, a)*dot(b, b))
}

func TestKernelsEqualTheTextbook(t *testing.T) {
	for name, textbook := range map[string]func(a, b []rune) float64{
		"levenshtein":  func(a, b []rune) float64 { return textbookEdits(a, b, false) },
		"damerau":      func(a, b []rune) float64 { return textbookEdits(a, b, true) },
		"jaro-winkler": textbookJaroWinkler,
		"trigram":      textbookTrigram,
	} {
		for seed := range uint64(60) {
			texts := randomTexts(rand.New(rand.NewPCG(seed, 2)), 12)
			comparer, _ := comparerOf(t, name, "", oneColumn(texts...)...)
			for i, a := range texts {
				for j, b := range texts {
					got, want := comparer.Compare(int32(i), int32(j)), textbook([]rune(a), []rune(b))
					if math.Abs(got-want) > 1e-12 || got != comparer.Compare(int32(j), int32(i)) {
						t.Fatalf("%s(%q, %q) = %v, want %v", name, a, b, got, want)
					}
				}
			}
		}
	}
}
