package spelling

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

func (c Column) judgeDates(e evidence, given string, ofFile int) (Verdict, bool) {
	if !e.readable() {
		return Verdict{}, false
	}
	convention := slices.Index([]string{"day-first", "month-first"}, given)
	// Dates in several spellings are a trait of the data, not of the file: they
	// are for the measures to cope with, unless the study says otherwise.
	if convention < 0 && e.clean > 0 {
		return Verdict{}, true
	}
	if convention < 0 {
		convention = e.convention()
	}
	if convention < 0 && e.only == [2]int{} {
		convention = ofFile
	}
	if convention < 0 && e.ambiguous > 0 {
		text := c.Present(c.Values.At(e.firstAmbiguous))
		as := dateReadings(text)
		return Verdict{Row: slices.Index(c.Codes, e.firstAmbiguous), Doubt: fmt.Sprintf(
			"%s may be %s or %s, so the column is left as typed; set dates: day-first, month-first or keep", text, as[0], as[1])}, true
	}
	v := Verdict{Rewrite: func(text string) string {
		if as := dateReadings(text); convention < 0 {
			return cmp.Or(as[0], as[1], text)
		}
		return readings(dateReadings).by(convention)(text)
	}}
	if text := c.example(v.Rewrite); text != "" && given == "" {
		v.Note = fmt.Sprintf("%s is read as %s; override with dates", text, v.Rewrite(text))
	}
	return v, true
}

var (
	namesADate = regexp.MustCompile(`(?i)date|datum|born|birth_?day|^dob$`)
	// The five-digit counts reach from 1927 to 2036.
	daySerial = regexp.MustCompile(`^([1-4]\d{4}(\.\d+)?)?$`)
)

// holdsSerials reports whether a column named as a date holds counts of days.
// They could start in 1900 or in 1904, so they are not converted.
func (c Column) holdsSerials() bool {
	if c.Values.Len() < 2 || !namesADate.MatchString(c.Name) {
		return false
	}
	others := 0
	for code := int32(1); code < int32(c.Values.Len()) && 2*others < c.Values.Len()-1; code++ {
		if !daySerial.MatchString(c.Present(c.Values.At(code))) {
			others++
		}
	}
	return 2*others < c.Values.Len()-1
}

// dateReadings reads a date with the day first, and with the month first. The
// year must have four digits. A time of day after the date is kept.
func dateReadings(text string) [2]string {
	const shortest, longest = len("1/1/2024"), len("September 30, 2024 23:59:59.999999+01:00")
	if len(text) < shortest || len(text) > longest {
		return [2]string{}
	}
	date, clock := text, ""
	if colon := strings.IndexByte(text, ':'); colon >= 0 {
		cut := strings.LastIndexAny(text[:colon], " T")
		if cut < 0 {
			return [2]string{}
		}
		date, clock = text[:cut], "T"+text[cut+1:]
	}
	a, b, c, ok := threeParts(date)
	switch {
	case !ok:
		return [2]string{}
	case len(a) == 4 && allDigits(a):
		if iso := isoDate(a, b, c, clock); iso == text || iso != "" && strings.Replace(iso, "T", " ", 1) == text {
			return [2]string{text, text}
		}
		return both(isoDate(a, b, c, clock))
	case !allDigits(a):
		return both(isoDate(c, a, b, clock))
	case !allDigits(b):
		return both(isoDate(c, b, a, clock))
	case strings.Count(date, ".") == 2:
		// No country that writes dates with dots puts the month first.
		return both(isoDate(c, b, a, clock))
	}
	return [2]string{isoDate(c, b, a, clock), isoDate(c, a, b, clock)}
}

func both(text string) [2]string { return [2]string{text, text} }

func threeParts(date string) (a, b, c string, ok bool) {
	var parts [3]string
	n := 0
	for i := 0; i < len(date); i++ {
		start := i
		for i < len(date) && (date[i] > '/' || date[i] < ',' && date[i] != ' ') {
			i++
		}
		if i == start {
			continue
		}
		if n == len(parts) {
			return "", "", "", false
		}
		parts[n] = date[start:i]
		n++
	}
	return parts[0], parts[1], parts[2], n == len(parts)
}

// isoDate returns "" unless there is such a day.
func isoDate(year, month, day, clock string) string {
	if len(year) != 4 || len(day) > 2 || !allDigits(year) || !allDigits(day) {
		return ""
	}
	y, _ := strconv.Atoi(year)
	d, _ := strconv.Atoi(day)
	m := monthNumber(month)
	t := time.Date(y, m, d, 0, 0, 0, 0, time.UTC)
	if t.Month() != m || t.Day() != d {
		return ""
	}
	return t.Format(time.DateOnly) + clock
}

// monthNumber reads a number or an English name, whole or cut; else it is 0.
func monthNumber(month string) time.Month {
	if len(month) <= 2 && allDigits(month) {
		m, _ := strconv.Atoi(month)
		return time.Month(m)
	}
	for m := time.January; m <= time.December; m++ {
		if name := m.String(); len(month) >= 3 && len(month) <= len(name) && strings.EqualFold(month, name[:len(month)]) {
			return m
		}
	}
	return 0
}
