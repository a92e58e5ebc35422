package similarity

import (
	"cmp"
	"strings"
	"time"
)

var date = Measure{
	Name:        "date",
	Doc:         "1 - the days between two dates / days, and 0 beyond.",
	NewSettings: func() any { return &dateSettings{Days: 365, Order: "dmy"} },
	Columns:     1,
	Read:        readNumber(parseDate),
	Cost:        4,
	Prepare:     func(in Input) Values { return differences(in, in.Settings.(*dateSettings).Days) },
}

type dateSettings struct {
	Days  float64 `json:"days,omitempty" doc:"The difference at which the similarity falls to 0."`
	Order string  `json:"order,omitempty" enum:"dmy,mdy" doc:"How to read a date of numbers that ends in its year, such as 03/04/2001."`
}

func (s *dateSettings) Validate() error {
	return cmp.Or(positive("days", s.Days), oneOf("order", s.Order, "dmy", "mdy"))
}

// The layouts of package time, for a text with one space between its parts.
var (
	dateLayouts = []string{"2006 1 2", "20060102", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2006 Jan 2"}
	yearLast    = map[string]string{"dmy": "2 1 2006", "mdy": "1 2 2006"}
)

func parseDate(s *dateSettings, cell string) (days float64, ok bool) {
	day, ok := parseDay(cell, s.Order)
	const daysBefore1970, secondsInDay = 719528, 24 * 60 * 60
	return float64(day.Unix()/secondsInDay + daysBefore1970), ok
}

// parseDay reads a date, and ignores a time of day after it.
func parseDay(cell, order string) (time.Time, bool) {
	if colon := strings.IndexByte(cell, ':'); colon >= 0 {
		cell = cell[:max(0, strings.LastIndexAny(cell[:colon], "T "))]
	}
	cell = strings.Join(strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(" -/.,", r) }), " ")
	for _, layout := range dateLayouts {
		if day, err := time.Parse(layout, cell); err == nil {
			return day, true
		}
	}
	day, err := time.Parse(yearLast[order], cell)
	return day, err == nil
}
