package vector

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func isSeparator(r rune) bool {
	switch r {
	case ' ', ',', ';', '|', '\t', '\n', '\r', '[', ']', '(', ')':
		return true
	}
	return false
}

// Parse appends the numbers of a text such as "0.1 -2" or "[0.1, -2]" to x.
func Parse(x []float32, text string) ([]float32, error) {
	for field := range strings.FieldsFuncSeq(text, isSeparator) {
		v, err := strconv.ParseFloat(field, 32)
		if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
			return x, fmt.Errorf("%.30q is not a finite number", field)
		}
		x = append(x, float32(v))
	}
	return x, nil
}

// AppendUnit appends a vector of length 1 as text. Four decimals move a cosine
// by about 0.00003, far less than a change of seed does.
func AppendUnit(text []byte, x []float32) []byte {
	for i, v := range x {
		if i > 0 {
			text = append(text, ' ')
		}
		n := int(math.Round(float64(v) * 1e4))
		if n < 0 {
			text, n = append(text, '-'), -n
		}
		text = append(text, '0'+byte(n/10000), '.', '0'+byte(n/1000%10), '0'+byte(n/100%10), '0'+byte(n/10%10), '0'+byte(n%10))
	}
	return text
}

// ParseCells appends the numbers of several cells to x. If a cell is empty the
// vector is missing, and nothing is appended.
func ParseCells(x []float32, cells []string) ([]float32, error) {
	if slices.Contains(cells, "") {
		return x, nil
	}
	var err error
	for _, cell := range cells {
		if x, err = Parse(x, cell); err != nil {
			break
		}
	}
	return x, err
}

// Pack appends a vector as four bytes for each number.
func Pack(to []byte, x []float32) []byte {
	for _, v := range x {
		to = binary.LittleEndian.AppendUint32(to, math.Float32bits(v))
	}
	return to
}

// PackedDot is [Dot] for packed vectors. It is 0 if their lengths differ.
func PackedDot(x, y string) float64 {
	var sum float64
	for len(x) >= 4 && len(y) == len(x) {
		sum += unpack(x) * unpack(y)
		x, y = x[4:], y[4:]
	}
	return sum
}

func unpack(s string) float64 {
	return float64(math.Float32frombits(binary.LittleEndian.Uint32([]byte(s[:4]))))
}
