package browser

// A Piece is a run of a value that either matches the common value or does not.
type Piece struct {
	Text    string
	Differs bool
}

// mostRunes bounds a value, and with it the quadratic table below.
const mostRunes = 160

// mostCommon returns the most frequent value that is not missing, the first on a tie.
func mostCommon(values []string) (common string) {
	counts := map[string]int{}
	for _, v := range values {
		counts[v]++
	}
	counts[""] = 0
	for _, v := range values {
		if counts[v] > counts[common] {
			common = v
		}
	}
	return common
}

// differences marks what lies outside a longest common subsequence of the
// value and the common one. A value that only lacks something is marked at the gap.
func differences(value, common string) (pieces []Piece) {
	a, b := clip(value), clip(common)
	differs := unmatched(a, b)
	// One or two letters that match between two differences do so by chance.
	for i := 0; i < len(a); i++ {
		end := i
		for end < len(a) && !differs[end] {
			end++
		}
		if i > 0 && end < len(a) && end-i <= 2 {
			for j := i; j < end; j++ {
				differs[j] = true
			}
		}
		i = end
	}
	for i := 0; i < len(a); {
		end := i
		for end < len(a) && differs[end] == differs[i] {
			end++
		}
		pieces, i = append(pieces, Piece{string(a[i:end]), differs[i]}), end
	}
	return pieces
}

func clip(value string) []rune {
	runes := []rune(value)
	if len(runes) > mostRunes {
		return append(runes[:mostRunes], '…')
	}
	return runes
}

func unmatched(a, b []rune) []bool {
	longest := make([][]int16, len(a)+1) // of a[i:] and b[j:]
	for i := len(a); i >= 0; i-- {
		longest[i] = make([]int16, len(b)+1)
		for j := len(b) - 1; j >= 0 && i < len(a); j-- {
			if longest[i][j] = max(longest[i+1][j], longest[i][j+1]); a[i] == b[j] {
				longest[i][j] = longest[i+1][j+1] + 1
			}
		}
	}
	differs, onlyLacks := make([]bool, len(a)), int(longest[0][0]) == len(a)
	for i, j := 0, 0; i < len(a) || j < len(b) && len(a) > 0; {
		switch {
		case i < len(a) && j < len(b) && a[i] == b[j]:
			i, j = i+1, j+1
		case i == len(a) || j < len(b) && longest[i][j+1] >= longest[i+1][j]:
			if j++; onlyLacks {
				differs[min(i, len(a)-1)] = true
			}
		default:
			differs[i] = true
			i++
		}
	}
	return differs
}
