package study

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Bytes is a size such as 512MB or 4g. Units are powers of 1024, as in Docker.
type Bytes int64

var sizeForm = regexp.MustCompile(`^(\d{1,15}(?:\.\d+)?) ?(?:([kmgt])i?)?b?$`)

// UnmarshalText reads a size.
func (b *Bytes) UnmarshalText(text []byte) error {
	parts := sizeForm.FindStringSubmatch(strings.ToLower(string(text)))
	if parts == nil {
		return fmt.Errorf("want a size such as 512MB or 4GB, not %q", text)
	}
	size, _ := strconv.ParseFloat(parts[1], 64)
	if parts[2] != "" {
		size *= math.Pow(1024, float64(1+strings.Index("kmgt", parts[2])))
	}
	if size < 1<<20 || size > 1<<60 {
		return fmt.Errorf("want a size of at least 1MB, with its unit, not %q", text)
	}
	*b = Bytes(size)
	return nil
}

// Duration is a time such as 90s or 10m.
type Duration time.Duration

// UnmarshalText reads a time.
func (d *Duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil || parsed <= 0 {
		return fmt.Errorf("want a time such as 90s or 10m, not %q", text)
	}
	*d = Duration(parsed)
	return nil
}
