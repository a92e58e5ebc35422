package similarity

import (
	"encoding/binary"
	"math"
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
