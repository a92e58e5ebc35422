package similarity

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
)

var duration = Measure{
	Name:        "duration",
	Doc:         "1 - the difference of two lengths of time / seconds, and 0 beyond; reads 2m 4sec, 02:04, 124, 124000 and 2.0667.",
	NewSettings: func() any { return &durationSettings{Seconds: 30, Unit: "auto"} },
	Columns:     1,
	Read:        readNumber(parseDuration),
	Cost:        4,
	Prepare:     func(in Input) Values { return differences(in, 1000*in.Settings.(*durationSettings).Seconds) },
}

type durationSettings struct {
	Seconds float64 `json:"seconds,omitempty" doc:"The difference at which the similarity falls to 0."`
	Unit    string  `json:"unit,omitempty" enum:"auto,milliseconds,seconds,minutes,hours" doc:"The unit of a bare number. auto takes a decimal as minutes, a whole number as seconds, and one from 2000 on as milliseconds."`
}

func (s *durationSettings) Validate() error {
	return cmp.Or(positive("seconds", s.Seconds), oneOf("unit", s.Unit, "auto", "milliseconds", "seconds", "minutes", "hours"))
}

var millisecondsIn = map[string]float64{
	"ms": 1, "msec": 1, "milliseconds": 1,
	"s": 1e3, "sec": 1e3, "secs": 1e3, "second": 1e3, "seconds": 1e3,
	"m": 6e4, "min": 6e4, "mins": 6e4, "minute": 6e4, "minutes": 6e4,
	"h": 36e5, "hr": 36e5, "hrs": 36e5, "hour": 36e5, "hours": 36e5,
}

// parseDuration returns whole milliseconds.
func parseDuration(s *durationSettings, cell string) (milliseconds float64, ok bool) {
	cell = strings.ToLower(strings.ReplaceAll(cell, " ", ""))
	if x, isBare := amount(cell); isBare {
		milliseconds, ok = x*millisecondsIn[s.unitOf(cell, x)], true
	} else if strings.Contains(cell, ":") {
		milliseconds, ok = parseClock(cell)
	} else {
		milliseconds, ok = parseUnits(strings.TrimPrefix(cell, "pt")) // As in ISO 8601's PT2M4S.
	}
	return math.Round(milliseconds), ok
}

func (s *durationSettings) unitOf(bare string, x float64) string {
	switch {
	case s.Unit != "auto":
		return s.Unit
	case x >= 2000:
		return "milliseconds"
	case strings.Contains(bare, "."):
		return "minutes"
	}
	return "seconds"
}

// amount reads digits with at most one decimal point.
func amount(s string) (float64, bool) {
	if strings.Trim(s, "0123456789.") != "" || strings.ContainsFunc(s, unicode.IsLetter) {
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil
}

// parseClock reads m:s or h:m:s.
func parseClock(cell string) (milliseconds float64, ok bool) {
	for part := range strings.SplitSeq(cell, ":") {
		x, ok := amount(part)
		if !ok {
			return 0, false
		}
		milliseconds = float64(60*milliseconds) + float64(1000*x)
	}
	return milliseconds, strings.Count(cell, ":") <= 2
}

// parseUnits reads amounts that each have a unit after them.
func parseUnits(cell string) (milliseconds float64, ok bool) {
	for cell != "" {
		fromUnit := strings.TrimLeft(cell, "0123456789.")
		rest := strings.TrimLeftFunc(fromUnit, unicode.IsLetter)
		x, isAmount := amount(strings.TrimSuffix(cell, fromUnit))
		unit, isUnit := millisecondsIn[strings.TrimSuffix(fromUnit, rest)]
		if !isAmount || !isUnit {
			return 0, false
		}
		milliseconds, cell, ok = milliseconds+float64(x*unit), rest, true
	}
	return milliseconds, ok
}
