package text

import "strings"

// AppendCompact appends the cells without their spaces. Of normalised cells, that
// leaves the same text however a code or a name was cut into words.
func AppendCompact(to []byte, cells []string) []byte {
	for _, cell := range cells {
		for word := range strings.SplitSeq(cell, " ") {
			to = append(to, word...)
		}
	}
	return to
}
