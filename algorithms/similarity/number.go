package similarity

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// appendNumber appends x as 8 bytes. Those of numbers that are not negative
// sort as the numbers do, so a tied vote among them goes to the least.
func appendNumber(to []byte, x float64) []byte {
	return binary.BigEndian.AppendUint64(to, math.Float64bits(x))
}

// number reads what appendNumber wrote at the start of a value.
func number(value string) float64 {
	return math.Float64frombits(binary.BigEndian.Uint64([]byte(value[:8])))
}

// readNumber makes a measure's Read of a parser of its one cell.
func readNumber[S any](parse func(settings *S, cell string) (float64, bool)) func(any, []byte, []string) []byte {
	return func(settings any, to []byte, cells []string) []byte {
		cell := strings.TrimSpace(cells[0])
		if cell == "" {
			return to
		}
		x, ok := parse(settings.(*S), cell)
		if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
			return to
		}
		return appendNumber(to, x+0) // The sum makes 0 of -0.
	}
}

// differences compares numbers by 1 - |a - b| / scale, and 0 beyond. A scale of 0
// stands for the larger of |a| and |b|.
func differences(in Input, scale float64) compareFunc {
	values := in.Field.Values
	return func(a, b int32) float64 {
		x, y := number(values.At(a)), number(values.At(b))
		if x == y {
			return 1
		}
		return max(0, 1-math.Abs(x-y)/cmp.Or(scale, max(math.Abs(x), math.Abs(y))))
	}
}

func positive(key string, x float64) error {
	if !(x > 0) {
		return fmt.Errorf("%s: must be more than 0", key)
	}
	return nil
}

func oneOf(key, value string, known ...string) error {
	if !slices.Contains(known, value) {
		return fmt.Errorf("%s: must be one of %s, not %q", key, strings.Join(known, ", "), value)
	}
	return nil
}

// whole reads a text of nothing but digits.
func whole(s string) (int, bool) {
	n, err := strconv.ParseUint(s, 10, 31)
	return int(n), err == nil
}
