package similarity

import (
	"errors"
	"strings"
)

var year = Measure{
	Name:        "year",
	Doc:         "1 - the difference of two years / years, and 0 beyond; reads 2006, '06, 06 and dates.",
	NewSettings: func() any { return &yearSettings{Years: 10, Latest: 2029} },
	Columns:     1,
	Read:        readNumber(parseYear),
	Cost:        4,
	Prepare:     func(in Input) Values { return differences(in, in.Settings.(*yearSettings).Years) },
}

type yearSettings struct {
	Years  float64 `json:"years,omitempty" doc:"The difference at which the similarity falls to 0."`
	Latest int     `json:"latest,omitempty" min:"100" doc:"The latest year that two digits can stand for."`
}

func (s *yearSettings) Validate() error {
	if s.Latest < 100 {
		return errors.New("latest: must be at least 100")
	}
	return positive("years", s.Years)
}

func parseYear(s *yearSettings, cell string) (float64, bool) {
	digits := strings.TrimSuffix(strings.TrimLeft(strings.ReplaceAll(cell, " ", ""), "'’"), ".0")
	n, ok := whole(digits)
	switch {
	case ok && len(digits) == 2:
		return float64(s.Latest - (s.Latest-n)%100), true
	case ok && (len(digits) == 3 || len(digits) == 4):
		return float64(n), true
	}
	day, ok := parseDay(cell, "dmy")
	if !ok {
		day, ok = parseDay(cell, "mdy")
	}
	return float64(day.Year()), ok
}
